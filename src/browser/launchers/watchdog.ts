import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Writable } from 'node:stream';

// A shell starts in a millisecond, where Node takes forty. A dying browser may still write, hence the repeats.
const SHELL = `
trap '' INT TERM HUP
while read -r groups; do alive=$groups; done
for group in $alive; do kill -s KILL -- "-$group"; done
for attempt in 1 2 3 4 5; do rm -rf -- "$1" && break; sleep 0.2; done
`;

const NODE = `
const pids = require('fs').readFileSync(0, 'utf8').split('\\n').at(-2) ?? '';
for (const pid of pids.split(' ').filter(Boolean)) {
  require('child_process').spawnSync('taskkill', ['/pid', pid, '/t', '/f'], { windowsHide: true });
}
require('fs').rmSync(process.argv[1], { recursive: true, force: true, maxRetries: 20 });
`;

/**
 * A process that cleans up once its input closes, which the system sees to however this one ends. Handlers would
 * not do: none runs at SIGKILL, and a worker thread gets no signals. Each line of input lists the process groups
 * that are alive; the last line's are ended, and the folder is removed.
 */
export function startWatchdog(folder: string): ChildProcessByStdio<Writable, null, null> {
  const [command, args] =
    process.platform === 'win32' ? [process.execPath, ['-e', NODE]] : ['/bin/sh', ['-c', SHELL, 'stubbed-watchdog']];
  return spawn(command, [...args, folder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: {
      PATH: `${process.env.PATH}${process.platform === 'win32' ? '' : ':/usr/bin:/bin'}`,
      SystemRoot: process.env.SystemRoot,
    },
    windowsHide: true,
  });
}
