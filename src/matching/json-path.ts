// The PATH of a row `json PATH`.
import { StubbedError } from '../errors';
import { stepString, truncate } from '../text/quote';
import { splitPath } from '../util/object-paths';

/** Splits `items[0].name`, `items.0.name` or `headers["a.b"]` into keys. `$` is the whole document. */
export function parseJsonPath(path: string): string[] {
  const { keys, rest } = splitPath(path.replace(/^\$(?=$|[.[])/, '').replace(/^(?=[^.[])/, '.'), 'data');
  if (!rest) return keys;
  throw new StubbedError(
    `${stepString(truncate(path))} is not a path into JSON.`,
    'Write it like items[0].name, and a key that holds a dot like ["a.b"].',
  );
}
