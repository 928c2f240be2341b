// Ways of spelling that a person reads as the same text. The code in the page imports this file too.
import { plainSpellingFor } from './lookalikes';

/** Text as a person reads it, whichever spaces, invisible characters and form of accents it is written with. */
export function normalize(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]|[\ufe0e\ufe0f]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** A name without what a person does not read in it: letter case, the kind of quotes, a label's colon or asterisk. */
export function loosen(name: string): string {
  const plain = /[^ -~]/.test(name) ? plainSpellingFor('')(name) : name;
  return plain.toLowerCase().replace(/^\*\s*(?=.)|(?<=.)[\s:*]+$/g, '');
}

/**
 * The part of `text` that looks like `wanted` but is typed otherwise: with other quotes or dashes, with an invisible
 * joiner, or with the letters that a feature file in a legacy encoding has lost.
 */
export function findLookalike(text: string, wanted: string): string | undefined {
  const plain = plainSpellingFor(wanted);
  const sought = plain(wanted);
  const has = (from: number, to: number) => plain(text.slice(from, to)).includes(sought);
  // On its own, the replacement character is what a check for broken text looks for.
  if (wanted === '\ufffd' || !sought || !has(0, text.length)) return undefined;
  const end = firstWhere(text.length, (to) => has(0, to));
  return text.slice(firstWhere(end, (from) => !has(from, end)) - 1, end);
}

/** The least number up to `most` that passes a test which all greater ones pass too. */
function firstWhere(most: number, passes: (at: number) => boolean): number {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Scripts that are written without spaces have no edges of words to keep to. */
const WORD_CHARACTER = /[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d]/u;

/**
 * Whether `part` is in `text` from the start of a word, and with `toItsEnd` up to the end of one. "Male" is no part of
 * "Female", and "Item 1" is never part of "Item 10".
 */
export function hasWords(text: string, part: string, toItsEnd: boolean): boolean {
  const joins = (left = '', right = '') => WORD_CHARACTER.test(left) && WORD_CHARACTER.test(right);
  for (let at = text.indexOf(part); at >= 0 && part; at = text.indexOf(part, at + 1)) {
    const [last = '', next = ''] = [part.at(-1), text[at + part.length]];
    const runsOn = toItsEnd ? joins(last, next) : /\d\d/.test(last + next);
    if (!joins(text[at - 1], part[0]) && !runsOn) return true;
  }
  return false;
}
