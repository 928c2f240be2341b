// Why a browser or its driver did not start: the causes that its output gives away, each with its remedy.
import { StubbedError, indent } from '../../errors';

/** The advice for a failure whose cause is not known. */
export const ASK_DOCTOR = 'Check browser.binary and browser.args, then run: npx cucumber-stubbed doctor';

const OTHER_BROWSER = 'Or choose a browser that the policy does not cover, with browser.name or browser.binary.';

/** The remedy for a company policy that keeps programs from driving the browser. */
export const POLICY_REMEDY = `Ask your administrator to lift it: chrome://policy or edge://policy lists what is set.\n${OTHER_BROWSER}`;

interface Cause {
  /** Matches a line that the browser prints. */
  sign: RegExp;
  reason: string;
  remedy: string;
  /** The browser may go on running after that line, but will never be ready. */
  isFinal?: boolean;
}

const CAUSES: Cause[] = [
  {
    sign: /No usable sandbox|SUID sandbox helper binary|Failed to move to new (PID )?namespace/,
    reason: 'it has no usable sandbox here',
    remedy: [
      'On Ubuntu, install Google Chrome, which the system lets use its sandbox. On Debian, install chromium-sandbox.',
      'In a container, allow user namespaces.',
      "Or, if you trust every page that the tests open, turn the sandbox off: browser: { args: ['--no-sandbox'] }",
    ].join('\n'),
    isFinal: true,
  },
  {
    sign: /remote debugging is disallowed/,
    reason: 'the company policy RemoteDebuggingAllowed forbids driving it',
    remedy: POLICY_REMEDY,
    isFinal: true,
  },
  {
    sign: /as root in a regular user's session/,
    reason: "it does not run as root on another user's desktop",
    remedy: 'Run the tests as that user, without sudo, or leave out STUBBED_HEADED.',
    isFinal: true,
  },
  {
    sign: /requires the \S+ snap to be installed/,
    reason: 'it is only a placeholder for a snap that is not installed',
    remedy: 'Install the snap. In a container, where snaps do not run, install Google Chrome or use a Debian image.',
  },
  {
    sign: /error while loading shared libraries|XPCOMGlueLoad error/,
    reason: 'a system library that it needs is missing',
    remedy: "Install the browser with your system's package manager, which brings its libraries along.",
  },
  {
    sign: /Missing X server|cannot open display|no DISPLAY environment variable/,
    reason: 'it cannot open the display',
    remedy: 'Leave out STUBBED_HEADED, browser.headless and browser.keepOpen, or run it under xvfb-run.',
  },
];

const KEPT_OUTPUT = 2000;

/** A program that did not start. */
export class LaunchFailure extends StubbedError {
  /** The end of what the program printed. */
  readonly output: string;

  constructor(what: string, output: string, remedy: string) {
    super(what, output && `It printed:\n${indent(output)}`, remedy);
    this.output = output;
  }
}

/** The error for a browser that runs, but has not touched the profile that it was given. */
export function profileNotSeen(binary: string, profile: string): StubbedError {
  return new StubbedError(
    `${binary} cannot see its profile in ${profile}, as if it ran in a container.`,
    'Set TMPDIR to a folder that it can write, such as one in your home folder, or choose another browser.',
  );
}

/** Reads what a starting program prints, to tell afterwards why it failed. */
export class StartupOutput {
  /** The last of it. */
  text = '';
  #seen: { cause: Cause; line: string } | undefined;

  /** Whether it has printed something after which waiting is of no use. */
  get isHopeless(): boolean {
    return this.#seen?.cause.isFinal === true;
  }

  /** Takes in the next piece. A cause is looked for at once, since a stack trace may follow and push it out. */
  add(piece: string): void {
    const text = this.text + piece;
    this.text = text.slice(-KEPT_OUTPUT);
    const cause = this.isHopeless ? undefined : CAUSES.find(({ sign }) => sign.test(text));
    if (cause) this.#seen = { cause, line: text.split('\n').find((line) => cause.sign.test(line)) ?? '' };
  }

  /** The error that names the cause, if the output gave one away. */
  knownFailure(program: string): LaunchFailure | undefined {
    if (!this.#seen) return undefined;
    const { cause, line } = this.#seen;
    return new LaunchFailure(`${program} cannot start: ${cause.reason}.`, line.trim(), cause.remedy);
  }

  /** The error for a program that `happened`, such as "ended at start-up". */
  failure(program: string, happened: string): LaunchFailure {
    return this.knownFailure(program) ?? new LaunchFailure(`${program} ${happened}.`, this.text.trim(), ASK_DOCTOR);
  }
}
