// Wakes a waiting step when something has changed.
import { within } from '../../util/time-outs';

export class ChangeSignal {
  /** How many changes there have been. */
  count = 0;
  readonly #sleepers = new Set<() => void>();

  /** Counts a change, and wakes whoever waits for one. */
  notify(): void {
    this.count++;
    for (const wake of this.#sleepers) wake();
  }

  /** Resolves when `count` has passed `since`, or else after `ms`. */
  async after(since: number, ms: number): Promise<void> {
    if (this.count > since) return;
    let wake!: () => void;
    const woken = new Promise<void>((resolve) => (wake = resolve));
    this.#sleepers.add(wake);
    await within(ms, woken);
    this.#sleepers.delete(wake);
  }
}
