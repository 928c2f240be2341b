// Finds what a mistyped name was meant to be.
import { distance } from 'fastest-levenshtein';

/** The candidate that reads most like `wanted`, whatever the letter case. */
export function nearest(wanted: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const candidate of candidates) {
    const apart = distance(wanted.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

export function didYouMean(wanted: string, candidates: Iterable<string>): string | undefined {
  const name = nearest(wanted, candidates);
  return name === undefined ? undefined : `Did you mean "${name}"?`;
}
