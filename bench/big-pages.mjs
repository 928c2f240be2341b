// How the time of a step grows with the page, and what a failure costs beside a pass.
import assert from 'node:assert/strict';
import { page, script } from '../test/support/gherkin.mjs';
import { cucumber, project } from '../test/support/project.mjs';
import { median, printTable, spread } from './support/stats.mjs';

const RUNS = 3;
const SIZES = [5000, 20_000];

const tableOf = (
  rows,
) => `${page('<table aria-label="Stock"><thead><tr><th>Item<th>Price<th></thead><tbody id="rows"></table>')}
  ${script(`rows.innerHTML = Array.from({ length: ${rows} }, (_, at) => '<tr><td>Item ' + at + '<td>' + at + '<td><button>Remove</button>').join('')`)}
  And the page has settled`;

const rowsCheck = (rows, wrongAt) =>
  `Then the table "Stock" should have the rows:\n| Item | Price |\n${Array.from({ length: rows }, (_, at) => `| Item ${at} | ${at === wrongAt ? 0 : at} |`).join('\n')}`;

/** For each, the step that passes and the one that fails. */
const STEPS = {
  'A count': (rows) => [`Then I should see ${rows} of "Remove"`, 'Then I should see 1 of "Remove"'],
  'An absence': () => ['Then I should not see "Sold out"', 'Then I should not see "Item 7"'],
  'A click in a row': () => ['When I click "Remove" in "Item 7"', 'When I click "Buy" in "Item 7"'],
  'A click on the page': () => ['When I click "Item 7"', 'When I click "Buy"'],
  'A table': (rows) => [rowsCheck(rows), rowsCheck(rows, rows / 2)],
};

const lines = [];
for (const [name, stepsFor] of Object.entries(STEPS)) {
  for (const rows of SIZES) {
    const scenarios = stepsFor(rows).map((step) => `Scenario: S\n${tableOf(rows)}\n${step}\n`);
    const run = await cucumber(
      project({ 'features/big.feature': `@stubbed\nFeature: Big\n${scenarios.join('').repeat(RUNS)}` }),
    );
    const [passing, failing] = [true, false].map((passes) => {
      const chosen = run.scenarios.filter((_, at) => at % 2 === Number(!passes));
      assert.ok(chosen.length === RUNS && chosen.every(({ passed }) => passed === passes), run.output.slice(0, 2000));
      return chosen.map(({ steps }) => steps.findLast(({ hidden }) => !hidden).result.duration / 1e9);
    });
    const ratio = `${(median(failing) / median(passing)).toFixed(1)}×`;
    lines.push([name, rows.toLocaleString('en'), spread(passing, 's', 2), spread(failing, 's', 2), ratio]);
  }
}
printTable(['Step', 'Rows', 'Passing', 'Failing', 'A failure costs'], lines);
