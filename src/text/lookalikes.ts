// Text that reads the same as another but is not: what word processors, chats and old editors do to a step.
// The code in the page imports this file too, so it must import nothing itself.

const LOOKALIKES: [RegExp, string][] = [
  [/\p{Default_Ignorable_Code_Point}/gu, ''],
  [/[‘’‚‛′´ʼ]/g, "'"],
  [/[“”„‟″]/g, '"'],
  [/[‐‑‒–—−]/g, '-'],
  [/\p{Zs}/gu, ' '],
  [/…/g, '...'],
];
/** What a byte that is not UTF-8 is read as. */
const UNREADABLE = '\uFFFD';

/**
 * Gives the function that spells `typed`, and any text to compare it with, without the differences that nobody means:
 * curly quotes, dashes, invisible characters, and the letters that were lost when a file was saved in a legacy encoding.
 */
export function plainSpellingFor(typed: string): (text: string) => string {
  if (typed.includes(UNREADABLE)) return (text) => text.replace(/[^\0-\x7f]+/g, UNREADABLE);
  return (text) => LOOKALIKES.reduce((plain, [from, to]) => plain.replace(from, to), text).normalize();
}

/** Says how two texts differ that `plainSpellingFor` spells alike. */
export function describeLookalike(typed: string, actual: string, holder = 'what was sent'): string {
  if (typed.includes(UNREADABLE))
    return `The step has ${UNREADABLE} in it, so its file is not UTF-8. Save it as UTF-8.`;
  const oddOneIn = (text: string, other: string) =>
    [...new Set(text)].find((character) => character > '\x7f' && !other.includes(character));
  const inStep = oddOneIn(typed, actual);
  if (inStep) return `The step has ${nameOf(inStep)}, and ${holder} does not.`;
  const inActual = oddOneIn(actual, typed);
  return inActual ? `The step lacks ${nameOf(inActual)}, which ${holder} has.` : 'They only look the same.';
}

function nameOf(character: string): string {
  const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  if (/\p{Default_Ignorable_Code_Point}/u.test(character)) return `an invisible character (${code})`;
  return /\p{Zs}/u.test(character) ? `a special space (${code})` : `${character} (${code})`;
}
