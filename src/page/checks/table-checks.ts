// Compares a table or data grid with the rows of a step, and shows how they differ.
import type * as Diff from 'diff';
import { indent, StubbedError } from '../../errors';
import { loosen, normalize } from '../../text/spelling';
import type { Survey } from '../../injected/dom/survey';
import type { Cell, TableContent } from '../../injected/dom/table-rows';
import { withNoun } from '../../locator/locator';
import { type Named, thingOf } from '../../locator/read-locator';
import { expectation } from '../../matching/rows';
import { didYouMean } from '../../text/nearest';
import { plural, stepString, truncate } from '../../text/quote';
import type { NameLog } from '../things/name-log';
import type { PageCheck } from '../waiting/check';
import { type Fault, fits, oneElementCheck } from './element-checks';

type Mark = ' ' | '-' | '+';

const MOST_LINES = 40;
/** A diff takes the square of its rows in time, so it is made only of this many from the first that differs. */
const MOST_COMPARED = 200;

/** `cells` has the header row first. */
export function tableCheck(log: NameLog, name: Named, cells: (string | RegExp)[][], place?: Named): PageCheck<Survey> {
  const [header, ...body] = cells;
  if (!header?.length) throw new StubbedError('The step needs a table whose first row names the columns to compare.');
  const names = header.map(String);
  const expected = body.map((row) => row.map((cell) => expectation(cell) as string | RegExp));
  const thing = thingOf('table', name, place);
  const called = withNoun(thing, 'table');
  const lead = `Expected the ${called} to have ${plural(body.length, 'row')}`;

  return oneElementCheck(log, { thing, when: 'settled', expectation: lead }, ({ table }): Fault | undefined => {
    const { columns, rows } = table as TableContent;
    const positions = positionsOf(names, columns);
    const missing = names.find((_, at) => positions[at] === -1);
    if (missing !== undefined) {
      const present = columns.flatMap(([known]) => known ?? []);
      const has = `It has ${present.map(stepString).join(', ') || 'no header row'}.`;
      return {
        actual: present,
        expected: names,
        lines: [`The ${called} has no column ${stepString(missing)}.`, has, didYouMean(missing, present)],
      };
    }

    const actual = rows.map((row) => positions.map((position) => row[position] ?? ['']));
    const isSame = (want: number, have: number) =>
      !!actual[have] && !!expected[want]?.every((cell, column) => fits(actual[have]?.[column] ?? [], cell));
    let same = 0;
    while (isSame(same, same)) same++;
    if (same === actual.length && same === expected.length) return undefined;
    const shown = actual.map((row) => row.map(([text = '']) => text));
    const lines = diff(same, body.length, actual.length, isSame).map(([mark, at]): [Mark, string[]] => [
      mark,
      (mark === '+' ? body[at]?.map(String) : shown[at]) ?? [],
    ]);
    return {
      actual: shown,
      expected: body,
      lines: [
        `The ${called} does not have the expected rows (+ expected, - actual):`,
        indent(formatRows([[' ', names], ...lines])),
        actual.length !== body.length &&
          lines.length >= MOST_LINES &&
          `It has ${plural(actual.length, 'row')}, not ${body.length}.`,
      ],
    };
  });
}

/** A name that is given twice stands for two columns. A header may have a sorting arrow beside its name. */
function positionsOf(names: string[], columns: Cell[]): number[] {
  const bare = (text: string) => loosen(normalize(text.replace(/[←-⇿▲-◄⬆⬇]/g, '')));
  const positions: number[] = [];
  for (const name of names) {
    const find = (isIt: (known: string) => boolean) =>
      columns.findIndex((known, at) => !positions.includes(at) && (known.length > 0 ? known : ['']).some(isIt));
    const exact = find((known) => known === normalize(name));
    positions.push(exact >= 0 ? exact : find((known) => bare(known) === bare(name)));
  }
  return positions;
}

/** The first `same` rows are alike. A `+` has an expected row's index, and the others an actual one's. */
function diff(same: number, expected: number, actual: number, isSame: (want: number, have: number) => boolean) {
  const { diffArrays } = require('diff') as typeof Diff;
  const range = (from: number, to: number) => Array.from({ length: Math.max(0, to - from) }, (_, at) => from + at);
  const end = same + MOST_COMPARED;
  const changes = diffArrays(range(same, Math.min(expected, end)), range(same, Math.min(actual, end)), {
    comparator: isSame,
  });
  const marked = (mark: Mark, rows: number[]) => rows.map((row): [Mark, number] => [mark, row]);
  return [
    ...marked(' ', range(0, same)),
    ...changes.flatMap(({ removed, added, value }) => marked(removed ? '+' : added ? '-' : ' ', value)),
    ...marked(' ', range(end, actual)),
  ];
}

/** As a Gherkin table. Of a long one it shows the header, and the rows from just before the first difference. */
function formatRows(all: [Mark, string[]][]): string {
  const skipped = all.length > MOST_LINES ? Math.max(0, all.findIndex(([mark]) => mark !== ' ') - 3) : 0;
  const kept = all.filter((_, at) => at === 0 || at > skipped).slice(0, MOST_LINES);
  const rows = kept.map(([, cells]) => cells.map((cell) => truncate(cell, 80).replace(/[|\\]/g, '\\$&')));
  const widthOf = (column: number) => Math.max(...rows.map((cells) => cells[column]?.length ?? 0));
  const lines = rows.map(
    (cells, at) => `${kept[at]?.[0]} | ${cells.map((cell, column) => cell.padEnd(widthOf(column))).join(' | ')} |`,
  );
  const left = all.length - kept.length;
  return [...lines, ...(left > 0 ? [`  and ${plural(left, 'other row')}`] : [])].join('\n');
}
