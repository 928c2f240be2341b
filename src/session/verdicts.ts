// What the checks on traffic build their verdicts from.
import { mismatch } from '../page/failure';
import type { Verdict } from '../page/waiting/check';

type Lines = (string | false | undefined)[];

/** Holds, or else fails with these lines. With `final`, waiting cannot change that. */
export function holdsUnless(isWrong: boolean, message: () => Lines, { final = false } = {}): Verdict {
  if (!isWrong) return { holds: true };
  return { holds: false, final, failure: () => mismatch({ actual: undefined, expected: undefined }, ...message()) };
}
