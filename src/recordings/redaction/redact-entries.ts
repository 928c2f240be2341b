// Turns newly recorded entries into those that are saved: without secrets, and with their made-up values marked.

import { withoutHeaders } from '../../http/headers';
import { compareText, groupBy } from '../../util/collections';
import type { Entry, MadeUpValue } from '../entry';
import { findMadeUp, type Finding } from '../made-up/find-made-up';
import type { ScenarioInputs } from '../made-up/scenario-inputs';
import {
  hasPlaceholder,
  hasSentPlaceholder,
  NUMBER_PLACEHOLDER,
  PLACEHOLDER,
  placeholdersOf,
  SENT_NUMBER_PLACEHOLDER,
  SENT_PLACEHOLDER,
} from '../placeholders';
import type { RecordingSettings } from '../recording-options';
import { fingerprintOf, maskOf, type RequestParts } from '../replay/request-parts';
import { STAND_IN_JWT } from './jwt';
import type { EntryNote } from './redaction-summary';
import { type RedactionNote, Redactor } from './redactor';
import { isGuessable, SecretNames } from './secret-names';

/** Replay needs the first two, and `recordings verify` the others and those that held a secret. */
const NEEDED_HEADERS = ['content-type', 'range', 'accept', 'accept-language'];

export interface Surroundings {
  settings: RecordingSettings;
  parts: RequestParts;
  /** Entries that are already redacted, whose placeholders are taken. */
  redacted: Entry[];
  /** What the scenario sent on under other recordings, whose secrets may turn up here too. */
  elsewhere: Entry[];
  /** Without them no value counts as made up. */
  inputs?: ScenarioInputs;
}

export interface Redacted {
  /** By each live entry, the one to save. */
  saved: Map<Entry, Entry>;
  notes: EntryNote[];
  /** By each entry to save, the values that the page made up. */
  madeUp: Map<Entry, Finding[]>;
}

/** What is saved of each newly recorded entry. The result does not depend on which of two requests came first. */
export function redactEntries(live: Entry[], { settings, parts, redacted, elsewhere, inputs }: Surroundings): Redacted {
  const redactor = new Redactor(new SecretNames(settings.redact), { keepsKeys: true });
  redactor.learn(live).learn(elsewhere, { elsewhere: true });
  const secrets = new Set(redactor.secrets());
  const findings = inputs && findMadeUp(live, parts, inputs, (value) => secrets.has(value));
  const marked = (entry: Entry, request = entry.request) =>
    withMadeUp({ ...entry, request }, findings?.get(entry), parts);

  const unnumbered = (entry: Entry) => {
    const key = parts.identify(marked(entry, redactor.request(entry)));
    return key.replace(STAND_IN_JWT, '').replace(PLACEHOLDER, '').replace(NUMBER_PLACEHOLDER, '');
  };
  const groups = [...groupBy(live, unnumbered)].sort(([a], [b]) => compareText(a, b));
  redactor.numberAfter(highestNumber(redacted));

  const result: Redacted = { saved: new Map(), notes: [], madeUp: new Map() };
  for (const entry of groups.flatMap(([, group]) => group)) {
    const notes: RedactionNote[] = [];
    const { request, response } = redactor.entry(entry, (note) => notes.push(note));
    const safe = { ...marked(entry, request), response };
    const isNeeded = (name: string) =>
      NEEDED_HEADERS.includes(name) || (name !== 'referer' && hasPlaceholder(String(request.headers[name])));
    const unwanted = Object.keys(request.headers).filter((name) => !settings.requestHeaders && !isNeeded(name));
    request.headers = withoutHeaders(request.headers, [...unwanted, 'content-length']);
    const isSaved = ({ side, site, name }: RedactionNote) =>
      side === 'response' || !unwanted.includes(site === 'cookie' ? 'cookie' : site === 'header' ? name : '');
    for (const note of notes.filter(isSaved)) result.notes.push({ ...note, request });
    result.saved.set(entry, safe);
    const kept = findings?.get(entry)?.filter(({ value }) => safe.madeUp?.some((madeUp) => madeUp.value === value));
    if (kept) result.madeUp.set(safe, kept);
  }
  addFingerprints(result.saved, parts);
  return result;
}

/** The entry with the made-up values that redaction has left in it, and with its placeholders that are numbers. */
function withMadeUp(entry: Entry, findings: Finding[] = [], parts: RequestParts): Entry {
  const { url, body } = entry.request;
  if (findings.length === 0 && !url.includes('999001') && !body.includes('999001')) return entry;
  const values = parts.of(entry.request).map(({ value }) => value);
  const numbers = new Set(values.flatMap((value) => value.match(SENT_NUMBER_PLACEHOLDER) ?? []));
  const madeUp: MadeUpValue[] = [
    ...findings.filter((finding) => values.some((value) => value.includes(finding.value))),
    ...[...numbers].map((value) => ({ value, kind: 'secret' as const, isKept: true })),
  ];
  return madeUp.length > 0 ? { ...entry, madeUp } : entry;
}

function highestNumber(entries: Entry[]): number {
  const texts = entries.flatMap(placeholdersOf).map((text) => text.replace(PLACEHOLDER, '$1'));
  const numbers = entries.flatMap(({ madeUp = [] }) => madeUp.filter(({ kind }) => kind === 'secret'));
  const taken = [...texts, ...numbers.map(({ value }) => value.replace(NUMBER_PLACEHOLDER, '$1'))].map(Number);
  return taken.reduce((highest, number) => Math.max(highest, number || 0), 0);
}

/** Tells apart the requests that differ in nothing but a token of the page's own. */
function addFingerprints(saved: Map<Entry, Entry>, parts: RequestParts): void {
  const withTokens = [...saved].filter(
    ([, { request }]) => hasSentPlaceholder(request.url) || hasSentPlaceholder(request.body),
  );
  for (const group of groupBy(withTokens, ([, safe]) => parts.identify(safe).replace(SENT_PLACEHOLDER, '')).values()) {
    if (new Set(group.map(([, safe]) => parts.identify(safe))).size < 2) continue;
    for (const [entry, safe] of group) {
      const all = parts.of(safe.request);
      const slots = all.filter(({ value }) => hasSentPlaceholder(value));
      // Even a short digest would help to guess a password.
      if (slots.length === 0 || slots.some(({ path }) => isGuessable(path))) continue;
      const madeUpIds = all.filter((part) => parts.madeUpIn(part, safe).length > 0).map(({ id }) => id);
      safe.fingerprint = fingerprintOf(parts.of(entry.request), [...maskOf(entry), ...madeUpIds]);
    }
  }
}
