import { StubbedError } from '../../errors';
import type { NetworkActivity, OpenRequest } from '../../http/activity';
import { ArrivingUpload } from '../../http/upload';
import { limits, megabytes } from '../../limits';
import type { Target } from '../../matching/target';
import type { ProxiedRequest } from './proxied-request';

/** The requests of a scenario: those still open, and the log of all. */
export class Traffic implements NetworkActivity {
  revision = 0;
  /** Oldest first, with the preflights that the library answered. */
  visits: ProxiedRequest[] = [];
  isOverflowing = false;
  readonly #open = new Set<ProxiedRequest>();
  readonly #listeners = new Set<() => void>();
  /** By address. Preflights are left out: who answers one says nothing of the request that follows. */
  readonly #latest = new Map<string, ProxiedRequest>();
  #bytes = 0;
  readonly #onFinished: (visit: ProxiedRequest) => void;

  constructor(onFinished: (visit: ProxiedRequest) => void) {
    this.#onFinished = onFinished;
  }

  readonly touch = (): void => {
    this.revision++;
    for (const listener of this.#listeners) listener();
  };

  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  open(): OpenRequest[] {
    return [...this.#open].map(({ method, url, parked, isLive, isDelayed }) => ({
      method,
      url: url.href,
      parked,
      isLive,
      isDelayed,
    }));
  }

  wasLive(url: string): boolean {
    return URL.canParse(url) && (this.#latest.get(withoutQuery(new URL(url)))?.isLive ?? false);
  }

  begin(visit: ProxiedRequest): void {
    this.isOverflowing ||= this.visits.length >= limits.loggedRequests;
    if (!this.isOverflowing) this.visits.push(visit);
    if (!this.isOverflowing && visit.method !== 'OPTIONS') this.#latest.set(withoutQuery(visit.url), visit);
    this.#open.add(visit);
    this.touch();
  }

  finish(visit: ProxiedRequest): void {
    visit.end();
    if (!this.#open.delete(visit)) return;
    this.#bytes += visit.upload.bytes.length;
    if (this.#bytes > limits.loggedBytes && visit.upload instanceof ArrivingUpload) visit.upload.forget();
    // Answers are kept for the report alone, so they give way to the request bodies that checks read.
    const answerSize = visit.responseBody?.length ?? 0;
    if (this.#bytes + answerSize > limits.loggedBytes / 2) visit.responseBody = undefined;
    else this.#bytes += answerSize;
    this.#onFinished(visit);
    this.touch();
  }

  /** The requests that count, which the library's own answers to preflights do not. */
  requests(target?: Target): ProxiedRequest[] {
    if (this.isOverflowing) throw overflow();
    return this.visits.filter((visit) => {
      if (visit.answeredBy?.kind === 'preflight') return false;
      if (!target) return true;
      const subject = visit.subject();
      if (target.matches(subject)) return true;
      const isPartial = visit.upload instanceof ArrivingUpload && visit.upload.isPartial;
      if (isPartial && target.needsBody && target.fitsAddressOf(subject)) throw bodyNotKept(visit);
      return false;
    });
  }

  /** Cuts off what is still open. */
  hangUp(): void {
    for (const visit of this.#open) {
      visit.hangUp();
      this.finish(visit);
    }
  }

  clear(): void {
    this.hangUp();
    this.visits = [];
    this.#latest.clear();
    this.isOverflowing = false;
    this.#bytes = 0;
  }
}

function withoutQuery({ origin, pathname }: URL): string {
  return origin + pathname;
}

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
