// Merges and checks the options, and explains a wrong one.

import * as v from 'valibot';
import { StubbedError } from '../errors';
import { isRecord } from '../text/json';
import { didYouMean, nearest } from '../text/nearest';
import { optionsSchema, type Settings } from './schema';

const isOn = (text: string) => !/^(0|false|no|off)$/i.test(text);

const VARIABLES: { name: string; group: string; key: string; read?: (text: string) => unknown }[] = [
  { name: 'STUBBED_BROWSER_BINARY', group: 'browser', key: 'binary' },
  { name: 'STUBBED_HEADED', group: 'browser', key: 'headless', read: (text) => !isOn(text) },
  { name: 'STUBBED_KEEP_OPEN', group: 'browser', key: 'keepOpen', read: isOn },
  { name: 'SELENIUM_REMOTE_URL', group: 'browser', key: 'remoteUrl' },
  { name: 'STUBBED_RECORD', group: 'recordings', key: 'mode', read: (text) => text.toLowerCase() },
];

/** Lays the options over each other, the environment over them all, and fills in the defaults. */
export function resolveOptions(layers: unknown[], env: NodeJS.ProcessEnv): Settings {
  const variables = VARIABLES.flatMap((variable) => {
    const text = env[variable.name]?.trim();
    return text ? [{ ...variable, value: variable.read ? variable.read(text) : text }] : [];
  });
  const overrides = variables.map(({ group, key, value }) => ({ [group]: { [key]: value } }));
  const result = v.safeParse(optionsSchema, [...layers, ...overrides].reduce(merge, {}));
  if (result.success) return result.output;

  const [issue] = result.issues;
  const path = v.getDotPath(issue) ?? 'stubbed';
  if (issue.expected === 'never') throw unknownOption(path);
  const variable = variables.find(({ group, key }) => `${group}.${key}` === path);
  // The schema's own wordings stand alone; the library's are a noun phrase.
  const expected = /^Invalid /.test(issue.message) ? issue.expected?.replace(/^\((.*)\)$/, '$1') : issue.message;
  const choices = issue.type === 'picklist' ? (issue.expected?.match(/(?<=")\w+(?=")/g) ?? []) : [];
  throw new StubbedError(
    `${variable ? `The variable ${variable.name}` : `The option "${path}"`} is ${withoutPassword(issue.received)}.`,
    `It must be ${ARTICLES[expected ?? ''] ?? expected}.`,
    didYouMean(String(issue.input), choices),
  );
}

function withoutPassword(value: string): string {
  return value.replace(/^("(?:\w+:\/\/)?).*@/s, '$1…@');
}

const ARTICLES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  Array: 'a list, in [brackets]',
  Object: 'an object, in {braces}',
};

function merge(base: unknown, layer: unknown): unknown {
  if (layer === undefined) return base;
  if (!isRecord(base)) return base;
  if (!isRecord(layer)) return layer;
  const merged = { ...base };
  for (const [key, value] of Object.entries(layer)) {
    const earlier = merged[key];
    merged[key] = isRecord(earlier) && isRecord(value) ? { ...earlier, ...value } : (value ?? earlier);
  }
  return merged;
}

/** The dotted name of every option. */
export function optionNames(schema: object = optionsSchema, prefix = ''): string[] {
  if ('wrapped' in schema) return optionNames(schema.wrapped as object, prefix);
  if (!('entries' in schema)) return [];
  return Object.entries(schema.entries as Record<string, object>).flatMap(([name, entry]) => [
    prefix + name,
    ...optionNames(entry, `${prefix}${name}.`),
  ]);
}

function unknownOption(path: string): StubbedError {
  const names = optionNames();
  const leaf = (name: string) => name.replace(/.*\./, '').toLowerCase();
  const misplaced = names.find((name) => leaf(name) === leaf(path));
  const meant = misplaced ?? nearest(path, names);
  const group = path.replace(/[^.]*$/, '');
  const beside = names.filter((name) => name.startsWith(group) && !name.includes('.', group.length));
  return new StubbedError(
    `There is no option "${path}".`,
    meant ? `Did you mean "${meant}"?` : `There are: ${beside.join(', ')}.`,
  );
}
