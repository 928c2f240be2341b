// The clock that all documents and workers of a scenario share. This side holds the setting, hands it to each of them,
// and ends the cookies and cached answers whose time it has made pass.
import type { Realm } from '../../browser/tab';
import type { ClockSetting, TimerRun } from '../../injected/tracking/task';
import { LATE, within } from '../../util/time-outs';
import { type PageCall, pageCall, run, unlessGone } from '../page-call';
import type { PageContext } from '../page-context';
import type { PageLog } from '../page-log';
import { inWorker } from '../preload';
import type { Observation } from '../waiting/observation';
import { type PageSnapshot, realmsIn, type RealmView, workersOf } from '../waiting/page-snapshot';
import { FRAME_ANSWER } from '../../thresholds';

export class PageClock {
  readonly #context: PageContext;
  readonly #log: PageLog;
  #setting: ClockSetting = { skipped: 0, dateOffset: 0, dateVersion: 0 };
  readonly #toldOfRefresh = new Set<number>();
  #passedBesideWorker = false;
  /** The date that a step has set, until the page has been used. */
  #dateJustSet: { date: number; wasOpened: boolean } | undefined;

  constructor(context: PageContext, log: PageLog) {
    this.#context = context;
    this.#log = log;
  }

  /** How time passes for a step that waits. */
  get mode(): Observation['clock'] {
    return this.#setting.stoppedAt === undefined ? this.#context.clock : 'stopped';
  }

