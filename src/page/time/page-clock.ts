// The clock that all documents of a scenario share. This side holds the setting and hands it to each document.
import type { Frame } from '../../browser/tab';
import type { ClockSetting, TimerRun } from '../../injected/tracking/task';
import { LATE, within } from '../../util/time-outs';
import { type PageCall, pageCall, run, unlessGone } from '../page-call';
import type { PageContext } from '../page-context';
import type { PageLog } from '../page-log';
import type { Observation } from '../waiting/observation';
import type { View } from '../waiting/page-snapshot';
import { FRAME_ANSWER } from '../waiting/thresholds';

export class PageClock {
  readonly #context: PageContext;
  readonly #log: PageLog;
  #setting: ClockSetting = { skipped: 0, dateOffset: 0, dateVersion: 0 };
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
  async jump(ms: number, views: View[], timerRun?: TimerRun): Promise<number> {
    const before = this.#setting.skipped;
    const [first] = views.toSorted((a, b) => (a.state.nextDueIn ?? Infinity) - (b.state.nextDueIn ?? Infinity));
    const others = [...views.map(({ frame }) => frame), ...this.#context.tab.framesOfOtherWindows()].filter(
      (frame) => frame !== first?.frame,
    );
    this.#dateJustSet = undefined;
    const saving = this.#save({ ...this.#setting, skipped: before + ms });
    // The frame whose timer fires comes last, so that the others have the new time when its messages reach them.
    await this.#tell(others);
    const skipped = first && (await this.#ask(first.frame, pageCall('setClock', this.#setting, timerRun)));
    await saving;
    if (skipped !== undefined && skipped > this.#setting.skipped) {
      await Promise.all([this.#save({ ...this.#setting, skipped }), this.#tell(others)]);
    }
    return this.#setting.skipped - before;
  }

  /** Sets right the clock of a document that began just as the setting changed. */
  async correct(views: View[]): Promise<void> {
    if (this.#log.opened) this.#dateJustSet = undefined;
    const { skipped, stoppedAt, dateVersion } = this.#setting;
    const behind = views.filter(
      ({ state: { clock } }) =>
        clock.skipped < skipped || clock.stoppedAt !== stoppedAt || clock.dateVersion !== dateVersion,
    );
    if (behind.length > 0) await this.#tell(behind.map(({ frame }) => frame));
  }

  async #tellAll(setting: ClockSetting): Promise<void> {
    await Promise.all([
      this.#save(setting),
      this.#tell([...this.#context.tab.frames(), ...this.#context.tab.framesOfOtherWindows()]),
    ]);
  }

  /** Takes the setting, for every document that starts from now on too. */
  async #save(setting: ClockSetting): Promise<void> {
    this.#setting = setting;
    this.#context.onClockChange({ shift: dateOf(setting) - Date.now(), setTo: this.#dateJustSet?.date });
    await within(FRAME_ANSWER, this.#context.tab.setDocumentScript('clock', pageCall('startClock', setting).source));
  }

  async #tell(frames: Frame[]): Promise<void> {
    await Promise.all(frames.map((frame) => this.#ask(frame, pageCall('setClock', this.#setting))));
  }

  /** A frame that is busy gets the call later. One that hangs is left to the next look, which says so. */
  async #ask<T>(frame: Frame, call: PageCall<T>): Promise<T | undefined> {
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
