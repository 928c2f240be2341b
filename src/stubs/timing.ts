// `is delayed by`, `is held` and `is released`.
import { setTimeout as sleep } from 'node:timers/promises';
import { StubbedError } from '../errors';
import type { ChainHandler, Exchange } from '../http/messages';
import { ArrivingUpload } from '../http/upload';
import { Subject } from '../matching/subject';
import type { Target } from '../matching/target';
import { checkDuration } from './head';
import { listOf } from './stub-table';

export interface TimingRule {
  target: Target;
  name: string;
  declaredAt: string;
}

/** Delays and holds. They wrap whatever answers, so they stand apart from the stubs. */
export class Timing {
  #delays: (TimingRule & { ms: number })[] = [];
  #holds: TimingRule[] = [];
  #declared: TimingRule[] = [];
  readonly #waiting = new Set<{ subject: Subject; exchange: Exchange; resume(): void }>();

  /** Every delay and hold of the scenario, also those that have been released. */
  get declared(): readonly TimingRule[] {
    return this.#declared;
  }

  /** Of several delays that match a request, the newest counts. */
  delay(target: Target, ms: number, declaredAt: string): void {
    this.#delays.push({ ms: checkDuration(ms, 'The delay'), ...this.#declare(target, declaredAt) });
  }

  /** Keeps matching requests waiting until `release`. */
  hold(target: Target, declaredAt: string): void {
    this.#holds.push(this.#declare(target, declaredAt));
  }

  /** Whether `release` would fail now, but not once a request to the target has come and is held. */
  awaitsRequestTo(target: Target): boolean {
    if (this.#holds.length === 0 || this.#holds.some((hold) => target.covers(hold.target))) return false;
    return ![...this.#waiting].some(({ subject }) => target.matches(subject));
  }

  /** The error for a target that `release` can do nothing with. */
  notHeld(target: Target): StubbedError {
    return new StubbedError(
      `${target.description} is not held, so it cannot be released.`,
      listOf('Held are:', this.#holds),
    );
  }

  /** Ends the holds that the target covers. A narrower target lets only its waiting requests go. */
  release(target: Target): void {
    const remaining = this.#holds.filter((hold) => !target.covers(hold.target));
    const freed = [...this.#waiting].filter(({ subject }) => target.matches(subject));
    if (remaining.length === this.#holds.length && freed.length === 0) throw this.notHeld(target);
    this.#holds = remaining;
    for (const request of freed) {
      this.#waiting.delete(request);
      // At once, so that the next step already waits for the answer.
      request.exchange.park();
      request.resume();
    }
  }

  /** Forgets them all. */
  clear(): void {
    this.#declared = [];
    this.#delays = [];
    this.#holds = [];
    this.#waiting.clear();
  }

  /** The link of the chain that makes requests wait. */
  handle: ChainHandler = (request, next) =>
    this.#delays.length + this.#holds.length === 0 ? next(request) : this.#wait(request, next);

  #declare(target: Target, declaredAt: string): TimingRule {
    const rule = { target, name: target.description, declaredAt };
    this.#declared.push(rule);
    return rule;
  }

  readonly #wait: ChainHandler = async (request, next) => {
    const { method, url, headers, body, exchange } = request;
    const subject = new Subject(method, url, headers, body);
    const concerned = [...this.#holds, ...this.#delays].some(({ target }) => target.fitsAddressOf(subject));
    // A check on the body of a request must not have to wait for its answer.
    if (concerned && body instanceof ArrivingUpload) await body.readAhead();
    if (this.#holds.some(({ target }) => target.matches(subject))) {
      exchange.park('held');
      await untilAborted(exchange, (resume) => this.#waiting.add({ subject, exchange, resume }));
    }
    const delay = this.#delays.findLast(({ target }) => target.matches(subject));
    if (delay) {
      exchange.isDelayed = true;
      await sleep(delay.ms, undefined, { signal: exchange.signal });
      exchange.isDelayed = false;
    }
    return next(request);
  };
}

/** Waits for `resume`, and rejects once the exchange is over. */
export function untilAborted({ signal }: Exchange, start: (resume: () => void) => void = () => {}): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason as Error), { once: true });
    start(resolve);
  });
}
