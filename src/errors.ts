// The library's error type, and helpers for errors of any type.

type Line = string | false | undefined;

/** A failure in the library's one shape: what failed, why, and what to do, each on lines of its own. */
export class StubbedError extends Error {
  override name = 'StubbedError';

  constructor(what: string, ...details: Line[]) {
    super();
    setMessage(this, [what, ...details].filter(Boolean).join('\n'));
  }
}

/**
 * Gives an error a message, and a stack with no frames, since those inside the library would only bury the advice.
 *
 * Cucumber's stack parser would take such a stack for Firefox's, and need minutes for one line of JSON in it. An empty
 * `stacktrace` property makes the parser leave the stack alone.
 */
export function setMessage<Failure extends Error>(error: Failure, message: string): Failure {
  return setProperties(error, { message, stack: `${error.name}: ${message}`, stacktrace: '' });
}

/** Sets properties of an error, also where its class has only a getter for them, as `DOMException` has. */
export function setProperties<Failure extends Error>(error: Failure, properties: Record<string, unknown>): Failure {
  for (const [key, value] of Object.entries(properties)) {
    Reflect.defineProperty(error, key, { value, writable: true, configurable: true });
  }
  return error;
}

/** Moves each line that is not empty two spaces to the right. */
export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Catches an error that changes nothing, such as that of a command to a frame that has just gone. */
export function ignore(): void {}
