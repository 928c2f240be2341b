// Keeps the browser's cache from hiding a stub, a hold or a delay that a later step declares.
import { mayBeReused } from '../http/freshness';
import type { Target } from '../matching/target';
import type { ProxiedRequest } from './traffic/proxied-request';
import type { Traffic } from './traffic/traffic-log';

/** The cache is left alone for as long as the answers stay the same, so that a scenario can test the page's use of it. */
export class ClientCache {
  /** Answers that the browser has been made to forget. */
  readonly #dropped = new WeakSet<ProxiedRequest>();
  #drop: (() => void) | undefined;
  readonly #traffic: Traffic;

  constructor(traffic: Traffic) {
    this.#traffic = traffic;
  }

  /** Takes the way to empty the cache. That of a client which is not the library's own is out of reach. */
  dropBy(drop: () => void): void {
    this.#drop = drop;
  }

  /** Empties the cache if it may hold an answer for one of the targets, which are answered differently from now on. */
  noteChange(targets: readonly { target: Target }[]): void {
    if (!this.#drop) return;
    const cached = this.#traffic.all.filter((request) => !this.#dropped.has(request) && mayBeCached(request));
    if (!cached.some(({ url }) => targets.some(({ target }) => target.matchesAddress('GET', url)))) return;
    for (const request of cached) this.#dropped.add(request);
    this.#drop();
  }
}

function mayBeCached({ method, status, responseHeaders = {}, fromServer }: ProxiedRequest): boolean {
  return method === 'GET' && !fromServer && status !== undefined && mayBeReused(status, responseHeaders);
}
