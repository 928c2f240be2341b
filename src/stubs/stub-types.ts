// The types with which users describe stubs.
import type { Content } from '../http/content';
import type { HeaderMap } from '../http/messages';
import type { StubRequest } from '../http/request';
import type { Row } from '../matching/target';

export type HeadersInput = Record<string, string | number | string[] | undefined>;

export interface StubResponse {
  /** 200 unless given, and 302 for a redirect. */
  status?: number;
  statusText?: string;
  /** A list repeats the header. */
  headers?: HeadersInput;
  text?: string;
  json?: unknown;
  /** Sent as it is. */
  body?: string | Uint8Array | AsyncIterable<string | Uint8Array>;
  /** A file in the folder of fixtures. */
  fixture?: string;
  /** Changes to the status, the headers or the JSON, as in `passThrough`. */
  changes?: ResponseChanges | Row[];
  /** Sent one by one, each `after` so many ms since the one before. */
  chunks?: { after?: number; chunk: string | Uint8Array }[];
  /** Wraps the body in a call of a fixed `callback`, or of the one that the request names in a `parameter`. */
  jsonp?: boolean | { callback?: string; parameter?: string };
  /** Where to send the client. */
  redirect?: string;
}

/**
 * What `next` gives: read whole and decompressed. An event stream, or a body over the buffering limit, can be passed
 * on with other headers or another status, but not read.
 */
export interface FetchedResponse extends Content {
  status: number;
  headers: HeaderMap;
}

export interface RequestChanges {
  method?: string;
  url?: string;
  headers?: HeadersInput;
  body?: string | Uint8Array;
  text?: string;
  json?: unknown;
}

/** `next` asks the older stubs, then the recordings, then the network, whatever the option `unstubbed` says. */
export type StubFunction = (
  request: StubRequest,
  next: (request?: RequestChanges) => Promise<FetchedResponse>,
) => StubResponse | Promise<StubResponse>;

/** Changes the request in place, or returns the changes. */
export type RequestHook = (request: StubRequest) => RequestChanges | void | Promise<RequestChanges | void>;

/** The rows of `passes through with changes:`, such as `{ status: 500, 'json user.name': 'Ada' }`. */
export type ResponseChanges = Record<string, unknown>;
