// A browser's temporary folder and the programs that work in it. None of it outlives this process.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { codeOf, StubbedError } from '../../errors';
import { withinOrFail } from '../../util/time-outs';
import { StartupOutput } from './launch-failure';
import { Watchdog } from './watchdog';

/** How long a browser may take to start when nothing shows that it never will. */
export const START_TIMEOUT = 60_000;

export class Workspace {
  readonly folder: string;
  /** The variables that its programs get. */
  env: NodeJS.ProcessEnv;
  /** What the program that was started last has printed. A driver passes its browser's output on. */
  output = new StartupOutput();
  readonly #watchdog: Watchdog;
  readonly #exits: Promise<unknown>[] = [];
  #closed = false;
  readonly #onDeath: (reason: string) => void;

  /** Makes a folder in `parent`. `onDeath` hears of a program that ends by itself after it has started. */
  constructor(env: NodeJS.ProcessEnv, onDeath: (reason: string) => void, parent = os.tmpdir()) {
    this.folder = makeFolderIn(parent);
    this.#watchdog = Watchdog.ofFolder(this.folder);
    this.env = env;
    this.#onDeath = onDeath;
  }

  /** Starts a program in a process group of its own. Resolves with what `ready` captures of its output. */
  run(program: string, args: string[], ready: RegExp): Promise<string> {
    if (this.#closed) return Promise.reject(new StubbedError('The browser has been closed.'));
    const child = spawn(program, args, {
      env: this.env,
      detached: process.platform !== 'win32',
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    if (child.pid !== undefined) {
      this.#exits.push(new Promise((resolve) => child.on('exit', resolve)));
      this.#watchdog.tell(`${child.pid}\n`);
    }

    const output = (this.output = new StartupOutput());
    let address: string | undefined;
    const started = new Promise<string>((resolve, reject) => {
      const fail = (happened: string) => reject(output.failure(program, happened));
      const read = (piece: string) => {
        address ??= ready.exec(output.text + piece)?.[1];
        output.add(piece);
        if (address) resolve(address);
        else if (output.isHopeless) fail('cannot start');
      };
      child.stdout.setEncoding('utf8').on('data', read);
      child.stderr.setEncoding('utf8').on('data', read);
      child.on('error', (error) => fail(`could not be started: ${error.message}`));
      // Not at `exit`: a launcher script may end while the browser that it started goes on.
      child.on('close', (code, signal) => fail(`ended at start-up (${signal ?? `exit code ${code}`})`));
      child.on('exit', (code, signal) => {
        if (address && !this.#closed && code !== 0) {
          this.#onDeath(`${path.basename(program)} ended (${signal ?? `exit code ${code}`})`);
        }
      });
    });
    const late = () => output.failure(program, `was not ready after ${START_TIMEOUT / 1000} s`);
    return withinOrFail(START_TIMEOUT, started, late);
  }

  /** Ends every program, with all that it started, and removes the folder. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#watchdog.release();
    await Promise.all(this.#exits);
  }
}

function makeFolderIn(parent: string): string {
  try {
    fs.mkdirSync(parent, { recursive: true });
    return fs.mkdtempSync(path.join(parent, 'stubbed-'));
  } catch (error) {
    throw new StubbedError(
      `The browser's temporary profile cannot be made in ${parent} (${codeOf(error)}).`,
      'Make that folder writable. TMPDIR chooses another, and for a snap or a Flatpak, HOME does.',
    );
  }
}
