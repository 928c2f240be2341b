// Finds the part of a page that `in "…"` names: by a selector, or as the row, dialog or card with that name or text.
import { CONTROL, each, HEADING, ROW, TABLE } from './kinds';
import { givenNamesOf } from './names';
import { elementsWithText } from './text-matches';
import { hasWords, loosen, normalize } from './spelling';
import { closest, innermost, isSelector, lineage, queryAll } from './tree';
import { styleOf } from './viewport';
import { isVisible } from './visibility';
import { textsOf, visibleBlocks, visibleText } from './visible-text';

export interface Places {
  elements: HTMLElement[];
  /** How good the match is, to compare with another frame's. Lower is better. */
  rank: number;
}

const ITEM = `${ROW},li,[role=listitem],[role=treeitem],[role=option]`;
const PART = `${ITEM},dialog,form,fieldset,section,article,aside,nav,details,[role$=dialog],[role=form],[role=region],[role=tabpanel],[role=article]`;
/** These are places only by their name. */
const NAMED_PART = `${TABLE},ul,ol,main,header,footer,iframe,${each('role', 'list group radiogroup tablist toolbar menu menubar tree listbox navigation main banner contentinfo complementary search alert status log')}`;
const CARD = /(^|[-_])card$|[a-z]Card(-root)?$|_card_/;

/** `undefined` where nothing matches. */
export function findPlaces(place: string): Places | undefined {
  const bySelector = () => (isSelector(selectorOf(place)) ? queryAll(selectorOf(place)) : []);
  if (place.startsWith('css=')) return firstFound([bySelector]);
  const name = normalize(place);
  const byName = [() => named(name), () => withJustThatText(name), () => showing(name)];
  // "Address" and "Details" are selectors too, but whoever writes a capital means a name.
  const readsAsName = /^\p{Lu}[\p{L}\d ]*$/u.test(name);
  return firstFound(readsAsName ? [...byName, bySelector] : [bySelector, ...byName]);
}

/** The visible parts of the page that have the name: from an attribute, or from the heading that they open with. */
function named(name: string, mayBeLabelled = NAMED_PART): HTMLElement[] {
  const wanted = loosen(name);
  const labelled = queryAll('[aria-label],[aria-labelledby],[title],[data-testid],[id],form[name]').filter(
    (element) =>
      ['data-testid', 'id', 'name'].some((key) => element.getAttribute(key) === name) ||
      (givenNamesOf(element).some((given) => loosen(given) === wanted) &&
        (element.matches(mayBeLabelled) || isPart(element))),
  );
  const headed = queryAll(`${HEADING},summary`).flatMap((heading) => {
    if (!textsOf(heading).some((text) => loosen(text) === wanted)) return [];
    const part = heading.localName === 'caption' ? closest(heading, 'table') : partAround(heading);
    return part && part.querySelector(`${HEADING},summary`) === heading ? [part] : [];
  });
  const visible = [...new Set([...labelled, ...headed])].filter((element) => isVisible(element));
  return innermost(visible.filter((element) => !element.matches(CONTROL) || isPart(element)));
}

/** The boxes of any kind that have the name or, as a card's title need not be a heading, just that text. */
export function boxesCalled(name: string): HTMLElement[] {
  const parts = named(name, '*');
  return parts.length > 0 ? parts : withJustThatText(name);
}

/** How a step could name the place that an element is in: by the place's label, or by the first other text in it. */
export function placeNameOf(element: HTMLElement): string | undefined {
  const part = partAround(element);
  if (!part || part.textContent.length > 2000) return undefined;
  const own = visibleText(element);
  return [...givenNamesOf(part), ...visibleBlocks(part, { skip: 'button,select' })].find(
    (text) => text !== own && text.length <= 60,
  );
}

function selectorOf(place: string): string {
  return place.replace(/^css=/, '');
}

function firstFound(searches: (() => HTMLElement[])[]): Places | undefined {
  for (const [rank, search] of searches.entries()) {
    const elements = search();
    if (elements.length > 0) return { elements: elements.flatMap(withPinnedCells), rank };
  }
  return undefined;
}

function withJustThatText(text: string): HTMLElement[] {
  const matches = elementsWithText(text, queryAll('body *,:host *')).filter(({ isShown }) => isShown);
  const exact = matches.filter((match) => match.text === text);
  return partsAround((exact.length > 0 ? exact : matches).map(({ element }) => element));
}

function showing(text: string): HTMLElement[] {
  const wanted = loosen(text);
  const firstWord = wanted.split(' ')[0] ?? '';
  const holders = queryAll('body *,:host *').filter(
    (element) =>
      loosen(normalize(element.textContent)).includes(firstWord) &&
      textsOf(element).some((shown) => hasWords(loosen(shown), wanted, true)),
  );
  return partsAround(innermost(holders));
}

function partsAround(elements: HTMLElement[]): HTMLElement[] {
  return innermost([...new Set(elements.flatMap((element) => partAround(element) ?? []))]);
}

/** The innermost row, list item, dialog, form, section or card around an element. */
function partAround(element: HTMLElement): HTMLElement | undefined {
  const line = lineage(element);
  const declared = line.find(isPart);
  if (declared?.matches(ITEM)) return declared;
  return line.find(
    (at) => at === declared || (isDrawnAsCard(at) && at.textContent.trim() !== element.textContent.trim()),
  );
}

function isPart(element: HTMLElement): boolean {
  const names = [element.localName, element.getAttribute('data-slot') ?? '', ...element.classList];
  return element.matches(PART) || names.some((name) => CARD.test(name));
}

/** With utility classes, only its border or shadow says that a `<div>` is a card. */
function isDrawnAsCard(element: HTMLElement): boolean {
  if (element.localName !== 'div' || element.matches(CONTROL)) return false;
  const style = styleOf(element);
  const borders = [style.borderTopWidth, style.borderRightWidth, style.borderBottomWidth, style.borderLeftWidth];
  return style.boxShadow !== 'none' || borders.every((width) => parseFloat(width) > 0);
}

/** A data grid draws a row's pinned cells in a row element of their own. */
function withPinnedCells(place: HTMLElement): HTMLElement[] {
  const index = place.matches(ROW) && Number(place.getAttribute('aria-rowindex'));
  const grid = index ? closest(place, TABLE) : undefined;
  return grid ? queryAll(`:is(${ROW})[aria-rowindex="${index}"]`, grid) : [place];
}
