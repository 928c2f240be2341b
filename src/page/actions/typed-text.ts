// Whether a field has taken what was typed into it: the same letters and digits, in order, there or where they went.
import type { Typed } from '../../injected/dom/form-fields';

export interface Attempt {
  text: string;
  /** The field's type, as `Readiness` has it. */
  type: string;
  /** What the field held. */
  before: string;
}

/** One number, with a currency or a unit at most. After a plus it is a phone number. */
const ONE_NUMBER = /^(?<lead>[^\d+]*?)(?<digits>\d(?:[\d.,'’\s]*\d)?|[.,]\d+)\D*$/;

export function hasTaken(field: Typed, attempt: Attempt): boolean {
  const { value, wantsNumber, entered, tags, boxes } = field;
  const { text, type, before } = attempt;
  if (wantsNumber && /\p{L}/u.test(text) && !/\p{N}/u.test(text)) return false;
  if (value === text) return true;
  if (text === '') return isEmptied(field, before);
  if (!field.replacedOld && keepsOld(value, attempt)) return false;

  const shows = (held: string, typed: string) =>
    type.endsWith('editor') ? editorShows(held, typed, type) : fieldShows(held, typed, type === 'input:number');
  const lines = text.split(/\r\n?|\n/);
  // An editor draws only its last lines.
  const drawn = field.isScrolled ? lines.slice(-value.split('\n').length).join('\n') : text;
  // Enter may have sent a line and emptied the field.
  const wasSent = lines.length > 1 && lines.every((line, at) => !line || shows(entered[at] ?? value, line));
  return shows(value, drawn) || wasSent || becameTags(text, tags, value) || fillsBoxes(text, boxes);
}

/** A mask may add to a text, and a number may be written in another way, but it stays that number. */
function fieldShows(value: string, text: string, isNumberField: boolean): boolean {
  if (isNumberField) return value !== '' && Number(value) === Number(text);
  const [typed, held] = [/\p{L}/u.test(text) ? [] : readingsOf(text), readingsOf(value)];
  if (typed.length > 0 && held.length > 0) return typed.some((number) => held.includes(number));
  return value !== '' && isSubsequence(essenceOf(text), essenceOf(value));
}

/** A text editor turns signs into formatting, as in `1.` and `:smile:`, so only its plain words must stay. */
function editorShows(value: string, text: string, type: string): boolean {
  if (type === 'code editor') return value !== '' && isSubsequence(essenceOf(text), essenceOf(value));
  const words = text.replace(/^\s*\d+[.)]\s/gm, '').split(/\s+/);
  const plain = words.filter((word) => /^[\p{L}\p{M}\p{N}'’-]+[.,;:!?]*$/u.test(word));
  return (value !== '' || !/^\p{L}/u.test(text)) && isSubsequence(essenceOf(plain.join()), essenceOf(value));
}

/** An emptied field may fall back to a zero, or to the fixed part of its mask. */
function isEmptied({ value, replacedOld }: Typed, before: string): boolean {
  const left = essenceOf(value).replaceAll('0', '');
  return left === '' || (replacedOld && value !== before) || /^\W*\+\d+\D*$/.test(value);
}

function keepsOld(value: string, { text, before }: Attempt): boolean {
  const old = essenceOf(before);
  return old !== '' && value.includes(before) && essenceOf(value).length >= old.length + essenceOf(text).length;
}

/** Whether all but what the field still holds has come into view as tags. */
function becameTags(text: string, tags: string[], value: string): boolean {
  let rest = essenceOf(text);
  const pieces = tags
    .map(essenceOf)
    .filter(Boolean)
    .sort((a, b) => b.length - a.length);
  for (let tag; (tag = pieces.find((piece) => rest.startsWith(piece)));) rest = rest.slice(tag.length);
  return /[^\p{L}\p{N}]/u.test(text) && rest !== essenceOf(text) && rest === essenceOf(value);
}

/** Whether it has run on through the boxes of a code, each of which passes the focus on when it is full. */
function fillsBoxes(text: string, boxes: Typed['boxes']): boolean {
  const isFull = ({ value, maxLength }: Typed['boxes'][number], at: number) =>
    value.length === 1 || value.length === maxLength || (at === boxes.length - 1 && maxLength > 0);
  const held = essenceOf(boxes.map(({ value }) => value).join());
  return boxes.length > 1 && boxes.every(isFull) && held === essenceOf(text);
}

/** The numbers that it may stand for: "1.000" is one in English, and a thousand in German. */
function readingsOf(text: string): string[] {
  const { lead = '', digits = '' } = ONE_NUMBER.exec(text)?.groups ?? {};
  const sign = /(^|[^\p{L}])[-−]/u.test(lead) ? '-' : '';
  return ['.', ','].flatMap((point) => {
    const [whole = '', fraction = '', more] = digits.split(point);
    const isNumber =
      digits && more === undefined && /^(\d*|\d{1,3}(\D\d{2,3})*\D\d{3})$/.test(whole) && /^\d*$/.test(fraction);
    return isNumber ? `${sign}${whole.replace(/\D/g, '').replace(/^0+/, '')}.${fraction.replace(/0+$/, '')}` : [];
  });
}

/** Its letters and digits, without accents or letter case. */
function essenceOf(text: string): string {
  return text
    .toUpperCase()
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function isSubsequence(part: string, whole: string): boolean {
  let found = 0;
  for (const character of whole) if (part.startsWith(character, found)) found += character.length;
  return found === part.length;
}
