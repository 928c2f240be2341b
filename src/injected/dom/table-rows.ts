// Reads a table, or a grid that is built from other elements, as columns and rows of text.
import { KINDS } from '../../locator/kinds';
import { CELL, FIELD, ROW, TABLE } from '../../locator/selectors';
import { boxOf, pointIn } from './areas';
import { valueOf } from './control-values';
import { givenNamesOf } from './names';
import { perLook } from './one-look';
import { childrenOf, closest, elementsIn, isElement, lineage, parentOf } from './tree';
import { styleOf } from './viewport';
import { isLaidOut, isVisible } from './visibility';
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

const COLUMN_HEADER = 'th[scope^=col],[role=columnheader]';
/** https://html.spec.whatwg.org/multipage/tables.html#attr-tdth-colspan */
const WIDEST_SPAN = 1000;

export function readTable(table: HTMLElement): TableContent {
  const rows = rowsOf(table);
  const headers = rows.some(({ isHeader }) => isHeader) ? rows.filter(({ isHeader }) => isHeader) : rows.slice(0, 1);
  const width = Math.max(0, ...headers.map(({ cells }) => cells.length));
  const eachColumn = <T>(read: (column: number) => T) => Array.from({ length: width }, (_, column) => read(column));
  // One cell across the whole table is a note such as "No data".
  const isNote = ({ cells }: Row) => width > 1 && cells.length >= width && cells.every((cell) => cell === cells[0]);
  return {
    columns: eachColumn((column) => headers.toReversed().flatMap(({ cells }) => namesOfHeader(cells[column]))),
    rows: rows
      .filter((row) => !headers.includes(row) && !isNote(row))
      .map(({ cells }) => eachColumn((column) => (cells[column] ? contentOf(cells[column]) : null))),
  };
}

export function isHeadRow(row: HTMLElement): boolean {
  const table = closest(row, TABLE);
  return !!table && headRowsOf(table).has(row);
}

/** What the head calls the column that an element is in. */
export function columnNamesOf(element: HTMLElement): string[] {
  const cell = closest(element, CELL);
  const table = cell && closest(cell, TABLE);
  if (!table) return [];
  const { x } = pointIn(boxOf(cell));
  const heads = [...headRowsOf(wholeTableOf(table))].toReversed().flatMap((row) => cellsOf(row));
  const head = heads.includes(cell) ? undefined : heads.find((at) => boxOf(at).left <= x && x < boxOf(at).right);
  return namesOfHeader(head);
}

/** The box around a head and a body that a library draws as two tables, or else the table itself. */
export function wholeTableOf(table: HTMLElement): HTMLElement {
  if (!table.matches(TABLE)) return table;
  const isHalf = (half: HTMLElement, isHead: boolean) =>
    headRowsOf(half).size === (isHead ? rowElementsOf(half).length : 0) && (!isHead || headRowsOf(half).size > 0);
  if (!isHalf(table, true) && !isHalf(table, false)) return table;
  const box = lineage(table).find((at) => tablesIn(at).length > 1);
  const [head, body] = box ? tablesIn(box) : [];
  const isSplit =
    box && head && body && (table === head || table === body) && isHalf(head, true) && isHalf(body, false);
  return isSplit && tablesIn(box).length === 2 && !box.querySelector(KINDS.heading.selector) ? box : table;
}

/** The outermost tables. */
const tablesIn: (box: HTMLElement) => HTMLElement[] = perLook((box: HTMLElement) =>
  box.matches(TABLE) ? [box] : childrenOf(box).filter(isElement).flatMap(tablesIn),
);

/** Neither the rows of a table within a cell, nor one that only measures the columns. */
const rowElementsOf = perLook((table: HTMLElement) => {
  const rows: HTMLElement[] = [];
  const visit = (element: HTMLElement) => {
    if (element === table || !element.matches(ROW)) childrenOf(element).filter(isElement).forEach(visit);
    else if (element.ariaHidden !== 'true' && isLaidOut(element)) rows.push(element);
  };
  visit(table);
  return rows;
});

