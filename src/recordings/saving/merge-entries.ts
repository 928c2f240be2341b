import { isDeepStrictEqual } from 'node:util';
import { withoutExpiry } from '../content/cookie-expiry';
import { compareText, groupBy, obtain } from '../../util/collections';
import type { Entry } from '../entry';
import { callbackOf, renameCallback } from '../content/jsonp-calls';
import type { RequestParts } from '../replay/request-parts';
import { SENT_PLACEHOLDER } from '../placeholders';
import { isVolatile, mapHeaders } from '../content/response-headers';

/** What one scenario has to save. */
export interface Take {
  /** Empty in a recording that is not shared. */
  scenario: string;
  /** All that it was answered, replayed or live, in the order of its requests. */
  served: Entry[];
  /** What the file held when the scenario began. */
  opened: Entry[];
  /** Set when it records again: tells the scenarios whose old entries go. */
  replaces?: (scenario: string) => boolean;
}

const scenariosOf = (entry: Entry) => entry.scenarios ?? [''];

/** The entries of a file after a take, sorted by request, and in recorded order for one request. */
export function merge(present: Entry[], take: Take, parts: RequestParts): Entry[] {
  const keyOf = (entry: Entry) => parts.identify(entry).replace(SENT_PLACEHOLDER, '');
  const opened = groupBy(take.opened, keyOf);
  const table = new Map<string, Map<string, Entry[]>>();
  const row = (key: string) => obtain(table, key, () => new Map<string, Entry[]>());
  for (const entry of present) {
    const key = keyOf(entry);
    for (const scenario of scenariosOf(entry)) {
      // What another process has added meanwhile stays.
      if (!(opened.has(key) && take.replaces?.(scenario))) obtain(row(key), scenario, () => []).push(entry);
    }
  }
  for (const [key, served] of groupBy(take.served, keyOf)) {
    const before = opened.get(key) ?? [];
    const own = before.filter((entry) => scenariosOf(entry).includes(take.scenario));
    const unused = take.replaces ? [] : own.filter((entry) => !entry.problem && !served.includes(entry));
    const sequence = tidy([...served, ...unused], parts);
    const earlier = own.length > 0 ? own : before;
    row(key).set(
      take.scenario,
      sequence.map((entry, at) => likeEarlier(entry, earlier[at], parts)),
    );
  }
  return [...table].sort(([a], [b]) => compareText(a, b)).flatMap(([, byScenario]) => interleave(byScenario, parts));
}

/** Leaves out what only timing decides: requests that were given up and made again, and how often a poll repeated. */
function tidy(entries: Entry[], parts: RequestParts): Entry[] {
  const kept = entries.filter((entry, at) => entry.response.status !== 0 || at === entries.length - 1);
  while (kept.length > 1 && isSame(kept.at(-1) as Entry, kept.at(-2) as Entry, parts)) kept.pop();
  return kept;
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
    steadyHeaders(entry),
  ];
  return bodyCalling(a, b).equals(b.response.body) && isDeepStrictEqual(essence(a), essence(b));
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
