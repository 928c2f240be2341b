// One wait of one step: look at the page, judge the check, and then pass, fail, skip ahead or sleep until a change.
//
// Why a look is not enough by itself:
//
// - A check that holds may hold too soon. "No error is shown" is true of every page that is still loading, so such a
//   check counts only on the settled page (settle-state.ts says when that is).
// - A check that does not hold may yet come to. It fails when the page is idle, and otherwise at the time-out.
// - The page may be in no state to be judged, as between two documents. That look gives no verdict, and the next is taken.
// - The page may not answer at all, because a script hangs or its next document is held. So every look has a limit.
//
// next-move.ts holds the decision after each look, and this file only carries it out.
import { setTimeout as sleep } from 'node:timers/promises';
import type { LookDepth } from '../../injected/tracking/document-state';
import { LATE, within } from '../../util/time-outs';
import { noPage } from '../failure';
import { unlessGone } from '../page-call';
import type { Check, PageCheck, PageVerdict } from './check';
import { nextMove } from './next-move';
import type { Purpose } from './observation';
import { Observer } from './observer';
import { NO_SNAPSHOT, type PageSnapshot, realmsIn } from './page-snapshot';
import { type SettleState, settleState } from './settle-state';
import { BETWEEN_LOOKS, graceFor, OVERTIME, POLLING, SHORT_CHAIN, SINGLE_JUMPS, TIMER_RUN } from '../../thresholds';
import { failedEarly, leftBehind, PageFroze, timedOut, unanswered, type WaitEnd } from './wait-failures';
import type { WaitScope } from './wait-loop';

export interface WaitTerms {
  purpose: Purpose;
  /** On the clock of `WaitScope.now`. */
  deadline: number;
  /** The real time by which a message that a step has sent will have reached the page. */
  deliveredAt: number;
  /** Whether the page must run its queued work before the first look. */
  drains: boolean;
}

interface Counts {
  tabChanges: number;
  scripts: number;
}

export class Wait<T> {
  readonly #scope: WaitScope;
  readonly #check: Check | PageCheck<T>;
  readonly #terms: WaitTerms;
  readonly #observer: Observer;
  readonly #grace: number;
  readonly #began: number;
  #lastLookBegan: number;
  #lastVerdict: PageVerdict | undefined;
  #heldButForRetries = false;
  #idle = { signature: '', since: 0 };
  #extension = 0;
  #jumps = 0;
  /** The skipped ms that count against the time-out. */
  #skipped = 0;
  /** Those that only served to recognise ticks, and do not. */
  #skippedTicks = 0;
  #sleeps = 0;

  constructor(scope: WaitScope, check: Check | PageCheck<T>, terms: WaitTerms) {
    this.#scope = scope;
    this.#check = check;
    this.#terms = terms;
    this.#observer = new Observer(scope.context, scope.habits, terms.purpose);
    this.#grace = graceFor(scope.context.timeout);
    this.#began = this.#lastLookBegan = scope.clock.now();
  }

