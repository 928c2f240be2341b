// The options under `recordings`.

import * as v from 'valibot';
import type { Content } from '../http/content';
import type { HeaderMap } from '../http/messages';
import type { StubRequest } from '../http/request';

export interface ReplayedResponse extends Content {
  status: number;
  headers: HeaderMap;
}

/** Changes a replayed response in place, or returns the parts that replace its own. */
export type AfterReplay = (
  response: ReplayedResponse,
  request: StubRequest,
) => Partial<ReplayedResponse> | void | Promise<Partial<ReplayedResponse> | void>;

const texts = v.array(v.string());

export const recordingsSchema = v.strictObject({
  dir: v.optional(v.string(), 'recordings'),
  mode: v.optional(v.picklist(['once', 'none', 'missing', 'all'])),
  storage: v.optional(v.picklist(['disk', 'memory', 'off']), 'disk'),
  include: v.optional(texts, []),
  ignoreParams: v.optional(texts, []),
  exactParams: v.optional(texts, []),
  ignoreQuery: v.optional(texts, []),
  matchQuery: v.optional(texts),
  matchBody: v.optional(texts),
  ignorePort: v.optional(v.boolean(), false),
  merge: v.optional(texts, []),
  redact: v.optional(texts, []),
  requestHeaders: v.optional(v.boolean(), false),
  unsuccessful: v.optional(v.picklist(['record', 'warn', 'skip', 'fail']), 'record'),
  delay: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(2 ** 31 - 1)), 0),
  afterReplay: v.optional(v.custom<AfterReplay>((value) => typeof value === 'function', 'a function')),
});

export type RecordingSettings = v.InferOutput<typeof recordingsSchema>;
export type Mode = NonNullable<RecordingSettings['mode']>;
