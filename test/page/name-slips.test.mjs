import assert from 'node:assert/strict';
import { it } from 'node:test';
import { isSlipOf } from '../../src/page/checks/name-slips.ts';

const slipsAmong = (pairs) => pairs.filter((pair) => isSlipOf(...pair.split('/')));

it('takes a swapped, wrong or lost letter, and a plural, for a slip', () => {
  const pairs = ['Sned/Send', 'Newslatter/Newsletter', 'Adress/Address', 'Hellp/Help', 'Add Members/Add member'];
  assert.deepEqual(slipsAmong(pairs), pairs);
});

it('takes names that differ as real ones do for other names', () => {
  const pairs = [
    'Saved/Save',
    'Item 12/Item 21',
    'Plan A/Plan B',
    'Order/Orders',
    'Undo/Redo',
    'Ada/Ava',
    'Enable/Enabled',
  ];
  assert.deepEqual(slipsAmong(pairs), []);
});
