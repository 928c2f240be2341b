import type { PendingTask } from './in-page/types';

/** How much repetition makes a chain of tasks a loop. */
export interface LoopRule {
  /** Rounds that are alike, in delay or request. */
  steady: number;
  /** Rounds from one place in the code that differ, as with jitter or a cache-busting parameter. */
  varied: number;
  /** The ms that the rounds must span. */
  span: number;
}

export const LOOP_RULES = {
  /** Long enough for retries and countdowns to finish. */
  patient: { steady: 4, varied: Infinity, span: 2000 },
  /** At the time-out, whatever is still coming round is a loop. */
  lastCall: { steady: 2, varied: 3, span: 0 },
  /** After the last step, which every scenario of a polling app pays for. */
  parting: { steady: 3, varied: 5, span: 0 },
} satisfies Record<string, LoopRule>;

const ANIMATION: LoopRule = { steady: 5, varied: 5, span: 0 };

interface Run {
  ids: Set<number>;
  variant: string | undefined;
  steady: boolean;
  rounds: number;
  began: number;
  span: number;
  /** Whether a task of the run has ended since the last round began. */
  turned: boolean;
}

/**
 * Tells polling and animation, which never end, from a chain of tasks that does. One timer looks the same in both, so
 * this watches for the same place in the code to come round again and again within one step.
 */
export class Repeats {
  private runs = new Map<string, Run>();
  /** A timer that has proved to poll is not waited for again. A request is: a step may have caused the next one. */
  private readonly pollingTimers = new Set<string>();

  /** What a step causes, such as one toast for each click, must not add up to a loop. */
  startStep(): void {
    this.runs = new Map();
  }

  /** Notes what a document has pending now, and returns the tasks that are part of a loop. */
  loopsAmong(document: number, tasks: PendingTask[], rule: LoopRule, now: number): Set<PendingTask> {
    const groups = new Map<string, PendingTask[]>();
    for (const task of tasks) {
      const place = `${document} ${task.kind} ${task.url?.split('?')[0]} ${task.origin}`;
      groups.set(place, [...(groups.get(place) ?? []), task]);
    }
    const loops = new Set<PendingTask>();
    for (const [place, group] of groups) {
      const run = this.advance(place, group, now);
      for (const task of group) {
        const { steady, varied, span } = task.kind === 'frame' || task.kind === 'animation' ? ANIMATION : rule;
        const timer = run.steady ? `${place} ${task.variant}` : place;
        const looping = run.rounds >= (run.steady ? steady : varied) && run.span >= span;
        if (looping && task.kind === 'timer') this.pollingTimers.add(timer);
        if (looping || this.pollingTimers.has(timer) || this.pollingTimers.has(place)) loops.add(task);
      }
    }
    return loops;
  }

  private advance(place: string, group: PendingTask[], now: number): Run {
    const ids = new Set(group.map(({ id }) => id));
    const variant = group[0]?.variant;
    const run = this.runs.get(place) ?? { ids, variant, steady: true, rounds: 1, began: now, span: 0, turned: false };
    this.runs.set(place, run);
    run.turned ||= [...run.ids].some((id) => !ids.has(id));
    run.steady &&= group.every((task) => task.variant === run.variant);
    if (run.turned && group.some(({ id }) => !run.ids.has(id))) {
      run.rounds++;
      run.span = now - run.began;
      run.turned = false;
    }
    run.ids = ids;
    return run;
  }
}
