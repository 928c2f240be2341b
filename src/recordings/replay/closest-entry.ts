import { distance } from 'fastest-levenshtein';
import { indent } from '../../errors';
import { truncate } from '../../text/quote';
import type { Entry, RecordedRequest } from '../entry';
import { groupBy } from '../../util/collections';
import { fillings, hasPlaceholder, hasSentPlaceholder } from '../placeholders';
import { SecretNames } from '../redaction/secret-names';
import type { Catalog } from './entry-index';
import { isMasked, maskOf, type Part, type Place } from './request-parts';

interface Difference {
  part: Part;
  sent: string[];
  recorded: string[];
}

const NOUNS: Partial<Record<Place, string>> = {
  query: 'query parameter',
  form: 'form field',
  json: 'JSON field',
  upload: 'content of the file in',
  range: 'range header',
};
const ADDRESS_WEIGHTS: Partial<Record<Place, number>> = { host: 10_000, path: 1000, method: 500 };
const SHOWN = 5;

/** Names the closest entry, what differs, and the option that would let it match. */
export function explainMiss(catalog: Catalog, request: RecordedRequest, redact: string[]): string {
  const names = new SecretNames(redact);
  const isSecret = ({ path, value }: Part) => names.isSecret(path, value);
  const parts = catalog.parts.of(request);
  const [closest] = shortlist(catalog, request)
    .map((entry) => ({ entry, found: differences(parts, catalog.parts.of(entry.request), entry) }))
    .sort((a, b) => weight(a.found) - weight(b.found));
  if (!closest) return 'It is empty.';

  const { entry, found } = closest;
  // With nothing else to show, the scenario has used up the secrets that the entry can stand for.
  const spent =
    found.length > 0 ? [] : catalog.parts.of(entry.request).filter(({ value }) => hasSentPlaceholder(value));
  const paths = [request, entry.request].map(({ url }) => new URL(url).pathname);
  const lines = new Set([
    ...found.map((each) =>
      each.part.place === 'path' ? `the path differs: ${paths.join(', not ')}` : describe(each, isSecret),
    ),
    ...spent.map((part) => `${subject(part)} holds another secret than earlier in the scenario`),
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
function shortlist(catalog: Catalog, { method, url }: RecordedRequest): Entry[] {
  const address = (href: string) => href.replace(/\?.*/s, '').slice(0, 200);
  const wanted = address(url);
  const apart = ({ request }: Entry) =>
    distance(wanted, address(request.url)) * 1000 +
    (request.method === method ? 0 : 500) +
    distance(url.slice(wanted.length, 400), request.url.slice(wanted.length, 400));
  return catalog.entries
    .map((entry) => ({ entry, apart: apart(entry) }))
    .sort((a, b) => a.apart - b.apart)
    .slice(0, 200)
    .map(({ entry }) => entry);
}

function differences(sentParts: Part[], recordedParts: Part[], entry: Entry): Difference[] {
  const mask = maskOf(entry);
  const all = [...sentParts, ...recordedParts].filter((part) => !isMasked(part, mask));
  const isSent = new Set(sentParts);
  return [...groupBy(all, ({ id }) => id).values()]
    .map((parts) => ({
      part: parts[0] as Part,
      sent: parts.filter((part) => isSent.has(part)).map(({ value }) => value),
      recorded: parts.filter((part) => !isSent.has(part)).map(({ value }) => value),
    }))
    .filter(
      ({ sent, recorded }) =>
        sent.length !== recorded.length || recorded.some((value, at) => !fillings(value, sent[at] ?? '')),
    );
}

function weight(found: Difference[]): number {
  return found.reduce((sum, { part }) => sum + (ADDRESS_WEIGHTS[part.place] ?? 1), 0);
}

function subject({ place, path }: Part): string {
  return `the ${NOUNS[place] ?? place} ${place === 'path' ? '' : path.join('.')}`.trim();
}

function describe({ part, sent, recorded }: Difference, isSecret: (part: Part) => boolean): string {
  const show = (values: string[]) =>
    values
      .map((value) => (isSecret({ ...part, value }) && !hasPlaceholder(value) ? 'a secret' : truncate(value, 80)))
      .map(
        (value) =>
          JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"') ||
          (part.place === 'port' ? 'the default' : 'empty'),
      )
      .join(' and ');
  if (sent.length === 0) return `${subject(part)} is missing; it was ${show(recorded)}`;
  if (recorded.length === 0) return `${subject(part)} is new: ${show(sent)}`;
  // These may hold anything, secrets included.
  if (part.place === 'upload' || part.place === 'body') return `${subject(part)} differs`;
  return `${subject(part)} differs: ${show(sent)}, not ${show(recorded)}`;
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
