// Whether a field has taken what was typed into it. It may reshape the text, as a mask does, but not lose part of it.
import type { Typed } from '../../injected/dom/form-fields';

export interface Attempt {
  text: string;
  /** The field's type, as `Readiness` has it. */
  type: string;
  /** What the field held. */
  before: string;
}

const NUMBER = /^-?\d+(\.\d+)?$/;

export function hasTaken(
  { value, focused, wantsNumber }: Pick<Typed, 'value' | 'focused' | 'wantsNumber'>,
  { text, type, before }: Attempt,
): boolean {
  if (wantsNumber && /\p{L}/u.test(text) && !/\p{N}/u.test(text)) return false;
  // Enter may have sent the text and emptied the field.
  if (value === text || text.includes('\n')) return true;
  // An emptied field may fall back to a zero, or to the fixed part of its mask.
  if (text === '') return value !== before || essenceOf(value).replaceAll('0', '').length <= 1;
  if (value.trim() !== '' && Number(value) === Number(text)) return true;
  if (type === 'input:number' || (/[-.]/.test(text) && NUMBER.test(text) && NUMBER.test(value))) return false;
  // An editor turns what is typed into formatting, and completes words.
  if (type.endsWith('editor') && value !== before) return true;
  // The boxes of a code pass the focus on, and a field for tags takes each one out as it is finished.
  if (!focused && value !== '' && text.startsWith(value)) return true;
  if (/[,; ]/.test(text) && text.split(/[,; ]/).at(-1) === value.trim()) return true;
  return value !== '' && isSubsequence(essenceOf(text), essenceOf(value));
}

/** Its letters and digits, without accents or letter case. */
function essenceOf(text: string): string {
  return text
    .toUpperCase()
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function isSubsequence(part: string, whole: string): boolean {
  const wanted = [...part];
  for (const character of whole) if (character === wanted[0]) wanted.shift();
  return wanted.length === 0;
}
