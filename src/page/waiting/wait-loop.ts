// The waiting of one scenario. Every step that waits goes through `until`; wait.ts explains what happens there.
import { ignore, StubbedError } from '../../errors';
import { isHeldOrSilent, type OpenRequest } from '../../http/activity';
import { LATE, within } from '../../util/time-outs';
import type { PageContext } from '../page-context';
import type { PageLog } from '../page-log';
import { PageClock } from '../time/page-clock';
import { type Check, type PageCheck, SETTLED } from './check';
import { comparable, type Purpose } from './observation';
import { PageHabits } from './observer';
import { FrameReader, type PageSnapshot } from './page-snapshot';
import { DELIVERY } from '../../thresholds';
import { Wait } from './wait';
import { describePending } from './wait-failures';

/** What one wait uses of its scenario. */
export type WaitScope = Pick<
  WaitLoop,
  'context' | 'log' | 'clock' | 'frames' | 'habits' | 'now' | 'excuse' | 'parkedDocument'
>;

export class WaitLoop {
  readonly context: PageContext;
  readonly log: PageLog;
  readonly clock: PageClock;
  readonly frames: FrameReader;
  readonly habits = new PageHabits();
  #excused = 0;
  #followsAction = false;

  constructor(context: PageContext, log: PageLog) {
    this.context = context;
    this.log = log;
    this.clock = new PageClock(context, log);
    this.frames = new FrameReader(context.tab, () => log.readingMs);
  }

  /** The time that counts against a time-out: the page's, skipped time included, less what has been excused. */
  now(): number {
    return this.clock.now() - this.#excused - (this.context.excusedMs?.() ?? 0);
  }

  /** Keeps time that has passed from counting against any time-out. */
  excuse(ms: number): void {
    this.#excused += ms;
  }

  /** The time at which a wait that starts now is given up. Compare it with `now`, not with `performance.now`. */
  deadline(): number {
    return this.now() + this.context.timeout;
  }

  /** Whether a deadline has come. */
  isPast(deadline: number): boolean {
    return this.now() >= deadline;
  }

  /** Resolves once the check holds, and otherwise rejects with its failure and what was still pending. */
  async until<T>(check: Check | PageCheck<T>, deadline = this.deadline()): Promise<void> {
    await this.#wait(check, check.when === 'ready' ? 'action' : 'check', deadline).run();
  }

  /** Waits for the page to settle as it must for that purpose, and gives the last look at it. */
  settleFor(purpose: Purpose, { awaitsDelivery = true } = {}): Promise<PageSnapshot> {
    return this.#wait(SETTLED, purpose, this.deadline(), awaitsDelivery).run();
  }

  /** Waits for the navigation or the form that the last step has begun, which a new page would cut off. */
  async untilSent(): Promise<void> {
    const { log } = this;
    const isLeaving = () => log.destination !== undefined;
    const mayBeUnderWay = this.#followsAction || (isLeaving() && this.context.tab.pendingRequests().length > 0);
    if (!mayBeUnderWay) return;
    const judge = () => ({ holds: isLeaving() || log.isSendingForm ? 'once settled' : true }) as const;
    // A page that hangs, or whose next document is held, may well be left.
    await this.until({ when: 'presence', judge }).catch(ignore);
  }

  /** Bounds a call into the browser that is not a check. */
  async bounded<T>(what: string, call: Promise<T>, ms = this.context.timeout): Promise<T> {
    const deadline = this.now() + ms;
    do {
      const result = await within(deadline - this.now(), call);
      if (result !== LATE) return result;
    } while (!this.isPast(deadline));
    const isStopped = this.clock.mode === 'stopped';
    throw new StubbedError(
      `${what} did not finish within ${ms} ms.`,
      describePending(this.#wait(SETTLED, 'check', 0).withoutPage().pending),
      isStopped && 'The clock is stopped, so no timer with a delay fires.',
      'If it needs longer, raise the option "timeout".',
    );
  }

  /** The request for the top frame's next document, if it is parked. Until it is answered, the page answers nothing. */
  parkedDocument(): OpenRequest | undefined {
    const destination = comparable(this.log.destination ?? '');
    return this.context.network.open().find((open) => isHeldOrSilent(open) && comparable(open.url) === destination);
  }

  #wait<T>(check: Check | PageCheck<T>, purpose: Purpose, deadline: number, awaitsDelivery = true): Wait<T> {
    // An action leaves work queued, such as the sending of a form, and the page before that is not the one to judge.
    const drains = check.when !== 'presence' || this.#followsAction;
    this.#followsAction = check.when === 'ready';
    if (this.#followsAction) this.log.isSendingForm = false;
    const deliveredAt = awaitsDelivery ? this.log.networkChangedAt + DELIVERY : 0;
    return new Wait(this, check, { purpose, deadline, deliveredAt, drains });
  }
}