const cellsOf = perLook((row: HTMLElement) => {
  const cellsIn = (box: HTMLElement): HTMLElement[] =>
    childrenOf(box)
      .filter(isElement)
      .flatMap((child) => (child.matches(CELL) ? child : child.matches(ROW) ? [] : cellsIn(child)));
  return cellsIn(row).filter((cell) => styleOf(cell).display !== 'none');
});

/** Cells that are only bold make a head at the top alone: the first row, and those under its spanning cells. */
const headRowsOf = perLook((table: HTMLElement) => {
  const rows = rowElementsOf(table).filter((row) => cellsOf(row).length > 0);
  const isDeclared = (row: HTMLElement) =>
    row.matches('thead > *') || cellsOf(row).every((cell) => cell.matches(COLUMN_HEADER));
  const isBold = (row: HTMLElement) =>
    cellsOf(row).every((cell, at) => cell.matches('th:not([scope^=row])') || (at === 0 && !cell.textContent.trim()));
  const head = rows.filter(isDeclared);
  for (const row of head.length > 0 ? [] : rows) {
    if (!isBold(row)) break;
    head.push(row);
    if (!cellsOf(row).some((cell) => spanOf(cell, 'colspan') > 1 || spanOf(cell, 'rowspan') > 1)) break;
  }
  // A long table may repeat its head.
  const texts = head.map((row) => textsOf(row)[0]);
  return new Set([...head, ...rows.filter((row) => isBold(row) && texts.includes(textsOf(row)[0]))]);
});

function rowsOf(table: HTMLElement): Row[] {
  const rows: Row[] = [];
  const byIndex = new Map<string, Row>();
  /** The cells that reach down from the rows above, with the number of rows that each still covers. */
  let spanning: ({ cell: HTMLElement; rows: number } | undefined)[] = [];
  let group: HTMLElement | undefined;
  for (const element of rowElementsOf(table)) {
    // No cell spans beyond its `<tbody>`.
    if (element.localName === 'tr' && group !== parentOf(element)) [spanning, group] = [[], parentOf(element)];
    const index = Number(element.getAttribute('aria-rowindex'));
    const isHeader = headRowsOf(table).has(element);
    // Pinned cells are in a row element of their own.
    const known = index ? byIndex.get(`${isHeader} ${index}`) : undefined;
    const row = known ?? { index, isHeader, cells: [] };

    for (const [column, span] of spanning.entries()) if (span && span.rows-- > 0) row.cells[column] = span.cell;
    let column = 0;
    for (const cell of cellsOf(element)) {
      const declared = Number(cell.getAttribute('aria-colindex'));
      if (declared) column = declared - 1;
      else while (row.cells[column]) column++;
      for (const end = column + Math.min(spanOf(cell, 'colspan'), WIDEST_SPAN); column < end; column++) {
        row.cells[column] = cell;
        spanning[column] = { cell, rows: spanOf(cell, 'rowspan') - 1 };
      }
    }
    if (known || cellsOf(element).length === 0 || element.matches('tfoot > *')) continue;
    if (!isVisible(element, isHeader ? 'position' : undefined)) continue;
    rows.push(row);
    byIndex.set(`${isHeader} ${index}`, row);
  }
  return rows.every(({ index, isHeader }) => index || isHeader) ? rows.sort((a, b) => a.index - b.index) : rows;
}

/** A `rowspan` of 0 reaches to the end of its group. */
function spanOf(cell: HTMLElement, name: 'colspan' | 'rowspan'): number {
  const span = parseInt(cell.getAttribute(name) ?? cell.getAttribute(`aria-${name}`) ?? '');
  return span === 0 && name === 'rowspan' ? Infinity : span > 0 ? span : 1;
}

/** A library may cut off the head and the columns to the side, and move them by script as the body scrolls. */
function textsOfCell(cell: HTMLElement, skip?: string): string[] {
  return textsOf(cell, skip, 'position');
}

function namesOfHeader(cell: HTMLElement | undefined): string[] {
  if (!cell) return [];
  return [...textsOfCell(cell, 'svg,[aria-hidden=true]'), ...textsOfCell(cell), ...givenNamesOf(cell)].filter(Boolean);
}

function contentOf(cell: HTMLElement): Cell {
  const texts = textsOfCell(cell);
  const field = texts[0] ? undefined : elementsIn(cell).find((at) => at.matches(FIELD));
  return field ? valueOf(field) : texts;
}
