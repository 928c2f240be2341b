// Reads the Gherkin tables of the network steps.
import { StubbedError } from '../errors';
import { didYouMean } from '../text/nearest';
import { stepString } from '../text/quote';
import { checkStatus } from './head';
import type { StubResponse } from './stub-types';

/** The cells of a Gherkin table. Gherkin has trimmed them already. */
export type Cells = string[][];

function filled(cells: Cells): Cells {
  return cells.filter((row) => row.some((cell) => cell.trim()));
}

/** A table of two columns, as label and value. */
export function labelledRows(cells: Cells): [string, string][] {
  const rows = filled(cells);
  if (rows.length === 0 || rows.some((row) => row.length < 2 || row.slice(2).some(Boolean))) {
    throw new StubbedError(
      'This table takes rows of two cells, a label and a value.',
      '  | header Accept | text/html |',
    );
  }
  return rows.map(([label = '', value = '']) => [label, value]);
}

/** A table whose first row names its columns. Empty cells are left out. */
function records<Column extends string>(cells: Cells, columns: Column[]): Partial<Record<Column, string>>[] {
  const [head = [], ...rows] = filled(cells);
  const names = head.map((name) => name.trim().toLowerCase());
  const layout = `Its first row names the columns, any of: ${columns.join(', ')}.`;
  for (const [index, name] of names.entries()) {
    if (!name && rows.every((row) => !row[index])) continue;
    if (!columns.includes(name as Column)) {
      throw new StubbedError(`The table cannot have a column ${stepString(name)}.`, didYouMean(name, columns), layout);
    }
    if (names.indexOf(name) < index) throw new StubbedError(`The table has the column "${name}" twice.`, 'Remove one.');
  }
  if (rows.length === 0) throw new StubbedError('The table has no row below its first.', layout);
  return rows.map(
    (row) =>
      Object.fromEntries(names.flatMap((name, index) => (row[index] ? [[name, row[index]]] : []))) as Partial<
        Record<Column, string>
      >,
  );
}

export function responsesFrom(cells: Cells): StubResponse[] {
  return records(cells, ['status', 'fixture', 'text']).map(({ status = '200', ...body }) => ({
    status: checkStatus(status),
    ...body,
  }));
}

export function chunksFrom(cells: Cells): StubResponse['chunks'] {
  return records(cells, ['after', 'chunk']).map(({ after = '0', chunk = '' }) => {
    const ms = /^(\d+)\s*(ms)?$/i.exec(after)?.[1];
    if (!ms)
      throw new StubbedError(
        `${stepString(after)} in the column "after" is no duration.`,
        'Give it in ms, such as 300.',
      );
    return { after: Number(ms), chunk };
  });
}
