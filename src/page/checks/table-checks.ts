// Compares a table or data grid with the rows of a step, and shows how they differ.
import { indent, StubbedError } from '../../errors';
import { loosen, normalize } from '../../injected/dom/spelling';
import type { Survey, Thing } from '../../injected/dom/survey';
import type { Cell, TableContent } from '../../injected/dom/table-rows';
import { expectation } from '../../matching/rows';
import { didYouMean } from '../../text/nearest';
import { plural, stepString, truncate } from '../../text/quote';
import { written } from '../things/explain-findings';
import type { PageCheck } from '../waiting/check';
import { type Fault, fits, oneElementCheck } from './element-checks';

type Mark = ' ' | '-' | '+';

const MOST_LINES = 40;

/** `cells` has the header row first. */
export function tableCheck(name: string, cells: (string | RegExp)[][], place?: string): PageCheck<Survey> {
  const [header, ...body] = cells;
  if (!header?.length) throw new StubbedError('The step needs a table whose first row names the columns to compare.');
  const names = header.map(String);
  const expected = body.map((row) => row.map((cell) => expectation(cell) as string | RegExp));
  const thing: Thing = { kind: 'table', name, place };
  const lead = `Expected the table ${written(thing)} to have ${plural(body.length, 'row')}`;

  return oneElementCheck({ thing, when: 'settled', expectation: lead }, ({ table }): Fault | undefined => {
    const { columns, rows } = table as TableContent;
    const positions = positionsOf(names, columns);
    const missing = names.find((_, at) => positions[at] === -1);
    if (missing !== undefined) {
      const present = columns.flatMap(([known]) => known ?? []);
      const has = `It has ${present.map(stepString).join(', ') || 'no header row'}.`;
      return {
        actual: present,
        expected: names,
        lines: [`The table ${written(thing)} has no column ${stepString(missing)}.`, has, didYouMean(missing, present)],
      };
    }

    const actual = rows.map((row) => positions.map((position) => row[position] ?? ['']));
    const isSame = (want: number, have: number) =>
      !!expected[want]?.every((cell, column) => fits(actual[have]?.[column] ?? [], cell));
    if (actual.length === expected.length && actual.every((_, at) => isSame(at, at))) return undefined;
    const shown = actual.map((row) => row.map(([text = '']) => text));
    const lines = diff(body.length, actual.length, isSame).map(([mark, at]): [Mark, string[]] => [
      mark,
      (mark === '+' ? body[at]?.map(String) : shown[at]) ?? [],
    ]);
    return {
      actual: shown,
      expected: body,
      lines: [
        `The table ${written(thing)} does not have the expected rows (+ expected, - actual):`,
        indent(formatRows([[' ', names], ...lines])),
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

/** Keeps the longest run of rows that both sides have in order. A `+` has an expected row's index, the others an actual one's. */
function diff(expected: number, actual: number, isSame: (want: number, have: number) => boolean): [Mark, number][] {
  const common = Array.from({ length: expected + 1 }, () => new Uint32Array(actual + 1));
  const from = (want: number, have: number) => common[want]?.[have] ?? 0;
  for (let want = expected - 1; want >= 0; want--) {
    for (let have = actual - 1; have >= 0; have--) {
      const kept = isSame(want, have) ? 1 + from(want + 1, have + 1) : 0;
      (common[want] as Uint32Array)[have] = Math.max(kept, from(want + 1, have), from(want, have + 1));
    }
  }
  const lines: [Mark, number][] = [];
  for (let want = 0, have = 0; want < expected || have < actual;) {
    if (want < expected && have < actual && isSame(want, have)) {
      lines.push([' ', have++]);
      want++;
    } else if (want < expected && from(want + 1, have) >= from(want, have + 1)) lines.push(['+', want++]);
    else lines.push(['-', have++]);
  }
  return lines;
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
