// Ranks near misses, so that a failure can name the closest stub or request.
import { distance } from 'fastest-levenshtein';
import type { Subject } from './subject';
import type { Target } from './target';

/** How far a request is from a target: 0 for a match, and more for each difference and for an unlike address. */
export function remoteness(target: Target, subject: Subject): number {
  const misses = target.conditions.filter((condition) => !condition.holds(subject));
  const { host, path } = target.pattern.literal;
  const unlike = (a: string, b: string) => distance(a.slice(0, 300), b.slice(0, 300)) / Math.max(a.length, b.length, 1);
  return misses.reduce((sum, { part }) => {
    if (part === 'host') return sum + 1 + 3 * unlike(host, subject.url.hostname);
    if (part === 'path') return sum + 1 + 3 * unlike(path, subject.path);
    return sum + (part === 'url' ? 4 : 1);
  }, 0);
}

/** The item with the lowest score; of equals, the last. */
export function lowest<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let best: { item: Item; score: number } | undefined;
  for (const item of items) {
    const scored = { item, score: score(item) };
    if (!best || scored.score <= best.score) best = scored;
  }
  return best?.item;
}
