// Reads the Gherkin tables of the network steps.
import { StubbedError } from '../errors';
import { didYouMeanLabel, splitLabel } from '../matching/row-labels';
import { stepString } from '../text/quote';
import { checkStatus } from './head';
import { jsonAsWritten } from './raw-response';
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

interface Cell<Column> {
  column: Column;
  /** What the column's title has in place of NAME. */
  name: string;
  value: string;
}

/** The rows of a table whose first row names its columns. Empty cells are left out. */
function records<Column extends string>(cells: Cells, columns: readonly Column[]): Cell<Column>[][] {
  const [head = [], ...rows] = filled(cells);
  const titles = head.map((title) => title.trim().toLowerCase());
  const layout = `Its first row names the columns, any of: ${columns.join(', ')}.`;
  const known = titles.flatMap((title, index) => {
    if (!title && rows.every((row) => !row[index])) return [];
    const { row: column, name } = splitLabel(title, columns);
    if (!column) {
      throw new StubbedError(
        `The table cannot have a column ${stepString(title)}.`,
        didYouMeanLabel(title, columns),
        layout,
      );
    }
    if (titles.indexOf(title) < index)
      throw new StubbedError(`The table has the column "${title}" twice.`, 'Remove one.');
    return { column, name, index };
  });
  if (rows.length === 0) throw new StubbedError('The table has no row below its first.', layout);
  return rows.map((row) => known.flatMap(({ index, ...cell }) => (row[index] ? { ...cell, value: row[index] } : [])));
}

function valueIn<Column>(row: Cell<Column>[], wanted: Column): string | undefined {
  return row.find(({ column }) => column === wanted)?.value;
}

/** The table of `returns in order:`. */
export function responsesFrom(cells: Cells): StubResponse[] {
  return records(cells, ['status', 'fixture', 'text', 'json', 'header NAME']).map((row, index) => {
    const [fixture, text, json] = (['fixture', 'text', 'json'] as const).map((column) => valueIn(row, column));
    const headers = row
      .filter(({ column }) => column === 'header NAME')
      .map(({ name, value }) => [name, value] as const);
    const response = {
      status: checkStatus(valueIn(row, 'status') ?? 200),
      fixture,
      text,
      headers: Object.fromEntries(headers),
    };
    if (json === undefined) return response;
    if ((fixture ?? text) !== undefined) {
      throw new StubbedError(`A response has one body, not json and ${fixture ? 'fixture' : 'text'}.`, 'Keep one.');
    }
    const written = jsonAsWritten(json, `The JSON of response ${index + 1}`);
    return { ...response, body: written.body, headers: { ...written.headers, ...response.headers } };
  });
}

/** The table of `streams:`. */
export function chunksFrom(cells: Cells): StubResponse['chunks'] {
  return records(cells, ['after', 'chunk']).map((row) => {
    const after = valueIn(row, 'after') ?? '0';
    const ms = /^(\d+)\s*(ms)?$/i.exec(after)?.[1];
    if (!ms)
      throw new StubbedError(
        `${stepString(after)} in the column "after" is no duration.`,
        'Give it in ms, such as 300.',
      );
    return { after: Number(ms), chunk: valueIn(row, 'chunk') ?? '' };
  });
}
