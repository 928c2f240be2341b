// Writes the target of the step that stands for a recorded request.

import { stepString } from '../../text/quote';
import { groupBy } from '../../util/collections';
import type { Entry } from '../entry';
import { bodyFields, type Field, losslessText, urlencodedFields } from '../content/fields';
import { callbackOf } from '../content/jsonp-calls';
import { hasSentPlaceholder, SENT_PLACEHOLDER } from '../placeholders';

export type Row = [label: string, value: string];
type IsIgnored = (path: string[]) => boolean;

/** `METHOD URL` for the requests that an entry stands for, without what will differ when the page makes them. */
export function addressOf(entry: Entry, isIgnored: IsIgnored): string {
  const { origin, pathname, search } = new URL(entry.request.url);
  const callback = callbackOf(entry)?.parameter;
  const isStable = (pair: string) => {
    const [{ path, value } = { path: [], value: '' }] = urlencodedFields(pair);
    return (
      pair && !variesIn(entry, value) && !isIgnored(path) && !(callback && [callback, '_'].includes(path[0] ?? ''))
    );
  };
  const pairs = entry.unknown?.includes('query') ? [] : search.slice(1).split('&').filter(isStable);
  const steadyPath = pathname.replaceAll('*', '%2A').replace(SENT_PLACEHOLDER, '*');
  const path = (entry.madeUp ?? []).reduce((text, { value }) => text.replaceAll(value, '*'), steadyPath);
  const query = pairs.length > 0 ? `?${pairs.join('&').replaceAll('\\', '%5C')}` : '';
  return `${entry.request.method} ${origin}${path}${query}`;
}

/** Whether the page sends another value in each run. */
function variesIn({ madeUp = [] }: Entry, value: string): boolean {
  return hasSentPlaceholder(value) || madeUp.some((each) => value.includes(each.value));
}

/**
 * An address that also tells `?a=1&a=2` from `?a=2&a=1`, and `?a=1&a=1` from `?a=1`, which a plain one does not. Only
 * an address that repeats a name needs it.
 */
export function withParametersInOrder(address: string): string {
  const [, method, base = '', query = ''] = /^(\S+) ([^?]*)\??(.*)$/s.exec(address) ?? [];
  const repeated = repeatedPairs(query);
  if (repeated.length === 0) return address;
  const single = query.split('&').filter((pair) => !repeated.flat().includes(pair));
  const conditions = [...repeated, ...single.map((pair) => [pair])].map((pairs) => `(?=${inOrder(pairs)})`);
  return `${method} ~^${literal(base).replaceAll('\\*', '[^/]*')}\\?${conditions.join('')}`;
}

/** For each name that a query or form has several times, its pairs as they are written. */
function repeatedPairs(query: string): string[][] {
  return [...groupBy(query.split('&'), (pair) => pair.replace(/=.*/s, '')).values()].filter(({ length }) => length > 1);
}

/** An expression for a query or form that has these pairs in this order, with any others between them. */
function inOrder(pairs: string[]): string {
  return `${pairs.map((pair) => `(.*&)?${literal(pair)}`).join('&')}(&|$)`;
}

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** The rows of `the remote … is:` that describe an entry's body. */
export function bodyRows(entry: Entry, isIgnored: IsIgnored): Row[] {
  const { request, unknown } = entry;
  if (request.body.length === 0 || unknown?.includes('body')) return [];
  const { text, encoding } = losslessText(request.body);
  const fields = bodyFields(text, request.headers);
  if (fields) {
    const steady = fields.filter(({ path, value }) => !variesIn(entry, value) && !isIgnored(path));
    const written = steady
      .filter(({ syntax }) => syntax === 'urlencoded')
      .map(({ end }) => text.slice(text.lastIndexOf('&', end - 1) + 1, end));
    const ordered = repeatedPairs(written.join('&')).map((pairs): Row => ['body contains', `~^${inOrder(pairs)}`]);
    return [...steady.map(rowOf), ...ordered];
  }
  const literals = text
    .trim()
    .split(SENT_PLACEHOLDER)
    .filter((_, at) => at % 2 === 0);
  const pattern = literals.map((piece) => literal(piece).replaceAll('\r', '\\r')).join('.*');
  return encoding === 'utf8' ? [['body contains', `~^\\s*${pattern}\\s*$`]] : [];
}

function rowOf({ syntax, path, value, filename }: Field): Row {
  const text = filename ?? value;
  // A cell loses its outer spaces, and one that starts with ~ is an expression.
  const cell = syntax === 'json-literal' || /^[^\s~\\"]([^\r]*\S)?$/.test(text) ? text : JSON.stringify(text);
  if (!syntax.startsWith('json')) return [`form ${path.join('')}`, cell];
  const keys = path.map((key) => (/^[\w-]+$/.test(key) ? `.${key}` : key.includes('"') ? `['${key}']` : `["${key}"]`));
  return [`json ${keys.join('').replace(/^\./, '') || '$'}`, cell];
}

/** The lines of a Gherkin table. */
export function table(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => cell.replace(/[\\|]/g, '\\$&').replaceAll('\n', '\\n')));
  const width = (column: number) =>
    Math.min(
      cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
      80,
    );
  return cells.map((row) => `  | ${row.map((cell, column) => cell.padEnd(width(column))).join(' | ')} |`);
}

/** How steps name a request, and the step that has to come first if an address cannot say it all. */
export function targetOf(address: string, rows: Row[], remote: () => string): { target: string; definition: string[] } {
  if (rows.length === 0) return { target: stepString(address), definition: [] };
  const target = `the remote ${remote()}`;
  return { target, definition: [`Given ${target} is:`, ...table([['url', address], ...rows])] };
}
