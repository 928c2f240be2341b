// The console lines and page errors of one scenario, within a bound.

import { limits } from '../limits';

export interface ConsoleLine {
  level: string;
  text: string;
}

/** So many of each level stay for good. A check for no errors then fails on an error that came before a flood. */
const FIRST_KEPT = 10;
const LONGEST_LINE = 1_000_000;

/** Keeps the first lines of each level, and the latest of all. */
export class ConsoleLog {
  #lines: ConsoleLine[] = [];
  #characters = 0;
  #hasGaps = false;
  readonly #counts = new Map<string, number>();
  readonly #firstLines = new Set<ConsoleLine>();

  /** The lines that were kept, in the order they came. */
  get lines(): readonly ConsoleLine[] {
    return this.#lines;
  }

  /** Whether a line, or the end of one, was dropped. */
  get hasGaps(): boolean {
    return this.#hasGaps;
  }

  /** How many lines there were, of one level or of all, with those that were dropped. */
  count(level?: string): number {
    if (level !== undefined) return this.#counts.get(level) ?? 0;
    return [...this.#counts.values()].reduce((sum, count) => sum + count, 0);
  }

  /** Adds a line. At a limit, old lines are dropped until half of the room is free. */
  add(level: string, text: string): void {
    const isTooLong = text.length > LONGEST_LINE;
    // A slice would keep the whole text in memory.
    const line = { level, text: isTooLong ? structuredClone(text.slice(0, LONGEST_LINE)) : text };
    this.#hasGaps ||= isTooLong;
    this.#lines.push(line);
    this.#counts.set(level, this.count(level) + 1);
    if (this.count(level) <= FIRST_KEPT) this.#firstLines.add(line);
    else this.#characters += line.text.length;
    if (this.#lines.length > limits.consoleLines || this.#characters > limits.consoleCharacters) this.#dropOldest();
  }

  #dropOldest(): void {
    let left = this.#lines.length;
    this.#hasGaps = true;
    this.#lines = this.#lines.filter((line) => {
      const hasRoom = left <= limits.consoleLines / 2 && this.#characters <= limits.consoleCharacters / 2;
      if (hasRoom || this.#firstLines.has(line)) return true;
      left--;
      this.#characters -= line.text.length;
      return false;
    });
  }
}
