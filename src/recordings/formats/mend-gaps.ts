// Mends what a browser's cache and aborted requests leave behind in another tool's HAR.

import { type Entry, isSafeMethod } from '../entry';
import { groupBy } from '../../util/collections';

/** An entry of another tool's HAR, before it has been compared with the others. */
export interface Draft {
  entry: Entry;
  startedAt: number;
  /** What the file lacks of it. */
  gap?: 'answer' | 'body';
}

/**
 * Puts entries in the order of their requests, and mends what a browser's cache and aborted requests leave behind,
 * as far as the same file shows what the page really got.
 */
export function mendGaps(drafts: Draft[]): Entry[] {
  if (drafts.every(({ startedAt }) => !Number.isNaN(startedAt))) drafts.sort((a, b) => a.startedAt - b.startedAt);
  const writes = new Map<string, number>();
  const writesBefore = new Map<Draft, number>();
  for (const draft of drafts) {
    const { method, url } = draft.entry.request;
    const host = url.split('/', 3)[2] ?? '';
    writesBefore.set(draft, writes.get(host) ?? 0);
    if (!isSafeMethod(method)) writes.set(host, (writes.get(host) ?? 0) + 1);
    // With a body, a 304 shows what the page got from the cache.
    if (draft.entry.response.status === 304 && !draft.entry.problem) {
      draft.entry.response = { ...draft.entry.response, status: 200, statusText: 'OK' };
    }
  }

  const dropped = new Set<Draft>();
  const sameRequest = ({ entry: { request } }: Draft) =>
    `${request.method} ${request.url} ${request.body.toString('latin1')}`;
  for (const group of groupBy(drafts, sameRequest).values()) {
    const isAnswered = group.some(({ gap }) => gap !== 'answer');
    const whole = group.filter(({ entry }) => !entry.problem && entry.response.status === 200);
    let earlier: Draft | undefined;
    for (const draft of group) {
      const { request, response } = draft.entry;
      if (!draft.entry.problem && response.status === 200) earlier = draft;
      if (draft.gap === 'answer' && isAnswered) dropped.add(draft);
      const twin = earlier ?? whole[0];
      if (draft.gap !== 'body' || !twin || request.method !== 'GET' || ![200, 304].includes(response.status)) continue;
      const [tag, twinTag] = [response.headers.etag, twin.entry.response.headers.etag];
      const isSame = tag && twinTag ? tag === twinTag : writesBefore.get(draft) === writesBefore.get(twin);
      if (isSame || (response.status === 304 && earlier)) draft.entry = { request, response: twin.entry.response };
    }
  }
  return drafts.filter((draft) => !dropped.has(draft)).map(({ entry }) => entry);
}
