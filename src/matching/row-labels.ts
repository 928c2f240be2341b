// The labels of table rows and columns, such as `status` or `header Accept`.
import { StubbedError } from '../errors';
import { didYouMean } from '../text/nearest';
import { stepString, truncate } from '../text/quote';

/** In a known label, what stands for the user's own word. */
const ARGUMENT = / [A-Z]+$/;

/** Which of the `known` labels a label is, such as `header NAME`, and the name in it. `row` is unset if it is none. */
export function splitLabel<Known extends string>(
  label: string,
  known: readonly Known[],
): { row?: Known; name: string } {
  for (const row of known) {
    const words = row.replace(ARGUMENT, '').replaceAll(' ', '\\s+');
    const found = new RegExp(`^${words}${ARGUMENT.test(row) ? '\\s+(.+)' : ''}$`, 'is').exec(label.trim());
    if (found) return { row, name: found[1] ?? '' };
  }
  return { name: '' };
}

/** The known label that a label was probably meant to be, as a question. */
export function didYouMeanLabel(label: string, known: readonly string[]): string | undefined {
  const words = label.trim().split(/\s+/);
  const filledIn = (row: string) =>
    row.replace(ARGUMENT, (argument) => ` ${words.slice(row.split(' ').length - 1).join(' ')}`.trimEnd() || argument);
  return didYouMean(label, known.map(filledIn));
}

/** The error for a row that a table cannot have. `lead` is the start of its first sentence. */
export function unknownRow(lead: string, label: string, known: readonly string[]): StubbedError {
  return new StubbedError(
    `${lead} a row ${stepString(truncate(label))}.`,
    didYouMeanLabel(label, known),
    `The rows are: ${known.join(', ')}.`,
  );
}
