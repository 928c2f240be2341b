// Tells polling and endless animation from a chain of tasks that will end.
// One timer looks the same in both, so this watches for the same place in the code to come round again and again.
import type { PendingTask } from '../../injected/tracking/task';
import { groupBy } from '../../util/collections';
import { withoutQuery } from './observation';
import type { PollingRule } from '../../thresholds';

/** The tasks that one place in the code has begun so far. */
interface Series {
  ids: Set<number>;
  rounds: number;
  began: number;
  span: number;
  /** Whether one of its tasks has ended since the last round began. */
  hasTurned: boolean;
}

/** Serves one wait, since what steps cause, such as one toast for each click, must not add up to a loop. */
export class PollingDetector {
  readonly #series = new Map<string, Series>();
  readonly #pollingTimers: Set<string>;

  /**
   * `pollingTimers` is shared by all waits of a scenario: a timer that has proved to poll is not waited for again. A
   * request is, because a step may have caused the next one.
   */
  constructor(pollingTimers: Set<string>) {
    this.#pollingTimers = pollingTimers;
  }

  /** Notes what a document has pending now, and returns the tasks that are part of a loop. */
  loopsAmong(document: number, tasks: PendingTask[], ruleFor: (task: PendingTask) => PollingRule, now: number) {
    const placeOf = ({ kind, url = '', origin }: PendingTask) => `${document} ${kind} ${withoutQuery(url)} ${origin}`;
    const loops = new Set<PendingTask>();
    const find = (
      among: PendingTask[],
      keyOf: (task: PendingTask) => string,
      count: 'equalRounds' | 'variedRounds',
    ) => {
      for (const [key, group] of groupBy(among, keyOf)) {
        const { rounds, span } = this.#advance(key, group, now);
        for (const task of group) {
          const rule = ruleFor(task);
          const isLoop =
            task.kind === 'frame' || task.kind === 'animation'
              ? rounds > rule.equalRounds && (task.streak ?? Infinity) >= rule.drawing
              : rounds >= rule[count] && span >= rule.span;
          if (isLoop && task.delay !== undefined) this.#pollingTimers.add(key);
          if (isLoop || this.#pollingTimers.has(key)) loops.add(task);
        }
      }
    };
    find(tasks, (task) => `${placeOf(task)} ${task.variant}`, 'equalRounds');
    // A steady loop says nothing of the other timers that the same helper sets.
    const others = tasks.filter((task) => !loops.has(task));
    find(others, placeOf, 'variedRounds');
    return loops;
  }

  #advance(key: string, group: PendingTask[], now: number): Series {
    const ids = new Set(group.map(({ id }) => id));
    const series = this.#series.get(key) ?? { ids, rounds: 1, began: now, span: 0, hasTurned: false };
    this.#series.set(key, series);
    series.hasTurned ||= [...series.ids].some((id) => !ids.has(id));
    if (series.hasTurned && group.some(({ id }) => !series.ids.has(id))) {
      series.rounds++;
      series.span = now - series.began;
      series.hasTurned = false;
    }
    series.ids = ids;
    return series;
  }
}
