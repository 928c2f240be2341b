// Helpers for maps of headers.
import type { HeaderMap } from './messages';

/** Headers that describe one connection, which a proxy does not carry over to the next. */
export const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-connection',
  'proxy-authorization',
  'transfer-encoding',
  'te',
  'trailer',
  'upgrade',
  'http2-settings',
];

/** One header as text, with repeats joined. */
export function headerText(headers: HeaderMap, name: string): string | undefined {
  const value = Object.hasOwn(headers, name) ? headers[name] : undefined;
  return Array.isArray(value) ? value.join(', ') : value;
}

export function appendHeader(headers: HeaderMap, name: string, value: string): void {
  const key = name.toLowerCase();
  const earlier = Object.hasOwn(headers, key) ? headers[key] : undefined;
  headers[key] = earlier === undefined ? value : [earlier, value].flat();
}

export function withoutHeaders(headers: HeaderMap, names: readonly string[]): HeaderMap {
  const kept: HeaderMap = {};
  for (const [name, value] of Object.entries(headers)) if (!names.includes(name)) kept[name] = value;
  return kept;
}

/** The content type without its parameters, in lower case. */
export function mediaType(headers: HeaderMap): string {
  return (headerText(headers, 'content-type') ?? '').replace(/;.*/s, '').trim().toLowerCase();
}

/** Whether a request's `accept` names the type itself, alone or among others. */
export function accepts(headers: HeaderMap, type: string): boolean {
  const ranges = (headerText(headers, 'accept') ?? '').toLowerCase().split(',');
  return ranges.some((range) => range.replace(/;.*/s, '').trim() === type);
}
