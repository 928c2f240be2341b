// Stubs and hooks that users write as functions.
import { StubbedError } from '../errors';
import { toBytes } from '../http/content';
import { withoutHeaders } from '../http/headers';
import type { ChainHandler, ChainRequest, ChainResponse } from '../http/messages';
import { type StubRequest, toStubRequest } from '../http/request';
import { WholeUpload } from '../http/upload';
import { readablyEncoded, toFetchedResponse } from './fetched-response';
import { toHeaderMap } from './head';
import { compileResponse } from './response';
import type { RequestChanges, RequestHook, StubFunction } from './stub-types';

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
