// A command line of the user's, run so that neither it nor its children outlive this process.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Watchdog } from '../browser/launch/watchdog';
import { ignore } from '../errors';
import { OutputFile } from './output-file';

/** How a command ended. */
export interface Exit {
  hasSucceeded: boolean;
  /** Such as `exit code 3` or `SIGKILL`. */
  how: string;
}

/** Runs one command in a process group of its own, with its output in a file. */
export class ShellCommand {
  /** A temporary folder for the command's files, which is removed when it is stopped. */
  readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'stubbed-'));
  readonly output = new OutputFile(path.join(this.folder, 'output.txt'));
  readonly #watchdog = Watchdog.ofFolder(this.folder, { asksFirst: true });
  #exited: Promise<Exit> | undefined;

  /** Resolves when the command ends. With `keepsInputOpen` it never reads an end of input, at which dev servers quit. */
  run(line: string, options: { cwd: string; env: NodeJS.ProcessEnv; keepsInputOpen?: boolean }): Promise<Exit> {
    const file = fs.openSync(this.output.path, 'a');
    const child = spawn(line, {
      cwd: options.cwd,
      // The watchdog knows the command's descendants by this.
      env: { ...options.env, CUCUMBER_STUBBED_FOLDER: this.folder },
      shell: true,
      detached: process.platform !== 'win32',
      stdio: [options.keepsInputOpen ? 'pipe' : 'ignore', file, file],
    });
    fs.closeSync(file);
    child.stdin?.on('error', ignore);
    if (child.pid !== undefined) this.#watchdog.tell(`${child.pid}\n`);
    return (this.#exited = new Promise((resolve) => {
      child.on('error', (error) => resolve({ hasSucceeded: false, how: error.message }));
      child.on('exit', (code, signal) => resolve({ hasSucceeded: code === 0, how: signal ?? `exit code ${code}` }));
    }));
  }

  /** Ends the command with all that it started. */
  async stop(): Promise<void> {
    await this.#watchdog.release();
    await this.#exited;
  }

  /** In place of `stop`: lets whatever the command has left in the background run on. */
  leave(): void {
    this.#watchdog.dismiss();
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}
