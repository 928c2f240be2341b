// Turns table rows such as `header NAME` and `json PATH` into conditions.
import { isDeepStrictEqual } from 'node:util';
import { StubbedError } from '../errors';
import { headerText } from '../http/headers';
import { tryParseExactJson } from '../text/json';
import { didYouMean } from '../text/nearest';
import { stepString, truncate } from '../text/quote';
import { valueAt } from '../util/object-paths';
import type { Condition, RowCondition } from './condition';
import { operationNames } from './graphql';
import { parseJsonPath } from './json-path';
import { queryPairs } from './percent';
import type { Subject } from './subject';
import { compileRegExp } from './url-pattern';

interface Field {
  part: Condition['part'];
  /** Which parameter, header or path. */
  name: string;
  noun: string;
  reads: Condition['reads'];
  values(subject: Subject): unknown[];
}

const NAMED_FIELDS: Record<string, (name: string) => Field> = {
  query: (name) => ({
    part: 'query',
    name,
    noun: `the query parameter ${name}`,
    reads: 'address',
    values: ({ url }) => url.searchParams.getAll(name),
  }),
  header: (name) => ({
    part: 'header',
    name: name.toLowerCase(),
    noun: `the header ${name.toLowerCase()}`,
    reads: 'headers',
    values: ({ headers }) => [headerText(headers, name.toLowerCase())],
  }),
  form: (name) => ({
    part: 'form',
    name,
    noun: `the form field ${name}`,
    reads: 'body',
    values: ({ form }) => form.filter(([key]) => key === name).map(([, value]) => value),
  }),
  json(path) {
    const keys = parseJsonPath(path);
    return {
      part: 'json',
      name: path,
      noun: `the JSON at ${path}`,
      reads: 'body',
      values: ({ json }) => [valueAt(json, keys)],
    };
  },
};
const OPERATION: Field = {
  part: 'operation',
  name: '',
  noun: 'the GraphQL operation',
  reads: 'body',
  values: operationNames,
};
const ROWS = 'url, method, query NAME, exact query, header NAME, body contains, json PATH, form NAME, operation';

/** The condition of one row of `the remote … is:`, other than `url` and `method`. */
export function parseRow(label: string, value: unknown): RowCondition {
  const [, word = '', name = ''] = /^(\S*)\s*(.*)$/s.exec(label.trim()) ?? [];
  const kind = word.toLowerCase();
  const whole = `${kind} ${name.toLowerCase()}`.trim();
  if (whole === 'operation') return fieldIs(OPERATION, value);
  if (whole === 'body contains') return bodyContains(expectation(value));
  if (whole === 'exact query') return queryIsExactly(String(value));
  const field = Object.hasOwn(NAMED_FIELDS, kind) ? NAMED_FIELDS[kind] : undefined;
  if (field && name) return fieldIs(field(name), value);
  const candidates = ROWS.split(', ').map((row) => row.replace(/[A-Z]+/, (placeholder) => name || placeholder));
  throw new StubbedError(
    `A request cannot be matched by a row ${stepString(truncate(label))}.`,
    didYouMean(label, candidates),
    `The rows are: ${ROWS}.`,
  );
}

/** Text that starts with `~` is a regular expression, and `\~` stands for the character itself. */
function expectation(value: unknown): unknown {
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
  const shown = asJson === undefined ? show(expected) : asText;
  return {
    part: field.part,
    wanted: JSON.stringify([field.name, expected instanceof RegExp, shown]),
    text: `${field.noun} ${expected instanceof RegExp ? 'matches' : 'is'} ${shown}`,
    reads: field.reads,
    holds: (subject) => sent(subject).some(fits),
    difference(subject) {
      const actual = truncate(sent(subject).map(show).join(' and '));
      return actual ? `${field.noun} differs: ${actual}, not ${truncate(shown)}` : `${field.noun} is missing`;
    },
  };
}

function bodyContains(expected: unknown): RowCondition {
  return {
    part: 'body',
    wanted: show(expected),
    text: `the body contains ${show(expected)}`,
    reads: 'body',
    holds: ({ text }) => (expected instanceof RegExp ? text.search(expected) >= 0 : text.includes(String(expected))),
    difference: ({ text }) => `the body does not contain ${show(expected)}: ${truncate(text) || 'it is empty'}`,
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
  };
}
