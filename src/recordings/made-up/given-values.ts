// Finds out which values the page was given, by an answer, a step or the environment, and so did not make up.

import { createHash } from 'node:crypto';
import { headerText } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { unpack } from '../content/unpack';
import type { Entry } from '../entry';
import { TextFinder } from '../redaction/text-finder';

/** A request in the proxy's log, whatever answered it. */
export interface LoggedExchange {
  url: URL;
  headers: HeaderMap;
  upload: { bytes: Buffer };
  responseHeaders?: HeaderMap;
  /** As sent, so it may be compressed. */
  responseBody?: Buffer;
}

/** One request and its answer, as text to search in. */
export interface ExchangeText {
  sent(): string;
  received(): string;
}

/** Looks for many values at once, in any letter case. Values and texts go through `searchable`. */
export class ValueSearch {
  readonly #finder = new TextFinder<string>();
  readonly #terms: string[];

  constructor(terms: Iterable<string>) {
    this.#terms = [...new Set(terms)];
    if (this.#terms.length > 20) for (const term of this.#terms) this.#finder.add(term, term);
  }

  /** The terms that a text holds. */
  foundIn(text: string): string[] {
    if (this.#terms.length <= 20) return this.#terms.filter((term) => text.includes(term));
    return this.#finder.allIn(text);
  }
}

/** What to search for to learn where a value came from. A page may have cut it, joined it or dropped its dashes. */
export function searchTerms(value: string): string[] {
  const whole = value.toLowerCase();
  // Times that lie close together begin alike.
  if (/^[\d.]+$|:/.test(whole)) return [whole];
  const pieces = whole.split(/[+/=]/).filter((piece) => piece.length >= 12);
  const isUuid = whole.length === 36 && whole.split('-').length === 5;
  if (isUuid) return [whole, whole.replaceAll('-', '')];
  const ends = pieces.flatMap((piece) => [piece.slice(0, 12), piece.slice(-12)]);
  return [whole, ...ends, ...whole.split(/[_-]/).filter((piece) => piece.length >= 8)];
}

/** Text in lower case, followed by what the page could read from the tokens and encoded JSON in it. */
export function searchable(text: string): string {
  const encoded = text.includes('eyJ') ? (text.match(/eyJ[\w+/-]{12,20000}/g) ?? []) : [];
  return [text, ...encoded.map((part) => Buffer.from(part, 'base64').toString('latin1'))].join('\n').toLowerCase();
}

function textOf(url: string, headers: HeaderMap, body: Buffer): string {
  const head = `${url} ${Object.values(headers).join(' ')}`.replace(/%(3A|2B|2F|3D)/gi, decodeURIComponent);
  return searchable(`${head}\n${body.toString('latin1')}`);
}

/** The text of an entry. */
export function textOfEntry({ request, response }: Entry): ExchangeText {
  return {
    sent: () => textOf(request.url, request.headers, request.body),
    received: () => textOf('', response.headers, response.body),
  };
}

/** A replay searches the same answers again for each new value. */
const answerTexts = new WeakMap<LoggedExchange, string>();

/** The text of a request in the log. */
export function textOfLogged(logged: LoggedExchange): ExchangeText {
  return {
    sent: () => textOf(logged.url.href, logged.headers, logged.upload.bytes),
    received() {
      const { responseHeaders = {}, responseBody } = logged;
      if (!responseBody) return textOf('', responseHeaders, Buffer.alloc(0));
      const text =
        answerTexts.get(logged) ??
        textOf('', responseHeaders, unpack(responseBody, headerText(responseHeaders, 'content-encoding')));
      answerTexts.set(logged, text);
      return text;
    },
  };
}

/** The terms that stood in an answer before any request held them. */
export function firstSeenInAnswers(search: ValueSearch, exchanges: ExchangeText[]): Set<string> {
  const [seen, given] = [new Set<string>(), new Set<string>()];
  for (const exchange of exchanges) {
    for (const term of search.foundIn(exchange.sent())) seen.add(term);
    for (const term of search.foundIn(exchange.received())) if (!seen.has(term)) given.add(term);
  }
  return given;
}

/** The steps and the environment as text to search in, with the digests that a page may take of what a step types. */
export function textOfInputs(steps: string[], env: NodeJS.ProcessEnv): string {
  const quoted = steps.flatMap((step) => [step, ...(step.match(/(?<=")[^"]{1,200}(?=")/g) ?? [])]);
  const digests = quoted
    .filter((text) => text.length <= 200)
    .flatMap((text) => [text, text.trim().toLowerCase()])
    .flatMap((text) => ['md5', 'sha1', 'sha256'].map((name) => createHash(name).update(text).digest('hex')));
  return searchable([...steps, ...digests, ...Object.values(env)].join('\n'));
}
