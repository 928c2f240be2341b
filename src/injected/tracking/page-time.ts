// The time as the page reads it. It is the real time until a step sets, stops or skips it.
import { SHORT, SPIN_READINGS } from '../../thresholds';
import { wrap, wrapClass, wrapGetter, wrapSetter } from '../intercept';
import { construct, get, type Method, prototypeOf, realDate, realNow, scope, setRealTimer } from '../natives';
import type { ClockSetting } from './task';

const NativeDate = Date;

/** A real clock that can be moved and stopped. */
class ShiftedClock {
  readonly #real: () => number;
  #offset = 0;
  #stoppedAt: number | undefined;

  constructor(real: () => number) {
    this.#real = real;
  }

  /** Gives what it shows, as it is set now, when the real one shows `real`. */
  at(real: number): number {
    return this.#stoppedAt ?? real + this.#offset;
  }

  /** What it shows now. */
  now(): number {
    return this.at(this.#real());
  }

  /** A copy that later changes do not move. */
  copy(): ShiftedClock {
    const copy = new ShiftedClock(this.#real);
    [copy.#offset, copy.#stoppedAt] = [this.#offset, this.#stoppedAt];
    return copy;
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
/** How `elapsed` has been set, and from which real time on. */
const history = [{ from: -Infinity, clock: elapsed.copy() }];
let originShift = 0;

export let setting: ClockSetting = { skipped: 0, dateOffset: 0, dateVersion: 0 };

/** The page's `performance.now()`. */
export function pageNow(): number {
  return elapsed.now();
}

/** The page's `Date.now()`. */
export function pageDate(): number {
  return date.now();
}

/** The time stamp of a drawing, which may have been planned just before a jump, but must not seem to come before it. */
export function toFrameTime(real: number): number {
  return elapsed.at(real);
}

/** What the page's clock showed at a time stamp of the browser's. */
function toPageTime(real: number): number {
  return history.findLast(({ from }) => from <= real)?.clock.at(real) ?? real;
}

function noteChange(): void {
  history.push({ from: realNow(), clock: elapsed.copy() });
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
  noteChange();
  shiftRareClocks();
  return jump;
}

/** The readings of the stopped clock in the running task, and once that is a spin, how far it has been followed. */
let readings: { count: number; began: number; followedTo?: number } | undefined;
let spun: (() => void) | undefined;

/** Takes the one listener that is told when a script has made the stopped clock move. */
export function onSpin(listener: () => void): void {
  spun = listener;
}

/** A script that waits in a loop for the time to move would never end, so for such a script the stopped clock runs. */
function noteReading(): void {
  if (setting.stoppedAt === undefined) return;
  const now = realNow();
  if (!readings) {
    readings = { count: 0, began: now };
    setRealTimer(() => {
      if (readings?.followedTo !== undefined) spun?.();
      readings = undefined;
    }, 0);
  }
  if (++readings.count < SPIN_READINGS && now - readings.began < SHORT) return;
  const ms = Math.floor(now - (readings.followedTo ??= now));
  if (ms === 0) return;
  readings.followedTo += ms;
  for (const clock of [elapsed, date]) clock.add(ms);
  noteChange();
}

function readDate(): number {
  noteReading();
  return date.now();
}

/** Makes everything that tells the time tell the page's. */
export function replaceClocks(): void {
  wrap(Performance.prototype, 'now', (call) => (noteReading(), elapsed.at(call() as number)));
  wrapGetter(Performance.prototype, 'timeOrigin', (real) => (real as number) + originShift);
  wrap(NativeDate, 'now', readDate);
  wrapClass('Date', {
    construct: (native, args, subclass) => construct(native, args.length > 0 ? args : [readDate()], subclass) as object,
    apply: () => String(new NativeDate(readDate())),
  });
  shiftTimeStamps();
  shiftMeasures();
  shiftFormatters();
}

/** Libraries compare these with `performance.now()`: Vue an event's, Motion an animation's. */
function shiftTimeStamps(): void {
  const shift = () => Math.round(elapsed.now() - realNow());
  const shifted = (real: unknown) => (typeof real === 'number' ? real + shift() : real);
  wrapGetter(Event.prototype, 'timeStamp', (real) => toPageTime(real as number));
  wrapGetter(prototypeOf('AnimationTimeline'), 'currentTime', shifted);
  wrapGetter(prototypeOf('Animation'), 'startTime', shifted);
  wrapSetter(prototypeOf('Animation'), 'startTime', (time) => (typeof time === 'number' ? time - shift() : time));
}

/** Where a mark or a measure is given no time, the browser would take the real one. */
function shiftMeasures(): void {
  wrap(Performance.prototype, 'mark', (call, args) => {
    const options = args[1] as PerformanceMarkOptions | undefined;
    if (history.length === 1 || args.length === 0) return call(...args);
    return call(args[0], { ...options, startTime: options?.startTime ?? pageNow() });
  });
  wrap(Performance.prototype, 'measure', (call, args) => {
    const [name, given, endMark] = args;
    const options = (typeof given === 'object' ? { ...given } : { start: given }) as PerformanceMeasureOptions;
    const hasEnd = (endMark ?? options.end ?? options.duration) !== undefined;
    if (history.length === 1 || args.length === 0 || hasEnd) return call(...args);
    return call(name, { ...options, end: pageNow() });
  });
}

/** The times at which the browser says that a request or a drawing happened. */
function shiftEntries(): void {
  const shifted = (real: unknown) => (typeof real === 'number' && real > 0 ? toPageTime(real) : real);
  wrapGetter<PerformanceEntry>(prototypeOf('PerformanceEntry'), 'startTime', (real, { entryType }) =>
    entryType === 'mark' || entryType === 'measure' ? real : shifted(real),
  );
  for (const prototype of ['PerformanceResourceTiming', 'PerformanceEventTiming'].map(prototypeOf)) {
    const moments = Object.keys(prototype ?? {}).filter((name) => /(Start|End)$/.test(name));
    for (const name of moments) wrapGetter(prototype, name, shifted);
  }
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

let areRareClocksShifted = false;

/** To touch these makes the browser set them up, which is left until the clock first differs from the real one. */
function shiftRareClocks(): void {
  if (areRareClocksShifted) return;
  areRareClocksShifted = true;
  shiftEntries();
  shiftTemporal();
}

function shiftTemporal(): void {
  const temporal = get(scope, 'Temporal') as TemporalApi | undefined;
  if (!temporal) return;
  const instant = () => temporal.Instant.fromEpochMilliseconds(readDate());
  const zoned = (zone: unknown) => instant().toZonedDateTimeISO(zone ?? temporal.Now.timeZoneId());
  wrap(temporal.Now, 'instant', instant);
  wrap(temporal.Now, 'zonedDateTimeISO', (_, [zone]) => zoned(zone));
  for (const part of ['DateTime', 'Date', 'Time']) {
    wrap(temporal.Now, `plain${part}ISO`, (_, [zone]) => zoned(zone)[`toPlain${part}`]?.());
  }
}
