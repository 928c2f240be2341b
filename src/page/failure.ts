// The failures that several actions and checks share.
import { setMessage, StubbedError } from '../errors';
import { stepString } from '../text/quote';

type Line = string | false | undefined;

/** A failed check. With `showDiff`, Cucumber prints how the two values differ. */
export function mismatch(values: { actual: unknown; expected: unknown; showDiff?: boolean }, ...lines: Line[]): Error {
  const { AssertionError } = require('chai') as typeof import('chai');
  const error = new AssertionError(lines.filter(Boolean).join('\n'), { showDiff: false, ...values });
  return setMessage(error, error.message);
}

export function withDetails(error: Error, ...details: Line[]): Error {
  return setMessage(error, [error.message, ...details].filter(Boolean).join('\n'));
}

export function noPage(): Error {
  return new StubbedError('No page is open.', 'Open one first:', '  When I visit "/"');
}

export function badSelector(selector: string): Error {
  return new StubbedError(
    `${stepString(selector)} is not a CSS selector.`,
    'Write one such as "#total" or "form .error".',
  );
}
