// Searches a text for many strings at once.

import { obtain } from '../../util/collections';

/** The shortest string that can be searched for. */
export const SHORTEST = 4;

function hashAt(text: string, at: number): number {
  let hash = 0;
  for (let offset = 0; offset < SHORTEST; offset++) hash = hash * 31 + text.charCodeAt(at + offset);
  return hash & 0xffff;
}

/** Finds any of many strings in one pass, however many they are. Each has a value. */
export class TextFinder<Value> {
  readonly #values = new Map<string, Value>();
  /** By the hash of a string's beginning, the lengths of the strings that begin so, longest first. */
  readonly #lengths = new Map<number, number[]>();
  readonly #isBeginning = new Uint8Array(0x10000);

  /** Adds a string to search for. One that was added before keeps its first value. */
  add(text: string, value: Value): void {
    if (this.#values.has(text)) return;
    this.#values.set(text, value);
    const hash = hashAt(text, 0);
    this.#isBeginning[hash] = 1;
    const lengths = obtain(this.#lengths, hash, () => []);
    if (!lengths.includes(text.length)) lengths.push(text.length);
    lengths.sort((a, b) => b - a);
  }

  /** Whether the text holds any of the strings, even as a part of a word. */
  isIn(text: string): boolean {
    return this.#next(text, 0, () => true) !== undefined;
  }

  /** The values of all the strings that the text holds, even as a part of a word or of each other. */
  allIn(text: string): Value[] {
    const found = new Set<Value>();
    this.#next(text, 0, (start, end) => (found.add(this.#values.get(text.slice(start, end)) as Value), false));
    return [...found];
  }

  /** Replaces each string for which `replacement` gives a text. A short one does not count as a part of a word. */
  replace(text: string, replacement: (value: Value) => string | undefined): string {
    const counts = (start: number, end: number) => end - start >= 12 || !isInsideWord(text, start, end);
    let result = '';
    let copied = 0;
    for (let found = this.#next(text, 0, counts); found; found = this.#next(text, copied, counts)) {
      result += text.slice(copied, found.start) + (replacement(found.value) ?? text.slice(found.start, found.end));
      copied = found.end;
    }
    return result + text.slice(copied);
  }

  #next(text: string, from: number, counts: (start: number, end: number) => boolean) {
    if (this.#values.size === 0) return undefined;
    for (let start = from; start <= text.length - SHORTEST; start++) {
      const hash = hashAt(text, start);
      if (!this.#isBeginning[hash]) continue;
      for (const length of this.#lengths.get(hash) ?? []) {
        const end = start + length;
        const value = end <= text.length ? this.#values.get(text.slice(start, end)) : undefined;
        if (value !== undefined && counts(start, end)) return { start, end, value };
      }
    }
    return undefined;
  }
}

/** Whether a letter or digit touches that stretch of the text. The end of an escape such as `%3D` or `\n` is none. */
export function isInsideWord(text: string, start: number, end: number): boolean {
  const before = text.slice(Math.max(start - 6, 0), start);
  const followsEscape = /(%(25)?[\da-f]{2}|\\[nrt]|\\u[\da-f]{4})$/i.test(before);
  return /[a-z\d]/i.test(text.charAt(end)) || (/[a-z\d]$/i.test(before) && !followsEscape);
}
