import { page, script } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';
import { LEAVING } from './support/leaving-cases.mjs';
import { DRAGGING, FILLING, HITTING, SEEING } from './support/using-cases.mjs';

scenarios('Seeing', {}, SEEING);
scenarios('Hitting', {}, HITTING);
scenarios('Filling in', {}, FILLING);
scenarios('Dragging', {}, DRAGGING);
scenarios('Leaving a page', {}, LEAVING);

const rows = (count) =>
  `${page('<table aria-label="Stock"><thead><tr><th>Item</thead><tbody id="rows"></table>')}
  ${script(`rows.innerHTML = Array.from({ length: ${count} }, (_, at) => '<tr><td>Item ' + at + '<td><button>Drop</button>').join('')`)}`;
const expected = Array.from({ length: 3000 }, (_, at) => `| Item ${at === 1500 ? 'x' : at} |`).join('\n');

scenarios(
  'A big page',
  {},
  {
    'is counted and searched to its end': {
      steps: `${rows(20_000)}
      Then I should see 20000 of "Drop"
      And I should not see "Item 20000"
      When I click "Dorp"`,
      fails:
        /^StubbedError: There is no button or link "Dorp".\nThe nearest buttons and links:\s+"Drop"(?![^]*never ends)/,
    },
    'shows the one row of a long table that differs': {
      steps: `${rows(3000)}\nThen the table "Stock" should have the rows:\n| Item |\n${expected}`,
      fails: /Item 1499 \|\n +\+ \| Item x +\|\n +- \| Item 1500 \|\n +\| Item 1501/,
    },
    'is refused beyond the limit': {
      steps: `${page('<div id="box" hidden></div>')}\n${script("box.innerHTML = '<i></i>'.repeat(500_000)")}\nThen I should not see "Error"`,
      fails: /The page has 500,00\d elements, and a step searches at most 500,000/,
    },
    'is not listed beyond the limit': {
      steps: `${rows(2600)}\nWhen I list the controls`,
      fails: /5,201 controls and places, and the step lists at most 5,000/,
    },
  },
);
