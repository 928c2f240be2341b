// Ranks near misses, so that a failure can name the closest stub or request.
import { distance } from 'fastest-levenshtein';
import type { Subject } from './subject';
import type { Target } from './target';

/** How far a request is from a target: 0 for a match, and more for each difference and for an unlike address. */
export function remoteness(target: Target, subject: Subject): number {
  const misses = target.conditions.filter((condition) => !condition.holds(subject));
  const { host, path } = target.pattern.literal;
  return misses.reduce((sum, { part }) => {
    if (part === 'host') return sum + 1 + 3 * unlike(host, subject.url.hostname);
    if (part === 'path') return sum + 1 + 3 * unlike(path, subject.path);
    return sum + (part === 'url' ? 4 : 1);
  }, 0);
}

/** Whether the target is plainly about another path, so that calling it close would mislead. */
export function isUnrelated(target: Target, subject: Subject): boolean {
  const miss = target.conditions.find((condition) => condition.part === 'path' && !condition.holds(subject));
  if (!miss || miss.slip?.(subject)) return false;
  const [wanted, sent] = [target.pattern.literal.path.toLowerCase(), subject.path.toLowerCase()];
  // A prefix such as /api/v1, or an id at the end, may have been left out.
  const isPart = (part: string, whole: string) => part !== '/' && whole.includes(part);
  return !isPart(wanted, sent) && !isPart(sent, wanted) && unlike(wanted, sent) > 0.5;
}

/** From 0 for equal texts to 1 for texts with nothing in common. */
function unlike(a: string, b: string): number {
  return distance(a.slice(0, 300), b.slice(0, 300)) / Math.max(a.length, b.length, 1);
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
