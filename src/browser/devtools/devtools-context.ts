// A browser context over DevTools, and the rules for when a wipe is enough to reset it.
import path from 'node:path';
import type { Protocol } from 'devtools-protocol';
import { ignore } from '../../errors';
import { Conditions } from '../../util/conditions';
import { succeedsWithin } from '../../util/time-outs';
import type { Footprint } from '../browser';
import { acceptDialogs, type BrowserContext } from '../context';
import { DownloadList } from '../download-list';
import { pageCrashed, windowClosed } from '../lost-errors';
import type { Cookie, Emulation, Login, PendingRequest, Realm, StoredCookie } from '../tab';
import { WindowSet } from '../window-set';
import type { TargetKind } from './devtools-emulation';
import { readCookies, removeCookie, writeCookie } from './devtools-cookies';
import { forwardEvents } from './devtools-events';
import { DevToolsRequests } from './devtools-requests';
import { whenActive, type DevToolsSession } from './devtools-session';
import { DevToolsTargets } from './devtools-targets';
import { DevToolsWindow } from './devtools-window';
import { BINDING } from './new-document-script';
import {
  clearData,
  clearName,
  clearWebStorage,
  fitViewport,
  leavesLastingTraces,
  resumePage,
  setStopped,
  windowBounds,
} from './wipe';

/** How long a page gets to stop and be left. Past that, its context is destroyed. */
const LEAVING_MS = 2000;
/** How long the last requests of a stopped page get to be answered. */
const LAST_REQUESTS_MS = 50;
/** A page's process grows with each document that it has shown, so it is replaced now and then. */
const MOST_WIPES = 60;

export interface ContextSetup {
  /** The connection to the browser itself. */
  root: DevToolsSession;
  browserContextId: string;
  preload: string;
  workerPreload?: () => string;
  /** False for the headless shell, which has no tab strip and no login prompt. */
  hasInterface: boolean;
  downloadFolder: string | undefined;
  /** The size that the first window's viewport is to get, where it differs from the window's. */
  viewport: { width: number; height: number } | undefined;
}

