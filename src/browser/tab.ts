// What a scenario can do with the browser, the same over every protocol.
import type { Download } from './download-list';
import type { InputAction } from './input-actions';

/**
 * One scenario's windows. Navigation, `frames`, input and screenshots go to the current window, and everything else
 * holds for all of them. Whatever is set here is gone for the next scenario.
 */
export interface Tab {
  /** Resolves once the new document is committed, without waiting for it to load. Rejects with the browser's reason. */
  navigate(url: string): Promise<void>;
  /** Like `navigate`, for the document that is there. */
  reload(): Promise<void>;
  /** Starts to go back (-1) or forward (1), and does not wait for the arrival. False if there is nowhere to go. */
  traverseHistory(delta: number): Promise<boolean>;
  /** The top frame first, then all others, whatever their origin. */
  frames(): Frame[];
  /** The frames of every window but the current one. Each window's top frame, which has no parent, leads its others. */
  framesOfOtherWindows(): Frame[];
  /** Every window that the scenario has had, in the order of their opening. */
  windows(): WindowInfo[];
  /** Makes an open window the current one. When it closes, its opener becomes the current one. */
  switchToWindow(id: string): Promise<void>;
  /**
   * What the browser reports as begun and unfinished, for frames and workers alike, navigations included. Chromium
   * never finishes a `no-store` response that the page leaves unread.
   */
  pendingRequests(): PendingRequest[];
  /** The requests that the browser has answered from its cache, so that the proxy never saw them. */
  cachedRequests(): PendingRequest[];
  /** Makes the browser ask again for what it has cached. Every later call waits for that, so the caller need not. */
  dropCache(): void;
  /** How many requests for a document's scripts have ended. */
  scriptsLoaded(): number;
  /** The workers of any kind that are alive, and that the preload for workers has run in. */
  workers(): Realm[];
  /** Whether a worker is alive that this protocol cannot reach. */
  hasUnwatchedWorker(): boolean;
  /** Whether a request for an image is the browser's own, for the icon in its tab strip. */
  isIconRequest(url: string): Promise<boolean>;
  /** Whether an open request for a document is an inner frame's. Over plain HTTP the request itself does not tell. */
  isFrameRequest(url: string): Promise<boolean>;
  /** Real mouse and keyboard input. A button or key stays down from one call to the next. */
  perform(actions: InputAction[]): Promise<void>;
  /**
   * Runs the statements in every document that starts from now on, in frames of any origin and in other windows: after
   * the preload, and before the page's first script. The same key again replaces the script, and `undefined` removes
   * it. A document that starts during a replacement may get both, the older one first.
   */
  setDocumentScript(key: string, source: string | undefined): Promise<void>;
  /** Runs the statements in each of the `workers` that starts from now on, between the preload and its own script. */
  setWorkerScript(source: string): void;
  /** Changes the settings that are given, and leaves the others. Rejects with the browser's reason. */
  emulate(changes: Emulation): Promise<void>;
  /** Sets a cookie for all paths of the origin's host. Over HTTPS it is sent from other sites too. */
  setCookie(origin: string, cookie: Cookie): Promise<void>;
  /** Removes the cookie if it still has that value. A domain that starts with a dot takes in its subdomains. */
  removeCookie(cookie: StoredCookie): Promise<void>;
  /** The cookies that belong to a URL, those that scripts cannot read included. */
  cookies(url: string): Promise<Cookie[]>;
  /** Answers the origin's HTTP authentication. Any other login prompt is cancelled, and so is one that comes back. */
  setLogin(origin: string, login: Login): Promise<void>;
  /** In the order in which they began. `undefined` where the browser's files are out of reach, as on a Grid. */
  downloads(): Download[] | undefined;
  /** A PNG of the viewport. */
  screenshot(): Promise<Buffer>;
  /** Returns the way to stop listening. */
  onEvent(listener: (event: TabEvent) => void): () => void;
}

/** A frame or a worker. */
export interface Realm {
  readonly id: string;
  /**
   * Evaluates in the page's own world, despite any content security policy, awaits the result and returns it as JSON
   * data. Rejects with `DocumentGone` when the document is replaced meanwhile, and with `ScriptError` when it throws.
   */
  evaluate(expression: string): Promise<unknown>;
}

export interface Frame extends Realm {
  readonly parent?: Frame;
  /** That of its current document. */
  readonly origin?: string;
  /** Like `evaluate`, but calls the source of a function in the parent frame, with this frame's element. */
  callOnElement(functionSource: string): Promise<unknown>;
  /**
   * Finds the closed shadow roots of the elements in the array that an expression gives, and calls the source of a
   * function with them. False, with no call, if they have none.
   */
  callWithClosedRoots(expression: string, functionSource: string): Promise<boolean>;
}

export interface WindowInfo {
  /** The id of its top frame, which is also its WebDriver handle. */
  id: string;
  isOpen: boolean;
  isCurrent: boolean;
}

export interface Point {
  x: number;
  y: number;
}

export interface PendingRequest {
  method: string;
  url: string;
  /** It is for a script of a document. */
  isScript?: boolean;
}

/** What the browser pretends about its device and its user. */
export interface Emulation {
  viewport?: { width: number; height: number };
  /** Such as `de-DE`. It sets `navigator.language`, `Accept-Language` and the default of `Intl`. */
  language?: string;
  timeZone?: string;
  colorScheme?: 'light' | 'dark';
  /** Pages are allowed to read it. */
  position?: { latitude: number; longitude: number };
  offline?: boolean;
}

export interface Cookie {
  name: string;
  value: string;
}

export interface StoredCookie extends Cookie {
  domain: string;
  path: string;
}

export interface Login {
  username: string;
  password: string;
}

export interface Dialog {
  kind: 'alert' | 'confirm' | 'prompt' | 'beforeunload';
  message: string;
  defaultText: string;
  answer(accept: boolean, text?: string): Promise<void>;
}

export type TabEvent =
  /** A window, a frame, a document, a request, a download or a worker came or went. */
  | { type: 'change' }
  /** The preloaded script called its `send`. `frameId` may also be a worker's. */
  | { type: 'message'; frameId: string; data: string; inCurrentWindow: boolean }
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
