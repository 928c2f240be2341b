// Whether a browser may use a response again without asking.
import { headerText } from './headers';
import type { HeaderMap } from './messages';

/** A browser keeps these for good unless it is told otherwise. */
const PERMANENT = [300, 301, 308, 410];

/** True if it may for any length of time, also where the browser only guesses one from `Last-Modified`. */
export function mayBeReused(status: number, headers: HeaderMap): boolean {
  const control = (headerText(headers, 'cache-control') ?? '').toLowerCase();
  if (/\bno-(store|cache)\b/.test(control)) return false;
  const seconds = (directive: string) => new RegExp(`\\b${directive}\\s*=\\s*"?(\\d+)`).exec(control)?.[1];
  if (Number(seconds('stale-while-revalidate')) > 0) return true;
  const maxAge = seconds('max-age');
  if (maxAge !== undefined) return Number(maxAge) > 0;
  const expires = headerText(headers, 'expires');
  // A recording may be old, and a browser measures from the response's own date.
  if (expires !== undefined) return Date.parse(expires) > (Date.parse(headerText(headers, 'date') ?? '') || Date.now());
  return PERMANENT.includes(status) || headers['last-modified'] !== undefined;
}
