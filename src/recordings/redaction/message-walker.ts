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
} from '../content/fields';
import { jsonpArgument } from '../content/jsonp-calls';
import { hasPlaceholder, isBlank } from '../placeholders';
import { mapHeaders } from '../content/response-headers';
import type { SecretNames, Side } from './secret-names';

/** Each gives what is to stand in the place of its argument. */
export interface Visitor {
  /** A value whose name says that it is a secret. */
  secret(value: string): string;
  /** Any other value. */
  ordinary(value: string): string;
  /** Text that has no fields, such as a page or a script. */
  text(text: string): string;
  /** Text whose fields have been visited. A secret may yet stand between them, or be a key. */
  rest(text: string): string;
}

const CREDENTIALS = /^(bearer|basic|token|digest|oauth|negotiate|api-?key|key|bot|dpop|jwt|ssws|client-id) +(.+)$/is;

/** Visits every value in a message, and rebuilds it from what the visitor gives back. */
export class Walker {
  readonly #names: SecretNames;
  readonly #visitor: Visitor;
  readonly #side: Side;

  constructor(names: SecretNames, visitor: Visitor, side: Side) {
    this.#names = names;
    this.#visitor = visitor;
    this.#side = side;
  }

  request({ method, url, headers, body }: RecordedRequest): RecordedRequest {
    return { method, url: this.url(url), headers: this.#headers(headers), body: this.#body(body, headers) };
  }

  response(response: RecordedResponse): RecordedResponse {
    return { ...response, headers: this.#headers(response.headers), body: this.#body(response.body, response.headers) };
  }

  url(url: string): string {
    const [, origin = '', path = '', query] = /^([^/]*\/\/[^/?]*)?([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
    const segments = this.#links(path).replace(/[^/]+/g, (segment) =>
      this.#decoded(segment, (value) => this.#visitor.ordinary(value)),
    );
    const parameters = query === undefined ? '' : `?${this.#fields(query, urlencodedFields(query))}`;
    return origin + this.#visitor.rest(segments + parameters);
  }

  /** Text that may be JSON, or hold URLs. */
  value(text: string): string {
    const fields = jsonFields(text);
    return fields ? this.#fields(text, fields) : this.#visitor.ordinary(this.#links(text));
  }

  #links(text: string): string {
    const fields = linkFields(text);
    if (fields.length === 0) return text;
    const aliases = aliasesOf(fields);
    return replaceFields(text, fields, (field) => {
      // Wherever it stands, a link is a request.
      return this.#named(aliases.get(field) ?? field.path, field.value, 'request') ?? field.value;
    });
  }

  #decoded(text: string, change: (value: string) => string): string {
    const value = percentDecode(text);
    const changed = change(value);
    return changed === value ? text : encodeURIComponent(changed);
  }

  #named(path: string[], value: string, side = this.#side): string | undefined {
    if (hasPlaceholder(value) || !this.#names.isSecret(path, value, side)) return undefined;
    const [, scheme, credentials = ''] = CREDENTIALS.exec(value) ?? [];
    if (scheme === undefined) return this.#visitor.secret(value);
    if (isBlank(credentials)) return value;
    const replaced = `${scheme} ${this.#visitor.secret(credentials)}`;
    if (/^basic$/i.test(scheme)) {
      const [user = '', ...rest] = Buffer.from(credentials, 'base64').toString().split(':');
      // Some services take an API key as the user, with no password.
      const password = rest.join(':') || user;
      if (!isBlank(password)) this.#visitor.secret(password);
    }
    return replaced;
  }

  #fields(text: string, fields: Field[]): string {
    const aliases = aliasesOf(fields);
    return replaceFields(text, fields, (field) => {
      const { path, value, syntax } = field;
      if (this.#names.isExempt(path)) return value;
      // A small number under a secret's name is a count or an id.
      if (syntax === 'json-literal' && value.length < 4) return value;
      const alias = aliases.get(field);
      const replaced = this.#named(path, value) ?? (alias && this.#named(alias, value));
      return replaced ?? (syntax === 'json-literal' ? this.#visitor.rest(value) : this.value(value));
    });
  }

  #headers(headers: HeaderMap): HeaderMap {
    return mapHeaders(headers, (value, name) => {
      if (name === 'content-type' || this.#names.isExempt([name])) return value;
      if (name !== 'cookie' && name !== 'set-cookie') return this.#named([name], value) ?? this.value(value);
      const httpOnly = /;\s*httponly/i.test(value);
      const pairs = name === 'cookie' ? /(?<=^|;)([^=;]*)=([^;]*)/g : /^([^=;]*)=([^;]*)/;
      return value.replace(pairs, (_, key: string, content: string) => {
        const visit = (plain: string) =>
          !hasPlaceholder(plain) && this.#names.isSecretCookie(key.trim(), plain, httpOnly)
            ? this.#visitor.secret(plain)
            : this.value(plain);
        return `${key}=${this.#decoded(content, visit)}`;
      });
    });
  }

  #body(body: Buffer, headers: HeaderMap): Buffer {
    if (body.length === 0) return body;
    const { text, encoding } = losslessText(body);
    const fields = bodyFields(text, headers);
    const changed = fields
      ? this.#visitor.rest(this.#fields(text, fields))
      : this.#visitor.text(this.#fields(text, embeddedJson(text)));
    return changed === text ? body : Buffer.from(changed, encoding);
  }
}

/** Other paths for the fields whose neighbours say what they are. */
function aliasesOf(fields: Field[]): Map<Field, string[]> {
  const named = (pattern: RegExp) => fields.filter(({ path }) => pattern.test(path.at(-1) ?? ''));
  const holderOf = ({ path }: Field) => path.slice(0, -1).join();
  const aliases = new Map<Field, string[]>();
  const code = fields.find(({ path }) => path.length === 1 && path[0] === 'code');
  if (code && named(/^(state|grant_type|redirect_uri|client_id)$/).length > 0) aliases.set(code, ['code', 'auth_code']);
  // As in { "name": "password", "value": "…" }.
  const values = named(/^value$/i);
  const labels = new Map(
    values.length > 0 ? named(/^(name|key)$/i).map((field) => [holderOf(field), field.value]) : [],
  );
  for (const field of values) {
    const label = labels.get(holderOf(field)) ?? '';
    if (/^[\w.[\]-]+$/.test(label)) aliases.set(field, [...field.path, label]);
  }
  return aliases;
}

/** The fields of a JSONP call, or of JSON on lines of its own, as in an event stream. */
function embeddedJson(text: string): Field[] {
  const call = jsonpArgument(text);
  const argument = call && jsonFields(text.slice(call.start, call.end), call.start);
  if (argument) return argument;
  const lines = [...text.matchAll(/^(data: ?)?(\{".*\})\r?$/gm)];
  return lines.flatMap(({ 1: lead = '', 2: json = '', index }) => jsonFields(json, index + lead.length) ?? []);
}
