// Goes through every value of a request or an answer, judges it, and rebuilds the message from what a visitor gives.

import type { HeaderMap } from '../../http/messages';
import {
  bodyFields,
  type Field,
  isJson,
  linkFields,
  losslessText,
  percentDecode,
  percentEncode,
  replaceFields,
  urlencodedFields,
} from '../content/fields';
import { jsonFields, type LeafFilter } from '../content/json-fields';
import { jsonpArgument } from '../content/jsonp-calls';
import { mapHeaders } from '../content/response-headers';
import { hasPlaceholder, isBlank } from '../placeholders';
import { aliasesOf, takesPartInAliases } from './field-aliases';
import { judgeCookie, judgeValue, type Verdict } from './judge-value';
import { type MessageContext, requestContext } from './message-context';
import { namesIn, type SecretNames } from './secret-names';
import { isWorthScanning, scanText } from './text-scan';
import { isRandom, isTemplate } from './value-traits';

export type Site = 'path' | 'parameter' | 'header' | 'cookie' | 'field' | 'text';

/** A value, and where in its message it stands. */
export interface PlacedValue {
  value: string;
  site: Site;
  /** Empty if it has none. */
  name: string;
  /** It is a JSON number, so only a number can take its place. */
  isNumber?: boolean;
}

/** Each method that returns text gives what is to stand in the place of the value or text that it got. */
export interface Visitor {
  /** A value that is a secret by the evidence at this place. */
  secret(placed: PlacedValue): string;
  /** A value that may be a secret. `ordinary` is called for it too. */
  doubtful(placed: PlacedValue): void;
  /** Any other value or text. It may be, or hold, a secret that was found elsewhere. */
  ordinary(placed: PlacedValue): string;
  /** Whether `ordinary` needs to see this JSON value. Leaving out the others keeps large documents quick. */
  needs(value: string): boolean;
  /** A JSON document whose values have been visited, so that only its keys are left. */
  keys(json: string): string;
}

const CREDENTIALS = /^(bearer|basic|token|digest|oauth|negotiate|api-?key|key|bot|dpop|jwt|ssws|client-id) +(.+)$/is;

/** Visits the parts of one message. */
export class MessageWalker {
  readonly #names: SecretNames;
  readonly #visitor: Visitor;
  readonly #context: MessageContext;

  constructor(names: SecretNames, visitor: Visitor, context: MessageContext) {
    this.#names = names;
    this.#visitor = visitor;
    this.#context = context;
  }

