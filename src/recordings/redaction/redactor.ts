import type { Entry, RecordedRequest } from '../entry';
import { percentEncode } from '../content/fields';
import { hasPlaceholder, placeholder, type SecretKind } from '../placeholders';
import { Finder } from './text-finder';
import { standInForJwt } from './jwt';
import { isDistinctive, isUnusual } from './value-traits';
import { secretsInText } from './text-scan';
import type { SecretNames, Side } from './secret-names';
import { Walker } from './message-walker';

interface Secret {
  value: string;
  kind: SecretKind;
  /** The page sends it back under an ordinary name, and it is too short to be recognised there. */
  public?: boolean;
}

function spellings(value: string): string[] {
  const json = JSON.stringify(value).slice(1, -1);
  const html = value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
  const form = new URLSearchParams({ '': value }).toString().slice(1);
  const bytes = Buffer.from(value).toString('latin1');
  return [
    value,
    json,
    json.replaceAll('/', '\\/'),
    html,
    html.replaceAll("'", '&#39;'),
    html.replaceAll("'", '&#x27;'),
    form,
    percentEncode(value),
    percentEncode(value).replace(/%../g, (code) => code.toLowerCase()),
    percentEncode(percentEncode(value)),
    bytes,
  ];
}

/** Learns the secrets of some traffic, and then replaces them wherever they appear. */
export class Redactor {
  readonly #secrets = new Map<string, Secret>();
  readonly #finder = new Finder<Secret>();
  readonly #standIns = new Map<Secret, string>();
  readonly #walkers: Record<Side, Walker>;
  #count = 0;
  #textHoldsShortSecret = false;
  readonly #names: SecretNames;

  constructor(names: SecretNames) {
    this.#names = names;
    this.#walkers = { request: this.#replacer('request'), response: this.#replacer('response') };
  }

  /** Entries come in the order of their requests. Those of another recording issue nothing in this one. */
  learn(entries: Entry[], { elsewhere = false } = {}): this {
    const inRequests = this.#learner('SENT', 'request');
    const inResponses = this.#learner(elsewhere ? 'SENT' : 'ISSUED', 'response');
    for (const { request, response } of entries) {
      inRequests.request(request);
      inResponses.response(response);
    }
    return this;
  }

  /** Placeholders are numbered as they are first used. This starts over, after `count`. */
  numberAfter(count: number): void {
    this.#standIns.clear();
    this.#count = count;
  }

  request(request: RecordedRequest): RecordedRequest {
    return this.#walkers.request.request(request);
  }

  entry(entry: Entry): Entry {
    return {
      ...entry,
      request: this.request(entry.request),
      response: this.#walkers.response.response(entry.response),
    };
  }

  /** The secrets that it has learned. */
  secrets(): string[] {
    return [...this.#secrets.keys()];
  }

  text(text: string): string {
    this.#learner('SENT', 'response').value(text);
    return this.#walkers.response.value(text);
  }

  #learner(kind: SecretKind, side: Side): Walker {
    const text = (content: string) => {
      for (const { value } of secretsInText(content, this.#names, side)) {
        if (!hasPlaceholder(value)) this.#note(value, kind);
        this.#textHoldsShortSecret ||= !isDistinctive(value);
      }
      return content;
    };
    const ordinary = (value: string) => {
      const secret = kind === 'SENT' ? this.#secrets.get(value) : undefined;
      if (secret?.kind === 'ISSUED' && !isDistinctive(value) && !isUnusual(value)) secret.public = true;
      return text(value);
    };
    const secret = (value: string) => this.#note(value, kind).value;
    return new Walker(this.#names, { secret, ordinary, text, rest: (content) => content }, side);
  }

  #replacer(side: Side): Walker {
    const rest = (content: string) => this.#finder.replace(content, (known) => this.#standIn(known));
    const text = (content: string) => rest(this.#withoutShortSecrets(content, side));
    const ordinary = (value: string) => {
      const known = this.#secrets.get(value);
      return known && isUnusual(value) ? this.#standIn(known) : text(value);
    };
    const secret = (value: string) => this.#standIn(this.#note(value, 'SENT'));
    return new Walker(this.#names, { secret, ordinary, text, rest }, side);
  }

  /** A password such as "admin" is replaced only where it stands under its name. */
  #withoutShortSecrets(text: string, side: Side): string {
    if (!this.#textHoldsShortSecret) return text;
    const found = [...secretsInText(text, this.#names, side)].filter(({ value }) => !isDistinctive(value));
    let result = '';
    let copied = 0;
    for (const { value, start } of found.sort((a, b) => a.start - b.start)) {
      if (start < copied || !text.startsWith(value, start)) continue;
      result += text.slice(copied, start) + this.#standIn(this.#note(value, 'SENT'));
      copied = start + value.length;
    }
    return result + text.slice(copied);
  }

  #note(value: string, kind: SecretKind): Secret {
    let secret = this.#secrets.get(value);
    if (secret) return secret;
    this.#secrets.set(value, (secret = { value, kind }));
    if (!isDistinctive(value)) return secret;
    for (const spelling of spellings(value)) this.#finder.add(spelling, secret);
    const base64 = Buffer.from(value).toString('base64');
    this.#finder.add(base64, { value: base64, kind: 'SENT' });
    return secret;
  }

  #standIn(secret: Secret): string {
    if (secret.public) return secret.value;
    let standIn = this.#standIns.get(secret);
    if (standIn === undefined) {
      standIn = placeholder(secret.kind, ++this.#count);
      this.#standIns.set(secret, standIn);
      const jwt =
        secret.kind === 'ISSUED' && standInForJwt(secret.value, standIn, (json) => this.#walkers.response.value(json));
      if (jwt) this.#standIns.set(secret, (standIn = jwt));
    }
    return standIn;
  }
}
