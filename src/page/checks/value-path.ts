// Paths from `window`, such as `window.cart.items[0]`.
import { StubbedError } from '../../errors';
import { splitPath } from '../../util/object-paths';

/** The keys along a path such as `window.cart.items[0]["unit price"]`. It is read as data, never run. */
export function parseValuePath(written: string): string[] {
  const trimmed = written.trim();
  const path = /^window(?=[.[?]|$)/.test(trimmed) ? trimmed.slice('window'.length) : trimmed.replace(/^(?!\[)/, '.');
  const { keys, rest } = splitPath(path, 'script');
  if (keys.length > 0 && !rest) return keys;
  throw new StubbedError(
    `Cannot read the path ${trimmed}${rest && ` from ${rest} on`}.`,
    'A path is names and indexes, such as window.cart.items[0]["unit price"].',
    'To check what a call returns, store it on window with "When I run the script:".',
  );
}

export function formatValuePath(keys: string[]): string {
  const steps = keys.map((key) => {
    if (/^[\p{L}_$][\p{L}\d_$]*$/u.test(key)) return `.${key}`;
    return /^\d+$/.test(key) ? `[${key}]` : `["${key.replace(/["\\]/g, '\\$&')}"]`;
  });
  return `window${steps.join('')}`;
}
