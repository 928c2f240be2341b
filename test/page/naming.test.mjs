import assert from 'node:assert/strict';
import fs from 'node:fs';
import { it } from 'node:test';
import fc from 'fast-check';
import { KIND_NAMES } from '../../src/locator/kinds.ts';
import { written } from '../../src/locator/locator.ts';
import { parseNamed, thingOf } from '../../src/locator/read-locator.ts';
import { html, page, script } from '../support/gherkin.mjs';
import { assertAllPassed, cucumber, project, ROOT, scenarios } from '../support/project.mjs';
import { EXACT_NAMES, PLAIN_NAMES } from './support/naming-cases.mjs';

scenarios('Exact names', {}, EXACT_NAMES);
scenarios('Plain names and places', {}, PLAIN_NAMES);

scenarios(
  'The option testId',
  { options: { testId: ['data-e2e'] } },
  {
    'names things and places, in frames too': `
    ${html('https://pay.test/', '<ul><li data-e2e="line"><input data-e2e="sum"></ul>')}
    ${page('<b data-testid="old">1</b><b data-cy="other">2</b><iframe src="https://pay.test/"></iframe>')}
    When I fill in "sum" with "3" in "line"
    Then "old" should not be visible
    And "other" should not be visible`,
  },
);

const OWN_STEPS = `const { Then } = require('@cucumber/cucumber');
  Then('my step fails', () => require('node:assert').fail('Mine'));
  Then('my step clicks {}', { timeout: -1 }, function (code) { return this.stubbed.click(...eval('[' + code + ']')); });`;
const TWO = page(
  '<button onclick="log(1)">Save it</button><p><button onclick="log(2)">Save it</button><button>Quit now</button>',
);

scenarios(
  "A suite's own steps",
  { files: { 'features/support/steps.js': OWN_STEPS } },
  {
    'name a thing with an object': `${TWO}
    Then my step clicks { kind: 'button', name: /^save/gi, nth: 2 }
    And my step clicks { name: 'save it', nth: 'last' }
    And my step clicks { name: 'Save it', place: 'css=p' }
    And window.logs should equal [2, 2, 2]`,
    'are told of a loose match too': {
      steps: `${TWO}\nWhen I click "Quit"\nThen my step fails`,
      fails: /Mine\n[^]*"Quit now"/,
    },
    'and so is the end of a scenario': {
      steps: `${TWO}\nWhen I click "Quit"\n${script("fetch('/forgotten')")}`,
      fails: /forgotten[^]*"Quit now"/,
    },
    ...Object.fromEntries(
      [
        ["{ kind: 'buton' }", /There is no kind "buton".\nDid you mean "button"/],
        ["{ role: 'button' }", /An exact name has no "role"/],
        ['{ nth: 1 }', /an object with a kind or a name/],
        ['undefined', /must be a string, a regular expression/],
        ["{ kind: 'button', nth: 1.5 }", /1.5 is not an ordinal/],
        ["{ kind: 'button', place: 'a' }, 'b'", /two places/],
      ].map(([code, fails]) => [`are refused ${code}`, { steps: `${TWO}\nThen my step clicks ${code}`, fails }]),
    ),
  },
);

it('prints the controls as steps would name them, and warns of a match within a number', async () => {
  const row = (name) => `<tr><td>${name}<td><button>Remove</button><button><svg width="9" height="9"></svg></button>`;
  const body = `<form aria-label="Search"><p>Words <input></p><button>Say "go"</button></form><button hidden>Hidden</button>
    <table>${row('Ann')}${row('Bo')}</table><a href="#1">More</a> <a href="#2">More</a> <span style="cursor: pointer">13 items</span>
    <iframe title="Help" srcdoc="<input type=checkbox>"></iframe><h2>Links</h2><ul><li><a href="#3">More</a></ul>`;
  const steps = `${page(body)}\nWhen I list the controls\nThen I should see "3 items"\nAnd I should see "13 items"`;
  const run = await cucumber(project({ 'features/a.feature': `@stubbed\nFeature: F\nScenario: S\n${steps}` }));
  assertAllPassed(run);
  assert.deepEqual(run.output.match(/(?<=^ {2})the .*/gm), [
    'the form "Search"',
    'the field "Words"',
    'the button "Say \\"go\\""',
    'the table',
    'the row "Ann"',
    'the button "Remove" in the row "Ann"',
    'the 3rd button',
    'the row "Bo"',
    'the button "Remove" in the row "Bo"',
    'the 5th button',
    'the 1st link "More"',
    'the 2nd link "More"',
    'the text "13 items"',
    'the frame "Help"',
    'the checkbox',
    'the section "Links"',
    'the link "More" in the section "Links"',
  ]);
  assert.deepEqual(run.output.match(/StubbedWarning: .*/g)?.length, 1);
  assert.match(run.output, /a.feature:\d+: "3 items" was found only as a part of "13 items".* \/\\b3 items\\b\//);
});

it('reads each exact name as it prints it, with the kinds that the steps know', () => {
  const source = fs.readFileSync(`${ROOT}/support/page-parameter-types.ts`, 'utf8');
  const patternOf = (type) => new RegExp(`^${new RegExp(`name: '${type}',\\s+regexp:\\s+/(.*)/,`).exec(source)[1]}$`);
  assert.deepEqual(source.match(/\(\?:list\|.*?\)/g), Array(2).fill(`(?:${KIND_NAMES.join('|')})`));
  const text = fc.stringMatching(/^[a-z]([ "'/]|the| in |2nd|[a-z])*[a-z]$/);
  const name = fc.oneof(
    text,
    text.map((words) => new RegExp(`^[/]${words}`, 'i')),
  );
  const nth = fc.oneof(fc.integer({ min: 1, max: 200 }), fc.constant('last'));
  const exact = fc.record(
    { kind: fc.constantFrom(...KIND_NAMES), name, nth },
    { requiredKeys: ['kind'], noNullPrototype: true },
  );
  fc.assert(
    fc.property(exact, (named) => {
      const printed = written(thingOf('anything', named));
      assert.match(printed, patternOf('stubThing'));
      assert.match(` in ${printed}`, patternOf('stubPlace'));
      assert.deepEqual(parseNamed(printed), named);
    }),
    { seed: 1, numRuns: 500 },
  );
});