  /** Whether a step has let time pass beside a worker whose clock is out of reach, and one is still alive. */
  get hasLeftWorkerBehind(): boolean {
    return (this.#passedBesideWorker &&= this.#context.tab.hasUnwatchedWorker());
  }

  /** To be called when a step has let time pass. */
  notePassing(): void {
    this.#passedBesideWorker = this.#context.tab.hasUnwatchedWorker();
  }

  /** Real time and skipped time together, in ms. It goes on while the page's clock is stopped. */
  now(): number {
    return performance.now() + this.#setting.skipped;
  }

  /** Sets the page's date, given in ms since 1970. No timer fires for it. */
  async setDate(date: number): Promise<void> {
    this.#dateJustSet = { date, wasOpened: this.#log.opened };
    await this.#tellAll(withDate(this.#setting, date));
  }

  /** Stops the clock for the rest of the scenario. Straight after `setDate`, it shows just that date. */
  async stop(): Promise<void> {
    const stopped = { ...this.#setting, stoppedAt: this.#setting.stoppedAt ?? Date.now() };
    const justSet = this.#dateJustSet?.wasOpened === this.#log.opened ? this.#dateJustSet.date : undefined;
    await this.#tellAll(withDate(stopped, justSet ?? dateOf(stopped)));
  }

  /** Does the work with the clock standing still, so that only its jumps move it. */
  async whileStopped(work: () => Promise<void>): Promise<void> {
    if (this.mode === 'stopped') return work();
    const stoppedAt = Date.now();
    await this.#tellAll({ ...this.#setting, stoppedAt });
    try {
      await work();
    } finally {
      const dateOffset = this.#setting.dateOffset - (Date.now() - stoppedAt);
      await this.#tellAll({ ...this.#setting, dateOffset, stoppedAt: undefined });
    }
  }

  /** Jumps by whole ms, and then lets the frame with the next timer make a run. Returns the ms of both together. */
  async jump(ms: number, views: RealmView[], wanted?: TimerRun): Promise<number> {
    const before = this.#setting.skipped;
    const [first] = views.toSorted((a, b) => (a.state.nextDueIn ?? Infinity) - (b.state.nextDueIn ?? Infinity));
    const others = [...views.map(({ frame }) => frame), ...this.#context.tab.framesOfOtherWindows()].filter(
      (frame) => frame !== first?.frame,
    );
    this.#dateJustSet = undefined;
    const saving = this.#save({ ...this.#setting, skipped: before + ms });
    // The frame whose timer fires comes last, so that the others have the new time when its messages reach them.
    await Promise.all([this.#expire(), this.#tell(others)]);
    const freeFor = Math.floor(Math.min(this.#log.cookies.nextEndIn(), this.#context.cache.staleIn()));
    const timerRun = wanted && { ...wanted, length: Math.min(wanted.length, freeFor) };
    const skipped = first && (await this.#ask(first.frame, pageCall('setClock', this.#setting, timerRun)));
    await saving;
    if (skipped !== undefined && skipped > this.#setting.skipped) {
      await Promise.all([this.#save({ ...this.#setting, skipped }), this.#expire(), this.#tell(others)]);
    }
    return this.#setting.skipped - before;
  }

  /**
   * Sets right the clock of a document or worker that began just as the setting changed, and ends what has run out since
   * the last jump. True if that may have changed the page, so that the look at it is out of date.
   */
  async correct(snapshot: PageSnapshot): Promise<boolean> {
    if (this.#log.opened) this.#dateJustSet = undefined;
    const { skipped, stoppedAt, dateVersion } = this.#setting;
    const behind = realmsIn(snapshot).filter(
      ({ state: { clock } }) =>
        clock.skipped < skipped || clock.stoppedAt !== stoppedAt || clock.dateVersion !== dateVersion,
    );
    if (behind.length > 0) await this.#tell(behind.map(({ frame }) => frame));
    const [hasExpired, ...toldOfRefresh] = await Promise.all([
      this.#expire(),
      ...snapshot.views.map((view) => this.#tellOfRefresh(view)),
    ]);
    return hasExpired || toldOfRefresh.includes(true);
  }

  /** Returns whether a cookie has run out. */
  async #expire(): Promise<boolean> {
    const [{ tab, cache }, { skipped }] = [this.#context, this.#setting];
    cache.age(skipped);
    const expired = this.#log.cookies.takeExpired(skipped);
    await Promise.all(expired.map((cookie) => tab.removeCookie(cookie)));
    return expired.length > 0;
  }

  async #tellOfRefresh({ frame, state: { url, document } }: RealmView): Promise<boolean> {
    const refresh = this.#log.refreshes.get(url.replace(/#.*/s, ''));
    if (refresh === undefined || this.#toldOfRefresh.has(document)) return false;
    this.#toldOfRefresh.add(document);
    await this.#ask(frame, pageCall('followRefresh', refresh));
    return true;
  }

  async #tellAll(setting: ClockSetting): Promise<void> {
    const { tab } = this.#context;
    await Promise.all([
      this.#save(setting),
      this.#tell([...tab.frames(), ...tab.framesOfOtherWindows(), ...workersOf(tab)]),
    ]);
  }

  /** Takes the setting, for every document and worker that starts from now on too. */
  async #save(setting: ClockSetting): Promise<void> {
    this.#setting = setting;
    this.#context.onClockChange({ shift: dateOf(setting) - Date.now(), setTo: this.#dateJustSet?.date });
    const { source } = pageCall('startClock', setting);
    this.#context.tab.setWorkerScript(inWorker(source));
    await within(FRAME_ANSWER, this.#context.tab.setDocumentScript('clock', source));
  }

  async #tell(frames: Realm[]): Promise<void> {
    await Promise.all(frames.map((frame) => this.#ask(frame, pageCall('setClock', this.#setting))));
  }

  /** A frame that is busy gets the call later. One that hangs is left to the next look, which says so. */
  async #ask<T>(frame: Realm, call: PageCall<T>): Promise<T | undefined> {
    const answer = await within(FRAME_ANSWER, run(frame, call).catch(unlessGone));
    return answer === LATE ? undefined : answer;
  }
}

/** The page's date under a setting, in ms since 1970. */
function dateOf({ stoppedAt = Date.now(), dateOffset, skipped }: ClockSetting): number {
  return stoppedAt + dateOffset + skipped;
}

function withDate(setting: ClockSetting, date: number): ClockSetting {
  return { ...setting, dateOffset: setting.dateOffset + date - dateOf(setting), dateVersion: setting.dateVersion + 1 };
}
