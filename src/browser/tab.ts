import type { InputAction } from './input-actions';

/** The window that a scenario drives, the same over every browser protocol. It serves one scenario. */
export interface Tab {
  /** Resolves once the new document is committed, without waiting for it to load. Rejects with the browser's reason. */
  navigate(url: string): Promise<void>;
  reload(): Promise<void>;
  /** The top frame first, then all others, whatever their origin. */
  frames(): Frame[];
  /**
   * What the browser reports as begun and unfinished, for frames and workers alike, navigations included. Chromium
   * never finishes a `no-store` response that the page leaves unread.
   */
  pendingRequests(): PendingRequest[];
  /** Whether a worker, service worker or other window is alive, which could change the page unseen. */
  hasHiddenActors(): boolean;
  /** Whether a request for an image is the browser's own, for the icon in its tab strip. */
  isIconRequest(url: string): Promise<boolean>;
  /** Real mouse and keyboard input. A button or key stays down from one call to the next, until the scenario ends. */
  perform(actions: InputAction[]): Promise<void>;
  /**
   * Runs the statements in every document that starts from now on in this scenario, in frames of any origin and in
   * other windows: after the preload, and before the page's first script. The same key again replaces the script, and
   * `undefined` removes it. A document that starts during a replacement may get both, the older one first.
   */
  setDocumentScript(key: string, source: string | undefined): Promise<void>;
  click(point: Point): Promise<void>;
  type(text: string): Promise<void>;
  press(keys: string[]): Promise<void>;
  /** A PNG of the viewport. */
  screenshot(): Promise<Buffer>;
  /** Returns the way to stop listening. */
  onEvent(listener: (event: TabEvent) => void): () => void;
}

export interface Frame {
  readonly id: string;
  readonly parent?: Frame;
  /**
   * Evaluates in the page's own world, despite any content security policy, awaits the result and returns it as JSON
   * data. Rejects with `DocumentGone` when the document is replaced meanwhile, and with `ScriptError` when it throws.
   */
  evaluate(expression: string): Promise<unknown>;
  /** Like `evaluate`, but calls the source of a function in the parent frame, with this frame's element. */
  callOnElement(functionSource: string): Promise<unknown>;
}

export interface Point {
  x: number;
  y: number;
}

export interface PendingRequest {
  method: string;
  url: string;
}

export interface Dialog {
  kind: 'alert' | 'confirm' | 'prompt' | 'beforeunload';
  message: string;
  defaultText: string;
  answer(accept: boolean, text?: string): Promise<void>;
}

export type TabEvent =
  /** A frame, a document, a request or a worker came or went. */
  | { type: 'change' }
  /** The preloaded script called its `send`. */
  | { type: 'message'; frameId: string; data: string }
  | { type: 'console'; level: string; text: string }
  /** An uncaught exception or unhandled rejection. */
  | { type: 'error'; text: string }
  /** It stays open until answered. With nobody listening, the tab accepts it. */
  | { type: 'dialog'; dialog: Dialog }
  /** The page crashed, or the browser or its driver died. Every call rejects with `error` from then on. */
  | { type: 'lost'; error: Error };

export class DocumentGone extends Error {}

/** Its message is the exception as the page would print it. */
export class ScriptError extends Error {}
