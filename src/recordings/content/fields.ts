import { isUtf8 } from 'node:buffer';
import { visit } from 'jsonc-parser';
import { headerText } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { wildcards } from '../../matching/wildcards';
import { tryParseJson } from '../../text/json';

/** A named value, and where it stands in its text, so that it can be replaced and all else stay as it was. */
export interface Field {
  syntax: 'urlencoded' | 'multipart' | 'json-string' | 'json-literal';
  /** The keys that lead to it. A form field has one. */
  path: string[];
  value: string;
  start: number;
  end: number;
  filename?: string;
}

/** Text that turns back into the same bytes, whatever they are. */
export function losslessText(bytes: Buffer): { text: string; encoding: 'utf8' | 'latin1' } {
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  return { text: bytes.toString(encoding), encoding };
}

export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function urlencodedField(name: string, value: string, end: number): Field {
  const decode = (text: string) => percentDecode(text.replaceAll('+', ' '));
  return { syntax: 'urlencoded', path: [decode(name)], value: decode(value), start: end - value.length, end };
}

export function urlencodedFields(text: string, offset = 0): Field[] {
  return [...text.matchAll(/(?=[^&])([^&=]*)=?([^&]*)/g)].map(({ 0: pair, 1: name = '', 2: value = '', index }) =>
    urlencodedField(name, value, offset + index + pair.length),
  );
}

/** The parameters of every URL in a text, such as a `link` header. */
export function linkFields(text: string): Field[] {
  if (!text.includes('=')) return [];
  const pairs = text.matchAll(/[?&#](?:amp;)?([\w.%[\]-]{1,80})=([^&#\s"'<>\\]+)/g);
  return [...pairs].map(({ 0: pair, 1: name = '', 2: value = '', index }) =>
    urlencodedField(name, value, index + pair.length),
  );
}

/** The leaves of a JSON object or array. Numbers keep their digits, which `JSON.parse` would round. */
export function jsonFields(text: string, offset = 0): Field[] | undefined {
  if (text.startsWith('\ufeff')) return jsonFields(text.slice(1), offset + 1);
  if (!/^\s*[[{]/.test(text) || tryParseJson(text) === undefined) return undefined;
  const fields: Field[] = [];
  const add = (syntax: Field['syntax'], path: (string | number)[], value: string, at: number, length: number) =>
    void fields.push({ syntax, path: path.map(String), value, start: offset + at, end: offset + at + length });
  const empty = /\{\s*\}|\[\s*\]/y;
  const onOpen = (at: number, _length: number, _line: number, _column: number, path: () => (string | number)[]) => {
    empty.lastIndex = at;
    const found = empty.exec(text)?.[0];
    if (found) add('json-literal', path(), found.replace(/\s/g, ''), at, found.length);
  };
  visit(text, {
    onObjectBegin: onOpen,
    onArrayBegin: onOpen,
    onLiteralValue(value: unknown, at, length, _line, _column, path) {
      if (typeof value === 'string') add('json-string', path(), value, at, length);
      else add('json-literal', path(), text.slice(at, at + length), at, length);
    },
  });
  return fields;
}

export function boundaryOf(headers: HeaderMap): string | undefined {
  return /^multipart\/.*boundary="?([^";]+)/i.exec(headerText(headers, 'content-type') ?? '')?.[1];
}

function multipartFields(text: string, boundary: string): Field[] | undefined {
  const fields: Field[] = [];
  const delimiter = `\r\n--${boundary}`;
  let end = -delimiter.length - 2;
  for (const part of `\r\n${text}`.split(delimiter)) {
    end += delimiter.length + part.length;
    const headEnd = part.indexOf('\r\n\r\n');
    if (headEnd < 0) continue;
    const head = part.slice(0, headEnd);
    const value = part.slice(headEnd + 4);
    const name = /;\s*name="?([^"\r;]*)/i.exec(head)?.[1] ?? '';
    const filename = /;\s*filename="([^"]*)"/i.exec(head)?.[1];
    fields.push({ syntax: 'multipart', path: [name], value, start: end - value.length, end, filename });
  }
  return fields.length > 0 ? fields : undefined;
}

/** Goes by what a body looks like, since pages send JSON and forms under any content type. */
export function bodyFields(text: string, headers: HeaderMap): Field[] | undefined {
  const boundary = boundaryOf(headers);
  if (boundary !== undefined) return multipartFields(text, boundary);
  const type = headerText(headers, 'content-type') ?? '';
  const isForm = /urlencoded/i.test(type) || (!/script/i.test(type) && /^[\w.%[\]-]+=[^\s"<>{};]*$/.test(text));
  return jsonFields(text) ?? (isForm ? urlencodedFields(text) : undefined);
}

/** The text with the fields for which `change` gives another value replaced. */
export function replaceFields(text: string, fields: Field[], change: (field: Field) => string): string {
  let result = '';
  let copied = 0;
  for (const field of fields) {
    const value = change(field);
    if (value === field.value) continue;
    result += text.slice(copied, field.start) + encode(value, field.syntax);
    copied = field.end;
  }
  return result + text.slice(copied);
}

function encode(value: string, syntax: Field['syntax']): string {
  if (syntax === 'multipart') return value;
  return syntax === 'urlencoded' ? percentEncode(value) : JSON.stringify(value);
}

/** Unlike `encodeURIComponent`, it accepts half a surrogate pair. */
export function percentEncode(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}

/** The keys of a path, with a form's `user[password]` split like JSON's. */
export function keysOf(path: string[]): string[] {
  const isPlain = path.every((key) => key && !key.includes('['));
  return isPlain ? path : path.flatMap((key) => key.split(/[[\]]/)).filter(Boolean);
}

/** Whether one of the patterns names a field, an object that holds it, or the dotted path to either. */
export function fieldNamed(patterns: string[]): (path: string[]) => boolean {
  const tests = patterns.map((pattern) => wildcards(pattern.trim().toLowerCase(), '.'));
  if (tests.length === 0) return () => false;
  return (path) => {
    const keys = keysOf(path);
    const names = [...path, ...keys, ...keys.map((_, at) => keys.slice(0, at + 1).join('.'))];
    return names.some((name) => tests.some((test) => test(name.toLowerCase())));
  };
}
