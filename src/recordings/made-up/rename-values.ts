// Saves an entry under the made-up values of an earlier run, so that a recording does not change by chance.

import type { Entry, MadeUpValue } from '../entry';
import { mapText, substitute, type Substitutes } from './substitute';

/** The entry with other made-up values, in its request, its answer and its list of them. */
export function renameValues(entry: Entry, substitutes: Substitutes): Entry {
  if (substitutes.size === 0) return entry;
  const change = (text: string) => substitute(text, substitutes);
  return {
    ...entry,
    request: mapText(entry.request, change),
    response: mapText(entry.response, change),
    madeUp: entry.madeUp?.map((madeUp) => ({ ...madeUp, value: substitutes.get(madeUp.value) ?? madeUp.value })),
  };
}

/** Whether two entries for the same request differ in their made-up values only by chance. */
export function madeUpAlike(a: Entry, b: Entry): boolean {
  const describe = ({ madeUp = [] }: Entry) => JSON.stringify(madeUp.map(roleOf));
  return describe(a) === describe(b);
}

/** Whether one of two entries for the same request could stand for both. */
export function madeUpSame(a: Entry, b: Entry): boolean {
  const kept = ({ madeUp = [] }: Entry) => madeUp.flatMap(({ value, isKept }) => (isKept ? value : [])).join('\n');
  return madeUpAlike(a, b) && kept(a) === kept(b);
}

/** For each made-up value of an entry, the one at the same place in another. */
export function pairValues({ madeUp = [] }: Entry, other: Entry): [string, string][] {
  return madeUp.map(({ value }, at) => [value, other.madeUp?.[at]?.value ?? value]);
}

/**
 * Gives new entries the made-up values of the earlier ones whose places they take. `pairs` holds each new entry with
 * that earlier one, if there is any. If the values do not correspond one to one, all the new ones stay.
 */
export function withEarlierValues(pairs: [entry: Entry, earlier?: Entry][]): Map<Entry, Entry> {
  const own = new Map(
    pairs.map(([entry, earlier]) => [entry, earlier && madeUpAlike(entry, earlier) ? pairValues(entry, earlier) : []]),
  );
  const all = new Map([...own.values()].flat().reverse());
  const ids = new Set(pairs.flatMap(([{ madeUp = [] }]) => madeUp.filter(isId).map(({ value }) => value)));
  const idPairs = [...own.values()].flat().filter(([value]) => ids.has(value));
  const count = (items: string[]) => new Set(items).size;
  const distinct = count(idPairs.map((pair) => pair.join('\n')));
  const isOneToOne = [0, 1].every((side) => count(idPairs.map((pair) => pair[side] ?? '')) === distinct);
  if (all.size === 0 || !isOneToOne) return new Map();
  // Two requests may share a time in one run and not in the other, so an entry's own pairs come first.
  return new Map([...own].map(([entry, paired]) => [entry, renameValues(entry, new Map([...all, ...paired]))]));
}

function isId({ kind, isKept }: MadeUpValue): boolean {
  return kind !== 'time' || isKept === true;
}

function roleOf({ value, kind, isKept, isChallenge, offset, clock }: MadeUpValue): unknown[] {
  // A JSON number must not take the place of a UUID, nor seconds that of milliseconds.
  const form = kind === 'time' ? value.replace(/\.\d+/, '').replace(/\d/g, '0') : /^[\d.]+$/.test(value);
  return [kind, form, Boolean(isKept), Boolean(isChallenge), offset ?? 0, clock];
}
