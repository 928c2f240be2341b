// The option `log`.
import fs from 'node:fs';
import path from 'node:path';
import { messageOf, StubbedError } from '../../errors';
import type { Settings } from '../../options/schema';
import type { ProxiedRequest } from './proxied-request';

/** Writes one line for each finished request to the option `log`, and to `DEBUG=cucumber-stubbed`. */
export function lineLogger(
  log: Settings['log'],
  { cwd, env }: { cwd: string; env: NodeJS.ProcessEnv },
  redact: (proxied: ProxiedRequest, line: string) => string,
): (proxied: ProxiedRequest) => void {
  const sinks: ((line: string) => void)[] = [];
  if (typeof log === 'function') sinks.push(log);
  if (typeof log === 'string') sinks.push(fileSink(path.resolve(cwd, log)));
  if (env.DEBUG) {
    const debug = (require('debug') as typeof import('debug'))('cucumber-stubbed');
    if (debug.enabled) sinks.push((line) => debug('%s', line));
  }
  return (proxied) => {
    if (sinks.length === 0) return;
    const line = redact(proxied, `${proxied.method} ${proxied.url.href} → ${proxied.outcome().replace(/\s+/g, ' ')}`);
    for (const write of sinks) write(line);
  };
}

function fileSink(file: string): (line: string) => void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.appendFileSync(file, '');
  } catch (error) {
    throw new StubbedError(
      `The traffic log cannot be written: ${messageOf(error)}`,
      'Name another file in the option "log".',
    );
  }
  // Appending whole lines lets parallel workers share the file.
  return (line) => fs.appendFileSync(file, `${new Date().toISOString()} ${line}\n`);
}
