// Reads the answer of an older stub, a recording or a real server whole, so that it can be changed.
import { StubbedError } from '../errors';
import { decompress, gather, readableEncodings } from '../http/body';
import { withContent } from '../http/content';
import { headerText, mediaType, withoutHeaders } from '../http/headers';
import type { ChainRequest, ChainResponse } from '../http/messages';
import { limits, megabytes } from '../limits';
import type { FetchedResponse } from './stub-types';

/** The request, asking for an answer that is whole and that can be decompressed. */
export function readablyEncoded(request: ChainRequest): ChainRequest {
  const accepted = readableEncodings(headerText(request.headers, 'accept-encoding') ?? '');
  // A part or a 304 could not be rewritten.
  const headers = withoutHeaders(request.headers, ['if-none-match', 'if-modified-since', 'range', 'if-range']);
  return { ...request, headers: { ...headers, 'accept-encoding': accepted } };
}

/** Gathers and decompresses an answer. */
export async function toFetchedResponse(
  response: ChainResponse,
  { method, url }: ChainRequest,
): Promise<FetchedResponse> {
  const { status } = response;
  const isEndless = mediaType(response.headers) === 'text/event-stream';
  const body = isEndless ? response.body : await gather(response.body);
  if (Buffer.isBuffer(body)) {
    const bytes = await decompress(body, headerText(response.headers, 'content-encoding'), `The answer to ${url.href}`);
    const stale = method === 'HEAD' ? [] : ['content-encoding', 'content-length'];
    return withContent({ status, headers: withoutHeaders(response.headers, stale) }, () => bytes);
  }
  const unreadable = () => {
    const why = isEndless ? 'an event stream' : `over the limit of ${megabytes(limits.bufferedBody)}`;
    throw new StubbedError(
      `The answer to ${url.href} cannot be read: it is ${why}.`,
      'Change only its status or headers.',
    );
  };
  const views = { text: { get: unreadable }, json: { get: unreadable } };
  return Object.defineProperties({ status, headers: response.headers, body }, views) as unknown as FetchedResponse;
}
