import { groupBy } from '../../util/collections';
import type { PendingTask } from '../../injected/tracking/task';

/** How much repetition makes a chain of tasks a loop. */
export interface LoopRule {
  /** Rounds that are alike, in delay or request. */
  steady: number;
  /** Rounds from one place in the code that differ, as with jitter or a cache-busting parameter. */
  varied: number;
  /** The ms that the rounds must span. */
  span: number;
  /** The ms for which a script must have been animating. */
  streak: number;
  /** Whether an interval is taken for a loop even before its first tick. */
  trustsIntervals: boolean;
}

export const LOOP_RULES = {
  /** Long enough for retries, countdowns and fades to finish. */
  patient: { steady: 4, varied: Infinity, span: 3000, streak: 1000, trustsIntervals: false },
  /** At the time-out, whatever is still coming round is a loop. */
  lastCall: { steady: 2, varied: 3, span: 0, streak: 0, trustsIntervals: true },
  /** After the last step, which every scenario of a polling app pays for. */
  parting: { steady: 3, varied: 5, span: 0, streak: 0, trustsIntervals: true },
} satisfies Record<string, LoopRule>;

const ANIMATION_ROUNDS = 5;

interface Run {
  ids: Set<number>;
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
  #runs = new Map<string, Run>();
  /** A timer that has proved to poll is not waited for again. A request is: a step may have caused the next one. */
  readonly #pollingTimers = new Set<string>();

  /** What a step causes, such as one toast for each click, must not add up to a loop. */
  startStep(): void {
    this.#runs = new Map();
  }

  /** Notes what a document has pending now, and returns the tasks that are part of a loop. */
  loopsAmong(document: number, tasks: PendingTask[], rule: LoopRule, now: number): Set<PendingTask> {
    const placeOf = ({ kind, url, origin }: PendingTask) => `${document} ${kind} ${url?.split('?')[0]} ${origin}`;
    const loops = new Set<PendingTask>();
    const find = (among: PendingTask[], keyOf: (task: PendingTask) => string, rounds: number) => {
      for (const [key, group] of groupBy(among, keyOf)) {
        const run = this.#advance(key, group, now);
        for (const task of group) {
          const looping =
            task.kind === 'frame' || task.kind === 'animation'
              ? run.rounds >= ANIMATION_ROUNDS && (task.streak ?? Infinity) >= rule.streak
              : run.rounds >= rounds && run.span >= rule.span;
          if (looping && task.delay !== undefined) this.#pollingTimers.add(key);
          const trusted = rule.trustsIntervals && task.kind === 'interval' && task.busyFor > 0;
          if (looping || trusted || this.#pollingTimers.has(key)) loops.add(task);
        }
      }
    };
    find(tasks, (task) => `${placeOf(task)} ${task.variant}`, rule.steady);
    // A steady loop says nothing of the other timers that the same helper sets.
    find(
      tasks.filter((task) => !loops.has(task)),
      placeOf,
      rule.varied,
    );
    return loops;
  }

  #advance(key: string, group: PendingTask[], now: number): Run {
    const ids = new Set(group.map(({ id }) => id));
    const run = this.#runs.get(key) ?? { ids, rounds: 1, began: now, span: 0, turned: false };
    this.#runs.set(key, run);
    run.turned ||= [...run.ids].some((id) => !ids.has(id));
    if (run.turned && group.some(({ id }) => !run.ids.has(id))) {
      run.rounds++;
      run.span = now - run.began;
      run.turned = false;
    }
    run.ids = ids;
    return run;
  }
}
