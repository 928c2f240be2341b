import { spawn } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread } from 'node:worker_threads';
import { codeOf, indent, StubbedError } from '../errors';
import type { Environment } from '../proxy/proxy-core';

const RUN_FOLDER = 'CUCUMBER_STUBBED_RUN';
const OUTPUT_KEPT = 20_000;

/** Cucumber loads the support code in its main process first. Its workers inherit from there where to meet. */
export function nameRunFolder(env: NodeJS.ProcessEnv): void {
  if (env.CUCUMBER_WORKER_ID !== undefined) return;
  const folder = (env[RUN_FOLDER] = path.join(os.tmpdir(), `cucumber-stubbed-run-${randomUUID()}`));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
}

/** Runs the option `build` once in the whole run. Every worker waits for it, and every one gets its failure. */
export async function buildOnce(command: string, place: Environment): Promise<void> {
  const folder = place.env[RUN_FOLDER];
  const isWorker = folder !== undefined && place.env.CUCUMBER_WORKER_ID !== undefined;
  const failure = await (isWorker ? shareBuild(command, place, folder) : runBuild(command, place));
  if (failure) throw new StubbedError(failure);
}

async function shareBuild(command: string, place: Environment, folder: string): Promise<string> {
  // A run that a scenario starts inherits the folder, so the main process is part of the name.
  const run = `${isMainThread ? process.ppid : process.pid} ${place.cwd} ${command}`;
  const claim = path.join(folder, createHash('sha1').update(run).digest('hex'));
  const outcome = `${claim}.done`;
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    fs.writeFileSync(claim, '', { flag: 'wx' });
    fs.writeFileSync(`${claim}.part`, await runBuild(command, place));
    fs.renameSync(`${claim}.part`, outcome);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
  while (!fs.existsSync(outcome)) await sleep(25);
  return fs.readFileSync(outcome, 'utf8');
}

/** Resolves with the failure, which is empty after a success. */
function runBuild(command: string, { cwd, env }: Environment): Promise<string> {
  const child = spawn(command, { cwd, env, shell: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => (output = (output + text).slice(-OUTPUT_KEPT)));
  }
  return new Promise((resolve) => {
    const fail = (why: string) =>
      resolve(
        `The build command failed (${why}), so no @stubbed scenario can run: ${command}\n${indent(output.trim())}`,
      );
    child.on('error', (error) => fail(error.message));
    child.on('exit', (code) => code === 0 && resolve(''));
    child.on('close', (code, signal) => fail(signal ?? `exit code ${code}`));
  });
}
