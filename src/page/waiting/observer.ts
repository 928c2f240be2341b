// Turns each look of one wait into an Observation, adding what only a series of looks can tell.
import type { PageState, PendingTask } from '../../injected/tracking/task';
import type { PageContext } from '../page-context';
import { FirstSeen } from './first-seen';
import { comparable, type Observation, type ObservedTask, type Purpose, withoutQuery } from './observation';
import { type PageSnapshot, realmsIn } from './page-snapshot';
import { PollingDetector } from './polling-detector';
import type { SettleState } from './settle-state';
import { CALM_LOOKS, LONG_POLL, POLLING, type PollingRule } from '../../thresholds';

/** What the waits of one scenario have found out about its page. */
export class PageHabits {
  readonly pollingTimers = new Set<string>();
  readonly endlessRetries = new Set<string>();
  readonly liveRequests = new FirstSeen();
  hasCalledRealServer = false;
}

type Moment = Pick<
  Observation,
  | 'elapsed'
  | 'remaining'
  | 'grace'
  | 'clock'
  | 'unwatched'
  | 'changedDuringLook'
  | 'scriptCameDuringLook'
  | 'sleepingWorkers'
  | 'awaitsDelivery'
>;

export class Observer {
  /** Equal for two looks when nothing happened between them. */
  signature = '';
  /** Whether a timer has led to a request to a real server. */
  pollsRealServer = false;
  readonly #context: PageContext;
  readonly #habits: PageHabits;
  readonly #purpose: Purpose;
  readonly #detector: PollingDetector;
  readonly #waiting = new FirstSeen();
  readonly #retried = new Set<string>();
  #retriedFor = 0;
  #calmLooks = 0;
  #busyTimers: string[] = [];
  #hasWaitedForTimer = false;

  constructor(context: PageContext, habits: PageHabits, purpose: Purpose) {
    this.#context = context;
    this.#habits = habits;
    this.#purpose = purpose;
    this.#detector = new PollingDetector(habits.pollingTimers);
  }

