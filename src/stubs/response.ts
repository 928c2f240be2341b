// Turns the response that a user describes into the function that gives it.
import { setTimeout as sleep } from 'node:timers/promises';
import { StubbedError } from '../errors';
import { type FixtureFile, readFixture, wholeContent } from '../fixtures/file';
import { locateFixture } from '../fixtures/find-fixture';
import { NO_BYTES } from '../http/body';
import { toBytes } from '../http/content';
import { accepts } from '../http/headers';
import type { ChainRequest, ChainResponse, Exchange } from '../http/messages';
import { toRows } from '../matching/target';
import { isRecord } from '../text/json';
import { didYouMean } from '../text/nearest';
import { stepString } from '../text/quote';
import { parseChanges, withChangedHead, withChangedJson } from './changes';
import { checkDuration, checkStatus, headText, toHeaderMap } from './head';
import { jsonpResponder } from './jsonp';
import { serveContent } from './serve-content';
import type { StubResponse } from './stub-types';

export type Responder = (request: ChainRequest) => ChainResponse;

const BODIES = ['fixture', 'json', 'text', 'chunks'] as const;
const FIELDS = [...BODIES, 'body', 'status', 'statusText', 'headers', 'jsonp', 'redirect', 'changes'];
const EVENT_STREAM = 'text/event-stream';
const PLAIN_TEXT = 'text/plain; charset=utf-8';

/** Checks a response and reads its fixture now, so that a mistake fails where it was written. */
export function compileResponse(given: StubResponse, fixtures: string): Responder {
  const spec = checkFields(given);
  const status = checkStatus(spec.status ?? (spec.redirect === undefined ? 200 : 302));
  const statusText = spec.statusText && headText(spec.statusText, 'The status text');
  const headers = toHeaderMap(spec.headers);
  if (spec.redirect !== undefined) {
    headers.location = headText(spec.redirect.toWellFormed().replace(/[^\0-\x7f]+/g, encodeURI), 'The redirect');
  }
  const head = { status, statusText, headers };
  const changes = parseChanges(toRows(spec.changes ?? []), { isSentOn: false });

  const stream = streamOf(spec);
  if (stream) {
    if (spec.changes) throw new StubbedError('A streamed response cannot have "changes".', 'Write them into it.');
    // Or the browser would hold the first chunks back to guess their type.
    if (spec.chunks) headers['x-content-type-options'] ??= 'nosniff';
    delete headers['content-length'];
    return ({ exchange, headers: asked }) => {
      const type = accepts(asked, EVENT_STREAM) ? EVENT_STREAM : PLAIN_TEXT;
      return { ...head, headers: { ...(spec.chunks && { 'content-type': type }), ...headers }, body: stream(exchange) };
    };
  }

  const asIs = headers['content-type'] !== undefined;
  const { content: unchanged, contentType, contentEncoding, flaw } = contentOf(spec, fixtures, asIs);
  const whole = (held: FixtureFile['content']) => wholeContent(held, spec.fixture ?? '');
  const source = spec.fixture === undefined ? 'The body' : `The fixture ${stepString(spec.fixture)}`;
  const content = changes.json.length > 0 ? withChangedJson(whole(unchanged), changes, source) : unchanged;
  if (spec.jsonp) return jsonpResponder(withChangedHead(head, changes), whole(content), spec.jsonp);
  if (contentType) headers['content-type'] ??= contentType;
  if (contentEncoding) headers['content-encoding'] ??= contentEncoding;
  if (spec.fixture !== undefined) headers['accept-ranges'] ??= 'bytes';
  const changedHead = withChangedHead(head, changes);
  return (request) => {
    request.exchange.suspicion ??= flaw;
    return serveContent(request, changedHead, content);
  };
}

function checkFields(given: unknown): StubResponse {
  if (!isRecord(given)) {
    throw new StubbedError(
      `A stub's response is ${String(given)}, not an object.`,
      'Give or return one such as { status: 200, json: [] }, or the result of next().',
    );
  }
  // Spreading drops the views `text` and `json` of a fetched response, and keeps its `body`.
  const spec: StubResponse = { ...given };
  const unknown = Object.keys(spec).find((field) => !FIELDS.includes(field));
  if (unknown) {
    throw new StubbedError(
      `A response has no field "${unknown}".`,
      didYouMean(unknown, FIELDS),
      `It has: ${FIELDS.join(', ')}.`,
    );
  }
  const bodies = BODIES.filter((field) => spec[field] !== undefined);
  if (bodies.length > 1) throw new StubbedError(`A response has one body, not ${bodies.join(' and ')}.`, 'Keep one.');
  return bodies.length === 0 ? spec : { ...spec, body: undefined };
}

function contentOf(
  { fixture, json, text, body }: StubResponse,
  fixtures: string,
  asIs: boolean,
): Pick<FixtureFile, 'content'> & Partial<FixtureFile> {
  if (fixture !== undefined) return readFixture(locateFixture(fixtures, fixture), fixture, asIs);
  if (json !== undefined) return { content: toBytes(JSON.stringify(json)), contentType: 'application/json' };
  if (text !== undefined) return { content: toBytes(text), contentType: PLAIN_TEXT };
  return { content: toBytes(body ?? NO_BYTES) };
}

function streamOf({ chunks, body }: StubResponse): ((exchange: Exchange) => AsyncIterable<Buffer>) | undefined {
  if (chunks) {
    const timed = chunks.map(({ after = 0, chunk }) => ({
      after: checkDuration(after, 'A chunk\'s "after"'),
      bytes: toBytes(chunk),
    }));
    return async function* (exchange) {
      exchange.park('streaming');
      for (const { after, bytes } of timed) {
        if (after > 0) await sleep(after, undefined, { signal: exchange.signal });
        yield bytes;
      }
    };
  }
  if (typeof body !== 'object' || body === null || !(Symbol.asyncIterator in body)) return undefined;
  return async function* () {
    for await (const chunk of body) yield toBytes(chunk);
  };
}

/** The last one repeats. */
export function inOrder(responders: Responder[]): Responder {
  const waiting = [...responders];
  const last = waiting.pop();
  if (!last) throw new StubbedError('A sequence of responses is empty.', 'Give it at least one row.');
  return (request) => (waiting.shift() ?? last)(request);
}
