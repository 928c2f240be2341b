// What the proxy tells the waiting loop about the page's requests.
import type { HeaderMap } from './messages';

/**
 * Why an open request does not keep the page unsettled. `held`, `silent` (never answered) and `scripted` (a stubbed
 * socket or event stream) stay quiet until a step says otherwise. `streaming` may deliver more at any moment, and a
 * `long poll` may be answered at any moment.
 */
export type Parked = 'held' | 'silent' | 'scripted' | 'streaming' | 'long poll';

/** Whether a request has no answer, and gets none unless a step releases it. */
export function isHeldOrSilent({ parked }: { parked?: Parked }): boolean {
  return parked === 'held' || parked === 'silent';
}

export interface OpenRequest {
  method: string;
  url: string;
  parked?: Parked;
  /** It has been sent on to a real server. */
  isLive: boolean;
  /** It is waiting out an `is delayed by`. */
  isDelayed: boolean;
  /** It is for the document of a window or a frame. */
  isDocument?: boolean;
}

/** What the proxy knows of the page's unfinished business. */
export interface NetworkActivity {
  open(): OpenRequest[];
  /** Whether the scenario's latest request for this URL, with any query, went to a real server. */
  wasLive(url: string): boolean;
  /** Grows with every request, answer, chunk and socket message, so equal readings mean that nothing happened between. */
  readonly revision: number;
  /** Calls back whenever `revision` grows. Returns the way to stop. */
  onChange(listener: () => void): () => void;
  /** Calls back with the head of each answer that the browser is given. Returns the way to stop. */
  onAnswer(listener: (answer: { url: URL; responseHeaders?: HeaderMap }) => void): () => void;
  /** Sends no request to a real server before that `performance.now()`. */
  holdLiveRequests(until: number): void;
}

/** The browser's cache, as far as the page's clock needs it. */
export interface AgingCache {
  /** Takes the ms that the clock has jumped in all, and makes stale what they have made stale. */
  age(skipped: number): void;
  /** The ms until the next answer is stale. */
  staleIn(): number;
}
