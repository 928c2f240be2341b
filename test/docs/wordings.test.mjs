// The shipped wordings taken together: no text fits two of them, and a suggestion is right or absent.
import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { loadSupport } from '@cucumber/cucumber/api';
import fc from 'fast-check';
import { shippedSteps } from '../../src/step-docs/shipped-steps.ts';
import { adviseOnSteps } from '../../src/step-docs/step-advice.ts';
import { findRewording } from '../../src/step-docs/suggest.ts';
import { PARAMETER, spellingsOf } from '../../src/step-docs/wording.ts';
import { ROOT } from '../support/project.mjs';

const { stepDefinitions, parameterTypeRegistry } = await loadSupport(
  { sources: { paths: [], defaultDialect: 'en' }, support: { requirePaths: [path.join(ROOT, 'support/register.ts')] } },
  { cwd: ROOT },
);
const loaded = stepDefinitions.map((definition) => ({
  pattern: definition.pattern,
  isShipped: true,
  matches: (text) => definition.matchesStepName(text),
}));
const ownTypes = [...parameterTypeRegistry.parameterTypes].filter(({ builtin }) => !builtin);

it('lists every step that is loaded, under a title', () => {
  assert.deepEqual(
    shippedSteps().map(({ pattern }) => pattern),
    loaded.map(({ pattern }) => pattern),
  );
  for (const { group } of shippedSteps()) assert.match(group, /^[A-Z][a-z ]+$/);
});

it('has no text that two steps match', () => {
  const spellings = loaded.flatMap(({ pattern }) => spellingsOf(pattern));
  const expressions = stepDefinitions.map(({ pattern, expression }) => ({ pattern, regexp: expression.regexp }));
  // The hard arguments are those that hold the words of another step: each phrase alone, and seeded mixtures.
  const phrases = [...new Set(spellings.flatMap((spelling) => spelling.split(PARAMETER)))];
  const mixture = fc.array(fc.constantFrom(...phrases, '1', '\\"', "'", 'window.a'), { minLength: 2, maxLength: 5 });
  const insides = [
    ...phrases.flatMap((phrase) => [`a${phrase}b`, `a\\"${phrase}\\"b`]),
    ...fc.sample(mixture, { numRuns: 100, seed: 1 }).map((parts) => parts.join('')),
  ];
  const argumentsFor = (inside) => ({
    '{int}': ['1'],
    '{float}': ['1', '1.5'],
    '{string}': [`"${inside}"`],
    '{stubTarget}': [`"${inside}"`, 'the remote a', 'the remote is', 'the remote should'],
    'the remote {word}': ['the remote a', 'the remote is', 'the remote "a"'],
    '{stubWindowPath}': ['window.a', `window["${inside}"]`],
    '{stubValue}': [`"${inside}"`, `["${inside}"]`, '1'],
  });

  const faults = {};
  for (const spelling of spellings) {
    const texts = insides.flatMap((inside) =>
      [0, 1, 2, 3].map((turn) =>
        spelling.replace(PARAMETER, (parameter) => {
          const choices = argumentsFor(inside)[parameter] ?? assert.fail(`Give ${parameter} arguments in this test.`);
          return choices[turn % choices.length];
        }),
      ),
    );
    for (const text of new Set(texts)) {
      const patterns = expressions.filter(({ regexp }) => regexp.test(text)).map(({ pattern }) => pattern);
      if (patterns.length !== 1) faults[patterns.join(' AND ') || `nothing for ${spelling}`] = text;
    }
  }
  assert.deepEqual(faults, {});
});

it("has no parameter type that could clash with a suite's own, or change its snippets", () => {
  const released = ['stubTarget', 'stubWindowPath', 'stubValue'];
  for (const { name, useForSnippets, preferForRegexpMatch, regexpStrings } of ownTypes) {
    assert.match(name, /^stub[A-Z]/);
    assert.deepEqual([useForSnippets, preferForRegexpMatch], [false, false], name);
    // Cucumber applies a type to each group of a suite's regular expression that has the very same source.
    if (!released.includes(name)) for (const source of regexpStrings) assert.match(source, /^\(\?:.*\)\??$/, name);
  }
});

const suggestion = (text, steps = loaded) =>
  adviseOnSteps('undefined', [{ text, argument: text.endsWith(':') || undefined }], steps)?.message;
const proposed = (text) => suggestion(text)?.split('\n')[2].trim();

