import type { Entry, RecordedRequest } from '../entry';
import { percentDecode, percentEncode } from '../fields';
import { hasPlaceholder, placeholder, type SecretKind } from '../placeholders';
import { Finder, SHORTEST } from './finder';
import { JWT, standInForJwt } from './jwt';
import { isOpaque, type SecretNames } from './secret-names';
import { Walker } from './walker';

interface Secret {
  value: string;
  kind: SecretKind;
  /** The page sends it back under an ordinary name, and it is too short to be recognised there. */
  public?: boolean;
}

const COMMON_WORDS =
  /^(password|required|optional|anonymous|redacted|disabled|username|function|document|localhost|development|production)$/i;

/** Names and values in markup and scripts. Code is full of look-alikes, so only machine-made values count. */
const IN_MARKUP = [
  /(?<![\w-])([\w-]{3,60})\\?["']?\s{0,3}[:=]\s{0,3}\\?["']?([\w+/=.%~-]{16,})/g,
  /\bname=["']([\w-]{3,60})["'][^<>]{0,200}?\b(?:value|content)=["']([^"'<>]{16,})/g,
  /\b(?:value|content)=["'](?=[^"'<>]{16,500}["'][^<>]{0,200}?\bname=["']([\w-]{3,60})["'])([^"'<>]+)/g,
];
const XML_ELEMENT = /<(?:\w{1,20}:)?([\w-]{3,60})(?: [^<>]{0,200})?>([^<>\s]+)<\/(?:\w{1,20}:)?\1>/g;

/** Whether a value can be replaced wherever it appears without harm to ordinary data. */
function isDistinctive(value: string): boolean {
  if (/^[\d.-]+$/.test(value)) return value.length >= 12;
  if (/^[A-Z]?[a-z]+$|^[A-Z]+$/.test(value)) return value.length >= 8 && !COMMON_WORDS.test(value);
  return value.length >= SHORTEST;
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
    form,
    percentEncode(value),
    percentEncode(percentEncode(value)),
    bytes,
  ];
}

/** Learns the secrets of some traffic, and then replaces them wherever they appear. */
export class Redactor {
  readonly #secrets = new Map<string, Secret>();
  readonly #finder = new Finder<Secret>();
  readonly #standIns = new Map<Secret, string>();
  readonly #walker: Walker;
  #count = 0;

  constructor(private readonly names: SecretNames) {
    const search = (text: string) => this.#finder.replace(text, (secret) => this.#standIn(secret));
    this.#walker = new Walker(names, {
      secret: (value) => this.#standIn(this.#note(value, 'SENT')),
      ordinary: search,
      text: search,
    });
  }

  /** Entries come in the order of their requests. Those of another recording issue nothing in this one. */
  learn(entries: Entry[], { elsewhere = false } = {}): this {
    const [inRequests, inResponses] = [this.#learner('SENT'), this.#learner(elsewhere ? 'SENT' : 'ISSUED')];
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
    return this.#walker.request(request);
  }

  entry(entry: Entry): Entry {
    return { ...entry, request: this.request(entry.request), response: this.#walker.response(entry.response) };
  }

  text(text: string): string {
    this.#learner('SENT').value(text);
    return this.#walker.value(text);
  }

  #learner(kind: SecretKind): Walker {
    const text = (content: string) => {
      this.#scan(content, kind);
      return content;
    };
    return new Walker(this.names, {
      secret: (value) => this.#note(value, kind).value,
      ordinary: (value) => {
        const secret = kind === 'SENT' ? this.#secrets.get(value) : undefined;
        if (secret?.kind === 'ISSUED' && !isDistinctive(value)) secret.public = true;
        return text(value);
      },
      text,
    });
  }

  #scan(text: string, kind: SecretKind): void {
    if (text.length < 16) return;
    const note = (name: string, value: string) => {
      if (!hasPlaceholder(value) && this.names.isSecret([name], value)) this.#note(value, kind);
    };
    for (const token of text.match(JWT) ?? []) note('jwt', token);
    for (const [, token = ''] of text.matchAll(/\bBearer ([\w+/=.~-]{16,})/g)) note('bearer', token);
    for (const [, name = '', value = ''] of text.matchAll(XML_ELEMENT)) note(name, value);
    for (const pattern of IN_MARKUP) {
      for (const [, name = '', value = ''] of text.matchAll(pattern)) {
        // A bare "key" in a script is seldom a secret, and a changed script fails its integrity check.
        if (isOpaque(value) && this.names.isSecret([name], 'any value')) note(name, percentDecode(value));
      }
    }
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
      const jwt = secret.kind === 'ISSUED' && standInForJwt(secret.value, standIn, (json) => this.#walker.value(json));
      if (jwt) this.#standIns.set(secret, (standIn = jwt));
    }
    return standIn;
  }
}