export class DevToolsContext implements BrowserContext {
  report = acceptDialogs;
  readonly windows: WindowSet<DevToolsWindow>;
  readonly downloads: DownloadList;
  /** Resolves once the first window can be driven. */
  readonly ready: Promise<unknown>;
  readonly #changed = () => {
    this.#conditions.recheck();
    this.report({ type: 'change' });
  };
  readonly #conditions = new Conditions();
  readonly #requests = new DevToolsRequests(this.#changed);
  readonly #shared = { requests: this.#requests, conditions: this.#conditions, changed: this.#changed };
  readonly #targets: DevToolsTargets;
  /** Whether something has happened that a wipe cannot be sure to undo. */
  #needsNewContext = false;
  /** Whether the first window has crashed, is hung or waits on a dialog. */
  #isStuck = false;
  #mayReadPosition = false;
  #firstBounds = '';
  #wipes = 0;
  readonly #setup: ContextSetup;
  /** The connection to the first window. */
  readonly #page: DevToolsSession;

  constructor(setup: ContextSetup, page: DevToolsSession, windowId: string) {
    this.#setup = setup;
    this.#page = page;
    this.#targets = new DevToolsTargets({ ...setup, ...this.#shared });
    this.windows = new WindowSet(new DevToolsWindow(windowId, page, this.#shared));
    this.downloads = new DownloadList(setup.downloadFolder);
    page.on('Inspector.targetCrashed', () => this.#lose(pageCrashed()));
    page.onEnd(() => this.#lose(windowClosed()));
    page.on('Page.javascriptDialogOpening', () => (this.#isStuck = true));
    page.on('Page.javascriptDialogClosed', () => (this.#isStuck = false));
    // This is reported only during a wipe, after the storage has been cleared.
    page.on('DOMStorage.domStorageItemAdded', () => (this.#needsNewContext = true));
    this.ready = Promise.all([
      this.#watch(windowId, 'window', page, this.windows.first),
      fitViewport(page, setup.viewport).then((bounds) => (this.#firstBounds = bounds)),
    ]);
  }

  pendingRequests(): PendingRequest[] {
    return this.#requests.list();
  }

  frameThatLoads(url: string): string | undefined {
    return this.#requests.frameThatLoads(url);
  }

  cachedRequests(): PendingRequest[] {
    return [...this.#requests.cached];
  }

  async dropCache(): Promise<void> {
    await Promise.all([this.#page.send('Network.clearBrowserCache'), this.#targets.emptyMemoryCaches()]);
  }

  scriptsLoaded(): number {
    return this.#requests.scriptsLoaded;
  }

  workers(): Realm[] {
    return this.#targets.workers;
  }

  hasUnwatchedWorker(): boolean {
    return false;
  }

  setWorkerScript(source: string): void {
    this.#targets.setWorkerScript(source);
  }

  /** The window refuses those itself. */
  isIconRequest(): Promise<boolean> {
    return Promise.resolve(false);
  }

  setDocumentScript(key: string, source: string | undefined): Promise<void> {
    return this.#targets.setDocumentScript(key, source);
  }

  async emulate(changes: Emulation): Promise<void> {
    await Promise.all([this.#targets.emulate(changes), changes.position && this.#allowPosition(true)]);
  }

  setCookie(origin: string, cookie: Cookie): Promise<void> {
    return writeCookie(this.#page, origin, cookie);
  }

  removeCookie(cookie: StoredCookie): Promise<void> {
    return removeCookie(this.#setup.root, this.#setup.browserContextId, cookie);
  }

  cookies(url: string): Promise<Cookie[]> {
    return readCookies(this.windows.current.page, url);
  }

  setLogin(origin: string, login: Login): Promise<void> {
    this.#needsNewContext = true;
    return this.#targets.setLogin(origin, login);
  }

  async windowHandles(): Promise<string[]> {
    // The answer comes after the news of any window opened so far.
    await this.#setup.root.send('Target.getBrowserContexts');
    return this.windows.all.map(({ id }) => id);
  }

  async openWindow(type: 'tab' | 'window'): Promise<string> {
    const { root, browserContextId } = this.#setup;
    const target = { url: 'about:blank', browserContextId, newWindow: type === 'window', background: true };
    return (await root.send('Target.createTarget', target)).targetId;
  }

  /** Without an origin, it holds for all. */
  async setPermission(origin: string | undefined, permission: { name: string }, setting: PermissionState) {
    const { root, browserContextId } = this.#setup;
    await root.send('Browser.setPermission', { origin, permission, setting, browserContextId });
  }

  async wipe(footprint: () => Footprint): Promise<boolean> {
    if (++this.#wipes > MOST_WIPES) return false;
    const [page, window, requests] = [this.#page, this.windows.first, this.#requests];
    const { origins } = window.tree;
    const isSure = () => !this.#needsNewContext && window.input.isAtRest && !requests.abandoned && origins.size <= 1;
    const [origin] = origins;
    if (!isSure() || (origin && !origin.startsWith('http')) || !this.#canAnswer()) return false;
    const stopped = Promise.all([
      setStopped(page, true),
      origin && clearWebStorage(page, origin),
      clearName(page).then((isCleared) => (this.#needsNewContext ||= !isCleared)),
      this.#targets.restoreDefaults(),
    ]);
    this.#isStuck = !(await succeedsWithin(LEAVING_MS, stopped));
    if (this.#isStuck) return false;
    const allAnswered = this.#conditions.until(() => !requests.unanswered());
    if (!(await succeedsWithin(LAST_REQUESTS_MS, allAnswered))) return false;
    if (!(await succeedsWithin(LEAVING_MS, window.navigate('about:blank')))) return false;
    if (!isSure() || leavesLastingTraces(footprint())) return false;
    origins.clear();
    requests.cached.length = 0;
    const [bounds] = await Promise.all([
      windowBounds(page),
      clearData(page, origin),
      // A navigation that began before this is answered could overtake it, and load with its scripts still stopped.
      resumePage(page),
      whenActive(() => page.send('Page.resetNavigationHistory')),
      window.input.movePointerAway(),
      this.#mayReadPosition && this.#allowPosition(false),
    ]);
    return bounds === this.#firstBounds && isSure();
  }

  async discard(): Promise<void> {
    const { root, browserContextId } = this.#setup;
    const stopped = Promise.allSettled(this.#targets.sessions.map((session) => setStopped(session, true)));
    if (this.#canAnswer()) await succeedsWithin(LEAVING_MS, stopped);
    await root.send('Target.disposeBrowserContext', { browserContextId });
  }

  async runAsUser(expression: string): Promise<void> {
    await this.#page.send('Runtime.evaluate', { expression, userGesture: true });
  }

  async ping(url: string): Promise<void> {
    const request = { frameId: this.windows.first.id, url, options: { disableCache: true, includeCredentials: false } };
    const { resource } = await this.#page.send('Network.loadNetworkResource', request);
    if (resource.stream) this.#page.send('IO.close', { handle: resource.stream }).catch(ignore);
  }

  /** Takes in a target that has appeared in the context, and lets it start. A frame comes with its window. */
  adopt(session: DevToolsSession, info: Protocol.Target.TargetInfo, window?: DevToolsWindow): void {
    const { targetId, type, openerId } = info;
    const kind = type === 'page' ? 'window' : type === 'iframe' ? 'frame' : 'worker';
    this.#needsNewContext = true;
    if (kind === 'window') window = this.#addWindow(targetId, session, openerId);
    this.#watch(targetId, kind, session, kind === 'worker' ? undefined : window).catch(ignore);
    session.onEnd(() => {
      if (kind !== 'frame') this.#requests.finish(targetId, true);
      this.#changed();
    });
    this.#changed();
  }

  /** Takes the browser's news of a download. */
  noteDownload(event: Protocol.Browser.DownloadWillBeginEvent | Protocol.Browser.DownloadProgressEvent): void {
    const { root, browserContextId, downloadFolder = '' } = this.#setup;
    const { guid } = event;
    if ('suggestedFilename' in event) {
      this.#needsNewContext = true;
      this.downloads.begin(guid, event.suggestedFilename);
    } else if (event.state !== 'inProgress') {
      this.downloads.finish(guid, event.state === 'completed' ? path.join(downloadFolder, guid) : undefined);
    } else if (!this.downloads.allowsSize(guid, Math.max(event.receivedBytes, event.totalBytes))) {
      root.send('Browser.cancelDownload', { guid, browserContextId }).catch(ignore);
    }
    this.#changed();
  }

  #allowPosition(isAllowed: boolean): Promise<void> {
    this.#mayReadPosition = isAllowed;
    return this.setPermission(undefined, { name: 'geolocation' }, isAllowed ? 'granted' : 'prompt');
  }

  /** A page that is about to be replaced answers nothing until then. */
  #canAnswer(): boolean {
    return !this.#isStuck && !this.#requests.isNavigating(this.windows.first.id);
  }

  #lose(error: Error): void {
    this.#needsNewContext = this.#isStuck = true;
    this.report({ type: 'lost', error });
  }

  #addWindow(id: string, page: DevToolsSession, openerId: string | undefined): DevToolsWindow {
    const window = new DevToolsWindow(id, page, this.#shared);
    this.windows.add(window, openerId);
    page.on('Inspector.targetCrashed', () => this.windows.current === window && this.#lose(pageCrashed()));
    page.onEnd(() => {
      this.windows.remove(id);
      window.tree.removeAll();
    });
    return window;
  }

  #watch(id: string, kind: TargetKind, session: DevToolsSession, window: DevToolsWindow | undefined) {
    window?.tree.watch(session);
    this.#requests.watch(session);
    forwardEvents(session, (event) => this.report(event));
    session.on('Runtime.bindingCalled', ({ name, payload: data, executionContextId }) => {
      const frameId = window ? window.tree.frameOf(session, executionContextId)?.id : id;
      const inCurrentWindow = window === this.windows.current;
      if (name === BINDING && frameId) this.report({ type: 'message', frameId, data, inCurrentWindow });
    });
    session.on('Target.attachedToTarget', ({ sessionId, targetInfo }) =>
      this.adopt(session.child(sessionId), targetInfo, window),
    );
    return this.#targets.add(id, kind, session);
  }
}