  /** `now` is in page time, and `tabChanges` counts the frames, documents and requests that have come or gone. */
  observe(snapshot: PageSnapshot, moment: Moment, now: number, tabChanges: number): Observation {
    const { tab, network } = this.#context;
    const documents = realmsIn(snapshot).map(({ state }) => state);
    const tasks = documents.flatMap((state) => {
      const [{ document }, tasks] = [state, withoutDelivered(state, documents)];
      const loops = this.#detector.loopsAmong(document, tasks, (task) => this.#ruleFor(task, moment), now);
      return tasks.map((task) => ({ ...task, isLoop: loops.has(task) && !this.#isRetried(task, moment) }));
    });
    const activities = documents.map(({ document, activity }) => `${document}:${activity}`);
    const signature = [network.revision, tabChanges, ...activities].join(' ');
    this.#noteFiredTimers(tasks);
    const isConfirmed = documents.length <= 1 || signature === this.signature || this.#calmLooks >= CALM_LOOKS - 1;
    this.signature = signature;
    this.#habits.hasCalledRealServer ||= documents.some(({ called }) => called.some((url) => network.wasLive(url)));
    const retried = tasks.flatMap(({ retry }) => (retry ? withoutQuery(retry.url) : []));
    return {
      ...{ ...moment, ...this.#requests(), documents, tasks, isConfirmed },
      purpose: this.#purpose,
      wasInterrupted: snapshot.wasInterrupted,
      silentFrames: snapshot.silentFrames,
      busyWorkers: snapshot.silentWorkers.length - moment.sleepingWorkers,
      hasUnwatchedWorker: tab.hasUnwatchedWorker(),
      hasOtherWindow: tab.windows().some(({ isOpen, isCurrent }) => isOpen && !isCurrent),
      hasCalledRealServer: this.#habits.hasCalledRealServer,
      pollsRealServer: this.pollsRealServer,
      retriedFor: this.#retriedFor,
      liveRetries: retried.filter((url) => network.wasLive(url)),
      endlessRetries: [...this.#habits.endlessRetries],
    };
  }

  /** Takes in how the last observation was judged. */
  learn({ pending, waitsOnlyForClock, followedRetries, endlessRetries }: SettleState): void {
    this.#calmLooks = waitsOnlyForClock ? this.#calmLooks + 1 : 0;
    this.#hasWaitedForTimer ||=
      waitsOnlyForClock && pending.some(({ isTimer, effect }) => isTimer && effect !== 'cannotChange');
    for (const url of followedRetries) this.#retried.add(url);
    for (const url of endlessRetries) this.#habits.endlessRetries.add(url);
  }

  /** To be called at every change of the traffic, since a quick request comes and goes between two looks. */
  noteTraffic(): void {
    if (!this.#hasWaitedForTimer || this.pollsRealServer) return;
    this.pollsRealServer = this.#context.network.open().some(({ isLive, parked }) => isLive && !parked);
  }

  /** The timers that a jump has fired may have sent messages between frames. */
  noteJump(): void {
    this.#calmLooks = 0;
  }

  /** Counts time that was spent waiting for a retry. */
  noteRetrying(ms: number): void {
    this.#retriedFor += ms;
  }

  /** So may a timer or an animation that has ended by itself since the last look. */
  #noteFiredTimers(tasks: ObservedTask[]): void {
    const timers = tasks.filter(({ dueIn, busyFor, isLoop }) => dueIn !== undefined && busyFor > 0 && !isLoop);
    const keys = new Set(timers.map(({ id, origin }) => `${id} ${origin}`));
    if (this.#busyTimers.some((key) => !keys.has(key))) this.#calmLooks = 0;
    this.#busyTimers = [...keys];
  }

  #ruleFor({ kind }: PendingTask, { remaining }: Moment): PollingRule {
    if (remaining <= 0) return POLLING.atTimeout;
    if (this.#purpose !== 'after last step') return POLLING.inStep;
    return kind === 'request' || this.pollsRealServer ? POLLING.requestsAfterLastStep : POLLING.afterLastStep;
  }

  /** Retries that are alike are not polling for as long as they are followed. */
  #isRetried({ url }: PendingTask, { remaining }: Moment): boolean {
    const address = withoutQuery(url ?? '');
    return remaining > 0 && this.#retried.has(address) && !this.#habits.endlessRetries.has(address);
  }

  #requests(): Pick<Observation, 'inBrowser' | 'atProxy'> {
    const [inBrowser, atProxy] = [this.#context.tab.pendingRequests(), this.#context.network.open()];
    const now = performance.now();
    const moving = atProxy.filter(({ parked }) => !parked);
    const movingUrls = new Set(moving.map(({ url }) => comparable(url)));
    const urls = [...inBrowser, ...atProxy].map(({ url }) => comparable(url));
    const waited = this.#waiting.ages(
      urls.filter((url) => !movingUrls.has(url)),
      now,
    );
    const openFor = this.#habits.liveRequests.ages(
      moving.filter(({ isLive }) => isLive).map(({ url }) => url),
      now,
    );
    return {
      inBrowser: inBrowser.map((request) => ({ ...request, waitedFor: waited.get(comparable(request.url)) ?? 0 })),
      atProxy: atProxy.map((request) => ({
        ...request,
        parkedFor: waited.get(comparable(request.url)) ?? 0,
        seemsLongPoll: this.#purpose === 'after last step' && (openFor.get(request.url) ?? 0) >= LONG_POLL,
      })),
    };
  }
}

/** Leaves out the messages that a watched frame or worker has got, since that one now tells what it is doing about them. */
function withoutDelivered(sender: PageState, all: PageState[]): PendingTask[] {
  const others = all.filter((state) => state !== sender);
  const unclaimed = new Set(others);
  return sender.tasks.filter(({ sent }) => {
    if (!sent) return true;
    const receivers = others.filter(({ url }) => url === (sent.to ?? url));
    if (!sent.isStart) return !receivers.some(({ heardAt }) => heardAt >= sent.at);
    const started = receivers.find((state) => unclaimed.has(state));
    return !(started && unclaimed.delete(started));
  });
}
