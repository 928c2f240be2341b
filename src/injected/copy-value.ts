// Copies a value of the page, so that it can travel to the step that checks it.
import { notePrompt } from './tracking/task-tracker';

/** Any value of the page as JSON data. What cannot be copied is `opaque`, with a description. */
export type Snapshot =
  | string
  | number
  | boolean
  | null
  | { type: 'undefined' }
  | { type: 'number' | 'bigint' | 'opaque'; text: string }
  | { type: 'array' | 'set'; items: Snapshot[] }
  | { type: 'object' | 'map'; entries: [Snapshot, Snapshot][] };

/** A snapshot as JSON text, since the browsers' protocols refuse deeply nested replies. */
export function snapshot(root: unknown): string {
  const MAX_VALUES = 200_000;
  const MAX_DEPTH = 500;
  const ancestors: unknown[] = [];
  let count = 0;
  const opaque = (text: string): Snapshot => ({ type: 'opaque', text });

  const copyObject = (value: Record<string, unknown>): Snapshot => {
    const tag = Object.prototype.toString.call(value).slice(8, -1);
    if (tag === 'Window') return opaque('[Window]');
    if (tag !== 'Object' && typeof value.nodeType === 'number') {
      const { localName, id, nodeName } = value as unknown as Element;
      return opaque(localName ? `<${localName}${id ? ` id="${id}"` : ''}>` : `[${nodeName}]`);
    }
    if (tag === 'Error' || tag === 'DOMException') return opaque(`[${String(value.name)}: ${String(value.message)}]`);
    if (tag === 'RegExp') return opaque((value as unknown as RegExp).toString());
    const items = () => [...(value as unknown as Iterable<unknown>)];
    const pairs = (entries: unknown[]) =>
      (entries as unknown[][]).map(([key, item]): [Snapshot, Snapshot] => [copy(key), copy(item)]);
    if (tag === 'Map') return { type: 'map', entries: pairs(items()) };
    if (tag === 'Set') return { type: 'set', items: items().map(copy) };
    if (Symbol.iterator in value && typeof value.length === 'number')
      return { type: 'array', items: items().map(copy) };
    if (tag === 'Date' && isNaN(Number(value))) return opaque('[Invalid Date]');
    if (typeof value.toJSON === 'function') return copy((value.toJSON as () => unknown)());
    const entries = Object.entries(value);
    // A promise or a blob keeps its content elsewhere, and must not pass for `{}`.
    if (entries.length === 0 && tag !== 'Object' && tag !== 'Storage' && tag !== 'DOMStringMap')
      return opaque(`[${tag}]`);
    return { type: 'object', entries: pairs(entries) };
  };

  const copy = (value: unknown): Snapshot => {
    count++;
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (value === undefined) return { type: 'undefined' };
    if (typeof value === 'number') return isFinite(value) ? value + 0 : { type: 'number', text: String(value) };
    if (typeof value === 'bigint') return { type: 'bigint', text: String(value) };
    if (typeof value === 'symbol') return opaque(value.toString());
    if (typeof value === 'function') return opaque(`[Function ${value.name || '(anonymous)'}]`);
    if (ancestors.includes(value)) return opaque('[Circular]');
    if (count > MAX_VALUES) return opaque(`[past the limit of ${MAX_VALUES} values]`);
    if (ancestors.length >= MAX_DEPTH) return opaque(`[past the limit of ${MAX_DEPTH} levels]`);
    ancestors.push(value);
    try {
      return copyObject(value as Record<string, unknown>);
    } catch (error) {
      return opaque(`[reading it throws ${String(error)}]`);
    } finally {
      ancestors.pop();
    }
  };
  // Some old libraries give arrays a `toJSON`, which taking each value from its holder passes by.
  return JSON.stringify(copy(root), function (this: Record<string, unknown>, key) {
    return this[key];
  });
}

export interface PathValue {
  snapshot: string;
  /** Where the path ran out: how many keys led to something, and the keys that the last such thing has. */
  missing?: { depth: number; keys: string[] };
}

export function readPath(keys: string[]): PathValue {
  let value: unknown = window;
  for (const [depth, key] of keys.entries()) {
    const holder = value as Record<string, unknown> | null;
    try {
      value = holder?.[key];
    } catch (error) {
      return { snapshot: JSON.stringify({ type: 'opaque', text: `[reading it throws ${String(error)}]` }) };
    }
    if (value !== undefined) continue;
    return { snapshot: snapshot(value), missing: { depth, keys: Object.keys(holder ?? {}).slice(-500) } };
  }
  return { snapshot: snapshot(value) };
}

export async function runAndCopy(body: () => Promise<unknown>): Promise<string> {
  notePrompt();
  return snapshot(await body());
}
