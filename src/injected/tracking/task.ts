// What a document or a worker tells a waiting step about itself.

/** Something that the page has begun and whose end may change it. */
export interface Task {
  /**
   * `frame` is a callback for the next drawing or idle moment; `animation` is one of CSS or of `animate()`; `message` is
   * on its way to another thread; `reply` is what a server may send back over a socket.
   */
  kind: 'timer' | 'interval' | 'frame' | 'animation' | 'request' | 'navigation' | 'message' | 'reply' | 'other';
  /** As a failure names it. */
  what: string;
  url?: string;
  method?: string;
  /** What tells two tasks from one place in the code apart, such as a delay or a request's body. */
  variant?: string;
  /** For how many ms from its start it keeps the page unsettled. After that it only may change the page. */
  busyFor: number;
  /** For an animation frame, the ms for which one has followed another. */
  streak?: number;
  /** For a frame, whether it is an idle callback. */
  isIdle?: boolean;
  /** For a message: the real date of its sending, its worker's address if known, and whether it starts that worker. */
  sent?: { at: number; to?: string; isStart?: boolean };
  /** For a reply, the address of its socket. */
  socket?: string;
  /** Its end cannot be seen, so it is forgotten after this many ms. */
  lifetime?: number;
}

export interface PendingTask extends Task {
  id: number;
  /** In ms. */
  age: number;
  /** The stack that began it. */
  origin: string;
  /** For a timer or an interval, its delay in ms. */
  delay?: number;
  /** For a timer, an interval or an animation that ends: the ms of page time until it next acts. */
  dueIn?: number;
  /** For a timer: whether it, or one as long, has fired before, with no request since. */
  isTick?: boolean;
  /** For a timer that will repeat a failed request. */
  retry?: Retry;
  /** For an animation: whether it moves or fades something that holds controls, such as a dialog. */
  holdsControls?: boolean;
}

export interface Retry {
  url: string;
  /** How often the request has failed in a row. */
  failures: number;
  /** Whether this timer is longer than the one before it. */
  backsOff: boolean;
}

/** How a document's clock differs from the real one. Every document of a scenario gets the same. */
export interface ClockSetting {
  /** The ms that the clock has jumped in the whole scenario. */
  skipped: number;
  /** The real date at which it was stopped, while it is. */
  stoppedAt?: number;
  /** What steps have added to the date, besides `skipped`. */
  dateOffset: number;
  /** Grows when a step sets the date, which a running document must then take over. */
  dateVersion: number;
}

/** How far a document may jump from timer to timer by itself, and how far apart those timers may be. Both in ms. */
export interface TimerRun {
  length: number;
  gap: number;
}

export interface PageState {
  /** The real date at which the document or worker began, which tells it from any other. */
  document: number;
  url: string;
  loaded: boolean;
  /** The browser shows it in place of a document that did not load. */
  isErrorPage: boolean;
  /** Grows with everything that happens in the document. */
  activity: number;
  tasks: PendingTask[];
  /** The real date at which it last got a message from another thread. */
  heardAt: number;
  /** The ms of page time until the next timer or animation acts, if any will. */
  nextDueIn?: number;
  clock: ClockSetting;
  /** Requests that the page has its answer to, though the browser may wait for ever for it to read the body. */
  answered: string[];
  /** The addresses, without their query, that its scripts have requested most recently. */
  called: string[];
  /** The sockets over which a development server announces changed files. */
  reloadSockets: string[];
  /** Whether it has opened another socket or read a stream, over which more can arrive with no new request. */
  connected: boolean;
}
