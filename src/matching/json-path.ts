import { StubbedError } from '../errors';
import { stepString, truncate } from '../text/quote';

/** Splits `items[0].name`, `items.0.name` or `headers["a.b"]` into keys. `$` is the whole document. */
export function parseJsonPath(path: string): string[] {
  const step = /(?:^|\.)([^.[\]]+)|\[(\d+)\]|\["([^"]*)"\]|\['([^']*)'\]/y;
  const text = path.replace(/^\$(?=$|[.[])/, '');
  const keys: string[] = [];
  while (step.lastIndex < text.length) {
    const found = step.exec(text);
    if (!found) {
      throw new StubbedError(
        `${stepString(truncate(path))} is not a path into JSON.`,
        'Write it like items[0].name, and a key that holds a dot like ["a.b"].',
      );
    }
    keys.push(found[1] ?? found[2] ?? found[3] ?? found[4] ?? '');
  }
  return keys;
}

export function valueAt(document: unknown, keys: string[]): unknown {
  return keys.reduce(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key)
        ? (value as Record<string, unknown>)[key]
        : undefined,
    document,
  );
}
