// The temporary folder in which the workers of a parallel run meet.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';

const VARIABLE = 'CUCUMBER_STUBBED_RUN';

/** Cucumber loads the support code in its main process first. Its workers inherit from there where to meet. */
export function nameRunFolder(env: NodeJS.ProcessEnv): void {
  if (env.CUCUMBER_WORKER_ID !== undefined) return;
  // Short, since it may hold a socket, whose path cannot pass about 100 bytes.
  const folder = (env[VARIABLE] = path.join(os.tmpdir(), `stubbed-run-${randomUUID().slice(-12)}`));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
}

/** A path that is the same for the same `purpose` in every worker. It is `undefined` in a run without workers. */
export function meetingPoint(env: NodeJS.ProcessEnv, purpose: string): string | undefined {
  const folder = env[VARIABLE];
  if (folder === undefined || env.CUCUMBER_WORKER_ID === undefined) return undefined;
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  // A run that a scenario starts inherits the folder, so the main process is part of the name.
  const name = `${isMainThread ? process.ppid : process.pid} ${purpose}`;
  return path.join(folder, createHash('sha1').update(name).digest('hex').slice(0, 12));
}
