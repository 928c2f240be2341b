// What each browser protocol has to provide: isolated contexts, and the windows in them.
import type { Footprint } from './browser';
import type { DownloadList } from './download-list';
import type { Tab, TabEvent } from './tab';
import type { WindowSet } from './window-set';

/** A window or a tab. The browser's protocols make no difference between them. */
export interface BrowserWindow extends Pick<
  Tab,
  'navigate' | 'reload' | 'traverseHistory' | 'frames' | 'perform' | 'screenshot'
> {
  /** The id of its top frame, which is also its WebDriver handle. */
  readonly id: string;
  /** Shows it in front of the others. */
  activate(): Promise<void>;
}

type SharedWithTab = Pick<
  Tab,
  | 'pendingRequests'
  | 'cachedRequests'
  | 'scriptsLoaded'
  | 'workers'
  | 'hasUnwatchedWorker'
  | 'setWorkerScript'
  | 'removeCookie'
  | 'isIconRequest'
  | 'setDocumentScript'
  | 'emulate'
  | 'setCookie'
  | 'cookies'
  | 'setLogin'
>;

/** Windows with cookies, storage and a cache of their own, like a private window's. It may serve many scenarios. */
export interface BrowserContext extends SharedWithTab {
  readonly windows: WindowSet<BrowserWindow>;
  readonly downloads: DownloadList;
  /** Set by the tab of the scenario that it serves. */
  report: (event: TabEvent) => void;
  /** The handles of all its windows, those that were opened just now included. */
  windowHandles(): Promise<string[]>;
  /** Opens a blank window, and returns the handle. */
  openWindow(type: 'tab' | 'window'): Promise<string>;
  /** Grants or denies an origin a permission. */
  setPermission(origin: string, descriptor: { name: string }, state: PermissionState): Promise<void>;
  /** The id of the frame whose request for a document is open at that URL, if the browser has told of one yet. */
  frameThatLoads(url: string): string | undefined;
  /** Makes the browser ask again for what it has cached. */
  dropCache(): Promise<void>;
  /** Leaves the page and undoes all that it did. False where that is not sure, and the context must be discarded. */
  wipe(footprint: () => Footprint): Promise<boolean>;
  /** Destroys the context with all its windows, workers, connections and data. */
  discard(): Promise<void>;
  /** Evaluates in the first window, with the rights that a click gives. */
  runAsUser(expression: string): Promise<void>;
  /** Makes one request to the proxy, and leaves the page as it is. */
  ping(url: string): Promise<void>;
}

export interface BrowserProtocol {
  /** Opens a context with one blank window. Without a folder for downloads, it refuses them. */
  openContext(downloadFolder: string | undefined): Promise<BrowserContext>;
}

/** Takes a context's events while no scenario listens. A dialog is accepted, since it would block its page. */
export function acceptDialogs(event: TabEvent): void {
  if (event.type === 'dialog') void event.dialog.answer(true, event.dialog.defaultText);
}
