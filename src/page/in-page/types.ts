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

export type PageMessage =
  | { type: 'stirred' }
  | { type: 'clicked' }
  | { type: 'event'; name: string }
  | { type: 'leaving'; url: string }
  | { type: 'arrived' };

export type Method = (...args: unknown[]) => unknown;

/** The record of one document's unfinished work. */
export interface Ledger {
  /** Returns the way to end the task. */
  begin(task: Task): () => void;
  /** Notes that something happened, and wakes the waiting step. */
  stir(): void;
  /** Wakes the waiting step at the next `stir`. */
  arm(): void;
  send(message: PageMessage): void;
  /** Intercepts calls of a method, if the browser has it. Its name, length and native look stay. */
  wrap<Self>(
    owner: object | undefined,
    name: string,
    around: (call: Method, args: unknown[], self: Self) => unknown,
  ): void;
  /** Calls back with each new instance of a global class. */
  onConstruct<T>(name: string, created: (instance: T) => void): void;
  /** `types` are separated by spaces. Returns the way to stop. */
  listen(target: EventTarget, types: string, listener: (event: Event) => void, capture?: boolean): () => void;
  /** Keeps a task open until one of the events fires. */
  beginUntil(task: Task, target: EventTarget, types: string): void;
  /** Keeps a task open until the promise settles. Returns the promise to give to the page in its place. */
  beginWhile(task: Task, promise: unknown, fulfilled?: (value: unknown) => void): unknown;
  /** Dispatches an event as the browser would, which is not one of the page's own. */
  fire(target: EventTarget, type: string): void;
  pending(): PendingTask[];
  /** `performance.now`, whatever the page does to it. */
  now(): number;

  /** False in a sandbox without scripts, where no listener or callback is ever called. */
  runsScripts: boolean;
  activity: number;
  answered: Set<string>;
  connected: boolean;
  events: Set<string>;
  /** Whether the page has callbacks that run only when the browser next draws. */
  waitsOnDrawing: boolean;
}

/** What the preload leaves in each document for the steps. */
export interface Watcher {
  ledger: Ledger;
  /** With `drain`, first lets the work that is already queued run. */
  look(drain: boolean): Promise<PageState>;
  loaded(): Promise<void>;
  /** The control that an action has found and is about to use. */
  chosen?: Chosen;
}

export interface Chosen {
  element: HTMLElement;
  /** The control, or what a re-render has put in its place. */
  current(): HTMLElement | undefined;
  /** A control and its labels. */
  partsOf(control: HTMLElement): HTMLElement[];
  heardKeys?: boolean;
  /** Stops guarding the click, and tells whether it reached the control. */
  release?: () => boolean;
}
