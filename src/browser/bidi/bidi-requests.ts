// The requests that BiDi has reported as begun and not finished.
import type { PendingRequest } from '../tab';
import type { BidiEvent } from './bidi-commands';

interface Request extends PendingRequest {
  /** The frame that made it, or `null` for a worker. */
  context: string | null;
  navigation: string | null;
}

/** The browser does not always report the end of what a departed document had begun, so that is dropped here. */
export class BidiRequests {
  /** Those that the browser answered from its cache. */
  readonly cached: PendingRequest[] = [];
  /** See `Tab`. */
  scriptsLoaded = 0;
  readonly #open = new Map<string, Request>();

  /** In the order in which they began. */
  list(): PendingRequest[] {
    return [...this.#open.values()].map(({ method, url, isScript }) => ({ method, url, isScript }));
  }

  /** See `BrowserContext`. */
  frameThatLoads(url: string): string | undefined {
    const isIt = (request: Request) => request.navigation !== null && request.url.replace(/#.*/s, '') === url;
    return [...this.#open.values()].findLast(isIt)?.context ?? undefined;
  }

  /** Takes any event of the browser. */
  handleEvent({ method, params }: BidiEvent): void {
    switch (method) {
      case 'network.beforeRequestSent': {
        const { context, navigation, request, initiator } = params;
        if (!request.url.startsWith('http') || initiator?.type === 'preflight') return;
        const isScript = request.destination === 'script' && context !== null;
        this.#open.set(request.request, { method: request.method, url: request.url, isScript, context, navigation });
        return;
      }
      case 'network.responseCompleted':
        if (params.response.fromCache) this.cached.push({ method: params.request.method, url: params.request.url });
        return this.#finish(params.request.request);
      case 'network.fetchError':
        return this.#finish(params.request.request);
      case 'browsingContext.navigationCommitted':
        return this.#drop(({ context, navigation }) => context === params.context && navigation !== params.navigation);
      case 'browsingContext.downloadWillBegin':
        return this.#drop(({ navigation }) => navigation !== null && navigation === params.navigation);
    }
  }

  /** Forgets the requests of frames that have gone. */
  dropOfFrames(ids: string[]): void {
    this.#drop(({ context }) => context !== null && ids.includes(context));
  }

  /** Forgets them all. */
  clear(): void {
    this.#open.clear();
  }

  #finish(id: string): void {
    if (this.#open.get(id)?.isScript) this.scriptsLoaded++;
    this.#open.delete(id);
  }

  #drop(matches: (request: Request) => boolean): void {
    for (const [id, request] of this.#open) if (matches(request)) this.#open.delete(id);
  }
}
