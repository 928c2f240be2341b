// The log of a scenario's requests.
import { setTimeout as sleep } from 'node:timers/promises';
import { StubbedError } from '../../errors';
import type { NetworkActivity, OpenRequest } from '../../http/activity';
import { ArrivingUpload } from '../../http/upload';
import { limits, megabytes } from '../../limits';
import type { Target } from '../../matching/target';
import { isNavigation } from '../server/incoming';
import type { ProxiedRequest } from './proxied-request';

/** The requests of a scenario: those still open, and the log of all. */
export class Traffic implements NetworkActivity {
  #revision = 0;
  #all: ProxiedRequest[] = [];
  #isOverflowing = false;
  readonly #open = new Set<ProxiedRequest>();
  readonly #listeners = new Set<() => void>();
  readonly #answerListeners = new Set<(proxied: ProxiedRequest) => void>();
  #liveHeldUntil = 0;
  /** By address. Preflights are left out: who answers one says nothing of the request that follows. */
  readonly #latest = new Map<string, ProxiedRequest>();
  #longPolls: Target[] = [];
  /** How many at the start of the log have been forgotten. */
  #forgotten = 0;
  #bytes = 0;
  readonly #onFinished: (proxied: ProxiedRequest) => void;

  constructor(onFinished: (proxied: ProxiedRequest) => void) {
    this.#onFinished = onFinished;
  }

  /** See `NetworkActivity`. */
  get revision(): number {
    return this.#revision;
  }

  /** Every request, oldest first, with the preflights that the library answered. A reset starts a new list. */
  get all(): ProxiedRequest[] {
    return this.#all;
  }

  /** Whether there have been more requests than the log keeps. */
  get isOverflowing(): boolean {
    return this.#isOverflowing;
  }

  /** Tells the listeners that something has happened. */
  readonly touch = (): void => {
    this.#revision++;
    for (const listener of this.#listeners) listener();
  };

  /** See `NetworkActivity`. */
  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** See `NetworkActivity`. */
  onAnswer(listener: (proxied: ProxiedRequest) => void): () => void {
    this.#answerListeners.add(listener);
    return () => this.#answerListeners.delete(listener);
  }

  /** Notes that the head of an answer has been sent. */
  noteAnswer(proxied: ProxiedRequest): void {
    if (!proxied.fromServer) for (const listener of this.#answerListeners) listener(proxied);
  }

  /** See `NetworkActivity`. */
  holdLiveRequests(until: number): void {
    this.#liveHeldUntil = until;
  }

  /** Resolves once a request may be sent to a real server. */
  async untilLiveMayLeave(): Promise<void> {
    if (performance.now() < this.#liveHeldUntil) await sleep(this.#liveHeldUntil - performance.now());
  }

  /** The requests that have not ended. */
  open(): OpenRequest[] {
    return [...this.#open].map(({ method, url, headers, parked, isLive, isDelayed, isLongPoll }) => ({
      method,
      url: url.href,
      isLive,
      isDelayed,
      isDocument: isNavigation(headers),
      parked: parked ?? (isLongPoll ? 'long poll' : undefined),
    }));
  }

  /** From now on, open requests that match count as parked. */
  addLongPoll(target: Target): void {
    this.#longPolls.push(target);
  }

  /** Leaves the requests so far out of `requests`. They stay in `all`, for the report and the browser's clean-up. */
  forget(): void {
    this.#forgotten = this.#all.length;
  }

  /** Whether `requests` leaves any out. */
  get hasForgotten(): boolean {
    return this.#forgotten > 0;
  }

  /** See `NetworkActivity`. */
  wasLive(url: string): boolean {
    return URL.canParse(url) && (this.#latest.get(withoutQuery(new URL(url)))?.isLive ?? false);
  }

  /** Logs a request that has arrived. */
  begin(proxied: ProxiedRequest): void {
    this.#isOverflowing ||= this.#all.length >= limits.loggedRequests;
    if (!this.#isOverflowing) this.#all.push(proxied);
    if (!this.#isOverflowing && proxied.method !== 'OPTIONS') this.#latest.set(withoutQuery(proxied.url), proxied);
    proxied.longPolls = this.#longPolls;
    this.#open.add(proxied);
    this.touch();
  }

  /** Notes that a request has ended, however it did. */
  finish(proxied: ProxiedRequest): void {
    proxied.end();
    if (!this.#open.delete(proxied)) return;
    this.#bytes += proxied.upload.bytes.length;
    if (this.#bytes > limits.loggedBytes && proxied.upload instanceof ArrivingUpload) proxied.upload.forget();
    // Answers give way to the bodies of requests, which far more checks read.
    const answerSize = proxied.responseBody?.length ?? 0;
    if (this.#bytes + answerSize > limits.loggedBytes / 2) proxied.responseBody = undefined;
    else this.#bytes += answerSize;
    this.#onFinished(proxied);
    this.touch();
  }

  /** The requests that count, which the library's own answers to preflights do not. */
  requests(target?: Target): ProxiedRequest[] {
    if (this.#isOverflowing) throw overflow();
    const counted = this.#all.slice(this.#forgotten).filter(({ answeredBy }) => answeredBy?.kind !== 'preflight');
    return target ? counted.filter((proxied) => this.matches(target, proxied)) : counted;
  }

  /** Whether a request matches. Fails if that hangs on a part of its body that the log did not keep. */
  matches(target: Target, proxied: ProxiedRequest): boolean {
    const subject = proxied.subject();
    if (target.matches(subject)) return true;
    const isPartial = proxied.upload instanceof ArrivingUpload && proxied.upload.isPartial;
    if (isPartial && target.needsBody && target.fitsAddressOf(subject)) throw bodyNotKept(proxied);
    return false;
  }

  /** Cuts off what is still open. */
  hangUp(): void {
    for (const proxied of this.#open) {
      proxied.hangUp();
      this.finish(proxied);
    }
  }

  /** Cuts off what is open, and empties the log. */
  clear(): void {
    this.hangUp();
    this.emptyLog();
  }

  /** Empties the log, and lets what is open go on. */
  emptyLog(): void {
    this.#all = [];
    this.#longPolls = [];
    this.#forgotten = 0;
    this.#latest.clear();
    this.#isOverflowing = false;
    this.#bytes = 0;
  }
}

function withoutQuery({ origin, pathname }: URL): string {
  return origin + pathname;
}

/** The error of a scenario that has filled the log. */
export function overflow(): StubbedError {
  return new StubbedError(
    `The traffic log is full: its limit is ${limits.loggedRequests} requests between resets.`,
    'Look for a loop in the page, or split the scenario.',
  );
}

function bodyNotKept({ method, url }: ProxiedRequest): StubbedError {
  return new StubbedError(
    `The body of ${method} ${url.href} cannot be checked, because the log did not keep all of it.`,
    `Its limits are ${megabytes(limits.bufferedBody)} a body, ${megabytes(limits.loggedStream)} for one that is passed ` +
      `through, and ${megabytes(limits.loggedBytes)} in all. Check the URL and headers instead.`,
  );
}
