import type { Writable } from 'node:stream';

/** All that a command knows of its surroundings. */
export interface Io {
  cwd: string;
  env: NodeJS.ProcessEnv;
  stdout: Writable;
  stderr: Writable;
}
