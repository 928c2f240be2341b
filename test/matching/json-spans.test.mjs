import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { itemsOf, withValueAt } from '../../src/text/json-spans.ts';
import { valueAt } from '../../src/util/object-paths.ts';

const SEEDED = { seed: 7, numRuns: 3000 };
const key = fc.constantFrom('a', 'é', '0', '1', '2', 'q"');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(1, null, 'é"]}'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { noNullPrototype: true }),
  ),
}));

it('changes the text of JSON as an assignment changes its value', () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(value, fc.array(key, { minLength: 1, maxLength: 3 }), fc.constantFrom(0, 2), (given, keys, spaces) => {
      const text = JSON.stringify(given, null, spaces);
      const changed = withValueAt(Buffer.from(text), keys, '["new"]');
      const expected = JSON.parse(text);
      const parent = valueAt(expected, keys.slice(0, -1));
      const hasPlace = Array.isArray(parent) ? Number(keys.at(-1)) <= parent.length : parent instanceof Object;
      outcomes.add(hasPlace);
      if (!hasPlace) return assert.equal(changed, 'no such place');
      parent[keys.at(-1)] = ['new'];
      assert.deepEqual(JSON.parse(changed), expected);
    }),
    SEEDED,
  );
  assert.equal(outcomes.size, 2);
});

it('finds an escaped key, and the last of a repeated one', () => {
  const change = (text, ...keys) => String(withValueAt(Buffer.from(text), keys, '9'));
  assert.equal(change('{"\\u00e9": 1}', 'é'), '{"\\u00e9": 9}');
  assert.equal(change('{"a":{"b":1},"a":{}}', 'a', 'b'), '{"a":{"b":1},"a":{"b": 9}}');
  assert.equal(change('{"a":{"b":1},"a":2}', 'a', 'b'), 'no such place');
});

it('refuses what is not JSON', () => {
  for (const text of ['', '{"a":1,}', '{"a":1} x', '{"a":1 /**/}', '<html>', '['.repeat(100_000)]) {
    assert.equal(withValueAt(Buffer.from(text), ['a'], '9'), 'not JSON', text.slice(0, 20));
  }
});

it('gives the items of a list as they were written', () => {
  assert.deepEqual(itemsOf('[ {"a": [1]} , 12345678901234567890,"é"]'), ['{"a": [1]}', '12345678901234567890', '"é"']);
});
