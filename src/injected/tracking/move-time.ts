// Sets the clock of a document or a worker, and makes it jump.
import { SCRIPTED_ANIMATION, FRAME_ANSWER } from '../../thresholds';
import { realNow, runsScripts } from '../natives';
import { adoptSetting, setting } from './page-time';
import { drainTasks, dueTimers } from './page-turns';
import type { ClockSetting, TimerRun } from './task';
import { hasTask, observed } from './task-tracker';
import { nextTimerIn, rearmTimers } from './timer-queue';

/** Sets the clock of a new document or worker, before its first script. */
export function startClock(first: ClockSetting): void {
  adoptSetting(first, true);
  rearmTimers();
}

/**
 * Sets the clock, and waits for the timers that have fallen due, and then for a `run`. Returns the new `skipped`.
 * `jumped` is told of the ms by which the clock has moved.
 */
export async function moveClock(next: ClockSetting, run?: TimerRun, jumped?: (ms: number) => void): Promise<number> {
  const before = { began: realNow(), loads: observed.loads };
  const jump = adoptSetting(next, false);
  jumped?.(jump);
  rearmTimers();
  if (!runsScripts) return setting.skipped;
  observed.isFiringTimers = run !== undefined;
  await dueTimers();
  if (run) await fireTimers(run, before);
  observed.isFiringTimers = false;
  jumped?.(setting.skipped - next.skipped);
  return setting.skipped;
}

/** Jumps from timer to timer, and stops as soon as one has begun something that must be waited for. */
async function fireTimers({ length, gap }: TimerRun, { began, loads }: { began: number; loads: number }) {
  const end = setting.skipped + length;
  const isWaitedFor = () =>
    observed.loads !== loads ||
    hasTask(({ busyFor, streak = 0 }, since) => since >= began && busyFor > 0 && streak < SCRIPTED_ANIMATION);
  // A call that took longer would look like a page that hangs.
  while (realNow() - began < FRAME_ANSWER / 2) {
    await drainTasks();
    const jump = Math.ceil(nextTimerIn());
    if (isWaitedFor() || jump > gap || setting.skipped + jump > end) return;
    adoptSetting({ ...setting, skipped: setting.skipped + jump }, false);
    rearmTimers();
    await dueTimers();
  }
}
