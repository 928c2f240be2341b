import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { StubbedError, indent } from '../../errors';
import { withinOrFail } from '../../util/time-outs';
import { Watchdog } from './watchdog';

export const START_TIMEOUT = 60_000;
const KEPT_OUTPUT = 2000;
/** Chromium puts a socket in its temporary folder, and the path of a socket cannot pass about 100 bytes. */
const LONGEST_TMPDIR = 55;

/** A temporary folder and the programs that work in it. None of it outlives this process. */
export class Workspace {
  readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'stubbed-'));
  readonly #watchdog = Watchdog.ofFolder(this.folder);
  readonly #exits: Promise<unknown>[] = [];
  #closed = false;
  readonly #env: NodeJS.ProcessEnv;
  readonly #onDeath: (reason: string) => void;

  /** `onDeath` hears of a program that ends by itself after it has started. */
  constructor(env: NodeJS.ProcessEnv, onDeath: (reason: string) => void) {
    this.#env = env;
    this.#onDeath = onDeath;
  }

  /** Starts a program in a process group of its own. Resolves with what `ready` captures of its output. */
  run(program: string, args: string[], ready: RegExp): Promise<string> {
    if (this.#closed) return Promise.reject(new StubbedError('The browser has been closed.'));
    const env = { ...this.#env, ...(Buffer.byteLength(this.folder) <= LONGEST_TMPDIR && { TMPDIR: this.folder }) };
    const child = spawn(program, args, {
      env,
      detached: process.platform !== 'win32',
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    if (child.pid !== undefined) {
      this.#exits.push(new Promise((resolve) => child.on('exit', resolve)));
      this.#watchdog.tell(`${child.pid}\n`);
    }

    let output = '';
    let address: string | undefined;
    const failure = (what: string) =>
      new StubbedError(
        `${program} ${what}.`,
        output.trim() && `It printed:\n${indent(output.trim())}`,
        'Check browser.binary and browser.args, then run: npx cucumber-stubbed doctor',
      );
    const started = new Promise<string>((resolve, reject) => {
      const read = (text: string) => {
        if (address) return;
        address = ready.exec(output + text)?.[1];
        output = (output + text).slice(-KEPT_OUTPUT);
        if (address) resolve(address);
      };
      child.stdout.setEncoding('utf8').on('data', read);
      child.stderr.setEncoding('utf8').on('data', read);
      child.on('error', (error) => reject(failure(`could not be started: ${error.message}`)));
      // Not at `exit`: a launcher script may end while the browser that it started goes on.
      child.on('close', (code, signal) => reject(failure(`ended at start-up (${signal ?? `exit code ${code}`})`)));
      child.on('exit', (code, signal) => {
        if (address && !this.#closed && code !== 0) {
          this.#onDeath(`${path.basename(program)} ended (${signal ?? `exit code ${code}`})`);
        }
      });
    });
    return withinOrFail(START_TIMEOUT, started, () => failure(`was not ready after ${START_TIMEOUT / 1000} s`));
  }

  /** Ends every program, with all that it started, and removes the folder. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#watchdog.release();
    await Promise.all(this.#exits);
  }
}
