// Follows what the page has asked of the app in one scenario, and what the app is waiting for in turn.
import { isHeldOrSilent, type Parked } from '../../http/activity';
import { headerText } from '../../http/headers';
import { isNavigation } from '../../proxy/server/incoming';
import type { ProxiedRequest } from '../../proxy/traffic/proxied-request';
import type { Traffic } from '../../proxy/traffic/traffic-log';
import type { OutputFile } from '../output-file';
import { requestLine } from '../preload/handover';

/** How long the app gets to answer all the same, after its own request was held. */
const GRACE_MS = 250;
/** Longer for a document: it may stream a first part, and until it does, no step can look at the page. */
const DOCUMENT_GRACE_MS = 2000;

interface Asked {
  request: ProxiedRequest;
  /** The size of the app's output when the request came. */
  outputPosition: number;
  /** Runs from the moment that the app waits only for requests that are parked. */
  grace?: NodeJS.Timeout;
  isGraceOver?: boolean;
  /** Whether it was parked here. */
  isParked?: boolean;
}

interface Parts {
  traffic: Traffic;
  url: URL;
  output: OutputFile | undefined;
  /** That of a step. */
  timeout: number;
}

/**
 * Does two things for the waiting loop. It parks a request to the app while the app waits for one that is parked, and
 * it counts the time in which the app compiles.
 */
export class AppTraffic {
  readonly #parts: Parts;
  readonly #asked = new Set<Asked>();
  readonly #fromServer = new Set<ProxiedRequest>();
  readonly #answeredPaths = new Set<string>();
  readonly #stopWatching: () => void;
  #seen = 0;
  #wasAppAsked = false;
  #compiledMs = 0;
  #countedUntil = performance.now();

  constructor(parts: Parts) {
    this.#parts = parts;
    this.#stopWatching = parts.traffic.onChange(() => this.#update());
  }

  /** Whether the page has sent the app a request. */
  get wasAppAsked(): boolean {
    return this.#wasAppAsked;
  }

  /** Whether the app has yet to finish an answer, other than a socket or an event stream. */
  get isAppAnswering(): boolean {
    return [...this.#asked].some(({ request, isParked }) => request.isLive && (isParked || !request.parked));
  }

  /** Whether a request of the server's is still open. */
  get isServerWaiting(): boolean {
    return this.#fromServer.size > 0;
  }

  /** The ms that the app has spent compiling so far. They grow for as long as it does. */
  compiledMs(): number {
    const now = performance.now();
    if ([...this.#asked].some((asked) => this.#isCompiling(asked))) this.#compiledMs += now - this.#countedUntil;
    this.#countedUntil = now;
    return this.#compiledMs;
  }

  /** For the end of the scenario. */
  stop(): void {
    this.#stopWatching();
    for (const { grace } of this.#asked) clearTimeout(grace);
  }

  #update(): void {
    const { traffic, url, output } = this.#parts;
    this.compiledMs();
    for (const request of traffic.all.slice(this.#seen)) {
      if (request.fromServer) this.#fromServer.add(request);
      else if (request.url.host === url.host) this.#asked.add({ request, outputPosition: output?.size ?? 0 });
    }
    this.#seen = traffic.all.length;
    this.#wasAppAsked ||= this.#asked.size > 0;
    for (const request of this.#fromServer) if (request.isOver) this.#fromServer.delete(request);
    for (const asked of this.#asked) {
      this.#passOnParking(asked);
      if (!asked.request.isOver) continue;
      this.#asked.delete(asked);
      this.#answeredPaths.add(asked.request.url.pathname);
    }
  }

  /** The open requests that the server has made in order to answer this one. */
  #madeFor({ method, url, startedAt }: ProxiedRequest): ProxiedRequest[] {
    const line = requestLine(method, url.pathname + url.search);
    return [...this.#fromServer].filter(({ fromServer, startedAt: madeAt }) =>
      fromServer?.answering ? fromServer.answering === line : madeAt >= startedAt,
    );
  }

  #passOnParking(asked: Asked): void {
    const { request } = asked;
    if (request.parked && !asked.isParked) return;
    const awaited = request.isLive && !request.isOver ? this.#madeFor(request) : [];
    const isStuck = awaited.length > 0 && awaited.every(({ parked }) => parked);
    if (isStuck) asked.grace ??= this.#startGrace(asked);
    else {
      clearTimeout(asked.grace);
      asked.grace = asked.isGraceOver = undefined;
    }
    const isAsGoodAsHeld = request.status === undefined && awaited.every(isHeldOrSilent);
    let reason: Parked | undefined;
    if (asked.isGraceOver) reason = isAsGoodAsHeld ? awaited[0]?.parked : 'streaming';
    asked.isParked = reason !== undefined;
    if (request.parked !== reason) request.park(reason);
  }

  #startGrace(asked: Asked): NodeJS.Timeout {
    const { headers, status } = asked.request;
    const ms = isNavigation(headers) && !status ? Math.min(DOCUMENT_GRACE_MS, this.#parts.timeout / 2) : GRACE_MS;
    return setTimeout(() => {
      asked.isGraceOver = true;
      this.#update();
    }, ms);
  }

  /** A request for data counts only if the app says so, or an API that hangs would make every check wait as long. */
  #isCompiling({ request, outputPosition }: Asked): boolean {
    const isAwaited = request.isLive && request.status === undefined && !request.parked;
    if (!isAwaited || this.#answeredPaths.has(request.url.pathname)) return false;
    if (this.#madeFor(request).some(({ isLive }) => !isLive)) return false;
    return isPartOfPage(request) || /compil/i.test(this.#parts.output?.since(outputPosition) ?? '');
  }
}

/** A document, script or style sheet, or a route that Next.js loads in place of a document. */
function isPartOfPage({ headers }: ProxiedRequest): boolean {
  const destination = headerText(headers, 'sec-fetch-dest') ?? '';
  return isNavigation(headers) || ['iframe', 'script', 'style'].includes(destination) || headers.rsc !== undefined;
}
