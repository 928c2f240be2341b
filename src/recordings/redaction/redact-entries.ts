import { withoutHeaders } from '../../http/headers';
import { compareText, groupBy } from '../../util/collections';
import type { Entry } from '../entry';
import { fingerprintOf, maskOf, type RequestParts } from '../replay/request-parts';
import type { RecordingSettings } from '../recording-options';
import { hasPlaceholder, hasSentPlaceholder, PLACEHOLDER, placeholdersOf } from '../placeholders';
import { Redactor } from './redactor';
import { isPassword, SecretNames } from './secret-names';

/** Replay needs the first two, and `recordings verify` the others and those that held a secret. */
const NEEDED_HEADERS = ['content-type', 'range', 'accept', 'accept-language'];

export interface Surroundings {
  settings: RecordingSettings;
  parts: RequestParts;
  /** Entries that are already redacted, whose placeholders are taken. */
  redacted: Entry[];
  /** What the scenario sent on under other recordings, whose secrets may turn up here too. */
  elsewhere: Entry[];
}

/** What is saved of each newly recorded entry. The result does not depend on which of two requests came first. */
export function redactEntries(
  live: Entry[],
  { settings, parts, redacted, elsewhere }: Surroundings,
): Map<Entry, Entry> {
  const redactor = new Redactor(new SecretNames(settings.redact)).learn(live).learn(elsewhere, { elsewhere: true });
  const unnumbered = (entry: Entry) =>
    parts.identify({ ...entry, request: redactor.request(entry.request) }).replace(PLACEHOLDER, '');
  const groups = [...groupBy(live, unnumbered)].sort(([a], [b]) => compareText(a, b));
  const taken = redacted.flatMap(placeholdersOf).map((text) => Number(text.replace(PLACEHOLDER, '$1')));
  redactor.numberAfter(taken.reduce((highest, number) => Math.max(highest, number), 0));

  const saved = new Map<Entry, Entry>();
  for (const [, group] of groups) {
    const isAmbiguous = group.length > 1 && new Set(group.map((entry) => parts.identify(entry))).size > 1;
    for (const entry of group) {
      const safe = redactor.entry(entry);
      const slots = isAmbiguous ? parts.of(safe.request).filter(({ value }) => hasSentPlaceholder(value)) : [];
      // Even a short digest would help to guess a password.
      if (slots.length > 0 && !slots.some(({ path }) => isPassword(path))) {
        safe.fingerprint = fingerprintOf(parts.of(entry.request), maskOf(entry));
      }
      const { headers } = safe.request;
      const isNeeded = (name: string) =>
        NEEDED_HEADERS.includes(name) || (name !== 'referer' && hasPlaceholder(String(headers[name])));
      const unwanted = Object.keys(headers).filter((name) => !settings.requestHeaders && !isNeeded(name));
      safe.request.headers = withoutHeaders(headers, [...unwanted, 'content-length']);
      saved.set(entry, safe);
    }
  }
  return saved;
}
