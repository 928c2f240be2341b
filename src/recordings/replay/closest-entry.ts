// Explains a request that a recording lacks by the entry that comes closest to it.

import { distance } from 'fastest-levenshtein';
import { indent } from '../../errors';
import { truncate } from '../../text/quote';
import { groupBy } from '../../util/collections';
import type { Entry, MadeUpValue, RecordedRequest } from '../entry';
import { fillings, hasPlaceholder, hasSentPlaceholder } from '../placeholders';
import { judgeValue } from '../redaction/judge-value';
import { requestContext } from '../redaction/message-context';
import { SecretNames } from '../redaction/secret-names';
import type { EntryMatcher } from './entry-matcher';
import { describePart, isMasked, maskOf, type Part, type PartKind } from './request-parts';

interface Difference {
  part: Part;
  sent: string[];
  recorded: string[];
  /** The page made up the recorded value, so this tells what was expected in its place. */
  expected?: string;
}

const ADDRESS_WEIGHTS: Partial<Record<PartKind, number>> = { host: 10_000, path: 1000, method: 500 };
const SHOWN = 5;

/** Names the closest entry, what differs, and the option that would let it match. */
export function describeClosest(matcher: EntryMatcher, request: RecordedRequest, redact: string[]): string {
  const { index } = matcher;
  const names = new SecretNames(redact);
  const isSecret = ({ path, value }: Part) =>
    judgeValue({ kind: names.kindOf(path), path, value }, requestContext()) === 'secret';
  const parts = matcher.asRecorded(index.parts.of(request));
  const [closest] = shortlist(index.entries, request)
    .map((entry) => ({ entry, found: differences(parts, entry, matcher) }))
    .sort((a, b) => weight(a.found) - weight(b.found));
  if (!closest) return 'It is empty.';

  const { entry, found } = closest;
  // With nothing else to show, the scenario has used up the secrets that the entry can stand for.
  const spent = found.length > 0 ? [] : index.parts.of(entry.request).filter(({ value }) => hasSentPlaceholder(value));
  const paths = [request, entry.request].map(({ url }) => new URL(url).pathname);
  const lines = new Set([
    ...found.map((each) =>
      each.part.place === 'path'
        ? `the path differs: ${paths.join(', not ')}${each.expected ?? ''}`
        : describe(each, isSecret),
    ),
    ...spent.map((part) =>
      part.path.join() === 'code_verifier'
        ? `${describePart(part)} does not belong to the code_challenge that the page sent`
        : `${describePart(part)} holds another secret than earlier in the scenario`,
    ),
  ]);
  const shown = [...lines].slice(0, SHOWN).concat(lines.size > SHOWN ? [`and ${lines.size - SHOWN} more`] : []);
  const option = optionToIgnore([...found.map(({ part }) => part), ...spent], request);
  return [
    `Closest entry: ${entry.request.method} ${truncate(entry.request.url)}`,
    ...shown.map(indent),
    ...(option ? [`If that does not matter, set the option recordings: { ${option} }`] : []),
  ].join('\n');
}

/** Taking every entry apart would make a miss in a large file slow. */
function shortlist(entries: Entry[], { method, url }: RecordedRequest): Entry[] {
  const address = (href: string) => href.replace(/\?.*/s, '').slice(0, 200);
  const wanted = address(url);
  const apart = ({ request }: Entry) =>
    distance(wanted, address(request.url)) * 1000 +
    (request.method === method ? 0 : 500) +
    distance(url.slice(wanted.length, 400), request.url.slice(wanted.length, 400));
  return entries
    .map((entry) => ({ entry, apart: apart(entry) }))
    .sort((a, b) => a.apart - b.apart)
    .slice(0, 200)
    .map(({ entry }) => entry);
}

function differences(sentParts: Part[], entry: Entry, { index, values }: EntryMatcher): Difference[] {
  const mask = maskOf(entry);
  const all = [...sentParts, ...index.parts.of(entry.request)].filter((part) => !isMasked(part, mask));
  const isSent = new Set(sentParts);
  const fits = (recorded: Part, sent: Part) => {
    const madeUp = index.parts.madeUpIn(recorded, entry);
    return madeUp.length > 0 ? values.fill(recorded, sent, madeUp) : fillings(recorded.value, sent.value);
  };
  return [...groupBy(all, ({ id }) => id).values()].flatMap((parts) => {
    const [sent, recorded] = [parts.filter((part) => isSent.has(part)), parts.filter((part) => !isSent.has(part))];
    if (sent.length === recorded.length && recorded.every((part, at) => fits(part, sent[at] as Part))) return [];
    const [madeUp] = recorded.flatMap((part) => index.parts.madeUpIn(part, entry));
    return {
      part: parts[0] as Part,
      sent: sent.map(({ value }) => value),
      recorded: recorded.map(({ value }) => value),
      expected: madeUp && ` (${expectation(madeUp)})`,
    };
  });
}

function expectation({ kind, isKept, offset = 0, clock }: MadeUpValue): string {
  if (isKept) return 'the page made that up, and must send the same value here as elsewhere in this run';
  if (kind !== 'time') return 'the page made that up, and must make up a new value of that form here';
  const apart = offset === 0 ? '' : `${Math.abs(offset)} seconds ${offset < 0 ? 'before' : 'after'} `;
  return `that was ${apart}the page's time${clock ? `, which a step had set to ${clock}` : ''}`;
}

function weight(found: Difference[]): number {
  return found.reduce((sum, { part }) => sum + (ADDRESS_WEIGHTS[part.place] ?? 1), 0);
}

function describe({ part, sent, recorded, expected }: Difference, isSecret: (part: Part) => boolean): string {
  const show = (values: string[]) =>
    values
      .map((value) => (isSecret({ ...part, value }) && !hasPlaceholder(value) ? 'a secret' : truncate(value, 80)))
      .map(
        (value) =>
          JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"') ||
          (part.place === 'port' ? 'the default' : 'empty'),
      )
      .join(' and ');
  if (sent.length === 0) return `${describePart(part)} is missing; it was ${show(recorded)}`;
  if (recorded.length === 0) return `${describePart(part)} is new: ${show(sent)}`;
  // These may hold anything, secrets included.
  if (part.place === 'upload' || part.place === 'body') return `${describePart(part)} differs`;
  return `${describePart(part)} differs: ${show(sent)}, not ${show(recorded)}${expected ?? ''}`;
}

function optionToIgnore(parts: Part[], { method }: RecordedRequest): string | undefined {
  if (parts.length === 0 || parts.some(({ place }) => place in ADDRESS_WEIGHTS || place === 'range')) return undefined;
  const named = parts.filter(({ path }) => path.length > 0);
  const names = new Set(named.map(({ path }) => path.map((key) => (/^\d+$/.test(key) ? '*' : key)).join('.')));
  const others = ['POST', 'PUT', 'PATCH', 'DELETE'].filter((name) => name !== method);
  const list = (items: Iterable<string>) => `[${[...items].map((item) => JSON.stringify(item)).join(', ')}]`;
  return [
    names.size > 0 && `ignoreParams: ${list([...names].slice(0, 20))}`,
    parts.some(({ place }) => place === 'port') && 'ignorePort: true',
    parts.some(({ place }) => place === 'body') && `matchBody: ${list(others)}`,
  ]
    .filter(Boolean)
    .join(', ');
}
