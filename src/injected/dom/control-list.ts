// The visible controls and places of one document, each with the names that a step might give it.
import { type Kind, KIND_NAMES, KINDS } from '../../locator/kinds';
import type { Thing } from '../../locator/locator';
import { ANY, CLICKABLE, INPUT, SECTION } from '../../locator/selectors';
import { type Searched, searchDocument } from './document-search';
import { findMatches, kindOf, namesAs } from './kind-search';
import { hasWord } from './names';
import { inOneLook } from './one-look';
import { partAround } from './parts';
import { PAGE } from './scope';
import { surfaceOf } from './stand-ins';
import { survey, type Survey } from './survey';
import { identifiersOf, otherTestIdsOf } from './test-ids';
import { textsBeside } from './text-beside';
import { closest, holdersOf, isWithin, lineage, orderOf, parentOf } from './tree';
import { styleOf } from './viewport';
import { readBlocks, visibleBlocks, visibleText } from './visible-text';

export interface Listed {
  kind: Kind;
  /** Its position, as a survey gives it. */
  order: number;
  name?: string;
  /** For a control that has neither a role nor a text, and so no kind that a step could say. */
  selector?: string;
  /** The places around it, the innermost first, by their index in the list. */
  places: number[];
}

const PLACES: Kind[] = ['row', 'item', 'dialog', 'form', 'section', 'table', 'frame'];
const TELLING = ['data-testid', 'aria-label', 'title', 'alt', 'id'];
const LONGEST_NAME = 80;

export function listThings(): Searched & { things?: Listed[] } {
  return inOneLook(() => searchDocument({}, () => ({ things: things() })));
}

/** Several surveys of one state of the document. */
export function surveyEach(things: Thing[]): Survey[] {
  return inOneLook(() => things.map((thing) => survey(thing, { isBrief: true })));
}

interface Found {
  kind: Kind;
  element: HTMLElement;
  order: number;
  name?: string;
  nodes?: Node[];
}

function things(): Listed[] {
  const kinds = KIND_NAMES.filter((kind) => KINDS[kind].group === 'control' || PLACES.includes(kind));
  const found = kinds.flatMap((kind): Found[] =>
    findMatches({ kind, sought: 'anything' }, PAGE)
      .filter(({ element, surface }) => surface && (kindOf(element) === kind || kind === 'table'))
      // An item of a menu is there as its link.
      .filter(({ element }) => kind !== 'item' || !isOnlyAControl(element))
      .map(({ element, order = orderOf(element) }) => ({ kind, element, order })),
  );
  const known = new Set(found.map(({ element }) => element));
  const holders = holdersOf(found.filter(({ kind }) => !PLACES.includes(kind)).map(({ element }) => element));
  const all = [...found, ...underHeadings(known), ...withoutRole(known, holders)].sort((a, b) => a.order - b.order);
  const indexes = new Map<Node, number>();
  for (const [index, { kind, element, nodes = [element] }] of all.entries()) {
    if (PLACES.includes(kind)) for (const node of nodes) indexes.set(node, index);
  }
  return all.map(({ kind, element, order, name = nameOf(kind, element) }) => {
    const places = PLACES.includes(kind) ? [] : lineage(element).flatMap((at) => indexes.get(at) ?? []);
    return { kind, order, name, places, selector: kind === 'text' ? selectorOf(element) : undefined };
  });
}

function isOnlyAControl(item: HTMLElement): boolean {
  const [control, other] = item.querySelectorAll<HTMLElement>(CLICKABLE);
  return !!control && !other && !item.matches(CLICKABLE) && visibleText(control) === visibleText(item);
}

/** The sections that only a heading marks. */
function underHeadings(known: Set<HTMLElement>): Found[] {
  return PAGE.all(KINDS.heading.selector).flatMap((heading): Found[] => {
    const [block] = readBlocks(heading, { skip: CLICKABLE });
    const text = block && parentOf(block.first);
    const nodes = text && partAround(text, SECTION);
    const [element] = nodes ?? [];
    if (!text || !element || known.has(element)) return [];
    return [{ kind: 'section', element, nodes, order: orderOf(element), name: visibleText(text, { skip: CLICKABLE }) }];
  });
}

/** By the first attribute that tells it from other elements of its tag. */
function selectorOf(element: HTMLElement): string {
  const attribute = TELLING.find((name) => /^[^'"\\\n]+$/.test(element.getAttribute(name) ?? ''));
  const condition = attribute ? `[${attribute}='${element.getAttribute(attribute)}']` : '';
  return CSS.escape(element.localName) + (condition || (element.hasAttribute('onclick') ? '[onclick]' : ''));
}

/** What the page makes clickable by a script, and shows as such by the pointer's shape. */
function withoutRole(known: Set<HTMLElement>, holders: Set<Node>): Found[] {
  const hasHand = (element: HTMLElement | undefined) => !!element && styleOf(element).cursor === 'pointer';
  const looksClickable = (element: HTMLElement) =>
    element.matches(CLICKABLE) ||
    (hasHand(element) && !hasHand(parentOf(element)) && !closest(element, `label,${CLICKABLE}`));
  const found = PAGE.all(ANY).flatMap((element) => {
    if (
      known.has(element) ||
      holders.has(element) ||
      element.matches(INPUT) ||
      !looksClickable(element) ||
      !surfaceOf(element)
    )
      return [];
    const [block] = readBlocks(element);
    // The pointer's shape alone may be a matter of style.
    const isControl = element.matches(CLICKABLE) || TELLING.some((name) => element.hasAttribute(name));
    const text = block && lineage(parentOf(block.first) ?? element).find((at) => isWithin(block.last, at));
    return text ?? (isControl ? element : []);
  });
  return [...new Set(found)]
    .filter((element) => !known.has(element))
    .map((element) => ({ kind: 'text', element, order: orderOf(element) }));
}

function nameOf(kind: Kind, element: HTMLElement): string | undefined {
  const ways = [
    () => (kind === 'text' ? [] : namesAs(kind, element)),
    () => (element.matches(INPUT) || kind === 'table' ? textsBeside(element) : []),
    () => (kind === 'row' || kind === 'item' ? visibleBlocks(element, { skip: 'button,select' }) : []),
    () => (kind === 'text' ? [visibleText(element)] : []),
    () => (KINDS[kind].group === 'control' ? [...identifiersOf(element), ...otherTestIdsOf(element)] : []),
  ];
  for (const way of ways) {
    const name = way().find((text) => text && text.length <= LONGEST_NAME && (hasWord(text) || !/\p{Co}/u.test(text)));
    if (name) return name;
  }
  return undefined;
}
