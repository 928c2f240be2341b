// Ways of spelling that a person reads as the same text. It needs no document, so the steps use it too.

/** Text as a person reads it, whichever spaces, invisible characters and form of accents it is written with. */
export function normalize(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]|[\ufe0e\ufe0f]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Each set of characters looks alike, and an editor or a designer swaps one for another. */
const LOOK_ALIKES = ["'‘’‚‛ʼ′´`", '"“”„‟″«»', '-‐‑‒–—−'];

/** A name without what a person does not read in it: letter case, the kind of quotes, a label's colon or asterisk. */
export function loosen(name: string): string {
  const plain = name.replace(/[^ -_a-~]/g, (sign) => LOOK_ALIKES.find((set) => set.includes(sign))?.[0] ?? sign);
  return plain
    .toLowerCase()
    .replaceAll('…', '...')
    .replace(/^\*\s*(?=.)|(?<=.)[\s:*]+$/g, '');
}

/**
 * The part of `text` that looks like `wanted` but is typed otherwise: with other quotes or dashes, with an invisible
 * joiner, or with the letters that a feature file in a legacy encoding has lost.
 */
export function findLookAlike(text: string, wanted: string): string | undefined {
  // On its own, the replacement character is what a check for broken text looks for.
  if (wanted === '\ufffd') return undefined;
  const parts = wanted.replace(/\p{Cf}/gu, '').match(/\ufffd+|\.\.\.|./gsu) ?? [];
  const patterns = parts.map((part) => {
    if (part.startsWith('\ufffd')) return `[^!-~]{1,${part.length * 2}}`;
    if (part === '...' || part === '…') return '(?:\\.\\.\\.|…)';
    const alike = LOOK_ALIKES.find((set) => set.includes(part));
    return alike ? `[${alike}]` : `\\u{${part.codePointAt(0)?.toString(16)}}`;
  });
  return new RegExp(patterns.join('\\p{Cf}*'), 'u').exec(text)?.[0] || undefined;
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
