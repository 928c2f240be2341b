// Redaction in two passes: first every message gives its evidence, then each secret is replaced where that is safe.

import type { HeaderMap } from '../../http/messages';
import type { Entry, RecordedRequest } from '../entry';
import type { SecretKind } from '../placeholders';
import { KnownSecrets, type Secret } from './known-secrets';
import { type MessageContext, requestContext, responseContext } from './message-context';
import { MessageWalker, type PlacedValue, type Visitor } from './message-walker';
import type { SecretNames } from './secret-names';
import { isDistinctive, isUnmistakable, isUnusual } from './value-traits';

/** What happened to one value of an entry. It never holds the value. */
export interface RedactionNote extends Pick<PlacedValue, 'site' | 'name'> {
  side: MessageContext['side'];
  /** `static`: it was redacted in a script or style sheet. `key`: it is a secret, but was left since it is a JSON key. */
  outcome: 'redacted' | 'static' | 'doubtful' | 'key';
  /** The name under which the secret was found, which is the one to exempt. */
  foundAs: string;
}

type OnNote = (note: RedactionNote) => void;

/** Learns the secrets of some traffic, and then replaces them. */
export class Redactor {
  readonly #known = new KnownSecrets((claims) => this.#replacer(LOOSE_TEXT, Infinity).value(textOf(claims)));
  readonly #entryNumbers = new WeakMap<Entry, number>();
  /** Bodies that gave no evidence. They need no second look unless they repeat a secret from elsewhere. */
  readonly #plainBodies = new WeakSet<Buffer>();
  #entryCount = 0;
  readonly #names: SecretNames;
  readonly #keepsKeys: boolean;

  /** With `keepsKeys`, the keys of JSON documents never change, as a page that replays them needs. */
  constructor(names: SecretNames, { keepsKeys = false } = {}) {
    this.#names = names;
    this.#keepsKeys = keepsKeys;
  }

  /** Entries come in the order of their requests. Those of another recording issue nothing in this one. */
  learn(entries: Entry[], { elsewhere = false } = {}): this {
    for (const entry of entries) {
      const { request, response } = entry;
      const number = elsewhere ? -1 : this.#entryCount++;
      this.#entryNumbers.set(entry, number);
      this.#learnFrom(request, requestContext(request.url), 'SENT', number);
      this.#learnFrom(response, responseContext(entry), elsewhere ? 'SENT' : 'ISSUED', number);
    }
    return this;
  }

  /** The values of the secrets that it has learnt. */
  secrets(): string[] {
    return this.#known.values();
  }

  /** Placeholders are numbered as they are first used. This starts over, after `count`. */
  numberAfter(count: number): void {
    this.#known.numberAfter(count);
  }

  /** An entry's request without its secrets. */
  request(entry: Entry, onNote?: OnNote): RecordedRequest {
    const { method, url, headers, body } = entry.request;
    const walker = this.#replacer(requestContext(url), this.#numberOf(entry), onNote);
    return { method, url: walker.url(url), headers: walker.headers(headers), body: walker.body(body, headers) };
  }

  /** The entry without its secrets. `onNote` is told of each value that is replaced, or doubtful and left. */
  entry(entry: Entry, onNote?: OnNote): Entry {
    const request = this.request(entry, onNote);
    const { headers, body } = entry.response;
    const context = responseContext(entry);
    const number = this.#numberOf(entry);
    const isUntouched = this.#plainBodies.has(body) && !this.#known.mayBeIn(body.toString('latin1'));
    const response = {
      ...entry.response,
      headers: this.#replacer(ofHeaders(context), number, onNote).headers(headers),
      body: isUntouched ? body : this.#replacer(context, number, onNote).body(body, headers),
    };
    return { ...entry, request, response };
  }

  /** A message or a console line without the known secrets, and without those that it gives away itself. */
  text(text: string): string {
    new MessageWalker(this.#names, this.#learner('SENT', Infinity), LOOSE_TEXT).value(textOf(text));
    return this.#replacer(LOOSE_TEXT, Infinity).value(textOf(text));
  }

  #numberOf(entry: Entry): number {
    return this.#entryNumbers.get(entry) ?? Infinity;
  }

