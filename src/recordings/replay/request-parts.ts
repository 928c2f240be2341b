// Takes a request apart into the values that are compared, and makes keys of them.

import { createHash } from 'node:crypto';
import { headerText } from '../../http/headers';
import { parseTarget, type Target } from '../../matching/target';
import { compareText } from '../../util/collections';
import type { Entry, MadeUpValue, RecordedRequest } from '../entry';
import { holdsValue, positionsOf } from '../made-up/substitute';
import {
  bodyFields,
  type Field,
  fieldNamed,
  isJson,
  losslessText,
  percentDecode,
  urlencodedFields,
} from '../content/fields';
import { jsonFields } from '../content/json-fields';
import { callbackOf } from '../content/jsonp-calls';
import type { RecordingSettings } from '../recording-options';

export type PartKind = 'method' | 'host' | 'port' | 'path' | 'query' | 'range' | 'form' | 'json' | 'upload' | 'body';

/** One thing in which two requests can differ. */
export interface Part {
  place: PartKind;
  /** The place and, where it holds several parts, the name: `query page`. */
  id: string;
  path: string[];
  value: string;
}

/** The ids and places of the parts that are not compared. */
export type Mask = string[];

const BODY: PartKind[] = ['form', 'json', 'upload', 'body'];

const NOUNS: Partial<Record<PartKind, string>> = {
  query: 'query parameter',
  form: 'form field',
  json: 'JSON field',
  upload: 'content of the file in',
  range: 'range header',
};

/** A part's place and name as messages give them: "the query parameter page". */
export function describePart({ place, path }: Part): string {
  return `the ${NOUNS[place] ?? place} ${place === 'path' ? '' : path.join('.')}`.trim();
}

function part(place: PartKind, value: string, path: string[] = []): Part {
  return { place, id: path.length > 0 ? `${place} ${path.join('.')}` : place, path, value };
}

/** Takes requests apart into what the options say matters. */
export class RequestParts {
  readonly #isIgnored: (path: string[]) => boolean;
  readonly #isExact: (path: string[]) => boolean;
  readonly #ignoreQuery: Target[];
  readonly #matchQuery?: Target[];
  readonly #merge: Target[];
  readonly #settings: RecordingSettings;

  constructor(settings: RecordingSettings) {
    this.#settings = settings;
    this.#isIgnored = fieldNamed(settings.ignoreParams);
    this.#isExact = fieldNamed(settings.exactParams);
    this.#ignoreQuery = settings.ignoreQuery.map(parseTarget);
    this.#matchQuery = settings.matchQuery?.map(parseTarget);
    this.#merge = settings.merge.map(parseTarget);
  }

  /** The parts of a request that count, in an order that does not depend on how it was written. */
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
    return keyOf(
      this.of(entry.request).map((each) => this.withoutMadeUp(each, entry)),
      maskOf(entry),
    );
  }

  /** Whether the option `exactParams` names a part. A segment of the path goes by the name `path`. */
  isExact({ place, path }: Part): boolean {
    return this.#isExact(place === 'path' || place === 'body' ? [place] : path);
  }

  /** The made-up values that stand in a part of an entry's request. */
  madeUpIn(recorded: Part, { madeUp = [] }: Entry): MadeUpValue[] {
    return madeUp.filter(
      ({ value, kind }) => holdsValue(recorded.value, value) && (kind === 'secret' || !this.isExact(recorded)),
    );
  }

  /** A part of an entry's request as it is in every run. */
  withoutMadeUp(recorded: Part, entry: Entry): Part {
    if (!entry.madeUp) return recorded;
    const pieces = splitAtMadeUp(recorded.value, this.madeUpIn(recorded, entry));
    return {
      ...recorded,
      value: pieces.map((piece) => (typeof piece === 'string' ? piece : `<${piece.kind}>`)).join(''),
    };
  }
}

/** A text as the pieces between its made-up values, and those values. */
export function splitAtMadeUp(text: string, madeUp: MadeUpValue[]): (string | MadeUpValue)[] {
  const found = madeUp.flatMap((each) => positionsOf(each.value, text).map((at) => ({ at, each })));
  const pieces: (string | MadeUpValue)[] = [];
  let copied = 0;
  for (const { at, each } of found.sort((a, b) => a.at - b.at || b.each.value.length - a.each.value.length)) {
    if (at < copied) continue;
    pieces.push(text.slice(copied, at), each);
    copied = at + each.value.length;
  }
  return [...pieces, text.slice(copied)];
}

function partsOfBody(body: Buffer, headers: RecordedRequest['headers']): Part[] {
  const { text } = losslessText(body);
  const fields = bodyFields(text, headers);
  return fields?.flatMap((field) => partsOfField(isJson(field) ? 'json' : 'form', field)) ?? [part('body', text)];
}

function partsOfField(place: PartKind, field: Field): Part[] {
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

/** Whether a mask leaves the part out. */
export function isMasked({ id, place }: Part, mask: Mask): boolean {
  return mask.includes(id) || mask.includes(place);
}

/** Equal for requests that differ only in masked parts. Keys sort by address. */
export function keyOf(parts: Part[], mask: Mask): string {
  const [method, ...rest] = parts.filter((each) => !isMasked(each, mask));
  return JSON.stringify([rest.map(({ id, value }) => [id, value]), method?.value]);
}

/** 16 bits of a digest of the key: enough to tell two tokens apart, and too few to find one by. */
export function fingerprintOf(parts: Part[], mask: Mask): string {
  return createHash('sha256').update(keyOf(parts, mask)).digest('hex').slice(0, 4);
}
