// Turns table rows such as `header NAME` and `json PATH` into conditions.
import { isDeepStrictEqual } from 'node:util';
import { StubbedError } from '../errors';
import { headerText } from '../http/headers';
import { limits } from '../limits';
import { nestsTooDeeply, tryParseExactJson } from '../text/json';
import { truncate } from '../text/quote';
import { valueAt } from '../util/object-paths';
import type { Condition, RowCondition } from './condition';
import { operationNames } from './graphql';
import { parseJsonPath } from './json-path';
import { queryPairs } from './percent';
import { splitLabel, unknownRow } from './row-labels';
import type { Subject } from './subject';
import { slipInParameter, slipInText, slipInValue } from './typing-slips';
import { compileRegExp } from './url-pattern';

interface Field {
  part: Condition['part'];
  /** Which parameter, header or path. */
  name: string;
  noun: string;
  reads: Condition['reads'];
  values(subject: Subject): unknown[];
}

const FIELDS: Record<string, (name: string) => Field> = {
  'query NAME': (name) => ({
    part: 'query',
    name,
    noun: `the query parameter ${name}`,
    reads: 'address',
    values: ({ url }) => url.searchParams.getAll(name),
  }),
  'header NAME': (name) => ({
    part: 'header',
    name: name.toLowerCase(),
    noun: `the header ${name.toLowerCase()}`,
    reads: 'headers',
    values: ({ headers }) => [headerText(headers, name.toLowerCase())],
  }),
  'form NAME': (name) => ({
    part: 'form',
    name,
    noun: `the form field ${name}`,
    reads: 'body',
    values: ({ form }) => form.filter(([key]) => key === name).map(([, value]) => value),
  }),
  'json PATH'(path) {
    const keys = parseJsonPath(path);
    return {
      part: 'json',
      name: path,
      noun: `the JSON at ${path}`,
      reads: 'body',
      values: ({ json }) => [valueAt(json, keys)],
    };
  },
  operation: () => ({
    part: 'operation',
    name: '',
    noun: 'the GraphQL operation',
    reads: 'body',
    values: operationNames,
  }),
};
const REQUEST_ROWS = [
  'url',
  'method',
  'query NAME',
  'exact query',
  'header NAME',
  'body contains',
  'json PATH',
  'form NAME',
  'operation',
] as const;

/** The condition of one row of `the remote … is:`, other than `url` and `method`. */
export function parseRow(label: string, value: unknown): RowCondition {
  const { row, name } = splitLabel(label, REQUEST_ROWS);
  if (row === 'body contains') return bodyContains(expectation(value));
  if (row === 'exact query') return queryIsExactly(String(value));
  const field = row && FIELDS[row];
  if (field) return fieldIs(field(name), value);
  throw unknownRow('A request cannot be matched by', label, REQUEST_ROWS);
}

/** The conditions of a table that is about something other than a request, and has only the `known` rows. */
export function parseRows(about: string, rows: [string, unknown][], known: string[]): RowCondition[] {
  if (rows.length === 0)
    throw new StubbedError(`${about} cannot be checked with no rows.`, `The rows are: ${known.join(', ')}.`);
  return rows.map(([label, value]) => {
    const { row } = splitLabel(label, known);
    if (!row) throw unknownRow(`${about} cannot be checked by`, label, known);
    return row === 'status' ? statusIs(value) : parseRow(label, value);
  });
}

/** It reads the pseudo-header `:status`, as HTTP/2 has it. */
function statusIs(value: unknown): RowCondition {
  return fieldIs(
    {
      part: 'header',
      name: ':status',
      noun: 'the status',
      reads: 'headers',
      values: ({ headers }) => [Number(headers[':status'])],
    },
    value,
  );
}

/** Text that starts with `~` is a regular expression, and `\~` stands for the character itself. */
export function expectation(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return value.startsWith('~') ? compileRegExp(value.slice(1)) : value.replace(/^\\~/, '~');
}

function show(value: unknown): string {
  return value instanceof RegExp ? String(value) : JSON.stringify(value);
}

function fieldIs(field: Field, value: unknown): RowCondition {
  const expected = expectation(value);
  // A table cell cannot say whether 2 is a number or text, so it stands for both.
  const asJson = typeof expected === 'string' ? tryParseExactJson(expected) : expected;
  const asText = typeof expected === 'string' ? expected : show(expected);
  const fits = (actual: unknown) =>
    expected instanceof RegExp
      ? (typeof actual === 'string' ? actual : show(actual)).search(expected) >= 0
      : actual === asText || isDeepStrictEqual(actual, asJson);
  const sent = (subject: Subject) => field.values(subject).filter((actual) => actual !== undefined);
  const isTooDeep = (subject: Subject) =>
    (field.part === 'json' || field.part === 'operation') && isTooDeeplyNested(subject);
  const shown = asJson === undefined ? show(expected) : asText;
  return {
    part: field.part,
    wanted: JSON.stringify([field.name, expected instanceof RegExp, shown]),
    text: `${field.noun} ${expected instanceof RegExp ? 'matches' : 'is'} ${shown}`,
    reads: field.reads,
    holds: (subject) => sent(subject).some(fits),
    difference(subject) {
      const actual = truncate(sent(subject).map(show).join(' and '));
      if (actual) return `${field.noun} differs: ${actual}, not ${truncate(shown)}`;
      return `${field.noun} ${isTooDeep(subject) ? 'cannot be read' : 'is missing'}`;
    },
    slip(subject) {
      if (isTooDeep(subject)) {
        return `The body nests deeper than the limit of ${limits.jsonDepth} levels. Use the row "body contains" instead.`;
      }
      const typed = expected instanceof RegExp ? expected : asText;
      // In a cell, text may stand bare or in quotes.
      const spellings = sent(subject).flatMap((actual) =>
        typeof actual === 'string' ? [actual, show(actual)] : show(actual),
      );
      return spellings.map((actual) => slipInValue(typed, actual)).find(Boolean);
    },
  };
}

function isTooDeeplyNested({ json, text }: Subject): boolean {
  return json === undefined && /^\s*[[{]/.test(text) && nestsTooDeeply(text);
}

function bodyContains(expected: unknown): RowCondition {
  return {
    part: 'body',
    wanted: show(expected),
    text: `the body contains ${show(expected)}`,
    reads: 'body',
    holds: ({ text }) => (expected instanceof RegExp ? text.search(expected) >= 0 : text.includes(String(expected))),
    difference: ({ text }) => `the body does not contain ${show(expected)}: ${truncate(text) || 'it is empty'}`,
    slip: ({ text }) => slipInText(expected instanceof RegExp ? expected : String(expected), text, { isPart: true }),
  };
}

function queryIsExactly(query: string): RowCondition {
  const { search } = new URL(`http://any.invalid/?${query.replace(/^\?/, '')}`);
  const expected = queryPairs(search).sort();
  return {
    part: 'query',
    wanted: search,
    text: `the query is exactly ${search || 'empty'}`,
    reads: 'address',
    holds: ({ pairs }) => isDeepStrictEqual(pairs.toSorted(), expected),
    difference: ({ url }) => `the query differs: ${truncate(url.search) || 'none'}, not exactly ${search || 'none'}`,
    slip({ url }) {
      const typed = [...new URLSearchParams(search)];
      const differing = typed.filter(([name, value]) => !url.searchParams.getAll(name).includes(value));
      const slips = differing.map(([name, value]) =>
        slipInParameter(name, value, url.searchParams.getAll(name), query),
      );
      return typed.length === url.searchParams.size && slips.every(Boolean) ? slips[0] : undefined;
    },
  };
}
