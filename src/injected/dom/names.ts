// All that an element can be called in a step. Its one accessible name is not enough: a step may use any of these.
import { EDITABLE, INPUT, TABLE, TITLE } from '../../locator/selectors';
import { normalize } from '../../text/spelling';
import { accessibleNameOf } from './accessible-name';
import { labelsOf } from './labels';
import { perLook } from './one-look';
import { shadowRootOf } from './shadow-roots';
import { replacedControlOf } from './stand-ins';
import { isElement, isWithin, referencedBy } from './tree';
import { textsOf, visibleBlocks, visibleText } from './visible-text';

export interface Names {
  /** What a person, or a screen reader, would call it. The best name comes first. */
  own: string[];
  /** Its `title`, the names of its icons and the first line of its label, where it has words of its own besides. */
  tooltips: string[];
}

const GIVING_ATTRIBUTES = ['aria-label', 'placeholder', 'aria-placeholder', 'data-placeholder', 'alt'];

export const namesOf = perLook((control: HTMLElement): Names => {
  if (control.matches(TABLE)) return { own: [...givenNamesOf(control), ...captionsOf(control)], tooltips: [] };
  const replaced = replacedControlOf(control);
  const labels = [...labelsOf(control), ...(replaced ? labelsOf(replaced) : [])];
  const holdsValue = control.matches(`select,textarea,${EDITABLE},[role=listbox]`);
  const icons = holdsValue ? [] : [...control.querySelectorAll('img[alt],:is(svg,i,[role=img])[aria-label],svg title')];
  // An editor that is the whole body of a frame is named on the frame.
  const frame = control.localName === 'body' && isElement(frameElement) ? frameElement : undefined;
  const own = tidy([
    ...labels.flatMap((label) => contentOf(label, 'select,input,button,[role=combobox]')),
    ...(control.matches('[role=combobox]') ? labellingOf(control) : []),
    ...(holdsValue ? [] : contentOf(control)),
    ...labellingOf(control),
    ...[frame, replaced].flatMap((element) => (element ? givenNamesOf(element) : [])),
    accessibleNameOf(control),
  ]);
  const tooltips = tidy([
    // The label of a card to choose has a title, and more below it.
    ...labels.flatMap((label) => visibleBlocks(label, { skip: INPUT }).slice(0, 1)),
    control.getAttribute('title') ?? '',
    ...icons.map((icon) => icon.getAttribute('alt') ?? icon.getAttribute('aria-label') ?? icon.textContent),
  ]);
  // Signs, such as "×" or the private characters of an icon font, are the worst names.
  const [words, signs] = [own.filter(hasWord), own.filter((name) => !hasWord(name))];
  return words.length > 0 ? { own: [...words, ...signs], tooltips } : { own: [...tooltips, ...signs], tooltips: [] };
});

/** The names that attributes give to any element. */
export function givenNamesOf(element: HTMLElement): string[] {
  return tidy([...labellingOf(element), element.getAttribute('title') ?? '']);
}

export function hasWord(text: string): boolean {
  return /[\p{L}\p{N}]/u.test(text);
}

/** Makes a quick test that rules most elements out. Reading a name as it is drawn is slow, and a page has thousands. */
export function mayBeCalled(name: string | undefined): (element: HTMLElement) => boolean {
  const words = name?.toUpperCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return (element) => {
    const source = words.length > 0 ? sourceOfNames(element) : undefined;
    return source === undefined || words.every((word) => source.includes(word));
  };
}

/** The markup that holds all of an element's names, unless some may come from elsewhere. */
const sourceOfNames = perLook((element: HTMLElement) => {
  const text = element.matches('a,button:not([role]),td,th') ? element.textContent : '';
  if (!text.trim() || labelsOf(element).length > 0) return undefined;
  const isOpen = (part: Element) =>
    part.localName === 'slot' || part.hasAttribute('aria-labelledby') || shadowRootOf(part);
  return [element, ...element.querySelectorAll('*')].some(isOpen)
    ? undefined
    : normalize(text + element.outerHTML).toUpperCase();
});

function labellingOf(element: HTMLElement): string[] {
  const labelling = referencedBy(element, 'aria-labelledby');
  // A list is often labelled by its label and its own value together.
  const outside = labelling.filter((label) => !isWithin(label, element));
  return [
    ...[outside, labelling].map((labels) => labels.map((label) => visibleText(label, { hidden: true })).join(' ')),
    ...GIVING_ATTRIBUTES.map((name) => element.getAttribute(name) ?? ''),
  ];
}

function contentOf(source: HTMLElement, skip = ''): string[] {
  const forScreenReaders = visibleText(source, { skip: `${skip && `${skip},`}[aria-hidden=true]`, hidden: true });
  return [...textsOf(source, skip).reverse(), forScreenReaders];
}

/** A table's own caption, or the heading right before it. */
function captionsOf(table: HTMLElement): string[] {
  const captions = [table.querySelector(':scope > caption'), table.previousElementSibling];
  return tidy(captions.flatMap((at) => (isElement(at) && at.matches(TITLE) ? contentOf(at) : [])));
}

function tidy(names: string[]): string[] {
  return [...new Set([...new Set(names)].map(normalize))].filter(Boolean);
}
