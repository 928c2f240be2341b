import type { HeaderMap } from '../../http/messages';
import type { RecordedRequest, RecordedResponse } from '../entry';
import {
  bodyFields,
  type Field,
  jsonFields,
  linkFields,
  losslessText,
  percentDecode,
  replaceFields,
  urlencodedFields,
} from '../fields';
import { jsonpArgument } from '../jsonp';
import { hasPlaceholder, isBlank } from '../placeholders';
import { mapHeaders } from '../response-headers';
import type { SecretNames } from './secret-names';

/** Each gives what is to stand in the place of its argument. */
export interface Visitor {
  /** A value whose name says that it is a secret. */
  secret(value: string): string;
  /** Any other value. */
  ordinary(value: string): string;
  /** Text that has no fields, such as a page or a script. */
  text(text: string): string;
}

const CREDENTIALS = /^(bearer|basic|token|digest|oauth|negotiate|api-?key|bot|dpop) +(.+)$/is;

/** Visits every value in a message, and rebuilds it from what the visitor gives back. */
export class Walker {
  constructor(
    private readonly names: SecretNames,
    private readonly visitor: Visitor,
  ) {}

  request({ method, url, headers, body }: RecordedRequest): RecordedRequest {
    return { method, url: this.url(url), headers: this.#headers(headers), body: this.#body(body, headers) };
  }

  response(response: RecordedResponse): RecordedResponse {
    return { ...response, headers: this.#headers(response.headers), body: this.#body(response.body, response.headers) };
  }

  url(url: string): string {
    const [, origin = '', path = '', query] = /^([^/]*\/\/[^/?]*)?([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
    const segments = this.#links(path).replace(/[^/]+/g, (segment) =>
      this.#decoded(segment, (value) => this.visitor.ordinary(value)),
    );
    const parameters = query === undefined ? '' : `?${this.#fields(query, urlencodedFields(query))}`;
    return origin + this.visitor.text(segments + parameters);
  }

  /** Text that may be JSON, or hold URLs. */
  value(text: string): string {
    const fields = jsonFields(text);
    return fields ? this.#fields(text, fields) : this.visitor.ordinary(this.#links(text));
  }

  #links(text: string): string {
    return replaceFields(text, linkFields(text), ({ path, value }) => this.#named(path, value) ?? value);
  }

  #decoded(text: string, change: (value: string) => string): string {
    const value = percentDecode(text);
    const changed = change(value);
    return changed === value ? text : encodeURIComponent(changed);
  }

  #named(path: string[], value: string): string | undefined {
    if (hasPlaceholder(value) || !this.names.isSecret(path, value)) return undefined;
    const [, scheme, credentials = ''] = CREDENTIALS.exec(value) ?? [];
    if (scheme === undefined) return this.visitor.secret(value);
    if (isBlank(credentials)) return value;
    const replaced = `${scheme} ${this.visitor.secret(credentials)}`;
    if (/^basic$/i.test(scheme)) {
      const [user = '', ...rest] = Buffer.from(credentials, 'base64').toString().split(':');
      // Some services take an API key as the user, with no password.
      const password = rest.join(':') || user;
      if (!isBlank(password)) this.visitor.secret(password);
    }
    return replaced;
  }

  #fields(text: string, fields: Field[]): string {
    return replaceFields(text, fields, ({ path, value, syntax }) => {
      if (this.names.isExempt(path)) return value;
      // A small number under a secret's name is a count or an id.
      if (syntax === 'json-literal' && value.length < 4) return value;
      return this.#named(path, value) ?? this.value(value);
    });
  }

  #headers(headers: HeaderMap): HeaderMap {
    return mapHeaders(headers, (value, name) => {
      if (name === 'content-type' || this.names.isExempt([name])) return value;
      if (name !== 'cookie' && name !== 'set-cookie') return this.#named([name], value) ?? this.value(value);
      const httpOnly = /;\s*httponly/i.test(value);
      const pairs = name === 'cookie' ? /(?<=^|;)([^=;]*)=([^;]*)/g : /^([^=;]*)=([^;]*)/;
      return value.replace(pairs, (_, key: string, content: string) => {
        const visit = (plain: string) =>
          !hasPlaceholder(plain) && this.names.isSecretCookie(key.trim(), plain, httpOnly)
            ? this.visitor.secret(plain)
            : this.value(plain);
        return `${key}=${this.#decoded(content, visit)}`;
      });
    });
  }

  #body(body: Buffer, headers: HeaderMap): Buffer {
    if (body.length === 0) return body;
    const { text, encoding } = losslessText(body);
    const fields = bodyFields(text, headers) ?? embeddedJson(text);
    const changed = this.visitor.text(fields ? this.#fields(text, fields) : text);
    return changed === text ? body : Buffer.from(changed, encoding);
  }
}

/** The fields of a JSONP call, or of JSON on lines of its own, as in an event stream. */
function embeddedJson(text: string): Field[] | undefined {
  const call = jsonpArgument(text);
  const argument = call && jsonFields(text.slice(call.start, call.end), call.start);
  if (argument) return argument;
  const lines = [...text.matchAll(/^(data: ?)?(\{".*\})\r?$/gm)];
  return lines.flatMap(({ 1: lead = '', 2: json = '', index }) => jsonFields(json, index + lead.length) ?? []);
}