  /** Resolves with the last look once the check holds. */
  async run(): Promise<PageSnapshot<T>> {
    const stopListening = this.#scope.context.network.onChange(() => this.#observer.noteTraffic());
    try {
      return await this.#loop();
    } finally {
      stopListening();
      if (this.#skippedTicks > 0) this.#scope.context.network.holdLiveRequests(0);
    }
  }

  /** How things stand for the browser and the proxy, without a look at the page. */
  withoutPage(): WaitEnd {
    return this.#endOf(this.#assess(NO_SNAPSHOT, this.#counts()));
  }

  async #loop(): Promise<PageSnapshot<T>> {
    const { log, clock } = this.#scope;
    const usualDepth: LookDepth = this.#terms.drains ? 'drained' : 'now';
    for (let depth: LookDepth = usualDepth; ;) {
      const [signals, before] = [log.changes.count, this.#counts()];
      this.#lastLookBegan = clock.now();
      const snapshot = await this.#look(depth);
      if (snapshot === 'holds') return NO_SNAPSHOT;
      if (snapshot === LATE) throw this.#unanswered();
      if (this.#isBlank(snapshot) && 'judge' in this.#check) throw noPage();
      if (await clock.correct(snapshot)) continue;

      const lookedAt = clock.now();
      const state = this.#assess(snapshot, before);
      const verdict = state.isOpening || state.isLoadingScripts ? undefined : await this.#judge(snapshot);
      const move = this.#decide(state, verdict, depth);
      if (move === 'pass' && this.#wouldMisjudge()) throw leftBehind();
      if (move === 'pass') return snapshot;
      if (move === 'fail') throw this.#failure() as Error;
      if (move === 'fail early') throw failedEarly(this.#failure() as Error, this.#endOf(state));
      if (move === 'time out') throw this.#timedOut(state, snapshot);

      if (move === 'jump') await this.#jump(state, snapshot);
      if (move === 'wait') await this.#sleep(state, snapshot, signals);
      if (state.followedRetries.length > 0) this.#excuseRetrying(clock.now() - lookedAt);
      const isClockNext = move === 'jump' || (move === 'look closer' && !state.isSettled);
      depth = isClockNext ? 'between jumps' : move === 'look closer' ? 'drained' : usualDepth;
    }
  }

  /** A check that does not read the page is not kept waiting by a page that does not answer. */
  async #look(depth: LookDepth): Promise<PageSnapshot<T> | 'holds' | typeof LATE> {
    const [scope, check] = [this.#scope, this.#check];
    const limit = scope.now() + Math.max(0, this.#remaining()) + OVERTIME;
    let looking: Promise<PageSnapshot<T>> | undefined;
    for (;;) {
      if ('probe' in check && check.when === 'presence' && (await check.probe()).holds) return 'holds';
      if (scope.log.lost) throw scope.log.lost;
      if (scope.parkedDocument()) return 'probe' in check ? NO_SNAPSHOT : LATE;
      if (scope.now() > limit + scope.log.readingMs) return LATE;
      looking ??= scope.frames.look<T>('judge' in check ? check : {}, depth);
      const snapshot = await within(BETWEEN_LOOKS, looking);
      if (snapshot !== LATE) return snapshot;
    }
  }

  /** What a look compares from its start to its end. */
  #counts(): Counts {
    return { tabChanges: this.#scope.log.tabChanges, scripts: this.#scope.context.tab.scriptsLoaded() };
  }

  #assess(snapshot: PageSnapshot, before: Counts): SettleState {
    const { log, clock } = this.#scope;
    const after = this.#counts();
    // The real server had none of the time that was skipped, so the step gets it back.
    if (this.#observer.pollsRealServer) {
      this.#scope.excuse(this.#skipped);
      this.#skipped = 0;
    }
    const isConnected = log.hasHadConnection && realmsIn(snapshot).some(({ state }) => state.connected);
    const moment = {
      elapsed: clock.now() - this.#began,
      remaining: this.#remaining(),
      grace: this.#grace,
      clock: clock.mode,
      unwatched: this.#isBlank(snapshot) ? 'whatever else uses the proxy, since no page is open' : undefined,
      changedDuringLook: after.tabChanges !== before.tabChanges,
      scriptCameDuringLook: after.scripts !== before.scripts,
      sleepingWorkers: snapshot.silentWorkers.filter((id) => log.sleepingWorkers.has(id)).length,
      awaitsDelivery: isConnected && performance.now() < this.#terms.deliveredAt,
    };
    const state = settleState(this.#observer.observe(snapshot, moment, clock.now(), log.tabChanges));
    this.#observer.learn(state);
    // What a function of the user's waits for may be outside the page, and gets its time in full.
    const isOwn = 'probe' in this.#check && this.#check.readsAnything;
    const isSettling = this.#check.when === 'settled' && !state.isSettled;
    const mayJump = state.skipsTicks ? isSettling && this.#skippedTicks <= POLLING.inStep.span : isSettling || !isOwn;
    return { ...state, isIdle: state.isIdle && !isOwn, jump: mayJump ? state.jump : undefined };
  }

  /** Gives no verdict when the page is in no state to be judged. */
  async #judge({ views }: PageSnapshot<T>): Promise<PageVerdict | undefined> {
    const check = this.#check;
    if ('probe' in check) return check.probe();
    const isLeaving = views[0]?.state.tasks.some(({ kind }) => kind === 'navigation');
    if (views.length === 0 || isLeaving) return undefined;
    const judging = Promise.resolve(check.judge(views)).catch(unlessGone);
    const verdict = await within(Math.max(0, this.#remaining()) + OVERTIME + this.#scope.log.readingMs, judging);
    return verdict === LATE ? undefined : verdict;
  }

  #decide(state: SettleState, verdict: PageVerdict | undefined, depth: LookDepth) {
    const [now, { signature }] = [performance.now(), this.#observer];
    if (signature !== this.#idle.signature || !state.isIdle) this.#idle = { signature, since: now };
    const hasComeToHold = this.#lastVerdict?.holds === false && verdict?.holds === true;
    if (hasComeToHold && !state.isPastDeadline) this.#extension ||= Math.max(0, SHORT_CHAIN - this.#remaining());
    this.#lastVerdict = verdict ?? this.#lastVerdict;
    this.#heldButForRetries ||= state.followedRetries.length > 0 && state.isSettledButForRetries && !!verdict?.holds;
    // A label that has only just begun to tick needs another round or two to show that it is a loop.
    const mayBeTicking =
      !!verdict?.holds && state.waitsOnlyForClock && !state.isSettled && this.#remaining() > -SHORT_CHAIN;
    return nextMove({
      ...{ state, verdict },
      when: this.#check.when,
      hadRunTasks: depth !== 'now',
      hadDrawn: depth === 'drained',
      // A page that is between two documents at the time-out gets its verdict from the next.
      isTimeUp:
        state.isPastDeadline && !mayBeTicking && (this.#lastVerdict !== undefined || this.#remaining() < -OVERTIME),
      hasStayedIdle: now - this.#idle.since >= this.#grace,
      heldButForRetries: this.#heldButForRetries,
    });
  }

  /** A check for presence looks after every timer, so that nothing comes and goes unseen. */
  async #jump({ jump = 0, followedRetries, skipsTicks }: SettleState, snapshot: PageSnapshot): Promise<void> {
    const [{ clock, context }, views] = [this.#scope, realmsIn(snapshot)];
    const singleJumps = this.#terms.purpose === 'after last step' ? 0 : SINGLE_JUMPS;
    const mayRun = this.#check.when === 'settled' && this.#jumps++ >= singleJumps && views.length === 1 && !skipsTicks;
    const room = Math.min(TIMER_RUN.length, this.#remaining() - this.#grace - jump);
    const run = mayRun && jump <= TIMER_RUN.gap ? { length: Math.floor(room), gap: TIMER_RUN.gap } : undefined;
    // If the ticks end in a request after all, a real server gets it no sooner than it would have.
    if (skipsTicks) context.network.holdLiveRequests(performance.now() + (this.#skippedTicks += jump));
    const skipped = await clock.jump(jump, views, run);
    if (skipsTicks) this.#scope.excuse(skipped);
    else if (followedRetries.length === 0) this.#skipped += skipped;
    this.#observer.noteJump();
  }

  async #sleep({ isIdle }: SettleState, snapshot: PageSnapshot, signals: number): Promise<void> {
    // A page that changes all the time must not spend its time answering looks, which cost more with each open request.
    const open = this.#scope.context.tab.pendingRequests().length;
    if (this.#sleeps++ >= 10 + this.#jumps * 5 || open > 40) await sleep(Math.min(10 + open / 2, 100));
    const dueIn =
      this.#scope.clock.mode === 'stopped' ? [] : realmsIn(snapshot).flatMap(({ state }) => state.nextDueIn ?? []);
    const longest = Math.min(BETWEEN_LOOKS, Math.abs(this.#remaining()), isIdle ? this.#grace / 4 : Infinity, ...dueIn);
    await this.#scope.log.changes.after(signals, Math.max(1, longest));
  }

  /** A worker that the clock has left behind may be about to do what this check says has not happened. */
  #wouldMisjudge(): boolean {
    const isJudged = this.#check.when === 'settled' && this.#terms.purpose === 'check';
    return isJudged && this.#scope.clock.hasLeftWorkerBehind;
  }

  #unanswered(): Error {
    const error = unanswered(this.#failure(), this.withoutPage(), !!this.#scope.parkedDocument());
    return this.#wouldHaveFrozen() ? new PageFroze(error.message) : error;
  }

  #timedOut(state: SettleState, { silentFrames }: PageSnapshot): Error {
    if (silentFrames > 0 && this.#wouldHaveFrozen()) return this.#unanswered();
    return timedOut(this.#failure(), this.#endOf(state));
  }

  /** Whether silence means that the page froze at the end. A frame that waits for its next document is silent too. */
  #wouldHaveFrozen(): boolean {
    const isLoading = this.#scope.context.network.open().some(({ isDocument }) => isDocument);
    return this.#terms.purpose === 'after last step' && !isLoading;
  }

  #excuseRetrying(ms: number): void {
    this.#scope.excuse(ms);
    this.#observer.noteRetrying(ms);
  }

  #isBlank({ views }: PageSnapshot): boolean {
    return !this.#scope.log.opened && views[0]?.state.url === 'about:blank';
  }

  #remaining(): number {
    return this.#terms.deadline + this.#extension - this.#scope.now();
  }

  #failure(): Error | undefined {
    return this.#lastVerdict?.holds === false ? this.#lastVerdict.failure() : undefined;
  }

  #endOf({ pending }: SettleState): WaitEnd {
    const { clock, context } = this.#scope;
    const elapsed = this.#lastLookBegan - this.#began;
    const timeout = ('probe' in this.#check ? this.#check.timeout : undefined) ?? context.timeout;
    const isAction = this.#terms.purpose === 'action';
    return { pending, elapsed, timeout, isAction, isClockStopped: clock.mode === 'stopped' };
  }
}
