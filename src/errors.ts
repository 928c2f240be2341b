type Line = string | false | undefined;

/** A failure in the library's one shape: what failed, why, and what to do, each on lines of its own. */
export class StubbedError extends Error {
  override name = 'StubbedError';

  constructor(what: string, ...details: Line[]) {
    super([what, ...details].filter(Boolean).join('\n'));
    // Frames inside the library would only bury the advice.
    this.stack = `${this.name}: ${this.message}`;
  }
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Catches an error that changes nothing, such as that of a command to a frame that has just gone. */
export function ignore(): void {}
