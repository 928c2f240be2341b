// Cleaning up after this process, however it ends.
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Writable } from 'node:stream';
import { ignore } from '../../errors';

// A shell starts in a millisecond, where Node takes forty. A dying browser may still write, hence the repeats.
const posix = (beforeKilling = '') => `
trap '' INT TERM HUP
groups=
PATH=$PATH:/usr/bin:/bin
while read -r group; do groups="$groups -$group"; done
${beforeKilling}
for group in $groups; do kill -s KILL -- "$group"; done
for attempt in 1 2 3 4 5; do rm -rf -- "$1" && break; sleep 0.2; done
`;

// Gives the processes two seconds to end what only they can, such as a container. Where there is a /proc, those that
// have left the group are found by the folder's name in their environment.
const ASK_FIRST = `
folder=$1
marked() { grep -lsF -e "$folder" /proc/[0-9]*/environ | cut -d/ -f3; }
running() { if [ -d /proc/self ]; then [ -n "$(marked)" ]; else kill -s 0 -- $groups; fi; }
kill -s TERM -- $groups $(marked)
waits=0
while [ $((waits += 1)) -le 40 ] && running; do sleep 0.05; done
kill -s KILL -- $(marked)
`;

const WINDOWS = `
for (const pid of require('fs').readFileSync(0, 'utf8').match(/\\d+/g) ?? []) {
  require('child_process').spawnSync('taskkill', ['/pid', pid, '/t', '/f'], { windowsHide: true });
}
require('fs').rmSync(process.argv[1], { recursive: true, force: true, maxRetries: 20 });
`;

const GRID = `
const url = require('fs').readFileSync(0, 'utf8');
require(url.startsWith('https:') ? 'https' : 'http')
  .request(url, { method: 'DELETE', timeout: 20000 }, () => process.exit())
  .on('timeout', () => process.exit())
  .end();
`;

/**
 * A process that cleans up once its input closes, which the system sees to however this one ends. Handlers would
 * not do: none runs at SIGKILL, and a worker thread gets no signals.
 */
export class Watchdog {
  readonly #child: ChildProcessByStdio<Writable, null, null>;
  readonly #exit: Promise<unknown>;
  #told = '';
  readonly #command: string;
  readonly #args: string[];

  /**
   * Ends the process groups that it is told of, one a line, and removes the folder. With `asksFirst` they get SIGTERM
   * before SIGKILL, and so does every process that has the folder's name in its environment.
   */
  static ofFolder(folder: string, { asksFirst = false } = {}): Watchdog {
    return process.platform === 'win32'
      ? new Watchdog(process.execPath, ['-e', WINDOWS, folder])
      : new Watchdog('/bin/sh', ['-c', posix(asksFirst ? ASK_FIRST : ''), 'stubbed-watchdog', folder]);
  }

  /** Ends a session on a Grid. The URL may hold a password, which a command line would show to all. */
  static ofSession(url: string): Watchdog {
    const watchdog = new Watchdog(process.execPath, ['-e', GRID]);
    watchdog.tell(url);
    return watchdog;
  }

  private constructor(command: string, args: string[]) {
    this.#command = command;
    this.#args = args;
    // The run's Node options, such as a loader or a debugger, are not meant for it.
    const env = { ...process.env, NODE_OPTIONS: undefined };
    this.#child = spawn(command, args, { env, detached: true, stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true });
    this.#child.stdin.on('error', ignore);
    this.#exit = new Promise((resolve) => this.#child.on('exit', resolve).on('error', resolve));
  }

  /** Names a thing that it is to end. */
  tell(text: string): void {
    this.#told += text;
    this.#child.stdin.write(text);
  }

  /** Ends it without any cleaning up. */
  dismiss(): void {
    this.#child.kill('SIGKILL');
  }

  /** Has it clean up now. */
  async release(): Promise<void> {
    this.#child.stdin.end();
    await this.#exit;
    if (!this.#child.signalCode) return;
    // Something ended it before it could do its work.
    const second = new Watchdog(this.#command, this.#args);
    second.tell(this.#told);
    await second.release();
  }
}
