import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { StubbedError } from '../../src/errors.ts';
import { parseJsonPath } from '../../src/matching/json-path.ts';
import { Subject } from '../../src/matching/subject.ts';
import { TargetIndex } from '../../src/matching/target-index.ts';
import { toTarget } from '../../src/matching/target.ts';
import { wildcards } from '../../src/matching/wildcards.ts';
import { parseRawResponse } from '../../src/stubs/raw-response.ts';
import { compileResponse } from '../../src/stubs/response.ts';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 20261221, numRuns: 3000 });
const madeOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((chosen) => chosen.join(''));
const awkward = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'/*?&=#%+~ |\\[]."\'^;:@2Ff', '%2F', '%2A', '%25', '%e9'),
    fc.string({ unit: 'grapheme', maxLength: 1 }),
  ),
});

it('any URL matches itself as a target, as typed and as the browser sends it', () => {
  const url = fc.oneof(
    fc.webUrl({
      withQueryParameters: true,
      withFragments: true,
      authoritySettings: { withPort: true, withIPv6: true, withUserInfo: true },
    }),
    awkward.map((rest) => `https://a.test/${rest}`.trim()),
  );
  holds(url, (typed) => {
    fc.pre(URL.canParse(typed));
    const sent = new Subject('GET', new URL(typed));
    for (const text of [typed, sent.url.href, `GET ${typed}`]) {
      const index = new TargetIndex();
      index.add({ target: toTarget(text) });
      assert.equal(index.at(sent).length, 1, text);
    }
  });
});

const path = madeOf('a', 'b', '/');
const query = fc.constantFrom('', '?x=1', '?x=2', '?y=1&x=1');
const target = fc
  .record(
    {
      url: fc
        .tuple(
          fc.constantFrom('', 'https://a.test', 'http://*.test', 'https://b.test'),
          madeOf('a', 'b', '/', '*'),
          query,
        )
        .map(([origin, rest, search]) => `${origin}/${rest}${search}`),
      method: fc.constantFrom('get', 'POST'),
      'header x': fc.constantFrom('1', '~2'),
      'json n': fc.constantFrom('1', '2'),
    },
    { requiredKeys: ['url'] },
  )
  .map(toTarget);
const subject = fc
  .tuple(
    fc.constantFrom('GET', 'POST'),
    fc.constantFrom('https://a.test', 'http://a.test', 'https://b.test'),
    path,
    query,
    fc.constantFrom('1', '2'),
  )
  .map(
    ([method, origin, rest, search, n]) =>
      new Subject(method, new URL(`${origin}/${rest}${search}`), { x: n }, { bytes: Buffer.from(`{"n":${n}}`) }),
  );

it('the explanation of a miss agrees with the verdict', () => {
  const seen = new Set();
  holds(target, subject, (wanted, sent) => {
    seen.add(wanted.matches(sent));
    assert.equal(wanted.differences(sent).length === 0, wanted.matches(sent));
    for (const line of wanted.differences(sent)) assert.doesNotMatch(line, /differs: (.*), not \1$/);
  });
  assert.equal(seen.size, 2);
});

it('the index finds what a scan of all targets finds, newest first', () => {
  holds(fc.array(target), subject, (targets, sent) => {
    const index = new TargetIndex();
    for (const each of targets) index.add({ target: each });
    const scanned = targets.filter((each) => each.fitsAddressOf(sent)).reverse();
    assert.deepEqual(
      index.at(sent).map((item) => targets.indexOf(item.target)),
      scanned.map((each) => targets.indexOf(each)),
    );
  });
});

it('wildcards agree with the regular expression that says the same', () => {
  holds(madeOf('a', 'b', '/', '*'), path, (pattern, text) => {
    const source = pattern.replace(/(?<=\/)\*{2,}\/|\*+/g, (stars) =>
      stars.endsWith('/') ? '(?:.{0,}/)?' : stars === '*' ? '[^/]{0,}' : '.{0,}',
    );
    assert.equal(wildcards(pattern, '/')(text), new RegExp(`^${source}$`).test(text));
  });
});

const parsers = {
  target: [
    toTarget,
    fc
      .tuple(fc.constantFrom('', 'GET ', 'https://', '*://', '~', '/', 'ws://a.test:'), awkward)
      .map((parts) => parts.join('')),
  ],
  row: [
    (label) => toTarget([[label, `~${label}`]]),
    fc.tuple(fc.constantFrom('', 'json ', 'header ', 'exact query'), awkward).map((parts) => parts.join('')),
  ],
  'JSON path': [parseJsonPath, awkward],
  'raw response': [
    (text) => compileResponse(parseRawResponse(text), '.'),
    madeOf('200', 'HTTP/1.1 ', '99', '\n', '\r\n', '\r', 'A: b', '__proto__: x', ':', ' ', 'é✔', '\0'),
  ],
};
for (const [name, [parse, input]] of Object.entries(parsers)) {
  it(`any text as a ${name} gives a result or the library's own error`, () => {
    const outcomes = new Set();
    holds(input, (text) => {
      try {
        outcomes.add(typeof parse(text));
      } catch (error) {
        assert.ok(error instanceof StubbedError, error.stack);
        outcomes.add('refused');
      }
    });
    assert.equal(outcomes.size, 2);
  });
}
