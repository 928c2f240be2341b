// Tells a mistyped name from another name, for a check that passes when nothing has the name.

/** The fewest letters of a word for each slip. Shorter words that differ in that way are mostly different words. */
const LETTERS = { dropped: 4, replaced: 6 };

/**
 * Whether `typed` is `known` with a slip: two letters swapped, one letter wrong, missing or extra inside a word, or
 * a plural in a name of several words. Other differences are how real names differ: "Save" and "Saved", "Item 1" and
 * "Item 2".
 */
export function isSlipOf(typed: string, known: string): boolean {
  const [short = '', long = ''] = [typed.toLowerCase(), known.toLowerCase()].sort((a, b) => a.length - b.length);
  let at = 0;
  while (at < long.length && long[at] === short[at]) at++;
  const [before, after] = [long.slice(0, at), long.slice(at + 1)];
  const isDropped = short === before + after;
  if (isDropped && long[at] === 's' && long.includes(' ') && !/^\p{L}/u.test(after)) return /\p{L}{3}$/u.test(before);

  if (at < 1 || !/^\p{L}{3}$/u.test(long.slice(at - 1, at + 2))) return false;
  if (short === before + long[at + 1] + long[at] + after.slice(1)) return true;
  const isReplaced = short.length === long.length && short.endsWith(after);
  const word = `${/\p{L}*$/u.exec(before)?.[0]}${long[at]}${/^\p{L}*/u.exec(after)?.[0]}`;
  return (isDropped && word.length >= LETTERS.dropped) || (isReplaced && word.length >= LETTERS.replaced);
}
