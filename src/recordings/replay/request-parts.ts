import { createHash } from 'node:crypto';
import { headerText } from '../../http/headers';
import { parseTarget, type Target } from '../../matching/target';
import { compareText } from '../../util/collections';
import type { Entry, RecordedRequest } from '../entry';
import {
  bodyFields,
  type Field,
  fieldNamed,
  jsonFields,
  losslessText,
  percentDecode,
  urlencodedFields,
} from '../content/fields';
import { callbackOf } from '../content/jsonp-calls';
import type { RecordingSettings } from '../recording-options';

export type Place = 'method' | 'host' | 'port' | 'path' | 'query' | 'range' | 'form' | 'json' | 'upload' | 'body';

/** One thing in which two requests can differ. */
export interface Part {
  place: Place;
  /** The place and, where it holds several parts, the name: `query page`. */
  id: string;
  path: string[];
  value: string;
}

/** The ids and places of the parts that are not compared. */
export type Mask = string[];

const BODY: Place[] = ['form', 'json', 'upload', 'body'];

function part(place: Place, value: string, path: string[] = []): Part {
  return { place, id: path.length > 0 ? `${place} ${path.join('.')}` : place, path, value };
}

/** Takes requests apart into what the options say matters. */
export class RequestParts {
  readonly #isIgnored: (path: string[]) => boolean;
  readonly #ignoreQuery: Target[];
  readonly #matchQuery?: Target[];
  readonly #merge: Target[];
  readonly #settings: RecordingSettings;

  constructor(settings: RecordingSettings) {
    this.#settings = settings;
    this.#isIgnored = fieldNamed(settings.ignoreParams);
    this.#ignoreQuery = settings.ignoreQuery.map(parseTarget);
    this.#matchQuery = settings.matchQuery?.map(parseTarget);
    this.#merge = settings.merge.map(parseTarget);
  }

  of({ method, url: href, headers, body }: RecordedRequest): Part[] {
    const url = new URL(href);
    const fits = (target: Target) => target.matchesAddress(method, url);
    const merged = this.#merge.find(fits);
    if (merged) return [part('method', method), part('host', String(merged))];

    const address = [part('method', method), part('host', `${url.protocol}//${url.hostname}`)];
    if (!this.#settings.ignorePort) address.push(part('port', url.port));
    const segments = url.pathname.split('/').slice(1);
    const range = headerText(headers, 'range');
    const queryCounts = !this.#ignoreQuery.some(fits) && (this.#matchQuery?.some(fits) ?? true);
    const bodyCounts = this.#settings.matchBody?.some((name) => name.toUpperCase() === method) ?? true;
    const named = [
      ...(queryCounts ? urlencodedFields(url.search.slice(1)).flatMap((field) => partsOfField('query', field)) : []),
      ...(bodyCounts && body.length > 0 ? partsOfBody(body, headers) : []),
    ];
    return [
      ...address,
      ...segments.map((segment, at) => part('path', percentDecode(segment), [String(at)])),
      ...(range === undefined ? [] : [part('range', range)]),
      ...named.filter(({ path }) => !this.#isIgnored(path)).sort((a, b) => compareText(a.id, b.id)),
    ];
  }

  /** What requests that can get the same answer have in common, as far as it is known without their bodies. */
  address(method: string, url: URL): string {
    const merged = this.#merge.find((target) => target.matchesAddress(method, url));
    return `${method} ${merged ? String(merged) : url.hostname + percentDecode(url.pathname)}`;
  }

  /** Equal for entries that stand for the same request. */
  identify(entry: Entry): string {
    return keyOf(this.of(entry.request), maskOf(entry));
  }
}

function partsOfBody(body: Buffer, headers: RecordedRequest['headers']): Part[] {
  const { text } = losslessText(body);
  const fields = bodyFields(text, headers);
  return fields?.flatMap((field) => partsOfField(isJson(field) ? 'json' : 'form', field)) ?? [part('body', text)];
}

function isJson({ syntax }: Field): boolean {
  return syntax === 'json-string' || syntax === 'json-literal';
}

function partsOfField(place: Place, field: Field): Part[] {
  const { path, value, filename } = field;
  if (filename !== undefined) return [part(place, filename, path), part('upload', value, path)];
  // The quotes keep the string "1" apart from the number.
  if (field.syntax === 'json-string' && /^(-?\d[\d.e+-]*|true|false|null|\{\}|\[\]|".*)$/is.test(value)) {
    return [part(place, `"${value}"`, path)];
  }
  const nested = isJson(field) ? undefined : jsonFields(value);
  if (nested) return nested.flatMap((leaf) => partsOfField(place, { ...leaf, path: [...path, ...leaf.path] }));
  return [part(place, value, path)];
}

/** What an entry matches whatever its value. */
export function maskOf(entry: Entry): Mask {
  const callback = callbackOf(entry);
  return [
    // A whole answer is a valid one to a request for a range.
    ...([206, 416].includes(entry.response.status) ? [] : ['range']),
    // jQuery adds `_` to every JSONP request.
    ...(callback ? [`query ${callback.parameter}`, 'query _'] : []),
    ...(entry.unknown ?? []).flatMap((what) => (what === 'body' ? BODY : what === 'callback' ? [] : what)),
  ];
}

export function isMasked({ id, place }: Part, mask: Mask): boolean {
  return mask.includes(id) || mask.includes(place);
}

/** Keys sort by address. */
export function keyOf(parts: Part[], mask: Mask): string {
  const [method, ...rest] = parts.filter((each) => !isMasked(each, mask));
  return JSON.stringify([rest.map(({ id, value }) => [id, value]), method?.value]);
}

export function fingerprintOf(parts: Part[], mask: Mask): string {
  return createHash('sha256').update(keyOf(parts, mask)).digest('hex').slice(0, 4);
}
