// The named values of a query, a form or a body, which can be replaced one by one.

import { isUtf8 } from 'node:buffer';
import { headerText } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { boundaryOf, multipartFields } from '../../http/multipart';
import { wildcards } from '../../matching/wildcards';
import { jsonFields, type LeafFilter } from './json-fields';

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

/** Leaves text as it is if it is not validly encoded. */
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

/** The fields of a query or a form. `offset` is where the text stands in a longer one. */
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

function formDataFields(text: string, boundary: string): Field[] | undefined {
  const parts = multipartFields(text, boundary);
  return parts.length > 0
    ? parts.map(({ name, ...part }) => ({ syntax: 'multipart', path: [name], ...part }))
    : undefined;
}

/** Goes by what a body looks like, since pages send JSON and forms under any content type. */
export function bodyFields(text: string, headers: HeaderMap, isWanted?: LeafFilter): Field[] | undefined {
  const boundary = boundaryOf(headers);
  if (boundary !== undefined) return formDataFields(text, boundary);
  const type = headerText(headers, 'content-type') ?? '';
  const isForm = /urlencoded/i.test(type) || (!/script/i.test(type) && /^[\w.%[\]-]+=[^\s"<>{};]*$/.test(text));
  return jsonFields(text, 0, isWanted) ?? (isForm ? urlencodedFields(text) : undefined);
}

/** Whether it is a value of a JSON document. */
export function isJson({ syntax }: Field): boolean {
  return syntax === 'json-string' || syntax === 'json-literal';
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
  if (syntax === 'multipart' || syntax === 'json-literal') return value;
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
