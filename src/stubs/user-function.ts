// Stubs and hooks that users write as functions.
import { StubbedError } from '../errors';
import { decompress, gather, readableEncodings } from '../http/body';
import { toBytes, withContent } from '../http/content';
import { headerText, mediaType, withoutHeaders } from '../http/headers';
import type { ChainHandler, ChainRequest, ChainResponse } from '../http/messages';
import { type StubRequest, toStubRequest } from '../http/request';
import { WholeUpload } from '../http/upload';
import { limits, megabytes } from '../limits';
import { toHeaderMap } from './head';
import { compileResponse } from './response';
import type { FetchedResponse, RequestChanges, RequestHook, StubFunction } from './stub-types';

/** Fits a user's `(request, next)` into the chain. */
export function functionHandler(answer: StubFunction, fixtures: string): ChainHandler {
  return async (request, next) => {
    const shown = await show(request);
    const { answeredBy } = request.exchange;
    let handshake: ChainResponse | undefined;
    const response = await answer(shown, async (changes) => {
      const fetched = await next(readablyEncoded({ ...applyChanges(request, shown, changes), sendOn: true }));
      request.exchange.answeredBy = answeredBy;
      if (fetched.upgrade) handshake = fetched;
      return toFetchedResponse(fetched, request);
    });
    return handshake && response.status === 101 ? handshake : compileResponse(response, fixtures)(request);
  };
}

/** Runs the option `beforeRequest`. */
export async function runRequestHook(hook: RequestHook, request: ChainRequest): Promise<ChainRequest> {
  const shown = await show(request);
  return applyChanges(request, shown, (await hook(shown)) ?? undefined);
}

export function readablyEncoded(request: ChainRequest): ChainRequest {
  const accepted = readableEncodings(headerText(request.headers, 'accept-encoding') ?? '');
  // A part or a 304 could not be rewritten.
  const headers = withoutHeaders(request.headers, ['if-none-match', 'if-modified-since', 'range', 'if-range']);
  return { ...request, headers: { ...headers, 'accept-encoding': accepted } };
}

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

async function show({ method, url, headers, body }: ChainRequest): Promise<StubRequest> {
  const bytes = await body.read();
  return toStubRequest(method, url, headers, () => bytes);
}

function applyChanges(request: ChainRequest, shown: StubRequest, changes?: RequestChanges): ChainRequest {
  const changed: RequestChanges = { ...shown, ...changes };
  const { method, url, headers, body, text, json } = changed;
  if (!URL.canParse(url ?? '', request.url.href)) throw new StubbedError(`A request cannot be sent on to "${url}".`);
  const bytes = toBytes(json === undefined ? (text ?? body ?? '') : JSON.stringify(json));
  const sent = withoutHeaders(toHeaderMap(headers), ['content-length', 'transfer-encoding']);
  if (bytes.length > 0 || request.headers['content-length']) sent['content-length'] = String(bytes.length);
  if (json !== undefined) sent['content-type'] ??= 'application/json';
  const address = new URL(url ?? '', request.url);
  return {
    ...request,
    method: (method ?? request.method).toUpperCase(),
    url: address,
    headers: sent,
    body: new WholeUpload(bytes),
  };
}
