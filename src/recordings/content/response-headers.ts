// Which headers of an answer are saved, and which differ by chance.

import { headerText, HOP_BY_HOP } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { withRelativeExpiry } from './cookie-expiry';

/** They describe the transfer, or make the browser remember something past the scenario. */
const UNTRUE_ON_REPLAY = new Set([
  ...HOP_BY_HOP,
  ...['content-encoding', 'content-length', 'content-md5', 'content-digest', 'digest', 'date', 'age'],
  ...['alt-svc', 'strict-transport-security', 'expect-ct', 'nel', 'report-to', 'reporting-endpoints'],
]);
const OF_INFRASTRUCTURE =
  /^(via|server-timing|cf-ray|cf-cache-status|x-(amz-cf-.*|amz-id-2|cache.*|served-by|timer|varnish))$/;

/** Headers that differ between two equal answers of one service. */
export function isVolatile(name: string): boolean {
  return (
    /^(etag|last-modified|expires|retry-after|access-control-allow-origin|content-security-policy.*)$/.test(name) ||
    /(request|req|trace|correlation|transaction|span|ray|debug|vercel)-?id|trace|rate-?limit|nonce/.test(name) ||
    /(time|timestamp|date|duration|latency|elapsed)(-?ms)?$/.test(name)
  );
}

/** The headers that are worth replaying. `receivedAt` is used when they hold no date. */
export function lastingHeaders(method: string, headers: HeaderMap, receivedAt: number): HeaderMap {
  const exposed = (headerText(headers, 'access-control-expose-headers') ?? '').toLowerCase().split(/\s*,\s*/);
  const setAt = Date.parse(headerText(headers, 'date') ?? '') || receivedAt;
  const kept: HeaderMap = {};
  for (const [name, value] of Object.entries(headers)) {
    if (UNTRUE_ON_REPLAY.has(name) && !(name === 'content-length' && method === 'HEAD')) continue;
    if (OF_INFRASTRUCTURE.test(name) && !exposed.includes(name)) continue;
    kept[name] = name === 'set-cookie' ? [value].flat().map((cookie) => withRelativeExpiry(cookie, setAt)) : value;
  }
  return kept;
}

/** The headers with each value changed. */
export function mapHeaders(headers: HeaderMap, change: (value: string, name: string) => string): HeaderMap {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [
      name,
      Array.isArray(value) ? value.map((each) => change(each, name)) : change(value, name),
    ]),
  );
}
