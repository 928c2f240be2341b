import type { HeaderMap } from '../http/messages';

export interface RecordedRequest {
  method: string;
  url: string;
  headers: HeaderMap;
  body: Buffer;
}

export interface RecordedResponse {
  /** 0 when no answer came. */
  status: number;
  statusText: string;
  headers: HeaderMap;
  /** Never compressed. */
  body: Buffer;
}

/** One request and its answer, whichever tool saved them. */
export interface Entry {
  request: RecordedRequest;
  response: RecordedResponse;
  /** Why it cannot be replayed, as a clause. */
  problem?: string;
  /** The answer was still open when the scenario ended, and so it stays open on replay. */
  unfinished?: boolean;
  /** Parts of the request that the saving tool left out or did not compare. */
  unknown?: ('port' | 'query' | 'body' | 'upload' | 'callback')[];
  /** The scenarios that recorded it into a shared recording. */
  scenarios?: string[];
  /** Tells apart requests that differ only in a token of the page's own. */
  fingerprint?: string;
  /** A note for people. */
  comment?: string;
}

/** What a file or folder holds. */
export interface Archive {
  entries: Entry[];
  /** Whether this library wrote it. */
  own: boolean;
}

export function isSafeMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

export function sizeOf({ request, response }: Entry): number {
  return request.body.length + response.body.length;
}
