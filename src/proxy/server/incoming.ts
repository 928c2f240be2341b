// Reads a request's head: its URL, its headers, and what kind of client sent it.
import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import type { TLSSocket } from 'node:tls';
import { headerText } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';

export function requestHeaders({ headers }: IncomingMessage): HeaderMap {
  const own: HeaderMap = {};
  const authority = headers[':authority'];
  if (authority) own.host = authority;
  for (const name in headers) if (name[0] !== ':' && name !== 'proxy-connection') own[name] = headers[name] ?? '';
  return own;
}

export function hasBody(message: IncomingMessage): boolean {
  if (message.httpVersionMajor === 2) return !(message as unknown as Http2ServerRequest).stream.endAfterHeaders;
  return Number(message.headers['content-length']) > 0 || message.headers['transfer-encoding'] !== undefined;
}

/** Whether the client took the proxy for the server itself. */
export function isDirect(message: IncomingMessage, tunnel: string | undefined): boolean {
  return tunnel === undefined && message.url?.[0] === '/';
}

/** The whole URL, or `undefined` when the request does not give one. `target` is that of reverse mode. */
export function requestUrl(message: IncomingMessage, host: string | undefined, target?: string): URL | undefined {
  const path = message.url ?? '';
  const origin =
    target?.replace(/\/$/, '') ?? (host && `${(message.socket as TLSSocket).encrypted ? 'https' : 'http'}://${host}`);
  try {
    const url = new URL(path[0] === '/' && origin ? origin + path : path);
    if (path.includes('#')) url.hash = '';
    return /^(http|ws)s?:$/.test(url.protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

export function isFromBrowser(headers: HeaderMap): boolean {
  return /^Mozilla\/.*(Chrome|Firefox)\/\d/.test(headerText(headers, 'user-agent') ?? '');
}

export function isNavigation(headers: HeaderMap): boolean {
  // Browsers name the destination to secure origins only.
  const destination = headers['sec-fetch-dest'];
  return destination ? destination === 'document' : headers['upgrade-insecure-requests'] === '1';
}

/**
 * Whether the browser asks on its own account. The host cannot tell, since pages use the same ones. But the Fetch
 * standard gives all that a page asks for an `accept` header and an initiating site. A download lacks the first, but
 * comes from a page.
 */
export function isBrowsersOwn(url: URL, headers: HeaderMap): boolean {
  if (url.protocol.startsWith('ws')) return false;
  const hasNoSite = headers['sec-fetch-site'] === 'none' && headers['sec-fetch-mode'] === 'no-cors';
  const isDownload = headers.referer !== undefined || headers['sec-fetch-mode'] === 'navigate';
  // A script that only borrows a browser's user agent lacks `accept` too. But a browser always offers these encodings,
  // and tells a secure server the mode of its request.
  const hasBrowsersHeaders =
    /^gzip, deflate\b/.test(headerText(headers, 'accept-encoding') ?? '') &&
    (url.protocol === 'http:' || 'sec-fetch-mode' in headers);
  return (hasNoSite || (headers.accept === undefined && !isDownload && hasBrowsersHeaders)) && isFromBrowser(headers);
}

export function isImageRequest(headers: HeaderMap): boolean {
  return (headerText(headers, 'accept') ?? '').startsWith('image/') && isFromBrowser(headers);
}

/** Whether it is the icon that a browser asks for when the page declares none. */
export function isDefaultIcon(url: URL, headers: HeaderMap): boolean {
  if (url.pathname !== '/favicon.ico' || url.search) return false;
  return (headerText(headers, 'referer') ?? url.href).startsWith(`${url.origin}/`);
}
