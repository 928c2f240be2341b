// The parts of a page, such as rows, dialogs and cards: by their own name, and around a text.
import { CONTROL, each, GROUP, ROW, SECTION, TABLE, TITLE } from '../../locator/selectors';
import { accessibleNameOf } from './accessible-name';
import { isCalledCard } from './adapters';
import type { Wanted } from './name-match';
import { givenNamesOf } from './names';
import { perLook } from './one-look';
import {
  fieldBoxOf,
  gridRowOf,
  isDrawnAsCard,
  isHeaderOf,
  isRepeated,
  isTitle,
  nodesUnder,
  rivalsOf,
} from './plain-boxes';
import { PAGE, type Scope } from './scope';
import { identified, testIdsOf } from './test-ids';
import { closest, holdersOf, innermost, isElement, lineage, parentOf, siblingsOf } from './tree';
import { isLaidOut, isVisible } from './visibility';
import { textsOf } from './visible-text';

/** One element, or the run of nodes that stands under a heading. */
export type Part = [HTMLElement, ...Node[]];

const ITEM = `${ROW},li,${each('role', 'listitem treeitem option')}`;
const DECLARED = `${ITEM},${SECTION},dialog,form,[role$=dialog],[role=form]`;
const OPENER = `${TITLE},summary`;

/** The visible parts that have the name from an attribute. `mayBeLabelled` selects those that are parts only then. */
function labelledParts(wanted: Wanted, scope: Scope, mayBeLabelled = `${TABLE},${GROUP},iframe,[role=listbox]`) {
  const isIdentified = (element: HTMLElement) =>
    wanted.text !== undefined &&
    wanted.amongIds([...testIdsOf(element), ...['id', 'name'].flatMap((key) => element.getAttribute(key) ?? [])]) &&
    // A heading's id is mostly its own text, for links to what stands under it.
    !(closest(element, TITLE) && wanted.among(titleTexts(element)));
  const isLabelled = (element: HTMLElement) =>
    element.matches('[aria-label],[aria-labelledby],[title]') &&
    wanted.among(labelsGivenTo(element)) &&
    (element.matches(mayBeLabelled) || isDeclared(element));
  return scope
    .all(`[aria-label],[aria-labelledby],[title],form[name],${identified()}`)
    .filter((at) => (isIdentified(at) || isLabelled(at)) && (!at.matches(CONTROL) || isDeclared(at)) && isVisible(at));
}

/** The visible parts that open with that heading, and have no other like it. */
function titledParts(wanted: Wanted, scope: Scope): HTMLElement[] {
  return scope.all(OPENER).flatMap((title) => {
    if (!wanted.among(titleTexts(title))) return [];
    const part = title.localName === 'caption' ? closest(title, 'table') : declaredAround(title);
    return part && isOpenedBy(part, title) && isVisible(part) ? [part] : [];
  });
}

/** Either of those, the innermost ones. */
export function namedParts(wanted: Wanted, scope: Scope, mayBeLabelled?: string): HTMLElement[] {
  return innermost([...new Set([...labelledParts(wanted, scope, mayBeLabelled), ...titledParts(wanted, scope)])]);
}

/** The names that a part has of its own. */
export function ownNamesOfPart(part: HTMLElement): string[] {
  const title = part.querySelector<HTMLElement>(OPENER);
  const isOwnTitle = title && closest(title, DECLARED) === closest(part, DECLARED) && isVisible(title);
  return [...labelsGivenTo(part), accessibleNameOf(part), ...(isOwnTitle ? titleTexts(title) : [])].filter(Boolean);
}

/** The innermost part around a text. With `only`, a declared part counts only if it matches that selector. */
export function partAround(text: HTMLElement, only?: string): Part | undefined {
  const declared = declaredAround(text, only);
  if (declared?.matches(ITEM)) return withSpannedRows(declared, text);
  const title = closest(text, TITLE) ?? (isTitle(text) ? text : undefined);
  if (title && declared && isOpenedBy(declared, title)) return [declared];

  const label = closest(text, 'label');
  const field = label ? fieldBoxOf(label, declared ?? document.body) : [];
  if (label) return field.length > 0 ? (field as Part) : declared && [declared];

  const inside = lineage(text).slice(0, declared ? -lineage(declared).length : -2);
  const row = inside.find(isRepeated);
  if (row && !(title?.matches(TITLE) && rivalsOf(title, row).length > 0)) return [row];
  const cells = title?.matches(TITLE) ? undefined : gridRowOf(text);
  if (cells) return cells;
  const standsAlone = title && (title.matches(TITLE) || rivalsOf(title, declared ?? document.body).length > 0);
  const under = standsAlone ? nodesUnder(title) : [];
  const isInside = under[0] && (!declared || holdersOf(under.slice(0, 1)).has(declared));
  return isInside ? (under as Part) : declared && [declared];
}

/** A row, with the others that the cell of a text spans. */
export function withSpannedRows(row: HTMLElement, text: HTMLElement): Part {
  const cell = row.localName === 'tr' ? closest(text, 'td,th') : undefined;
  const span = cell && parentOf(cell) === row ? (cell as HTMLTableCellElement).rowSpan : 1;
  const below = span === 1 ? [] : [...siblingsOf(row, 1)].filter((node) => isElement(node) && isLaidOut(node));
  return [row, ...below.slice(0, span === 0 ? undefined : span - 1)];
}

/** Leaves out doubles, and each part that holds another. */
export function innermostParts(parts: Part[]): Part[] {
  const distinct = [...new Map(parts.map((part) => [part[0], part])).values()];
  const starts = new Set<Node>(distinct.map(([first]) => first));
  const holders = holdersOf([...starts]);
  return distinct.filter((part) => !part.some((node, at) => holders.has(node) || (at > 0 && starts.has(node))));
}

/** A data grid draws a row's pinned cells in a row element of their own. */
export function withPinnedCells(part: Part): Node[] {
  const [row] = part;
  const index = row.matches(ROW) && row.getAttribute('aria-rowindex');
  const grid = index ? closest(row, TABLE) : undefined;
  return (index && grid && rowsByIndex().get(grid)?.get(index)) || part;
}

const rowsByIndex = perLook(() => {
  const grids = new Map<HTMLElement | undefined, Map<string | null, HTMLElement[]>>();
  for (const row of PAGE.all(`:is(${ROW})[aria-rowindex]`)) {
    const [grid, index] = [closest(row, TABLE), row.getAttribute('aria-rowindex')];
    const rows = grids.get(grid) ?? new Map<string | null, HTMLElement[]>();
    grids.set(grid, rows.set(index, [...(rows.get(index) ?? []), row]));
  }
  return grids;
});

const labelsGivenTo = perLook(givenNamesOf);
const titleTexts = perLook((title: HTMLElement) => textsOf(title));

/** The innermost row, list item, dialog, form, section or card around an element. */
export function declaredAround(element: HTMLElement, only?: string): HTMLElement | undefined {
  const line = lineage(element);
  const declared = line.find((at) => isDeclared(at, only));
  if (declared?.matches(ITEM)) return declared;
  return line.find(
    (at) =>
      at === declared ||
      (isDrawnAsCard(at) && at.textContent.trim() !== element.textContent.trim() && !isHeaderOf(at, element)),
  );
}

function isDeclared(element: HTMLElement, selector = DECLARED): boolean {
  return element.matches(selector) || isCalledCard(element);
}

function isOpenedBy(part: HTMLElement, title: HTMLElement): boolean {
  return part.querySelector(OPENER) === title && (part.matches(ITEM) || rivalsOf(title, part).length === 0);
}
