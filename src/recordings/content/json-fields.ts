// Finds the values of a JSON text, and where each stands in it.

import { tryParseJson } from '../../text/json';
import type { Field } from './fields';

/** Chooses values before anything is built for them. `keys` is reused for the next value, so it must not be kept. */
export type LeafFilter = (keys: readonly (string | number)[], value: string) => boolean;

const EMPTY_CONTAINER = /\{\s*\}|\[\s*\]/y;
const LITERAL = /[^\s,\]}]+/y;

/**
 * The leaves of a JSON object or array, or `undefined` for any other text. Numbers keep their digits, which
 * `JSON.parse` would round. It reads the text itself because jsonc-parser's visitor is too slow for large recordings.
 */
export function jsonFields(text: string, offset = 0, isWanted?: LeafFilter): Field[] | undefined {
  if (text.startsWith('\ufeff')) return jsonFields(text.slice(1), offset + 1, isWanted);
  if (!/^\s*[[{]/.test(text) || tryParseJson(text) === undefined) return undefined;

  const fields: Field[] = [];
  const keys: (string | number)[] = [];
  const add = (syntax: Field['syntax'], value: string, start: number, end: number) => {
    if (isWanted && !isWanted(keys, value)) return;
    fields.push({ syntax, path: keys.map(String), value, start: offset + start, end: offset + end });
  };
  let expectsKey = false;
  for (let at = 0, end = 1; at < text.length; at = end++) {
    const character = text.charAt(at);
    if (character === '"') {
      end = endOfString(text, at);
      const written = text.slice(at + 1, end - 1);
      const value = written.includes('\\') ? (JSON.parse(text.slice(at, end)) as string) : written;
      if (expectsKey) keys[keys.length - 1] = value;
      else add('json-string', value, at, end);
      expectsKey = false;
    } else if (character === ',') {
      const last = keys.at(-1);
      if (typeof last === 'number') keys[keys.length - 1] = last + 1;
      else expectsKey = true;
    } else if (character === '{' || character === '[') {
      end = endOf(EMPTY_CONTAINER, text, at);
      expectsKey = end === at + 1 && character === '{';
      if (end === at + 1) keys.push(expectsKey ? '' : 0);
      else add('json-literal', character === '{' ? '{}' : '[]', at, end);
    } else if (character === '}' || character === ']') {
      keys.pop();
    } else if (character !== ':' && character > ' ') {
      end = endOf(LITERAL, text, at);
      add('json-literal', text.slice(at, end), at, end);
    }
  }
  return fields;
}

/** Where a match that begins at `start` ends, or the next position if there is none. */
function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start + 1;
}

function endOfString(text: string, opening: number): number {
  for (let quote = text.indexOf('"', opening + 1); ; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text.charAt(quote - 1 - backslashes) === '\\') backslashes++;
    if (backslashes % 2 === 0) return quote + 1;
  }
}
