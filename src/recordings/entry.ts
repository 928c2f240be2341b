// A recorded request with its answer, as every part of this folder knows it.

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

/** A value in a recorded request for which the page sends another one in every run. */
export interface MadeUpValue {
  /** As it was recorded. */
  value: string;
  /** `sign-in` is OAuth's `state`, `nonce` or PKCE challenge. `secret` is the placeholder of a secret number. */
  kind: 'random' | 'sign-in' | 'time' | 'secret';
  /** Several requests refer to it, so it must stay the same throughout the scenario. */
  isKept?: boolean;
  /** A later request sends the PKCE verifier of which this is the digest. */
  isChallenge?: boolean;
  /** For a time, how many seconds it lies after the page's clock. */
  offset?: number;
  /** For a time, what a step had set the page's clock to. */
  clock?: string;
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
  /** The values in its request that the page made up. */
  madeUp?: MadeUpValue[];
  /** A note for people. */
  comment?: string;
}

/** What a file or folder holds. */
export interface Archive {
  entries: Entry[];
  /** Whether this library wrote it. */
  own: boolean;
}

/** Whether a request with this method only reads. */
export function isSafeMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

/** The bytes of an entry's two bodies. */
export function sizeOf({ request, response }: Entry): number {
  return request.body.length + response.body.length;
}
