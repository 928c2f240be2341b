// Whether, and for how long, a browser may use a response again without asking.
import { headerText } from './headers';
import type { HeaderMap } from './messages';

/** A browser keeps these for good unless it is told otherwise. */
const PERMANENT = [300, 301, 308, 410];

/** True if it may for any length of time, also where the browser only guesses one from `Last-Modified`. */
export function mayBeReused(status: number, headers: HeaderMap): boolean {
  if (forbidsReuse(headers)) return false;
  if (seconds(headers, 'stale-while-revalidate') > 0) return true;
  const stated = statedLifetime(headers);
  return stated === undefined ? PERMANENT.includes(status) || 'last-modified' in headers : stated > 0;
}

/** The ms from its arrival for which it is fresh: https://www.rfc-editor.org/rfc/rfc9111#section-4.2 */
export function freshFor(status: number, headers: HeaderMap): number {
  const sinceChange = dateOf(headers) - Date.parse(headerText(headers, 'last-modified') ?? '');
  const guessed = PERMANENT.includes(status) ? Infinity : status === 200 ? sinceChange / 10 || 0 : 0;
  const age = Math.max(Number(headerText(headers, 'age')) * 1000 || 0, Date.now() - dateOf(headers));
  return (statedLifetime(headers) ?? guessed) - age;
}

/** The date by its sender's clock. A recording may be old, and a browser measures from the response's own date. */
export function dateOf(headers: HeaderMap): number {
  return Date.parse(headerText(headers, 'date') ?? '') || Date.now();
}

function statedLifetime(headers: HeaderMap): number | undefined {
  if (forbidsReuse(headers)) return 0;
  const [maxAge, expires] = [seconds(headers, 'max-age'), headerText(headers, 'expires')];
  if (maxAge >= 0) return maxAge * 1000;
  return expires === undefined ? undefined : Date.parse(expires) - dateOf(headers) || 0;
}

/** For a response or a request. */
export function forbidsReuse(headers: HeaderMap): boolean {
  return /\bno-(store|cache)\b/i.test(headerText(headers, 'cache-control') ?? '');
}

/** NaN if `Cache-Control` lacks the directive. */
export function seconds(headers: HeaderMap, directive: string): number {
  return Number(
    new RegExp(`\\b${directive}\\s*=\\s*"?(\\d+)`, 'i').exec(headerText(headers, 'cache-control') ?? '')?.[1],
  );
}
