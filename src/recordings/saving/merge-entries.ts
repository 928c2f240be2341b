// Adds what a scenario has recorded to what its file holds, changing no more of the file than the service has changed.

import { isDeepStrictEqual } from 'node:util';
import { withoutExpiry } from '../content/cookie-expiry';
import { compareText, groupBy, obtain } from '../../util/collections';
import type { Entry, MadeUpValue } from '../entry';
import { callbackOf, renameCallback } from '../content/jsonp-calls';
import { madeUpAlike, madeUpSame, pairValues, renameValues, withEarlierValues } from '../made-up/rename-values';
import type { RequestParts } from '../replay/request-parts';
import { SENT_PLACEHOLDER } from '../placeholders';
import { isVolatile, mapHeaders } from '../content/response-headers';

/** What one scenario has to save. */
export interface ScenarioCapture {
  /** Empty in a recording that is not shared. */
  scenario: string;
  /** All that it was answered, replayed or live, in the order of its requests. */
  served: Entry[];
  /** What the file held when the scenario began. */
  opened: Entry[];
  /** Set when it records again: tells the scenarios whose old entries go. */
  replaces?: (scenario: string) => boolean;
}

/** A new entry, and the one whose place it takes. */
type Pair = [entry: Entry, earlier?: Entry];

const scenariosOf = (entry: Entry) => entry.scenarios ?? [''];

/** The entries of a file after a scenario's capture is added, sorted by request, and in recorded order for one request. */
export function merge(present: Entry[], capture: ScenarioCapture, parts: RequestParts): Entry[] {
  const keyOf = (entry: Entry) => parts.identify(entry).replace(SENT_PLACEHOLDER, '');
  const opened = groupBy(capture.opened, keyOf);
  const table = new Map<string, Map<string, Entry[]>>();
  const row = (key: string) => obtain(table, key, () => new Map<string, Entry[]>());
  for (const entry of present) {
    const key = keyOf(entry);
    for (const scenario of scenariosOf(entry)) {
      // What another process has added meanwhile stays.
      if (!(opened.has(key) && capture.replaces?.(scenario))) obtain(row(key), scenario, () => []).push(entry);
    }
  }
  const sequences = [...groupBy(capture.served, keyOf)].map(([key, served]) => {
    const before = opened.get(key) ?? [];
    const own = before.filter((entry) => scenariosOf(entry).includes(capture.scenario));
    const unused = capture.replaces ? [] : own.filter((entry) => !entry.problem && !served.includes(entry));
    const earlier = own.length > 0 ? own : before;
    return {
      key,
      pairs: tidy([...served, ...unused], parts, capture.served).map((entry, at): Pair => [entry, earlier[at]]),
    };
  });
  // Entries that are only added have been given the values of the replayed ones.
  const renamed = withEarlierValues(capture.replaces ? sequences.flatMap(({ pairs }) => pairs) : []);
  for (const { key, pairs } of sequences) {
    row(key).set(
      capture.scenario,
      pairs.map(([entry, earlier]) => likeEarlier(renamed.get(entry) ?? entry, earlier, parts)),
    );
  }
  return [...table].sort(([a], [b]) => compareText(a, b)).flatMap(([, byScenario]) => interleave(byScenario, parts));
}

/** Leaves out what only timing decides: requests that were given up and made again, and how often a poll repeated. */
function tidy(entries: Entry[], parts: RequestParts, served: Entry[]): Entry[] {
  const kept = entries.filter((entry, at) => entry.response.status !== 0 || at === entries.length - 1);
  const repeats = (entry: Entry, before: Entry) =>
    madeUpSame(entry, before) &&
    // An answer that only echoes a new request id says nothing new either.
    isSame(renameValues(entry, new Map(pairValues(entry, before))), before, parts) &&
    (valuesOf(entry) === valuesOf(before) || ![entry, before].some((each) => isReferredTo(each, served)));
  while (kept.length > 1 && repeats(kept.at(-1) as Entry, kept.at(-2) as Entry)) kept.pop();
  return kept;
}

