// The page's timers. Each is due at a page time, and is fired by a real timer that is set anew whenever the clock jumps.
import { FOR_EVER, SHORT } from '../../thresholds';
import { isInReloadClient } from '../dom/adapters';
import { clearRealTimer, setRealTimer } from '../natives';
import { noteTimer } from './causes-of-change';
import { onSpin, pageNow, setting } from './page-time';
import { noteFired, retryOf } from './retries';
import type { PendingTask } from './task';
import { deepStack, newTaskId, notify, observed } from './task-tracker';

export interface Timer {
  id: number;
  what: string;
  delay: number;
  repeats: boolean;
  /** In page time. */
  setAt: number;
  due: number;
  hasTicked: boolean;
  /** See `PendingTask`. An interval is its own forerunner. */
  isTick: boolean;
  /** For an interval that only keeps a development server's socket open. */
  isPing?: boolean;
  origin: Error;
  action(): void;
  realId?: number;
}

const timers = new Set<Timer>();
let firing: Timer | undefined;
/** The rough delays of the timers that have fired since the last request or action. */
const ticking = { delays: new Set<string>(), promptedAt: 0 };

onSpin(rearmTimers);

/** A label that is redrawn on the full second sets each timer a little differently. */
function roughly(delay: number): string {
  return delay.toPrecision(1);
}

/** To be called at a request, since timers that lead to requests do more than tick. */
export function forgetTicks(): void {
  ticking.delays.clear();
  if (firing?.repeats) firing.isTick = false;
}

/** To be called when the page sends over a development server's socket. */
export function notePing(): void {
  if (firing?.repeats) firing.isPing = true;
}

function tickingDelays(): Set<string> {
  if (ticking.promptedAt !== observed.promptedAt) ticking.delays.clear();
  ticking.promptedAt = observed.promptedAt;
  return ticking.delays;
}

/** Calls `action` after `delay` ms of page time. Returns the way to cancel it. */
export function schedule(what: string, delay: number, action: () => void, repeats = false): () => void {
  const setAt = pageNow();
  const timer: Timer = {
    ...{ id: newTaskId(), what, delay, repeats, setAt, action },
    due: setAt + delay,
    hasTicked: false,
    isTick: repeats || tickingDelays().has(roughly(delay)),
    origin: deepStack(),
  };
  timers.add(timer);
  arm(timer, delay);
  observed.activity++;
  return () => {
    clearRealTimer(timer.realId);
    if (timers.delete(timer)) notify();
  };
}

/** Sets every real timer anew, in the order in which they fall due, after the clock has jumped, stopped or resumed. */
export function rearmTimers(): void {
  const now = pageNow();
  for (const timer of [...timers].sort((a, b) => a.due - b.due)) {
    clearRealTimer(timer.realId);
    arm(timer, timer.due - now);
  }
}

/** The ms until the next timer is due. It is 0 for one that is about to fire, and Infinity if there is none. */
export function nextTimerIn(): number {
  let due = Infinity;
  timers.forEach((timer) => (due = Math.min(due, timer.due)));
  return Math.max(0, due - pageNow());
}

export function pendingTimers(): PendingTask[] {
  const now = pageNow();
  const isPing = (timer: Timer) => timer.repeats && (timer.isPing ??= isInReloadClient(String(timer.origin.stack)));
  return [...timers]
    .filter((timer) => !isPing(timer))
    .map((timer) => {
      const { id, what, delay, repeats, hasTicked, isTick } = timer;
      return {
        ...{ id, what, delay, isTick: isTick && hasTicked === repeats },
        kind: repeats ? 'interval' : 'timer',
        variant: roughly(delay),
        // Until its first tick an interval may be a one-shot timer, as every delay and debounce of RxJS is.
        // One that makes no requests may be a short countdown.
        busyFor: (hasTicked ? isTick && Math.round(timer.due - timer.setAt) <= SHORT : delay <= SHORT) ? FOR_EVER : 0,
        age: now - timer.setAt,
        dueIn: Math.max(0, timer.due - now),
        origin: String(timer.origin.stack),
        retry: retryOf(timer),
      };
    });
}

function arm(timer: Timer, ms: number): void {
  const waitsForClock = setting.stoppedAt !== undefined && ms > 0;
  timer.realId = waitsForClock ? undefined : setRealTimer(() => fire(timer), Math.max(0, Math.ceil(ms)));
}

function fire(timer: Timer): void {
  if (!timer.hasTicked) noteFired(timer);
  timer.hasTicked = true;
  if (timer.repeats) {
    // An interval keeps its beat, and leaves out the ticks that a busy page has missed.
    const [now, period] = [pageNow(), Math.max(1, timer.delay)];
    timer.due += period * Math.max(1, Math.floor((now - timer.due) / period) + 1);
    arm(timer, timer.due - now);
  } else {
    timers.delete(timer);
    tickingDelays().add(roughly(timer.delay));
  }
  notify();
  noteTimer(timer.repeats);
  firing = timer;
  try {
    timer.action();
  } finally {
    firing = undefined;
  }
}
