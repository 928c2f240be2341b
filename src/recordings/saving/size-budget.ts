// Keeps what one recording holds in memory within the limit of its file.

import { StubbedError } from '../../errors';
import { limits, megabytes } from '../../limits';

/** Counts the bytes of a recording as they arrive. */
export class SizeBudget {
  #spent = 0;

  /** Whether the recording has outgrown its limit, so that nothing more is worth keeping. */
  get isSpent(): boolean {
    return this.#spent > limits.recordingFile;
  }

  /** Counts more bytes. */
  spend(bytes: number): void {
    this.#spent += bytes;
  }
}

/** The failure of a recording that has outgrown its limit. */
export function tooLarge(name: string): StubbedError {
  return new StubbedError(
    `The recording ${name} would be over the limit of ${megabytes(limits.recordingFile)}.`,
    'Stub its largest answers with fixtures, which keeps them out of it.',
  );
}
