// Values on `window` and in steps: how they are read, compared and printed.
import { inspect, isDeepStrictEqual } from 'node:util';
import { StubbedError } from '../../errors';
import { isRecord, parseJson } from '../../text/json';
import type { Snapshot } from '../../injected/copy-value';

/** Stands for what cannot leave the page, such as a DOM node. It equals nothing that a step can write. */
class Opaque {
  constructor(readonly description: string) {}

  [inspect.custom](): string {
    return this.description;
  }
}

/** The value that a snapshot was made of. `opaque` makes the stand-ins for what could not be copied. */
export function restore(snapshot: string, opaque: (text: string) => unknown = (text) => new Opaque(text)): unknown {
  return rebuild(JSON.parse(snapshot) as Snapshot, opaque);
}

function rebuild(snapshot: Snapshot, opaque: (text: string) => unknown): unknown {
  if (snapshot === null || typeof snapshot !== 'object') return snapshot;
  const inner = (item: Snapshot) => rebuild(item, opaque);
  switch (snapshot.type) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(snapshot.text);
    case 'bigint':
      return BigInt(snapshot.text);
    case 'opaque':
      return opaque(snapshot.text);
    case 'array':
      return snapshot.items.map(inner);
    case 'set':
      return new Set(snapshot.items.map(inner));
    case 'map':
      return new Map(snapshot.entries.map(([key, item]) => [inner(key), inner(item)]));
    case 'object':
      return Object.fromEntries(snapshot.entries.map(([key, item]) => [key as string, inner(item)]));
  }
}

/** An array holds an item, a string a part, and an object some of its entries. */
export function contains(whole: unknown, part: unknown): boolean {
  if (typeof whole === 'string') return typeof part === 'string' && whole.includes(part);
  if (Array.isArray(whole) || whole instanceof Set)
    return [...(whole as unknown[])].some((item) => isDeepStrictEqual(item, part));
  if (!isRecord(whole) || whole instanceof Opaque || !isRecord(part)) return false;
  const entries = whole instanceof Map ? (whole as Map<unknown, unknown>) : new Map(Object.entries(whole));
  return Object.entries(part).every(([key, item]) => entries.has(key) && isDeepStrictEqual(entries.get(key), item));
}

/** As JSON where that tells the truth, so that it can be pasted into the step. */
export function formatValue(value: unknown): string {
  const json = asJson(value);
  const text = json ?? inspect(value, { depth: 8, breakLength: 100 });
  return text.length > 2000 ? `${text.slice(0, 2000)}…` : text;
}

function asJson(value: unknown): string | undefined {
  try {
    const json = JSON.stringify(value);
    return isDeepStrictEqual(JSON.parse(json), value) ? json : undefined;
  } catch {
    return undefined;
  }
}

const BEYOND_JSON = new Map([undefined, NaN, Infinity, -Infinity].map((value) => [String(value), value]));

/** The value that a step expects: JSON, or one of the four words that JSON lacks. */
export function parseExpected(written: string): unknown {
  const text = written.trim();
  if (BEYOND_JSON.has(text)) return BEYOND_JSON.get(text);
  return parseJson(
    text,
    'The expected value',
    'Write it as JSON, with text in straight double quotes: "text", 3, true, ["a"] or {"a": 1}.',
  );
}

/** The strings of a one-column table. */
export function parseExpectedRows(rows: string[][]): string[] {
  if (rows.some((row) => row.length !== 1)) {
    throw new StubbedError(
      `The table has ${rows[0]?.length} columns, but a table of expected strings has one.`,
      'For anything else, write the value as JSON in a doc string.',
    );
  }
  return rows.flat();
}