  #learnFrom(message: Message, context: MessageContext, kind: SecretKind, number: number): void {
    const inHead = new MessageWalker(this.#names, this.#learner(kind, number), ofHeaders(context));
    if (message.url) inHead.url(message.url);
    inHead.headers(message.headers);
    let isPlain = true;
    const learner = this.#learner(kind, number, () => (isPlain = false));
    new MessageWalker(this.#names, learner, context).body(message.body, message.headers);
    if (isPlain && context.side === 'response') this.#plainBodies.add(message.body);
  }

  #learner(kind: SecretKind, foundIn: number, onEvidence = () => {}): Visitor {
    return {
      secret: ({ value, name, isNumber }) => {
        onEvidence();
        this.#known.add({ value, kind, name, foundIn }).isNumber ||= isNumber;
        return value;
      },
      doubtful: onEvidence,
      ordinary: ({ value, isNumber }) => {
        const secret = this.#known.get(value);
        if (!secret) return value;
        if (isUnusual(value) || isDistinctive(value)) secret.isNumber ||= isNumber;
        else if (kind === 'SENT' && secret.kind === 'ISSUED' && foundIn !== Infinity) secret.isLeft = true;
        return value;
      },
      needs: (value) => this.#known.get(value) !== undefined,
      keys: (json) => json,
    };
  }

  #replacer(context: MessageContext, entryNumber: number, onNote?: OnNote): MessageWalker {
    const note = (outcome: RedactionNote['outcome'], { site, name }: PlacedValue, foundAs = name) =>
      onNote?.({ outcome, side: context.side, site, name, foundAs });
    const replace = (secret: Secret, placed: PlacedValue) => {
      note(secret.isLeft ? 'doubtful' : context.isStatic ? 'static' : 'redacted', placed, secret.name);
      return this.#known.standInFor(secret);
    };
    // Scripts and translations are full of words, so a secret that could be there by chance stays.
    const belongsHere = ({ value }: Secret) => isUnmistakable(value) || !(context.isStatic || context.isTranslations());
    const replaceInside = (placed: PlacedValue) =>
      this.#known.replaceIn(placed.value, (secret) => (belongsHere(secret) ? replace(secret, placed) : undefined));

    const visitor: Visitor = {
      secret: (placed) => {
        const { value, name, isNumber } = placed;
        return replace(this.#known.add({ value, name, isNumber, kind: 'SENT', foundIn: entryNumber }), placed);
      },
      doubtful: (placed) => {
        const secret = this.#known.get(placed.value);
        if (!secret || !isDistinctive(placed.value) || !belongsHere(secret)) note('doubtful', placed);
      },
      ordinary: (placed) => {
        const secret = this.#known.get(placed.value);
        if (placed.isNumber && !secret?.isNumber) return placed.value;
        if (secret && isRepeatedIn(secret, entryNumber, context) && belongsHere(secret)) return replace(secret, placed);
        return placed.isNumber ? placed.value : replaceInside(placed);
      },
      needs: (value) => this.#known.get(value) !== undefined || this.#known.mayBeIn(value),
      keys: (json) => {
        if (!this.#known.mayBeIn(json)) return json;
        return json.replace(/"[^"]{6,5000}"(?=\s*:)/g, (key) => {
          if (!this.#keepsKeys) return replaceInside(textOf(key));
          const secret = this.#known.get(key.slice(1, -1));
          if (secret && isUnmistakable(secret.value)) note('key', textOf(key), secret.name);
          return key;
        });
      },
    };
    return new MessageWalker(this.#names, visitor, context);
  }
}

interface Message {
  url?: string;
  headers: HeaderMap;
  body: Buffer;
}

/** The context of text that is no message of its own, such as a console line or a token's claims. */
const LOOSE_TEXT: MessageContext = { ...requestContext(), side: 'response' };

function textOf(value: string): PlacedValue {
  return { value, site: 'text', name: '' };
}

/** A script's body is the same for everyone, but its headers need not be. */
function ofHeaders(context: MessageContext): MessageContext {
  return { ...context, isStatic: false, isTranslations: () => false };
}

/** Whether a field that has just the value of a secret repeats that secret, and does not equal it by chance. */
function isRepeatedIn({ value, kind, foundIn }: Secret, entryNumber: number, { side }: MessageContext): boolean {
  if (isDistinctive(value)) return true;
  if (!isUnusual(value) || entryNumber < foundIn) return false;
  // A word that a service gave under the name of a password may be a label, which other answers must keep.
  return kind === 'SENT' || side === 'request' || entryNumber === foundIn || /\d/.test(value);
}
