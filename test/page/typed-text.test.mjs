import assert from 'node:assert/strict';
import { it } from 'node:test';
import { hasTaken } from '../../src/page/actions/typed-text.ts';

const box = (value, maxLength = -1) => ({ value, maxLength });
const CASES = [
  ['a mask', '5551234', '(555) 123-4', true],
  ['capitals without accents', 'é b', 'E-B', true],
  ['the same number', '12.50', '12.5', true],
  ['finished tags', 'red,blue,', '', true, { tags: ['red', '×', 'blue', '×'] }],
  ['tags and one that is not finished', 'new york,oslo', 'oslo', true, { tags: ['old', 'New York'] }],
  ['tags that went nowhere', 'red,blue,', '', false],
  ['one tag of two', 'red,blue,', '', false, { tags: ['blue'] }],
  ['a last word alone', 'Ada Lovelace', 'Lovelace', false],
  ['a word that something else repeats', 'Ada', '', false, { tags: ['Ada'] }],
  ['a digit too many', '100', '1000', false],
  ['a point that makes another number', '1250', '12.50', false],
  ['a number with a currency and groups', '1234567.5', '$1,234,567.50', true],
  ['a number in German', '1000', '1.000,00 €', true],
  ['a number that has gained a sign', '5', '-5', false],
  ['a dialling code', '5550100', '+1 5550100', true, { before: '+1 ' }],
  ['a date that a mask has dotted', '24122031', '24.12.2031', true],
  ['an old value that stays', 'Bob', 'AdaBob', false, { before: 'Ada', replacedOld: false }],
  ['an old value that is part of the new', 'Ada king', 'Ada King', true, { before: 'Ada', replacedOld: false }],
  ['a line that was sent', 'Hello\n', '', true, { entered: ['Hello'] }],
  ['a line that was sent in part', 'Hello\n', '', false, { entered: ['llo'] }],
  ['a second line that is lost', 'One\nTwo', 'One', false, { entered: ['One'] }],
  ['a text of which one letter was deleted', '', 'hell', false, { before: 'hello', replacedOld: false }],
  ['an emptied amount', '', '0.00', true, { before: '0.00' }],
  ['the first box of a code', '42', '4', true, { boxes: [box('4', 1), box('2', 1)] }],
  ['a text whose end went to the next field', 'hello', 'he', false, { boxes: [box('he'), box('llo')] }],
  ['the only box of a code', '42', '4', false, { boxes: [box('4', 1)] }],
  ["an editor's formatting", '# Title', 'Title', true, { type: 'editor' }],
  ["an editor's list and emoji", '1. Milk :cow:', 'Milk 🐄', true, { type: 'editor' }],
  ['a word that an editor has lost', 'Ada Lovelace', 'Lovelace', false, { type: 'editor' }],
  ['the last lines of a code editor', 'a\nb\nc', 'b\nc', true, { type: 'code editor', isScrolled: true }],
  ['a text that is cut short', '123456', '1234', false],
  ['dropped letters', 'a1b2', '12', false],
  ['a dropped sign', '-5', '5', false],
  ['a dropped comma in a number field', '1,5', '15', false, { type: 'input:number' }],
  ['words in a number field', 'very old', '', false, { type: 'input:number' }],
  ['words in the number field of a library', 'old', 'old', false, { wantsNumber: true }],
  ['a unit in the number field of a library', '10 px', '10 px', true, { wantsNumber: true }],
  ['a field that is not emptied', '', 'old', false, { before: 'old' }],
  ['an editor that is not changed', 'new', 'old', false, { type: 'editor', before: 'old' }],
];

for (const [name, text, value, isTaken, { type = 'input:text', before = '', ...field } = {}] of CASES) {
  it(`${isTaken ? 'accepts' : 'refuses'} ${name}`, () => {
    assert.equal(
      hasTaken({ value, replacedOld: true, entered: [], tags: [], boxes: [], ...field }, { text, type, before }),
      isTaken,
    );
  });
}
