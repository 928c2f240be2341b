// Copies the answer to a live request as it passes through to the page.

import { StubbedError } from '../../errors';
import { decompress, gather, NO_BYTES, readableEncodings } from '../../http/body';
import { headerText, withoutHeaders } from '../../http/headers';
import type { ChainRequest, ChainResponse, Next } from '../../http/messages';
import { boundaryOf } from '../../http/multipart';
import { limits, megabytes } from '../../limits';
import type { Entry, RecordedRequest } from '../entry';
import { lastingHeaders } from '../content/response-headers';
import type { SizeBudget } from './size-budget';

const BOUNDARY = '----RecordedBoundary7MA4YWxkTrZu0gW';

/** A request that is sent on, and as much of its answer as has come. */
export class Capture {
  /** Set when the service could not be reached, or its answer is not wanted. */
  discarded = false;
  #size = 0;
  #head?: Omit<ChainResponse, 'body'>;
  #chunks: Buffer[] = [];
  #isComplete = false;
  readonly #sentAt = Date.now();
  readonly #budget: SizeBudget;

  constructor(
    readonly request: RecordedRequest,
    budget: SizeBudget,
  ) {
    this.#budget = budget;
    budget.spend(request.body.length);
  }

  /** Sends the request on, and gives the answer, which is copied as it is read. */
  async send(request: ChainRequest, next: Next): Promise<ChainResponse> {
    const { exchange } = request;
    // A 304 would leave the recording without the body.
    const headers = withoutHeaders(
      request.headers,
      request.method === 'GET' ? ['if-none-match', 'if-modified-since'] : [],
    );
    headers['accept-encoding'] = readableEncodings(headerText(headers, 'accept-encoding') ?? '');
    try {
      const response = await next({ ...request, headers, sendOn: true });
      const body = isWholeEarly(request.method, response) ? await gather(response.body) : response.body;
      this.#head = { ...response, headers: { ...response.headers } };
      if (!Buffer.isBuffer(body)) return { ...response, body: this.#copying(body, exchange.signal) };
      this.#keep(body);
      this.#isComplete = true;
      return { ...response, body };
    } catch (error) {
      this.discarded = !exchange.signal.aborted;
      throw error;
    }
  }

  /** The request with what has come of its answer, decompressed. */
  async toEntry(): Promise<Entry> {
    const request = withFixedBoundary(this.request);
    const source = `The answer to ${request.method} ${request.url.replace(/\?.*/s, '')}`;
    if (this.#size > limits.bufferedBody) {
      throw new StubbedError(
        `${source} is over the limit of ${megabytes(limits.bufferedBody)} for a recorded body.`,
        'Stub it with a fixture, which keeps it out of the recording.',
      );
    }
    if (!this.#head) {
      return { request, response: { status: 0, statusText: '', headers: {}, body: NO_BYTES }, unfinished: true };
    }
    const { status, statusText = '', headers } = this.#head;
    const encoding = headerText(headers, 'content-encoding');
    const body = await decompress(Buffer.concat(this.#chunks.splice(0)), encoding, source, {
      isPartial: !this.#isComplete,
    });
    const response = { status, statusText, headers: lastingHeaders(request.method, headers, this.#sentAt), body };
    return this.#isComplete ? { request, response } : { request, response, unfinished: true };
  }

  async *#copying(body: AsyncIterable<Buffer>, signal: AbortSignal): AsyncIterable<Buffer> {
    try {
      for await (const chunk of body) {
        this.#keep(chunk);
        yield chunk;
      }
      this.#isComplete = !signal.aborted;
    } catch (error) {
      this.discarded ||= !signal.aborted;
      throw error;
    }
  }

  #keep(chunk: Buffer): void {
    this.#size += chunk.length;
    // A body over its own limit fails with a message of its own.
    if (this.#size <= limits.bufferedBody) this.#budget.spend(chunk.length);
    if (this.#size > limits.bufferedBody || this.#budget.isSpent) this.#chunks = [];
    else this.#chunks.push(chunk);
  }
}

/** Whether a page can have all that it wants of an answer before the stream ends, so that its scenario may end first. */
function isWholeEarly(method: string, { status, headers }: ChainResponse): boolean {
  const isBodyUnread = method === 'HEAD' || status === 204 || status === 205 || (status >= 300 && status < 400);
  return isBodyUnread || (headers['content-length'] ?? headers.etag) !== undefined;
}

/** Browsers choose a new boundary for every request. */
function withFixedBoundary(request: RecordedRequest): RecordedRequest {
  const boundary = boundaryOf(request.headers);
  if (boundary === undefined || request.body.includes(BOUNDARY)) return request;
  const type = (headerText(request.headers, 'content-type') ?? '').replace(/(boundary="?)[^";]+/i, `$1${BOUNDARY}`);
  const body = request.body.toString('latin1').replaceAll(`--${boundary}`, `--${BOUNDARY}`);
  return { ...request, headers: { ...request.headers, 'content-type': type }, body: Buffer.from(body, 'latin1') };
}
