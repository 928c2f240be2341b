// The headers of a request as its real server gets them.
import { headerText, HOP_BY_HOP, withoutHeaders } from '../../http/headers';
import type { ChainRequest, HeaderMap } from '../../http/messages';

/** The request's own headers, without those that were about the connection to the proxy. */
export function headersToSend({ url, headers, exchange: { fromServer } }: ChainRequest): HeaderMap {
  const named =
    headerText(headers, 'connection')
      ?.toLowerCase()
      .split(/\s*,\s*/) ?? [];
  const host = (fromServer?.url?.host === url.host && fromServer.host) || url.host;
  return { host, ...withoutHeaders(headers, [...HOP_BY_HOP, ...named, 'host', 'expect']) };
}

/**
 * Some HTTP/1 servers mind the letter case of names. Each is spelled as the client did. HTTP/2 has only lower case, so
 * a name that came that way is spelled as browsers usually do: `Content-Type`, but `sec-ch-ua`.
 */
export function spelledForHttp1(headers: HeaderMap, { exchange: { rawHeaders = [] } }: ChainRequest): HeaderMap {
  const spellings = new Map(rawHeaders.filter((_, at) => at % 2 === 0).map((name) => [name.toLowerCase(), name]));
  const usual = (name: string) =>
    name.startsWith('sec-ch-')
      ? name
      : name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()).replace('Websocket', 'WebSocket');
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [spellings.get(name) ?? usual(name), value]),
  );
}
