// Makes the answer to a request from the entry that it matched.

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { StubbedError } from '../../errors';
import { NO_BYTES } from '../../http/body';
import { isCallbackName } from '../../http/callback-name';
import { toBytes, withContent } from '../../http/content';
import { headerText } from '../../http/headers';
import type { ChainRequest, ChainResponse } from '../../http/messages';
import { toStubRequest } from '../../http/request';
import { stepString, truncate } from '../../text/quote';
import type { Entry, RecordedResponse } from '../entry';
import { callbackOf, renameCallback } from '../content/jsonp-calls';
import type { AfterReplay, RecordingSettings } from '../recording-options';
import type { RunValues } from './run-values';

/** The answer of an entry, fitted to the request at hand. */
export async function replay(
  entry: Entry,
  request: ChainRequest,
  values: RunValues,
  { delay, afterReplay }: RecordingSettings,
): Promise<ChainResponse> {
  const { exchange } = request;
  // Before the delay, in which a later request may send other values.
  let response = values.restore(entry.response);
  if (delay > 0) await sleep(delay, undefined, { signal: exchange.signal });
  if (entry.response.status === 0) return stayOpen(request, 'silent');

  response.body = withCallback(entry, response.body, request.url);
  const origin = headerText(request.headers, 'origin');
  const allowed = headerText(response.headers, 'access-control-allow-origin');
  // The page was on another port or host when this was recorded.
  if (origin && allowed && allowed !== '*') response.headers['access-control-allow-origin'] = origin;
  if (afterReplay) response = await changed(response, request, afterReplay);
  if (!entry.unfinished) return afterReplay ? response : revalidated(response, request);

  const { body } = response;
  const stream = async function* () {
    yield body;
    await stayOpen(request, 'scripted');
  };
  return { ...response, body: stream() };
}

/** Answers a conditional request as the service would have. */
export function revalidated(response: ChainResponse, { method, headers }: ChainRequest): ChainResponse {
  const tag = headerText(response.headers, 'etag');
  const isFresh = method === 'GET' && response.status === 200 && tag && tag === headerText(headers, 'if-none-match');
  return isFresh && Buffer.isBuffer(response.body)
    ? { status: 304, headers: response.headers, body: NO_BYTES }
    : response;
}

async function stayOpen({ method, url, exchange }: ChainRequest, reason: 'silent' | 'scripted'): Promise<never> {
  exchange.park(reason);
  exchange.suspicion = `The answer to ${method} ${url.origin}${url.pathname} was still open when its recording ended, so it stays open.`;
  if (!exchange.signal.aborted) await once(exchange.signal, 'abort');
  throw exchange.signal.reason;
}

function withCallback(entry: Entry, body: Buffer, url: URL): Buffer {
  const callback = callbackOf(entry);
  const name = callback?.name === undefined ? null : url.searchParams.get(callback.parameter);
  if (name === null) return body;
  if (isCallbackName(name)) return renameCallback(body, name);
  throw new StubbedError(
    `The JSONP callback ${stepString(truncate(name, 80))} of ${url.origin}${url.pathname} is not an identifier.`,
    'The recorded answer was not sent, since the page would run that text as code.',
  );
}

async function changed(
  recorded: RecordedResponse,
  request: ChainRequest,
  change: AfterReplay,
): Promise<RecordedResponse> {
  // A copy, since other scenarios replay the same bytes.
  const copy = Buffer.from(recorded.body);
  const shown = withContent({ status: recorded.status, headers: recorded.headers }, () => copy);
  const returned = await change(
    shown,
    toStubRequest(request.method, request.url, request.headers, () => request.body.bytes),
  );
  const result: Partial<typeof shown> = { ...shown, ...returned };
  const { status, headers, body, text } = result;
  const json: unknown = result.json;
  if (!status || !Number.isInteger(status) || status < 200 || status > 999) {
    throw new StubbedError(`recordings.afterReplay gave the status ${status}.`, 'Give one from 200 to 999.');
  }
  return {
    status,
    statusText: status === recorded.status ? recorded.statusText : '',
    headers: Object.fromEntries(Object.entries(headers ?? {}).map(([name, value]) => [name.toLowerCase(), value])),
    body: toBytes(json === undefined ? (text ?? body ?? '') : JSON.stringify(json)),
  };
}
