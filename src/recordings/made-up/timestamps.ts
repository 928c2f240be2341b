// Tells a timestamp that the page took from its clock from a date that it was given.

import type { MadeUpValue } from '../entry';

/** Seconds, milliseconds or microseconds since 1970. */
export const EPOCH = String.raw`[1-4]\d{9}(?:\d{3}){0,2}(?:\.\d{1,7})?`;
export const ISO_TIME = String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:?\d\d)?`;

/** How the page's clock differs from the real one. */
export interface ClockShift {
  /** The page's time minus the real time, in ms. */
  shift: number;
  /** The time that a step has set it to, in ms since 1970. */
  setTo?: number;
}

/** Allows for rounding to seconds, and for the clock of a browser on another machine. */
const SLACK = 5000;
const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
/** How far from now pages commonly ask, besides whole hours. */
const USUAL_MINUTES = [1, 2, 3, 5, 10, 15, 20, 30, 45, 90].flatMap((minutes) => [-minutes * MINUTE, minutes * MINUTE]);

/** The time that a timestamp names, in ms since 1970. */
export function instantOf(timestamp: string): number {
  if (timestamp.includes('-')) return Date.parse(timestamp);
  const digits = timestamp.replace(/\..*/, '').length;
  return Number(timestamp) * 10 ** (13 - digits);
}

/** Whether it has digits for milliseconds, so that two equal ones are no coincidence. */
export function isPrecise(timestamp: string): boolean {
  return /^\d{13}|\.\d{3}/.test(timestamp);
}

/** The times that the page's clock has shown during one scenario. */
export class ScenarioClock {
  /** When the scenario began, by the real clock. */
  readonly startedAt = Date.now();
  #page: ClockShift = { shift: 0 };

  /** Notes that the page's clock was set or has jumped ahead. */
  note({ shift, setTo = this.#page.setTo }: ClockShift): void {
    this.#page = { shift, setTo };
  }

  /** What the page's clock shows now, in ms since 1970. */
  now(): number {
    return Date.now() + this.#page.shift;
  }

  /**
   * How a timestamp lies to the clock, if it was taken from it: as it is, or a round span away, as in "the last seven
   * days". `undefined` for any other time.
   */
  place(timestamp: string): Pick<MadeUpValue, 'offset' | 'clock'> | undefined {
    const instant = instantOf(timestamp);
    // A date that someone picked is round, and one that the clock gave seldom is.
    const isRound = instant % (15 * MINUTE) === 0;
    for (const { from, to, clock } of this.#spans()) {
      const hours = Math.round((instant - to) / HOUR) * HOUR;
      const offsets = isRound ? [0] : [0, ...(Math.abs(hours) < 800 * 24 * HOUR ? [hours] : []), ...USUAL_MINUTES];
      const offset = offsets.find((each) => instant - each >= from && instant - each <= to);
      if (offset !== undefined) return { offset: offset / 1000, clock };
    }
    return undefined;
  }

  /** Whether a timestamp of this run lies to the clock as the recorded one did. */
  fits(timestamp: string, { offset = 0, clock }: MadeUpValue): boolean {
    const instant = instantOf(timestamp) - offset * 1000;
    return this.#spans().some((span) => span.clock === clock && instant >= span.from && instant <= span.to);
  }

  /** The page's span comes first. The app's server keeps the real time even when the page's is set. */
  #spans(): { from: number; to: number; clock?: string }[] {
    const { setTo } = this.#page;
    const [from, to] = [this.startedAt - SLACK, this.now() + SLACK];
    if (setTo === undefined) return [{ from, to }];
    return [
      { from: setTo - SLACK, to, clock: new Date(setTo).toISOString() },
      { from, to: Date.now() + SLACK },
    ];
  }
}
