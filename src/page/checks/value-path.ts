import { StubbedError } from '../../errors';

const STEP = /\??\.\s*([^\s.[\]()?'"=;,]+)|(?:\?\.)?\[\s*(?:(\d+)|"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)')\s*\]/suy;

/** The keys along a path such as `window.cart.items[0]["unit price"]`. It is read as data, never run. */
export function parseValuePath(written: string): string[] {
  const trimmed = written.trim();
  const path = /^window(?=[.[?]|$)/.test(trimmed) ? trimmed.slice('window'.length) : trimmed.replace(/^(?!\[)/, '.');
  const keys: string[] = [];
  for (let at = 0; at < path.length || keys.length === 0; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const [matched, name, index, doubleQuoted, singleQuoted] = STEP.exec(path) ?? [];
    if (!matched) {
      throw new StubbedError(
        `Cannot read the path ${trimmed}${at < path.length ? ` from ${path.slice(at)} on` : ''}.`,
        'A path is names and indexes, such as window.cart.items[0]["unit price"].',
        'To check what a call returns, store it on window with "When I run the script:".',
      );
    }
    keys.push(name ?? index ?? (doubleQuoted ?? singleQuoted ?? '').replace(/\\(.)/gs, '$1'));
  }
  return keys;
}

export function formatValuePath(keys: string[]): string {
  const steps = keys.map((key) => {
    if (/^[\p{L}_$][\p{L}\d_$]*$/u.test(key)) return `.${key}`;
    return /^\d+$/.test(key) ? `[${key}]` : `["${key.replace(/["\\]/g, '\\$&')}"]`;
  });
  return `window${steps.join('')}`;
}
