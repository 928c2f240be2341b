/**
 * Why an open request does not keep the page unsettled. `held`, `silent` (never answered) and `scripted` (a stubbed
 * socket or event stream) stay quiet until a step says otherwise; `streaming` may deliver more at any moment.
 */
export type Parked = 'held' | 'silent' | 'scripted' | 'streaming';

export interface OpenRequest {
  method: string;
  url: string;
  parked?: Parked;
}

/** What the proxy knows of the page's unfinished business. */
export interface NetworkActivity {
  open(): OpenRequest[];
  /** Grows with every request, answer, chunk and socket message, so equal readings mean that nothing happened between. */
  readonly revision: number;
  /** Calls back whenever `revision` grows. Returns the way to stop. */
  onChange(listener: () => void): () => void;
}
