import assert from 'node:assert/strict';
import { it } from 'node:test';
import { hasTaken } from '../../src/page/actions/typed-text.ts';

const CASES = [
  ['a mask', '5551234', '(555) 123-4', true],
  ['capitals without accents', 'é b', 'E-B', true],
  ['the same number', '12.50', '12.5', true],
  ['finished tags', 'red,blue,', '', true],
  ['an emptied amount', '', '0.00', true, { before: '0.00' }],
  ['the first box of a code', '42', '4', true, { focused: false }],
  ["an editor's formatting", '# Title', 'Title', true, { type: 'editor' }],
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
    assert.equal(hasTaken({ value, focused: true, ...field }, { text, type, before }), isTaken);
  });
}
