import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { StubbedError } from '../../src/errors.ts';
import { formatValuePath, parseValuePath } from '../../src/page/checks/value-path.ts';

const SEEDED = { seed: 4, numRuns: 5000 };

it('reads a path however it is written', () => {
  for (const path of ['window.a[0].b', ` window['a'][ 0 ]["b"] `, 'window?.a?.[0]?.b', 'a.0.b', '["a"][0].b']) {
    assert.deepEqual(parseValuePath(path), ['a', '0', 'b'], path);
  }
  assert.deepEqual(parseValuePath('windows.count'), ['windows', 'count']);
});

it('refuses what is not a path', () => {
  for (const path of [
    '',
    'window',
    'window.',
    'window.a..b',
    'window.a[b]',
    'window.a[-1]',
    'window.a()',
    'window.a b',
    'window["a]',
  ]) {
    assert.throws(() => parseValuePath(path), StubbedError, path);
  }
});

it('reads back any keys that it has written', () => {
  const keys = fc.array(fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.nat().map(String)), { minLength: 1 });
  fc.assert(
    fc.property(keys, (given) => assert.deepEqual(parseValuePath(formatValuePath(given)), [...given])),
    SEEDED,
  );
});

it('gives keys or its own error for any text', () => {
  const piece = fc.oneof(
    fc.constantFrom('window', '.', '?.', '[', ']', '"', "'", '\\', '0', 'a', ' '),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      let keys;
      try {
        keys = parseValuePath(pieces.join(''));
      } catch (error) {
        return error instanceof StubbedError;
      }
      return keys.length > 0 && keys.every((key) => typeof key === 'string');
    }),
    SEEDED,
  );
});
