import { within } from '../../util/time-outs';

/** Wakes whoever waits for something to change. */
export class ChangeSignal {
  /** How often it has beaten. */
  count = 0;
  readonly #sleepers = new Set<() => void>();

  beat(): void {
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
