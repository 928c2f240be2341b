// The time as the page reads it. It is the real time until a step sets, stops or skips it.
import { wrap, wrapClass, wrapGetter, wrapSetter } from '../intercept';
import { construct, get, type Method, prototypeOf, realNow } from '../natives';
import type { ClockSetting } from './task';

const NativeDate = Date;
const realDate = Date.now.bind(Date);

/** A real clock that can be moved and stopped. */
class ShiftedClock {
  readonly #real: () => number;
  #offset = 0;
  #stoppedAt: number | undefined;

  constructor(real: () => number) {
    this.#real = real;
  }

  /** What this clock shows when the real one shows `real`. */
  at(real: number): number {
    return this.#stoppedAt ?? real + this.#offset;
  }

  /** What it shows now. */
  now(): number {
    return this.at(this.#real());
  }

  /** Moves it by `ms`. */
  add(ms: number): void {
    if (this.#stoppedAt === undefined) this.#offset += ms;
    else this.#stoppedAt += ms;
  }

  /** Stops it at the next whole ms, so that sums of jumps are exact and no timer sees less than its delay. */
  stop(): void {
    this.#stoppedAt ??= Math.floor(this.now()) + 1;
  }

  /** Lets it run on from where it stands. */
  resume(): void {
    if (this.#stoppedAt !== undefined) this.#offset = this.#stoppedAt - this.#real();
    this.#stoppedAt = undefined;
  }
}

const elapsed = new ShiftedClock(realNow);
const date = new ShiftedClock(realDate);
let originShift = 0;

export let setting: ClockSetting = { skipped: 0, dateOffset: 0, dateVersion: 0 };

/** The page's `performance.now()`. */
export function pageNow(): number {
  return elapsed.now();
}

/** A time stamp of the browser's, as the page's clock has it. */
export function toPageTime(real: number): number {
  return elapsed.at(real);
}

/** Takes over a setting, and returns the ms that the clock has jumped by it. A new document starts with no jump. */
export function adoptSetting(next: ClockSetting, isNewDocument: boolean): number {
  const jump = isNewDocument ? 0 : Math.max(0, next.skipped - setting.skipped);
  for (const clock of [elapsed, date]) {
    if (next.stoppedAt === undefined) clock.resume();
    else clock.stop();
    clock.add(jump);
  }
  if (isNewDocument || next.dateVersion !== setting.dateVersion) {
    const change = Math.round((next.stoppedAt ?? realDate()) + next.dateOffset + next.skipped - date.now());
    date.add(change);
    originShift += change;
  }
  setting = next;
  shiftTemporal();
  return jump;
}

/** Makes everything that tells the time tell the page's. */
export function replaceClocks(): void {
  wrap(Performance.prototype, 'now', (call) => elapsed.at(call() as number));
  wrapGetter(Performance.prototype, 'timeOrigin', (real) => (real as number) + originShift);
  wrap(NativeDate, 'now', () => date.now());
  wrapClass('Date', {
    construct: (native, args, subclass) => construct(native, args.length > 0 ? args : [date.now()], subclass) as object,
    apply: () => String(new NativeDate(date.now())),
  });
  shiftTimeStamps();
  shiftFormatters();
}

/** Libraries compare these with `performance.now()`: Vue an event's, Motion an animation's. */
function shiftTimeStamps(): void {
  const shift = () => Math.round(elapsed.now() - realNow());
  const shifted = (real: unknown) => (typeof real === 'number' ? real + shift() : real);
  wrapGetter(Event.prototype, 'timeStamp', shifted);
  wrapGetter(prototypeOf('AnimationTimeline'), 'currentTime', shifted);
  wrapGetter(Animation.prototype, 'startTime', shifted);
  wrapSetter(Animation.prototype, 'startTime', (time) => (typeof time === 'number' ? time - shift() : time));
}

/** Given no date, a formatter takes the real one. */
function shiftFormatters(): void {
  const { prototype } = Intl.DateTimeFormat;
  const orNow = (given: unknown) => (given === undefined ? date.now() : given);
  wrap(prototype, 'formatToParts', (call, [given]) => call(orNow(given)));
  wrapGetter(prototype, 'format', (format) => (given: unknown) => (format as Method)(orNow(given)));
}

interface TemporalApi {
  Now: { timeZoneId(): string };
  Instant: { fromEpochMilliseconds(ms: number): { toZonedDateTimeISO(zone: unknown): Record<string, Method> } };
}

/** Reading `Temporal` makes the browser set it up, which is left until the clock first differs from the real one. */
let isTemporalShifted = false;

function shiftTemporal(): void {
  const temporal = isTemporalShifted ? undefined : (get(window, 'Temporal') as TemporalApi | undefined);
  if (!temporal) return;
  isTemporalShifted = true;
  const instant = () => temporal.Instant.fromEpochMilliseconds(date.now());
  const zoned = (zone: unknown) => instant().toZonedDateTimeISO(zone ?? temporal.Now.timeZoneId());
  wrap(temporal.Now, 'instant', instant);
  wrap(temporal.Now, 'zonedDateTimeISO', (_, [zone]) => zoned(zone));
  for (const part of ['DateTime', 'Date', 'Time']) {
    wrap(temporal.Now, `plain${part}ISO`, (_, [zone]) => zoned(zone)[`toPlain${part}`]?.());
  }
}
