// Finds what a mistyped name was meant to be.
import { distance } from 'fastest-levenshtein';

/** Longer names are compared by their start, which bounds the cost. */
const COMPARED = 300;

/** The candidate that `wanted` is most likely a slip for, whatever the letter case. `undefined` if none is close. */
export function nearest(wanted: string, candidates: Iterable<string>): string | undefined {
  const typed = wordsOf(wanted);
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const candidate of candidates) {
    const apart = slipsBetween(typed, wordsOf(candidate));
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** The question to add to a message, or `undefined` if no candidate is close. */
export function didYouMean(wanted: string, candidates: Iterable<string>): string | undefined {
  const name = nearest(wanted, candidates);
  return name === undefined ? undefined : `Did you mean "${name}"?`;
}

/** Words, and the signs between them. */
function wordsOf(name: string): string[] {
  return (
    name
      .slice(0, COMPARED)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+|./gsu) ?? []
  );
}

/** How many characters were mistyped, or `Infinity` if that is more than a third of the words that differ. */
function slipsBetween(typed: string[], candidate: string[]): number {
  // What the two share, such as a folder or ".json", does not make "me.json" like "a.json".
  const shortest = Math.min(typed.length, candidate.length);
  let start = 0;
  let end = 0;
  while (start < shortest && typed[start] === candidate[start]) start++;
  while (start + end < shortest && typed.at(-1 - end) === candidate.at(-1 - end)) end++;
  const [a = '', b = ''] = [typed, candidate].map((words) => words.slice(start, words.length - end).join(''));

  const apart = distance(a, b);
  // Only a folder, an extension or a word was left out.
  if (a === '' && typed.length > 0) return apart;
  const isSwap = apart === 2 && [...a].sort().join('') === [...b].sort().join('');
  const slips = isSwap ? 1 : apart;
  return slips <= Math.max(a.length, b.length) / 3 || (slips === 1 && b === '') ? slips : Infinity;
}
