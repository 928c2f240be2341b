// Puts one run's values in the place of another's, wherever a message repeats them.

import type { HeaderMap } from '../../http/messages';
import { mapHeaders } from '../content/response-headers';
import { STAND_IN_JWT, withClaims } from '../redaction/jwt';
import { isInsideWord } from '../redaction/text-finder';

/** For each value, the one that takes its place. Values hold only letters, digits and `_+/=.:~ -`. */
export type Substitutes = ReadonlyMap<string, string>;

/** How the signs in a value can be written. A value has none that JSON or HTML requires to be escaped. */
const ESCAPES: ((value: string) => string)[] = [
  (value) => value,
  encodeURIComponent,
  (value) => encodeURIComponent(value).replaceAll('%20', '+'),
  (value) => encodeURIComponent(value).replace(/%../g, (code) => code.toLowerCase()),
  (value) => encodeURIComponent(encodeURIComponent(value)),
  (value) => value.replaceAll('/', '\\/'),
  (value) => value.replaceAll('=', '\\u003d'),
  (value) => value.replaceAll('+', '\\u002B'),
  (value) => value.replaceAll('=', '&#x3D;').replaceAll('/', '&#x2F;'),
];

/** Where a value stands in a text on its own, and not as a part of a longer word or number. */
export function positionsOf(value: string, text: string): number[] {
  const positions: number[] = [];
  for (let at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + value.length)) {
    if (!isInsideWord(text, at, at + value.length)) positions.push(at);
  }
  return positions;
}

/** Whether a value stands in a text on its own. */
export function holdsValue(text: string, value: string): boolean {
  return positionsOf(value, text).length > 0;
}

/** The text with the substitutes in it, in the claims of its tokens too. */
export function substitute(text: string, substitutes: Substitutes): string {
  const found: { at: number; length: number; replacement: string }[] = [];
  for (const [old, value] of substitutes) {
    const forms = /^[\w.~-]+$/.test(old) ? ESCAPES.slice(0, 1) : ESCAPES;
    for (const escape of forms) {
      for (const at of positionsOf(escape(old), text)) {
        // A value that had nothing to encode does not show that it stands in a URL.
        const isInUrl =
          encodeURIComponent(old) === old && /(^|[?&#;])[\w.-]+=$/.test(text.slice(Math.max(at - 80, 0), at));
        found.push({ at, length: escape(old).length, replacement: (isInUrl ? encodeURIComponent : escape)(value) });
      }
    }
  }
  let result = '';
  let copied = 0;
  for (const { at, length, replacement } of found.sort((a, b) => a.at - b.at || b.length - a.length)) {
    if (at < copied) continue;
    result += text.slice(copied, at) + replacement;
    copied = at + length;
  }
  result += text.slice(copied);
  return result.replace(STAND_IN_JWT, (token) => withClaims(token, (claims) => substitute(claims, substitutes)));
}

/** A request or an answer with its URL, headers and body changed as text. */
export function mapText<Message extends { url?: string; headers: HeaderMap; body: Buffer }>(
  message: Message,
  change: (text: string) => string,
): Message {
  const text = message.body.toString('latin1');
  const changed = change(text);
  return {
    ...message,
    ...(message.url !== undefined && { url: change(message.url) }),
    headers: mapHeaders(message.headers, change),
    body: changed === text ? message.body : Buffer.from(changed, 'latin1'),
  };
}
