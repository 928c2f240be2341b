// The requests that DevTools has reported as begun and not finished.
import type { PendingRequest } from '../tab';
import type { DevToolsSession } from './devtools-session';

interface Request extends PendingRequest {
  session: DevToolsSession;
  frameId?: string;
  loaderId?: string;
  isDocument?: boolean;
  answered?: boolean;
  isFromCache?: boolean;
}

/** The requests that a context has begun and not finished. One may begin in one session and finish in another. */
export class DevToolsRequests {
  /** Those that the browser answered from its cache. */
  readonly cached: PendingRequest[] = [];
  /** See `Tab`. */
  scriptsLoaded = 0;
  /** Whether one was given up before any answer, so that it may yet reach the proxy. */
  abandoned = false;
  /** The browser's reason for the latest document that failed to load. */
  navigationError = '';
  readonly #open = new Map<string, Request>();
  /** Frame → a navigation that the page has asked for, and whose request is still to begin. */
  readonly #announced = new Map<string, Request>();
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  /** Navigations that are about to begin come first. */
  list(): PendingRequest[] {
    return [...this.#announced.values(), ...this.#open.values()].map(({ method, url, isScript }) => ({
      method,
      url,
      isScript,
    }));
  }

  /** Whether one of them has not got its response's head yet. */
  unanswered(): boolean {
    return this.#announced.size > 0 || [...this.#open.values()].some(({ answered }) => !answered);
  }

  /** Whether the frame waits for the answer that brings its next document. */
  isNavigating(id: string): boolean {
    return [...this.#open.values()].some(
      ({ frameId, isDocument, answered }) => isDocument && !answered && frameId === id,
    );
  }

  /** See `BrowserContext`. */
  frameThatLoads(url: string): string | undefined {
    return [...this.#open.values()].findLast((request) => request.isDocument && request.url === url)?.frameId;
  }

  /** Follows the requests of one more target. */
  watch(session: DevToolsSession): void {
    session.on('Network.requestWillBeSent', ({ requestId, request, frameId, loaderId, type, initiator }) => {
      const { method, url } = request;
      if (type === 'Document' && frameId) this.#announced.delete(frameId);
      // The request that a preflight clears the way for is pending as well, and its end is reported more surely.
      if (url.startsWith('http') && type !== 'Preflight') {
        // The tab itself answers the browser's request for an icon, so that one is never on its way to the proxy.
        const answered = type === 'Other' && initiator.type === 'other' && Boolean(loaderId);
        this.#open.set(requestId, {
          method,
          url,
          session,
          frameId,
          loaderId,
          answered,
          isDocument: type === 'Document',
          isScript: type === 'Script' && Boolean(loaderId),
        });
      }
      this.#changed();
    });
    session.on('Network.responseReceived', ({ requestId, response }) => {
      const request = this.#open.get(requestId);
      if (request) request.answered = true;
      if (response.fromDiskCache) this.#noteCached(requestId);
    });
    session.on('Network.requestServedFromCache', ({ requestId }) => this.#noteCached(requestId));
    session.on('Network.loadingFinished', ({ requestId }) => this.finish(requestId, false));
    session.on('Network.loadingFailed', ({ requestId, canceled = false, type, errorText }) => {
      if (type === 'Document') this.navigationError = errorText;
      this.finish(requestId, canceled);
    });

    // A WebSocket counts until its handshake is answered.
    session.on('Network.webSocketCreated', ({ requestId, url }) => {
      this.#open.set(requestId, { method: 'GET', url, session });
      this.#changed();
    });
    session.on('Network.webSocketHandshakeResponseReceived', ({ requestId }) => this.finish(requestId, false));
    session.on('Network.webSocketClosed', ({ requestId }) => this.finish(requestId, true));

    session.on('Page.frameRequestedNavigation', ({ frameId, url, disposition }) => {
      if (disposition !== 'currentTab' || !url.startsWith('http')) return;
      this.#announced.set(frameId, { method: 'GET', url, session, frameId });
      this.#changed();
    });
    const arrived = ({ frameId }: { frameId: string }) => this.#announced.delete(frameId) && this.#changed();
    session.on('Page.frameStoppedLoading', arrived);
    session.on('Page.navigatedWithinDocument', arrived);
    session.on('Page.javascriptDialogClosed', (dialog) => dialog.result || arrived(dialog));

    // The browser does not always report the end of what a departed document had begun.
    session.on('Page.frameNavigated', ({ frame: { id, parentId, loaderId } }) => {
      const departed = (request: Request) => (parentId ? request.frameId === id : request.session === session);
      this.#drop((request) => departed(request) && request.loaderId !== loaderId);
    });
    session.on('Page.frameDetached', ({ frameId, reason }) => {
      if (reason !== 'swap') this.#drop((request) => request.frameId === frameId);
    });
    session.onEnd(() => this.#drop((request) => request.session === session));
  }

  /** A worker's script is requested under the worker's id, and may go unreported from there. */
  finish(requestId: string, canceled: boolean): void {
    const request = this.#open.get(requestId);
    if (!request) return;
    if (canceled && !request.answered) this.abandoned = true;
    if (request.isScript) this.scriptsLoaded++;
    this.#open.delete(requestId);
    this.#changed();
  }

  #noteCached(requestId: string): void {
    const request = this.#open.get(requestId);
    if (!request || request.isFromCache) return;
    request.isFromCache = true;
    this.cached.push({ method: request.method, url: request.url });
  }

  #drop(matches: (request: Request) => boolean): void {
    for (const [id, request] of this.#announced) if (matches(request)) this.#announced.delete(id);
    for (const [id, request] of this.#open) if (matches(request)) this.finish(id, true);
  }
}
