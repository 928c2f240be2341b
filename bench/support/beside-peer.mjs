// Runs suites in turn, and words their figures beside playwright-bdd's.
import { median, spread } from './stats.mjs';

export const WHOLE = { figure: 'seconds', title: 'whole process', unit: 's', digits: 2 };

/** Runs the suites in turn, so that a change in the machine's speed meets all alike. Gives a figure's values for each. */
export async function interleaved(suites, runs) {
  const results = suites.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [n, suite] of suites.entries()) results[n].push(await suite());
  }
  return (figure) => results.map((all) => all.map((run) => run[figure]));
}

/** Three cells of a table: the library's values, the peer's, and how many times as fast the library is. */
export function comparison(ours, theirs, { unit, digits }) {
  return [spread(ours, unit, digits), spread(theirs, unit, digits), `${(median(theirs) / median(ours)).toFixed(2)}×`];
}
