// The visible controls and places of one document, each with the names that a step might give it.
import { type Kind, KIND_NAMES, KINDS } from '../../locator/kinds';
import type { Thing } from '../../locator/locator';
import { ANY, CLICKABLE, INPUT } from '../../locator/selectors';
import { type Searched, searchDocument } from './document-search';
import { findMatches, kindOf, namesAs } from './kind-search';
import { hasWord } from './names';
import { inOneLook } from './one-look';
import { PAGE } from './scope';
import { surfaceOf } from './stand-ins';
import { survey, type Survey } from './survey';
import { identifiersOf, otherTestIdsOf } from './test-ids';
import { textsBeside } from './text-beside';
import { closest, holdersOf, lineage, orderOf, parentOf } from './tree';
import { styleOf } from './viewport';
import { visibleBlocks } from './visible-text';

export interface Listed {
  kind: Kind;
  /** Its position, as a survey gives it. */
  order: number;
  name?: string;
  /** For a control that has neither a role nor a text. */
  selector?: string;
  /** The places around it, the innermost first, by their index in the list. */
  places: number[];
}

const PLACES: Kind[] = ['row', 'item', 'dialog', 'form', 'section', 'table', 'frame'];
const LONGEST_NAME = 80;

export function listThings(): Searched & { things?: Listed[] } {
  return inOneLook(() => searchDocument({}, () => ({ things: things() })));
}

/** Several surveys of one state of the document. */
export function surveyEach(things: Thing[]): Survey[] {
  return inOneLook(() => things.map((thing) => survey(thing, { isBrief: true })));
}

function things(): Listed[] {
  const kinds = KIND_NAMES.filter((kind) => KINDS[kind].group === 'control' || PLACES.includes(kind));
  const found = kinds.flatMap((kind) =>
    findMatches({ kind, sought: 'anything' }, PAGE)
      .filter(({ element, surface }) => surface && (kindOf(element) === kind || kind === 'table'))
      .map(({ element, order = orderOf(element) }) => ({ kind, element, order })),
  );
  const known = new Set(found.map(({ element }) => element));
  const holders = holdersOf(found.filter(({ kind }) => !PLACES.includes(kind)).map(({ element }) => element));
  const all = [...found, ...withoutRole(known, holders)].sort((a, b) => a.order - b.order);
  const indexes = new Map(all.flatMap(({ kind, element }, index) => (PLACES.includes(kind) ? [[element, index]] : [])));
  return all.map(({ kind, element, order }) => ({
    kind,
    order,
    name: nameOf(kind, element),
    selector: kind === 'text' ? element.localName : undefined,
    places: PLACES.includes(kind) ? [] : lineage(element).flatMap((at) => indexes.get(at) ?? []),
  }));
}

/** What the page makes clickable by a script, and shows as such by the pointer's shape. */
function withoutRole(known: Set<HTMLElement>, holders: Set<Node>) {
  const hasHand = (element: HTMLElement | undefined) => !!element && styleOf(element).cursor === 'pointer';
  const looksClickable = (element: HTMLElement) =>
    element.matches(CLICKABLE) ||
    (hasHand(element) && !hasHand(parentOf(element)) && !closest(element, `label,${CLICKABLE}`));
  return PAGE.all(ANY)
    .filter((element) => !known.has(element) && !holders.has(element) && looksClickable(element) && surfaceOf(element))
    .map((element) => ({ kind: 'text' as Kind, element, order: orderOf(element) }));
}

function nameOf(kind: Kind, element: HTMLElement): string | undefined {
  const ways = [
    () => (kind === 'text' ? [] : namesAs(kind, element)),
    () => (element.matches(INPUT) || kind === 'table' ? textsBeside(element) : []),
    () => (kind === 'row' || kind === 'item' ? visibleBlocks(element, { skip: 'button,select' }) : []),
    () => (kind === 'text' ? visibleBlocks(element) : []),
    () => (KINDS[kind].group === 'control' ? [...identifiersOf(element), ...otherTestIdsOf(element)] : []),
  ];
  for (const way of ways) {
    const name = way().find((text) => text.length <= LONGEST_NAME && (hasWord(text) || !/\p{Co}/u.test(text)));
    if (name) return name;
  }
  return undefined;
}
