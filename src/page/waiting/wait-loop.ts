import { unlessGone } from '../page-call';
import { setTimeout as sleep } from 'node:timers/promises';
import { StubbedError } from '../../errors';
import type { OpenRequest } from '../../http/activity';
import { plural } from '../../text/quote';
import type { Check, PageCheck, PageVerdict } from './check';
import type { PageContext } from '../page-context';
import { noPage, withDetails } from '../failure';
import { Frames, type Sight, type View } from './page-snapshot';
import type { PageLog } from '../page-log';
import { LATE, within } from '../../util/time-outs';
import { LOOP_RULES, type LoopRule, Repeats } from './polling-detector';
import { FirstSeen } from './first-seen';
import { comparable, describeUnfinished, findUnfinished, type Unfinished } from './pending-work';

/** Catches the changes that wake nobody, such as a variable set by a worker's message. */
const POLL_MS = 50;
/** How long a look that was under way at the time-out may still take. */
const OVERTIME_MS = 2000;
/** How long a message that a step sent over a socket or stream is given to reach the page. */
const DELIVERY_MS = 150;

const NO_SIGHT: Sight<never> = { views: [], interrupted: false, silentFrames: 0 };

/** The one waiting loop. */
export class WaitLoop {
  readonly #frames: Frames;
  readonly #repeats = new Repeats();
  #waitingRequests = new FirstSeen();
  #afterAction = false;
  readonly #context: PageContext;
  readonly #log: PageLog;

  constructor(context: PageContext, log: PageLog) {
    this.#context = context;
    this.#log = log;
    this.#frames = new Frames(context.tab);
  }

  /** The time at which a wait that starts now is given up. */
  deadline(): number {
    return performance.now() + this.#context.timeout;
  }

  async until<T>(
    check: Check | PageCheck<T>,
    deadline = this.deadline(),
    rule: LoopRule = LOOP_RULES.patient,
  ): Promise<void> {
    const log = this.#log;
    const context = this.#context;
    // Whatever the library does not watch gets this long to show itself before a check fails early.
    const grace = Math.min(context.timeout / 25, 400);
    const deliveredAt = log.networkChangedAt + DELIVERY_MS;
    let idle = { signature: '', since: 0 };
    let calmLooks = 0;
    let verdict: PageVerdict | undefined;
    // An action leaves work queued, such as the sending of a form, and the page before that is not the one to judge.
    const drain = check.when !== 'presence' || this.#afterAction;
    this.#afterAction = check.when === 'ready';
    this.#repeats.startStep();
    this.#waitingRequests = new FirstSeen();

    for (let round = 0; ; round++) {
      const beats = log.pulse.count;
      const tabChanges = log.tabChanges;
      const sight = await this.#look(check, drain, deadline);
      if (sight === 'holds') return;
      if (sight === LATE) throw this.#unanswered(verdict);

      const now = performance.now();
      const timedOut = now >= deadline;
      const unfinished = this.#assess(sight, timedOut ? LOOP_RULES.lastCall : rule, deadline);
      const blank = !log.opened && sight.views[0]?.state.url === 'about:blank';
      if (blank && 'judge' in check) throw noPage();
      if (blank) unfinished.doubts.push('whatever else uses the proxy, since no page is open');
      // What came or went during the look may have left work that the look was too early for.
      const shifted = log.tabChanges !== tabChanges && !unfinished.requestsOverlap;
      const inTransit = now < deliveredAt && sight.views.some(({ state }) => state.connected);
      const signature = this.#signatureOf(sight);
      calmLooks = unfinished.busy.length === 0 ? calmLooks + 1 : 0;
      // One frame's message to another is in neither of them, and shows only in a second look.
      const confirmed = sight.views.length <= 1 || signature === idle.signature || calmLooks > 3;
      const settled = unfinished.busy.length === 0 && (timedOut || (!shifted && !inTransit && confirmed));

      const judged = await this.#judge(check, sight, deadline);
      verdict = judged ?? verdict;
      if (judged?.holds === true && (settled || check.when !== 'settled')) return;
      if (judged?.holds === 'once settled' && (settled || timedOut)) return;
      if (judged?.holds === false && judged.final) throw judged.failure();
      // A page that is between two documents at the time-out gets its verdict from the next.
      if (timedOut && (verdict || now > deadline + OVERTIME_MS)) throw this.#timedOut(verdict, unfinished);

      const isIdle = settled && unfinished.doubts.length === 0;
      if (signature !== idle.signature || !isIdle) idle = { signature, since: now };
      if (judged?.holds === false && isIdle && now - idle.since >= grace) {
        const why = 'Nothing is left that could change this, so the step did not wait for its time-out.';
        throw withDetails(judged.failure(), why, describeUnfinished(unfinished));
      }

      if (unfinished.busy.length === 0 && !confirmed) continue;
      // A page that changes all the time must not spend its time answering looks.
      // A look costs more the more requests are open.
      const open = context.tab.pendingRequests().length;
      if (round >= 10 || open > 40) await sleep(Math.min(10 + open / 2, 100));
      await log.pulse.after(beats, Math.max(1, Math.min(POLL_MS, deadline - now, isIdle ? grace / 4 : Infinity)));
    }
  }