it('reads the example of each step as that step', () => {
  for (const { pattern, example } of shippedSteps()) {
    const [, text, argument] = /^\w+ (.*)(\n)?/.exec(example);
    const found = findRewording({ text, argument });
    assert.deepEqual([found?.step.pattern, found?.text], [pattern, text]);
  }
});

it('proposes the step that says the same', () => {
  const rewordings = {
    'I click on the "Save" button': 'When I click "Save"',
    'I clcik "Save"': 'When I click "Save"',
    'I press the "Save" button': 'When I click "Save"',
    'I go to "/cart"': 'When I visit "/cart"',
    'I visit /cart': 'When I visit "/cart"',
    'I refresh the page': 'When I reload the page',
    'I type "Ada" into "Name"': 'When I fill in "Name" with "Ada"',
    'I fill "Name" with "Ada"': 'When I fill in "Name" with "Ada"',
    'I see "Saved"': 'Then I should see "Saved"',
    'I don\'t see "Saved"': 'Then I should not see "Saved"',
    'I should see the text “Saved”': 'Then I should see "Saved"',
    'I click on "Delete" within "Order 7"': 'When I click "Delete" in "Order 7"',
    'I double click on "Milk"': 'When I double-click "Milk"',
    'I hover on "Help"': 'When I hover over "Help"',
    'I upload "a.csv" to "Sheet"': 'When I attach fixture "a.csv" to "Sheet"',
    'the "Save" button is disabled': 'Then "Save" should be disabled',
    '"Save" is not enabled': 'Then "Save" should not be enabled',
    '"Name" should have value "Ada"': 'Then "Name" should have the value "Ada"',
    'the URL should be "/cart"': 'Then I should be on "/cart"',
    'I click the "Remove" button in the "Ada" row': 'When I click "Remove" in "Ada"',
    'I scroll "Footer" into view': 'When I scroll to "Footer"',
    'the window is 375x667': 'Given the window is 375 by 667',
    'I wait 5 seconds': 'When 5 seconds pass',
    'remote ticker returns 404': 'Given the remote ticker returns status 404',
    '"/a" returns status "404"': 'Given "/a" returns status 404',
    '"/a" is delayed by 300ms': 'Given "/a" is delayed by 300 ms',
    '"/a" was requested': 'Then "/a" should have been requested',
    '"/a" should be called once': 'Then "/a" should have been requested 1 time',
    '"/a" should have been requested with': 'Then "POST /orders" should have been requested with:',
    '"/a" was requested with:': 'Then "/a" should have been requested with:',
    'window.cart.total equals 3': 'Then window.cart.total should equal 3',
  };
  assert.deepEqual(Object.fromEntries(Object.keys(rewordings).map((text) => [text, proposed(text)])), rewordings);
});

it('puts no text where a number belongs', () => {
  assert.equal(proposed('"/a" returns status "Not Found"'), 'Given the remote ticker returns status 404');
  assert.equal(proposed('"/a" is delayed by 1.5 ms'), 'Given the remote ticker is delayed by 300 ms');
});

it('proposes no step that only looks alike', () => {
  for (const text of [
    'I pick "Save"',
    'I lick "Save"',
    'I fill in "Ada" as "Name"',
    '"/a" should return status 200',
    '"/a" should not have been requested with:',
    '"/a" is not held',
    '"/a" is delayed by 2 seconds',
    'window.a should not equal 1',
    '"Name" is "Ada"',
    '"Name" should be "Ada"',
    'I should get "an email"',
    'the time should be "noon"',
    'the console should not contain "a"',
  ]) {
    assert.equal(suggestion(text), undefined, text);
  }
});

it('proposes no check for a Given', () => {
  assert.equal(findRewording({ text: '"/a" is aborted', type: 'Context' }), undefined);
  assert.equal(findRewording({ text: '"/a" is aborted', type: 'Outcome' }).text, '"/a" should have been aborted');
});

it('names the entry point of a step that is not loaded, and proposes no such step', () => {
  const network = loaded.filter((_, at) => shippedSteps()[at].isNetworkStep);
  assert.match(suggestion('I visit "/"', network), /not loaded\.\nIt comes with "cucumber-stubbed\/register"\./);
  assert.match(suggestion('"/a" is held', []), /It comes with "cucumber-stubbed\/register\/network" or /);
  assert.equal(suggestion('I go to "/"', network), undefined);
});