  /** Visits the segments of the path and the parameters. */
  url(url: string): string {
    const [, origin = '', path = '', query] = /^([^/]*\/\/[^/?]*)?([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
    const segments = this.#links(path).replace(/[^/]+/g, (segment) =>
      decoded(segment, (value) => this.#text({ value, site: 'path', name: '' })),
    );
    if (query === undefined) return origin + segments;
    const parameters = this.#fields(query, urlencodedFields(query), 'parameter');
    // A secret may also stand there without a name, or be cut in two by a slash or an ampersand.
    return origin + this.#visitor.ordinary({ value: `${segments}?${parameters}`, site: 'path', name: '' });
  }

  /** Visits the headers, and the cookies in them. */
  headers(headers: HeaderMap): HeaderMap {
    return mapHeaders(headers, (value, name) => {
      if (name === 'content-type' || this.#names.isExempt([name])) return value;
      if (name === 'cookie' || name === 'set-cookie') return this.#cookies(value, name);
      const placed: PlacedValue = { value, site: 'header', name };
      return this.#judged(placed, this.#verdict([name], placed)) ?? this.value(placed);
    });
  }

  /** Visits the fields of a body, or its text if it has none. Gives the same buffer if nothing changed. */
  body(body: Buffer, headers: HeaderMap): Buffer {
    if (body.length === 0) return body;
    const { text, encoding } = losslessText(body);
    const fields = this.#context.isStatic ? undefined : bodyFields(text, headers, this.#filterFor(text));
    const visited = this.#fields(text, fields ?? (this.#context.isStatic ? [] : embeddedJson(text)), 'field');
    const rest: PlacedValue = { value: visited, site: 'text', name: '' };
    let changed: string;
    if (!fields) changed = this.#text(rest);
    else changed = fields.every(isJson) ? this.#visitor.keys(visited) : this.#visitor.ordinary(rest);
    return changed === text ? body : Buffer.from(changed, encoding);
  }

  /** Visits text that may be JSON, or hold URLs. */
  value(placed: PlacedValue): string {
    const fields = jsonFields(placed.value);
    if (fields) return this.#visitor.keys(this.#fields(placed.value, fields, 'field'));
    return this.#text({ ...placed, value: this.#links(placed.value) });
  }

  #filterFor(json: string): LeafFilter {
    const mayHaveAliases = /"(code|value)"\s*:/i.test(json);
    return (keys, value) =>
      this.#names.mayBeSecret(keys) ||
      isWorthScanning(value) ||
      this.#visitor.needs(value) ||
      (mayHaveAliases && takesPartInAliases(String(keys.at(-1))));
  }

  #text(placed: PlacedValue): string {
    const text = placed.value;
    let result = '';
    let copied = 0;
    for (const { verdict, name, value, start, end } of scanText(text, this.#names, this.#context)) {
      const replaced = this.#judged({ value, site: name ? 'text' : placed.site, name: name || placed.name }, verdict);
      if (replaced === undefined || replaced === value) continue;
      result += text.slice(copied, start) + replaced;
      copied = end;
    }
    return this.#visitor.ordinary({ ...placed, value: result + text.slice(copied) });
  }

  #links(text: string): string {
    const fields = linkFields(text);
    if (fields.length === 0) return text;
    const aliases = aliasesOf(fields);
    return replaceFields(text, fields, (field) => {
      const placed: PlacedValue = { value: field.value, site: 'parameter', name: field.path.join() };
      // Wherever it stands, a link is a request, unless it is only an example of one.
      const verdict = this.#verdict(aliases.get(field) ?? field.path, placed, requestContext());
      if (verdict === 'ordinary' || isTemplate(field.value)) return field.value;
      if (!isRandom(field.value) && this.#context.isTranslations()) return field.value;
      return this.#judged(placed, verdict) ?? field.value;
    });
  }

  #fields(text: string, fields: Field[], site: Site): string {
    const aliases = aliasesOf(fields, this.#context.side === 'request' ? this.#context.path : undefined);
    return replaceFields(text, fields, (field) => {
      const { path, value, syntax } = field;
      const isNumber = syntax === 'json-literal';
      if (this.#names.isExempt(path) || (isNumber && !/^-?\d/.test(value))) return value;
      const placed: PlacedValue = { value, site, name: namesIn(path).at(-1) ?? '', isNumber };
      const own = this.#verdict(path, placed);
      const alias = aliases.get(field);
      const verdict = alias && own === 'ordinary' ? this.#verdict(alias, placed) : own;
      return this.#judged(placed, verdict) ?? (isNumber ? this.#visitor.ordinary(placed) : this.value(placed));
    });
  }

  #cookies(header: string, headerName: string): string {
    const isGuarded = /;\s*httponly/i.test(header);
    const pairs = headerName === 'cookie' ? /(?<=^|;)([^=;]*)=([^;]*)/g : /^([^=;]*)=([^;]*)/;
    return header.replace(pairs, (pair, key: string, content: string) => {
      const name = key.trim();
      const kind = this.#names.kindOfCookie(name);
      if (kind === undefined) return pair;
      const visit = (value: string) => {
        const placed: PlacedValue = { value, site: 'cookie', name };
        return this.#judged(placed, judgeCookie({ kind, path: [name], value }, isGuarded)) ?? this.value(placed);
      };
      return `${key}=${decoded(content, visit)}`;
    });
  }

  #verdict(path: string[], { value, isNumber }: PlacedValue, context = this.#context): Verdict {
    return judgeValue({ kind: this.#names.kindOf(path), path, value, isNumber }, context);
  }

  /** What stands in the place of a secret, or `undefined` for any other value. */
  #judged(placed: PlacedValue, verdict: Verdict): string | undefined {
    if (verdict === 'ordinary' || hasPlaceholder(placed.value)) return undefined;
    if (verdict === 'doubtful') return void this.#visitor.doubtful(placed);
    const [, scheme, credentials = ''] = CREDENTIALS.exec(placed.value) ?? [];
    const isPassphrase = placed.site !== 'header' && credentials.includes(' ');
    if (scheme === undefined || isPassphrase) return this.#visitor.secret(placed);
    if (isBlank(credentials)) return placed.value;
    const replaced = `${scheme} ${this.#visitor.secret({ ...placed, value: credentials })}`;
    if (/^basic$/i.test(scheme)) {
      const [user = '', ...rest] = Buffer.from(credentials, 'base64').toString().split(':');
      // Some services take an API key as the user, with no password.
      const password = rest.join(':') || user;
      if (!isBlank(password)) this.#visitor.secret({ ...placed, value: password });
    }
    return replaced;
  }
}

function decoded(text: string, change: (value: string) => string): string {
  const value = percentDecode(text);
  const changed = change(value);
  return changed === value ? text : percentEncode(changed);
}

/** The fields of a JSONP call, of JSON on lines of its own as in an event stream, or of a page's JSON scripts. */
function embeddedJson(text: string): Field[] {
  const call = jsonpArgument(text);
  const argument = call && jsonFields(text.slice(call.start, call.end), call.start);
  if (argument) return argument;
  const found = text.matchAll(/(?:^(data: ?)?(\{".*\})\r?$)|(<script[^<>]{0,200}json[^<>]{0,200}>)([^<]+)/gm);
  return [...found].flatMap(({ 1: lead = '', 2: line, 3: tag = '', 4: script = '', index }) => {
    return jsonFields(line ?? script, index + lead.length + tag.length) ?? [];
  });
}
