// Writes entries as a HAR file.

import { isUtf8 } from 'node:buffer';
import { headerText } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { compareText } from '../../util/collections';
import type { Entry } from '../entry';

/** The newest version. Raise it when an earlier release would misread a new file. Every earlier one must still be read. */
export const FORMAT_VERSION = 2;

/** HAR 1.2 with no clock in it, so that the same traffic gives the same bytes. */
export function writeHar(entries: Entry[]): string {
  // A file that needs nothing of version 2 stays readable by earlier releases.
  const format = entries.some(({ madeUp }) => madeUp) ? 2 : 1;
  const creator = { name: 'cucumber-stubbed', version: `format ${format}` };
  const log = { version: '1.2', creator, _formatVersion: format, entries: entries.map(toHarEntry) };
  return `${JSON.stringify({ log }, null, 2)}\n`;
}

function toHarEntry({ request, response, scenarios, unfinished, fingerprint, madeUp, comment }: Entry): object {
  const [sent, received] = [toText(request.body), toText(response.body)];
  const mimeType = (headers: HeaderMap) => headerText(headers, 'content-type') ?? '';
  return {
    comment,
    _scenarios: scenarios,
    _fingerprint: fingerprint,
    _unfinished: unfinished,
    _madeUp: madeUp?.map(({ value, kind, isKept, isChallenge, offset, clock }) => {
      return {
        value,
        kind,
        kept: isKept || undefined,
        challenge: isChallenge || undefined,
        offset: offset || undefined,
        clock,
      };
    }),
    request: {
      method: request.method,
      url: request.url,
      httpVersion: 'HTTP/1.1',
      headers: toPairs(request.headers),
      queryString: [...(URL.parse(request.url)?.searchParams ?? [])].map(([name, value]) => ({ name, value })),
      cookies: [],
      postData: sent.text
        ? { mimeType: mimeType(request.headers), text: sent.text, _encoding: sent.encoding }
        : undefined,
      headersSize: -1,
      bodySize: -1,
    },
    response: {
      status: response.status,
      statusText: response.statusText,
      httpVersion: 'HTTP/1.1',
      headers: toPairs(response.headers),
      cookies: [],
      content: { mimeType: mimeType(response.headers), size: response.body.length, ...received },
      redirectURL: headerText(response.headers, 'location') ?? '',
      headersSize: -1,
      bodySize: -1,
    },
    startedDateTime: '2000-01-01T00:00:00.000Z',
    time: 0,
    timings: { send: 0, wait: 0, receive: 0 },
    cache: {},
  };
}

function toText(body: Buffer): { text: string; encoding?: 'base64' } {
  return isUtf8(body) && !body.includes(0)
    ? { text: body.toString() }
    : { text: body.toString('base64'), encoding: 'base64' };
}

function toPairs(headers: HeaderMap): { name: string; value: string }[] {
  return Object.entries(headers)
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([name, values]) => [values].flat().map((value) => ({ name, value })));
}
