// Keeps the browser's cache from hiding a stub, a hold or a delay that a later step declares, and makes it follow the
// page's clock.
import type { AgingCache } from '../http/activity';
import { forbidsReuse, freshFor, mayBeReused, seconds } from '../http/freshness';
import { headerText, withoutHeaders } from '../http/headers';
import type { ChainResponse } from '../http/messages';
import type { Target } from '../matching/target';
import type { ProxiedRequest } from './traffic/proxied-request';
import type { Traffic } from './traffic/traffic-log';

/** An answer that the browser may use again. Its times are real ones, with the skipped ms added. */
interface Entry {
  request: ProxiedRequest;
  lifetime: number;
  staleAt: number;
  /** The skipped ms when it came, which are all that the browser does not know of. */
  skipped: number;
  /** Whether the browser has lost it only because another one had to go. */
  wasLost: boolean;
}

/** The cache is left alone for as long as the answers stay the same, so that a scenario can test the page's use of it. */
export class ClientCache implements AgingCache {
  /** Answers that the browser has been made to forget. */
  readonly #dropped = new WeakSet<ProxiedRequest>();
  /** By address. A stale one stays, since an answer of 304 makes it fresh again. */
  readonly #entries = new Map<string, Entry>();
  #skipped = 0;
  #drop: (() => void) | undefined;
  readonly #traffic: Traffic;

  constructor(traffic: Traffic) {
    this.#traffic = traffic;
    traffic.onAnswer((request) => this.#drop && this.#noteAnswer(request));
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
    this.#entries.clear();
    this.#drop();
  }

  /** See `AgingCache`. A browser can only be made to forget all, so the answers that are still fresh are kept here. */
  age(skipped: number): void {
    this.#skipped = skipped;
    if (skipped === 0) return;
    const [now, entries] = [this.#now(), [...this.#entries.values()]];
    const stale = entries.filter(({ staleAt }) => staleAt <= now && staleAt > 0);
    const isFreshInBrowser = stale.some((entry) => entry.staleAt + (skipped - entry.skipped) > now || entry.wasLost);
    for (const entry of stale) entry.staleAt = 0;
    if (!isFreshInBrowser) return;
    for (const entry of entries) entry.wasLost = true;
    this.#drop?.();
  }

  /** See `AgingCache`. */
  staleIn(): number {
    const times = [...this.#entries.values()].map(({ staleAt }) => staleAt || Infinity);
    return times.reduce((first, time) => Math.min(first, time), Infinity) - this.#now();
  }

  /** The answer that the browser would have taken from its cache, had it not lost it. Nothing counts such a request. */
  answerInPlaceOfBrowser(request: ProxiedRequest): ChainResponse | undefined {
    const { method, url, headers, fromServer } = request;
    const entry = this.#entries.get(url.href);
    if (!entry?.wasLost || entry.staleAt <= this.#now() || method !== 'GET' || fromServer) return undefined;
    const { status = 200, responseHeaders = {}, responseBody: body, headers: first } = entry.request;
    const varying = (headerText(responseHeaders, 'vary') ?? '').toLowerCase().split(/\s*,\s*/);
    if (varying.some((name) => name === '*' || headerText(headers, name) !== headerText(first, name))) return undefined;
    if (body && !headers.range && !forbidsReuse(headers) && seconds(headers, 'max-age') !== 0) {
      return { status, headers: withoutHeaders(responseHeaders, ['set-cookie', 'date']), body };
    }
    request.suspicion = `The browser may have had ${url.href} in its cache, which was emptied because time had passed.`;
    return undefined;
  }

  /** Forgets the scenario. */
  clear(): void {
    this.#entries.clear();
    this.#skipped = 0;
  }

  #now(): number {
    return performance.now() + this.#skipped;
  }

  #noteAnswer(answered: ProxiedRequest): void {
    const { method, url, status = 0, responseHeaders = {} } = answered;
    if (method === 'HEAD' || method === 'OPTIONS' || status === 206) return;
    const confirmed = status === 304 ? this.#entries.get(url.href) : undefined;
    const lifetime = method === 'GET' ? (confirmed?.lifetime ?? freshFor(status, responseHeaders)) : 0;
    if (lifetime <= 0 || (status === 304 && !confirmed)) return void this.#entries.delete(url.href);
    const request = confirmed?.request ?? answered;
    this.#entries.set(url.href, {
      request,
      lifetime,
      staleAt: this.#now() + lifetime,
      skipped: this.#skipped,
      wasLost: false,
    });
  }
}

function mayBeCached({ method, status, responseHeaders = {}, fromServer }: ProxiedRequest): boolean {
  return method === 'GET' && !fromServer && status !== undefined && mayBeReused(status, responseHeaders);
}
