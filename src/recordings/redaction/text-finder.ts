import { obtain } from '../../util/collections';

const SHORTEST = 4;

function hashAt(text: string, at: number): number {
  let hash = 0;
  for (let offset = 0; offset < SHORTEST; offset++) hash = hash * 31 + text.charCodeAt(at + offset);
  return hash & 0xffff;
}

/** Finds any of many texts in one pass, however many they are. */
export class Finder<Value> {
  readonly #values = new Map<string, Value>();
  /** By the hash of a text's beginning, the lengths of the texts that begin so, longest first. */
  readonly #lengths = new Map<number, number[]>();
  readonly #isBeginning = new Uint8Array(0x10000);

  add(text: string, value: Value): void {
    if (this.#values.has(text)) return;
    this.#values.set(text, value);
    const hash = hashAt(text, 0);
    this.#isBeginning[hash] = 1;
    const lengths = obtain(this.#lengths, hash, () => []);
    if (!lengths.includes(text.length)) lengths.push(text.length);
    lengths.sort((a, b) => b - a);
  }

  replace(text: string, replacement: (value: Value) => string): string {
    if (this.#values.size === 0) return text;
    let result = '';
    let copied = 0;
    for (let at = 0; at <= text.length - SHORTEST; at++) {
      const hash = hashAt(text, at);
      if (!this.#isBeginning[hash]) continue;
      for (const length of this.#lengths.get(hash) ?? []) {
        const value = at + length <= text.length ? this.#values.get(text.slice(at, at + length)) : undefined;
        if (value === undefined || (length < 12 && isInsideWord(text, at, at + length))) continue;
        result += text.slice(copied, at) + replacement(value);
        copied = at + length;
        at = copied - 1;
        break;
      }
    }
    return result + text.slice(copied);
  }
}

function isInsideWord(text: string, start: number, end: number): boolean {
  const before = text.slice(Math.max(start - 3, 0), start);
  return /[a-z\d]/i.test(text.charAt(end)) || (/[a-z\d]$/i.test(before) && !/(%[\da-f]{2}|\\[nrt])$/i.test(before));
}
