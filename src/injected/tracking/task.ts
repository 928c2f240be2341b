/** Something that the page has begun and whose end may change it. */
export interface Task {
  kind: 'timer' | 'interval' | 'frame' | 'animation' | 'request' | 'navigation' | 'other';
  /** As a failure names it. */
  what: string;
  url?: string;
  /** What tells two tasks from one place in the code apart, such as a delay or a request's body. */
  variant?: string;
  /** For how many ms it keeps the page unsettled. After that it is only a doubt. */
  busyFor: number;
  /** It cannot act sooner than this many ms after its start. */
  delay?: number;
  /** For an animation frame, the ms for which one has followed another. */
  streak?: number;
  /** Its end cannot be seen, so it is forgotten after this many ms. */
  lifetime?: number;
}

export interface PendingTask extends Task {
  id: number;
  /** In ms. */
  age: number;
  /** The stack that began it. */
  origin: string;
}

export interface PageState {
  /** Differs from one document to the next. */
  document: number;
  url: string;
  loaded: boolean;
  /** Grows with everything that happens in the document. */
  activity: number;
  tasks: PendingTask[];
  /** Requests that the page has its answer to, though the browser may wait for ever for it to read the body. */
  answered: string[];
  /** Whether it has opened a socket or read a stream, over which more can arrive with no new request. */
  connected: boolean;
}