/** Whether another entry needs an id that this one's request brings. A replay learns that id only through this entry. */
function isReferredTo(entry: Entry, served: Entry[]): boolean {
  const needs = ({ madeUp = [], response }: Entry, { value, kind }: MadeUpValue) =>
    madeUp.some((other) => other.isKept && other.value === value) || (kind !== 'time' && response.body.includes(value));
  const brought = (entry.madeUp ?? []).filter(({ isKept }) => !isKept);
  return brought.some((id) => served.some((other) => other !== entry && needs(other, id)));
}

/** Scenarios that got the same answer at the same turn share one entry. */
function interleave(byScenario: Map<string, Entry[]>, parts: RequestParts): Entry[] {
  const sorted = [...byScenario].sort(([a], [b]) => compareText(a, b));
  const turns: Entry[][] = [];
  for (const [scenario, entries] of sorted) {
    for (const [at, entry] of entries.entries()) {
      const turn = (turns[at] ??= []);
      const twin = turn.find((other) => isSame(entry, other, parts));
      if (twin) twin.scenarios = [...scenariosOf(twin), scenario];
      else turn.push({ ...entry, scenarios: scenario ? [scenario] : undefined });
    }
  }
  return turns.flat();
}

function isSame(a: Entry, b: Entry, parts: RequestParts): boolean {
  if (a === b) return true;
  const essence = (entry: Entry) => [
    entry.response.status,
    entry.unfinished,
    entry.fingerprint,
    parts.identify(entry),
    valuesOf(entry),
    steadyHeaders(entry),
  ];
  return bodyCalling(a, b).equals(b.response.body) && isDeepStrictEqual(essence(a), essence(b));
}

function valuesOf({ madeUp = [] }: Entry): string {
  return madeUp.map(({ value }) => value).join('\n');
}

function steadyHeaders({ response }: Entry): object {
  const steady = (value: string, name: string) =>
    isVolatile(name) ? '' : name === 'set-cookie' ? withoutExpiry(value) : value;
  // A single value is a list or text, depending on whether it has been through a file.
  return Object.fromEntries(
    Object.entries(mapHeaders(response.headers, steady)).map(([name, value]) => [name, [value].flat()]),
  );
}

function bodyCalling(entry: Entry, model: Entry): Buffer {
  const name = callbackOf(model)?.name;
  return name && callbackOf(entry)?.name ? renameCallback(entry.response.body, name) : entry.response.body;
}

/** Keeps from the earlier entry whatever differs by chance, so that the diff shows only what the service changed. */
function likeEarlier(entry: Entry, earlier: Entry | undefined, parts: RequestParts): Entry {
  if (!earlier || earlier.problem || parts.identify(entry) !== parts.identify(earlier)) return entry;
  if (!madeUpAlike(entry, earlier) || valuesOf(entry) !== valuesOf(earlier)) return entry;
  const callbacks = [entry, earlier].map((each) => callbackOf(each)?.name);
  if (Boolean(callbacks[0]) !== Boolean(callbacks[1])) return entry;
  const body = bodyCalling(entry, earlier);
  const isBodySame = body.equals(earlier.response.body);
  const headers = { ...entry.response.headers };
  for (const [name, value] of Object.entries(headers)) {
    const old = earlier.response.headers[name];
    const plain = (cookies: string | string[]) => [cookies].flat().map(withoutExpiry).join();
    // These belong to the body: a validator, or the nonce of its scripts.
    const followsBody = /^(etag|last-modified|content-security-policy.*)$/.test(name);
    const isChance =
      name === 'set-cookie' ? old && plain(old) === plain(value) : isVolatile(name) && (isBodySame || !followsBody);
    if (old !== undefined && isChance && (old === '*') === (value === '*')) headers[name] = old;
  }
  const names = ({ request }: Entry) => Object.keys(request.headers).sort().join();
  const request = { ...earlier.request, headers: (names(entry) === names(earlier) ? earlier : entry).request.headers };
  return { ...entry, comment: earlier.comment, request, response: { ...entry.response, headers, body } };
}