  /** Bounds a call into the browser that is not a check. */
  async bounded<T>(what: string, call: Promise<T>, ms = this.#context.timeout): Promise<T> {
    const result = await within(ms, call);
    if (result !== LATE) return result;
    throw new StubbedError(
      `${what} did not finish within ${ms} ms.`,
      this.#pendingRequests(),
      'If it needs longer, raise the option "timeout".',
    );
  }

  /** The request for the top frame's next document, if it is parked. Until it is answered, the page answers nothing. */
  parkedDocument(): OpenRequest | undefined {
    const destination = comparable(this.#log.destination ?? '');
    return this.#context.network
      .open()
      .find(({ url, parked }) => (parked === 'held' || parked === 'silent') && comparable(url) === destination);
  }

  /** A check that does not read the page is not kept waiting by a page that does not answer. */
  async #look<T>(
    check: Check | PageCheck<T>,
    drain: boolean,
    deadline: number,
  ): Promise<Sight<T> | 'holds' | typeof LATE> {
    const limit = Math.max(deadline, performance.now()) + OVERTIME_MS;
    let looking: Promise<Sight<T>> | undefined;
    for (;;) {
      if ('probe' in check && check.when === 'presence' && (await check.probe()).holds) return 'holds';
      if (this.#log.lost) throw this.#log.lost;
      if (this.parkedDocument()) return 'probe' in check ? NO_SIGHT : LATE;
      if (performance.now() > limit) return LATE;
      const sight = await within(POLL_MS, (looking ??= this.#frames.look<T>('judge' in check ? check : {}, drain)));
      if (sight !== LATE) return sight;
    }
  }

  /** Gives no verdict when the page is in no state to be judged. */
  async #judge<T>(
    check: Check | PageCheck<T>,
    { views }: Sight<T>,
    deadline: number,
  ): Promise<PageVerdict | undefined> {
    if ('probe' in check) return check.probe();

    const leaving = views[0]?.state.tasks.some(({ kind }) => kind === 'navigation');
    if (views.length === 0 || leaving) return undefined;
    const patience = Math.max(0, deadline - performance.now()) + OVERTIME_MS;
    const verdict = await within(patience, Promise.resolve(check.judge(views)).catch(unlessGone));
    return verdict === LATE ? undefined : verdict;
  }

  #assess({ views, interrupted, silentFrames }: Sight, rule: LoopRule, deadline: number): Unfinished {
    const { tab, network } = this.#context;
    const now = performance.now();
    const [inBrowser, atProxy] = [tab.pendingRequests(), network.open()];
    const moving = new Set(atProxy.filter(({ parked }) => !parked).map(({ url }) => comparable(url)));
    const urls = [...inBrowser, ...atProxy].map(({ url }) => comparable(url));
    const ages = this.#waitingRequests.ages(
      urls.filter((url) => !moving.has(url)),
      now,
    );
    const unfinished = findUnfinished({
      documents: views.map(({ state }) => ({
        state,
        loops: this.#repeats.loopsAmong(state.document, state.tasks, rule, now),
      })),
      inBrowser,
      atProxy,
      waited: (url) => ages.get(url) ?? 0,
      remaining: deadline - now,
    });
    if (interrupted) unfinished.busy.push('a navigation');
    // A frame is silent while it waits for a parked document. Otherwise it is at work.
    const mayBeParked = atProxy.some(({ parked }) => parked === 'held' || parked === 'silent');
    if (silentFrames > 0)
      unfinished[mayBeParked ? 'doubts' : 'busy'].push(`${plural(silentFrames, 'frame')} that did not answer`);
    if (tab.hasHiddenActors()) unfinished.doubts.push('a worker or another window');
    return unfinished;
  }

  /** Equal for two looks when nothing happened between them. */
  #signatureOf({ views }: Sight): string {
    const documents = views.map(({ state }) => `${state.document}:${state.activity}`);
    return [this.#context.network.revision, this.#log.tabChanges, ...documents].join(' ');
  }

  #timedOut(verdict: PageVerdict | undefined, unfinished: Unfinished): Error {
    const { timeout } = this.#context;
    const pending = describeUnfinished(unfinished);
    if (verdict?.holds === false) return withDetails(verdict.failure(), `Waited ${timeout} ms.`, pending);
    return new StubbedError(
      `The page did not settle within ${timeout} ms, so the step cannot be judged.`,
      pending,
      'A request that is meant to stay open can be declared "is held" or "never responds". Otherwise raise the option "timeout".',
    );
  }

  #unanswered(verdict: PageVerdict | undefined): Error {
    const what = this.parkedDocument()
      ? 'There is no page to look at: the browser is waiting for its document. Release it first.'
      : `The page did not answer within ${this.#context.timeout} ms: it waits for its next document, or one of its scripts never ends.`;
    if (verdict?.holds === false) return withDetails(verdict.failure(), what, this.#pendingRequests());
    return new StubbedError(what, this.#pendingRequests());
  }

  #pendingRequests(): string | undefined {
    return describeUnfinished(this.#assess(NO_SIGHT, LOOP_RULES.patient, 0));
  }
}
