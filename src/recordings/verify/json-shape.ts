// Compares the shapes of two JSON documents, whatever their values.

import { isRecord, tryParseJson } from '../../text/json';
import { obtain } from '../../util/collections';
import { jsonpArgument } from '../content/jsonp-calls';

/** The types that were seen at one place in a JSON document. The items of a list share one. */
interface Shape {
  types: Set<string>;
  fields: Map<string, Shape>;
  items?: Shape;
}

const emptyShape = (): Shape => ({ types: new Set(), fields: new Map() });

/** The data of a JSON or JSONP body. */
export function dataOf(body: Buffer): unknown {
  const text = new TextDecoder().decode(body);
  const call = jsonpArgument(text);
  return tryParseJson(call ? text.slice(call.start, call.end) : text);
}

/** How the shape of `live` differs. Values do not count, and `null` or an empty list says nothing of a type. */
export function shapeDrift(recorded: unknown, live: unknown): string[] {
  return compare(absorb(emptyShape(), recorded), absorb(emptyShape(), live), '');
}

function absorb(shape: Shape, value: unknown): Shape {
  if (Array.isArray(value)) {
    shape.types.add('a list');
    for (const item of value) absorb((shape.items ??= emptyShape()), item);
  } else if (isRecord(value)) {
    shape.types.add('an object');
    for (const [key, field] of Object.entries(value))
      absorb(obtain(shape.fields, isId(key) ? '*' : key, emptyShape), field);
  } else if (value !== null) {
    // A redacted number has become text.
    if (typeof value !== 'string' || !/^_REDACTED_\w+_$/.test(value)) shape.types.add(`a ${typeof value}`);
  }
  return shape;
}

/** A key that is data, such as a number, a date or a UUID. */
function isId(key: string): boolean {
  return /^(\d[\d:.TZ-]*|[\da-f-]{16,})$/i.test(key);
}

function compare(recorded: Shape, live: Shape, path: string): string[] {
  if (recorded.types.size === 0 || live.types.size === 0) return [];
  if ([...live.types].some((type) => !recorded.types.has(type))) {
    return [`${path || 'the body'} is ${[...live.types].join(' or ')}, and was ${[...recorded.types].join(' or ')}`];
  }
  const keys = live.types.has('an object') ? new Set([...recorded.fields.keys(), ...live.fields.keys()]) : [];
  const inFields = [...keys].flatMap((key) => {
    const [before, now] = [recorded.fields.get(key), live.fields.get(key)];
    const place = path ? `${path}.${key}` : key;
    if (before && now) return compare(before, now, place);
    return key === '*' ? [] : [`${place} is ${before ? 'gone' : 'new'}`];
  });
  return [...inFields, ...(recorded.items && live.items ? compare(recorded.items, live.items, `${path}[]`) : [])];
}
