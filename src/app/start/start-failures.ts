// Says why the app did not come up, and what to do about it.
import { indent, StubbedError } from '../../errors';
import type { OutputFile } from '../output-file';
import type { Exit } from '../shell-command';
import type { Progress } from './wait-until-up';

/** What is known of a start that went wrong. */
export interface FailedStart {
  command: string;
  url: URL;
  timeout: number;
  progress: Progress;
  /** `undefined` if it still runs. */
  exit: Exit | undefined;
  output: OutputFile;
  /** What the app asked for meanwhile, and did not get. */
  blocked: string[];
}

const GIVE_PORT =
  'The app must listen on the port that it gets in the variable PORT, or in place of {port} in "app.command", as in ' +
  '"npm run dev -- --port {port}". If its port is fixed, set "app.url".';

/** The error of an app that ended, or used up its time, before it answered. */
export function didNotComeUp(start: FailedStart): StubbedError {
  const { command, url, timeout, exit, output, blocked } = start;
  const what = exit ? `ended (${exit.how}) before it answered` : `did not answer within ${timeout} ms`;
  return new StubbedError(
    `The app ${what} at ${url.origin}: ${command}`,
    output.quote(),
    blocked.length > 0 && `These requests of its own were blocked, since no scenario was running:`,
    blocked.length > 0 && `${indent(blocked.join('\n'))}\nIf it needs them to start, list them in the option "allow".`,
    remedy(start),
  );
}

function remedy({ url, progress, exit, output }: FailedStart): string {
  const printed = output.since();
  if (/EADDRINUSE|already in use/i.test(printed)) return `A port that it wants is taken. ${GIVE_PORT}`;
  if (exit?.hasSucceeded) return '"app.command" must keep running. A command that only builds belongs in "build".';
  if (exit) return 'Run the command by hand to see that it works, and check "app.cwd" and "app.env".';
  if (progress === 'listening') return 'It accepts connections, but answers none. If it is slow, raise "app.timeout".';
  const ports = [...printed.matchAll(/(?:localhost|127\.0\.0\.1|0\.0\.0\.0):(\d+)/g)].map(([, port]) => port);
  const elsewhere = ports.length > 0 && !ports.includes(url.port) ? `It seems to use port ${ports[0]}. ` : '';
  return `${elsewhere}${GIVE_PORT} If it is slow, raise "app.timeout".`;
}

/** The error for an address at which something listens before the app has started. */
export function portTaken(url: URL): StubbedError {
  return new StubbedError(
    `The app cannot start, because its port is taken: something already listens at ${url.origin}.`,
    'Stop that server, or leave "app.url" out to get a free port. To test a server that you start yourself, leave ' +
      '"app.command" out.',
  );
}

/** The error for an app that the library was not told how to start. */
export function notRunning(url: URL, timeout: number): StubbedError {
  return new StubbedError(
    `The app did not answer within ${timeout} ms at ${url.origin}.`,
    'Start it before the tests, or set "app.command" to have it started.',
  );
}
