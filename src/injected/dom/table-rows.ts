// Reads a table, or a grid that is built from other elements, as columns and rows of text.
import { valueOf } from './control-values';
import { FIELD, ROW } from './kinds';
import { givenNamesOf } from './names';
import { closest, isWithin, parentOf, queryAll } from './tree';
import { isVisible } from './visibility';
import { textsOf } from './visible-text';

/** Each way to write a cell's text, the plainest first. */
export type Cell = string[];

export interface TableContent {
  /** The names of each column. */
  columns: Cell[];
  /** A cell that the table does not draw is `null`. */
  rows: (Cell | null)[][];
}

interface Row {
  /** From `aria-rowindex`: a data grid reuses its elements, so their order in the document means nothing. */
  index: number;
  isHeader: boolean;
  cells: (HTMLElement | undefined)[];
}

const HEADER_CELL = 'th:not([scope=row]),[role=columnheader]';
const CELL = 'td,th,[role=cell],[role=gridcell],[role=rowheader],[role=columnheader]';

export function readTable(table: HTMLElement): TableContent {
  const rows = rowsOf(table);
  const headers = rows.some(({ isHeader }) => isHeader) ? rows.filter(({ isHeader }) => isHeader) : rows.slice(0, 1);
  const width = Math.max(0, ...headers.map(({ cells }) => cells.length));
  const eachColumn = <T>(read: (column: number) => T) => Array.from({ length: width }, (_, column) => read(column));
  // One cell across the whole table is a note such as "No data".
  const isNote = ({ cells }: Row) => width > 1 && cells.length > 1 && cells.every((cell) => cell === cells[0]);
  return {
    columns: eachColumn((column) => headers.toReversed().flatMap(({ cells }) => namesOfHeader(cells[column]))),
    rows: rows
      .filter((row) => !headers.includes(row) && !isNote(row))
      .map(({ cells }) => eachColumn((column) => (cells[column] ? contentOf(cells[column]) : null))),
  };
}

function rowsOf(table: HTMLElement): Row[] {
  const rows: Row[] = [];
  /** The cells that reach down from the rows above, with the number of rows that each still covers. */
  const spanning: ({ cell: HTMLElement; rows: number } | undefined)[] = [];
  for (const element of queryAll(ROW, table).filter((at) => isOwnRow(at, table))) {
    const cells = queryAll(CELL, element).filter((cell) => closest(cell, ROW) === element);
    if (cells.length === 0) continue;
    const index = Number(element.getAttribute('aria-rowindex'));
    const isHeader = !!element.closest('thead') || cells.every((cell) => cell.matches(HEADER_CELL));
    // Pinned cells are in a row element of their own.
    let row = index ? rows.find((other) => other.index === index && other.isHeader === isHeader) : undefined;
    if (!row) rows.push((row = { index, isHeader, cells: [] }));

    for (const [column, span] of spanning.entries()) if (span && span.rows-- > 0) row.cells[column] = span.cell;
    let column = 0;
    for (const cell of cells) {
      const number = (name: string) => Number(cell.getAttribute(name) ?? cell.getAttribute(`aria-${name}`));
      if (number('colindex')) column = number('colindex') - 1;
      else while (row.cells[column]) column++;
      for (const end = column + Math.min(number('colspan') || 1, 1000); column < end; column++) {
        row.cells[column] = cell;
        spanning[column] = { cell, rows: (number('rowspan') || 1) - 1 };
      }
    }
  }
  return rows.every(({ index, isHeader }) => index || isHeader) ? rows.sort((a, b) => a.index - b.index) : rows;
}

/** Neither a row of a table within a cell, nor a footer, nor one that only measures the columns. */
function isOwnRow(row: HTMLElement, table: HTMLElement): boolean {
  const outer = closest(parentOf(row) ?? table, ROW);
  return !(outer && isWithin(outer, table)) && !row.matches('tfoot > *,[aria-hidden=true]') && isVisible(row);
}

function namesOfHeader(cell: HTMLElement | undefined): string[] {
  if (!cell) return [];
  return [...textsOf(cell, 'svg,[aria-hidden=true]'), ...textsOf(cell), ...givenNamesOf(cell)].filter(Boolean);
}

function contentOf(cell: HTMLElement): Cell {
  const texts = textsOf(cell);
  const field = texts[0] ? null : cell.querySelector<HTMLElement>(FIELD);
  return field ? valueOf(field) : texts;
}
