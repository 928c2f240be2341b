// Finds the options of the list that `I select` is using, and tells whether the list took the one that was picked.
import { CLICKABLE } from '../../locator/selectors';
import { adapted } from './adapters';
import { type Aim, aimAt } from './aim';
import { isOpen } from './choose';
import { type Chosen, chosen, setChosen } from './chosen-control';
import { chosenOptionsOf } from './control-values';
import { givenNamesOf } from './names';
import { inOneLook } from './one-look';
import { startScrolling } from './scrolling';
import { loosen, normalize } from '../../text/spelling';
import { ownTextOf } from './text-matches';
import { focusedElement, innermost, isElement, isWithin, lineage, queryAll, referencedBy } from './tree';
import { isLaidOut, isVisible } from './visibility';
import { pageText, textsOf, visibleText } from './visible-text';

export interface OptionSurvey {
  /** Those that are drawn. */
  labels: string[];
  hasWanted: boolean;
  /** Whether the focus is in a box that filters them. */
  canSearch: boolean;
}

export interface Selection {
  /** `unknown` is for a list that shows no choice, and `acted` for one that stays empty while the page changes. */
  outcome: 'chosen' | 'unknown' | 'acted' | 'not chosen';
  shown: string[];
}

/** How things stood before the list was opened. */
interface Start {
  list: Chosen;
  shown: string[];
  text: string;
  focused: HTMLElement | undefined;
  /** The options of other lists. */
  foreign: Set<HTMLElement>;
}

const OPTION = '[role=option],[role=treeitem]';
const OUTSIDE_LISTS = { skip: `[role=listbox],${OPTION},[aria-live]` };

let start: Start | undefined;
/** What the options said when one was picked: whether the list keeps a choice at all, and whether it had one. */
let picked = { label: '', others: [] as string[], tellsChoice: false, hadChoice: false };

/** Takes the chosen control as the list to select from. */
export function startSelecting(): void {
  const list = chosen?.current();
  if (!chosen || !list) return;
  const foreign = list.ariaExpanded === 'false' ? queryAll(OPTION).filter((option) => isVisible(option)) : [];
  const [shown, text] = [chosenOptionsOf(list), pageText(OUTSIDE_LISTS)];
  start = { list: chosen, shown, text, focused: focusedElement(), foreign: new Set(foreign) };
  picked = { label: '', others: [], tellsChoice: true, hadChoice: !!(list as HTMLSelectElement).value };
}

export function surveyOptions(wanted: string): OptionSurvey {
  return inOneLook(() => {
    const options = drawnOptions();
    return { labels: options.map(labelOf), hasWanted: !!bestOption(options, wanted), canSearch: !!searchBox() };
  });
}

/** Makes the option the chosen control. `null` if it has gone. */
export function chooseOption(wanted: string): Aim | null {
  const options = drawnOptions();
  const option = bestOption(options, wanted);
  if (!option) return null;
  setChosen(option, () => bestOption(drawnOptions(), wanted));
  const others = options.filter((other) => other !== option).map(labelOf);
  const states = [...options, ...popups().flatMap((popup) => queryAll(OPTION, popup))].map((at) => at.ariaSelected);
  const hadChoice = !!start?.shown.some((text) => others.includes(text) || states.includes('true'));
  picked = { label: labelOf(option), others, hadChoice, tellsChoice: hadChoice || states.some(Boolean) };
  return option.matches(adapted('disabledOption')) ? { obstacle: 'is disabled' } : aimAt(option, option, 'click');
}

/** Selects what the list's search box holds, so that typing replaces it. */
export function selectSearchText(): void {
  searchBox()?.select();
}

/** Prepares `scrollFurther` for a list that draws only the options in view. */
export function startScrollingOptions(): void {
  const [first] = drawnOptions();
  const boxes = first ? lineage(first).slice(1, 6) : [];
  startScrolling(boxes.filter((box) => !box.contains(start?.list.element ?? null) || box === start?.list.element));
}

/** What became of the pick. `label` is that of a native list's option. */
export function selection(label = picked.label): Selection {
  const list = start?.list.current();
  if (!start || !list || !isLaidOut(list)) return { outcome: 'unknown', shown: [] };
  const typed = list.localName === 'input' && !isOpen(list) ? normalize((list as HTMLInputElement).value) : '';
  const shown = typed ? [...chosenOptionsOf(list), typed] : chosenOptionsOf(list);
  const result = (outcome: Selection['outcome']) => ({ outcome, shown });

  if (shown.some((text) => loosen(text) === loosen(label)) || shown.join(' ') === label) return result('chosen');
  const added = shown.filter((text) => !start?.shown.includes(text));
  if (list.localName === 'select' ? added.length > 0 : added.some((text) => picked.others.includes(text))) {
    return result(list.localName === 'select' && !(list as HTMLSelectElement).value ? 'acted' : 'not chosen');
  }
  // A list may show its choice in other words, such as "2 selected".
  if (added.length > 0 || !picked.tellsChoice) return result('unknown');
  return result(!picked.hadChoice && pageText(OUTSIDE_LISTS) !== start.text ? 'acted' : 'not chosen');
}

/** The elements that the list says its options are in. */
function popups(): HTMLElement[] {
  const list = start?.list.current();
  if (!list || list.role === 'listbox') return list ? [list] : [];
  const owners = [list, searchBox() ?? list];
  return owners.flatMap((owner) => [...referencedBy(owner, 'aria-controls'), ...referencedBy(owner, 'aria-owns')]);
}

/** A list that does not say where its options are has those that have appeared since it was opened. */
function drawnOptions(): HTMLElement[] {
  const list = start?.list.current();
  if (!list) return [];
  const own = [...new Set(popups().flatMap((popup) => optionsIn(popup, list)))];
  if (own.length > 0 || list.role === 'listbox') return own;
  return queryAll(OPTION).filter((option) => !start?.foreign.has(option) && isVisible(option));
}

function optionsIn(popup: HTMLElement, list: HTMLElement): HTMLElement[] {
  const declared = queryAll(`${OPTION},[role^=menuitem]`, popup).filter((at) => isVisible(at));
  if (declared.length > 0 || !isLaidOut(popup)) return declared;
  const shown = (selector: string, root: HTMLElement) =>
    queryAll(selector, root).filter((at) => isVisible(at) && visibleText(at) && !at.matches(adapted('optionGroup')));
  if (popup.clientHeight > 1) {
    // Options that have no role are the links or buttons of the list, or else its lines.
    const controls = innermost(shown(`a,li,${CLICKABLE}`, popup));
    return controls.length > 0 ? controls : shown('*', popup).filter((at) => ownTextOf(at).trim());
  }
  // A list box of no size is kept for screen readers, beside drawn options that have no role.
  const around = popup.parentElement;
  return around && !around.contains(list) ? innermost(shown('[title],[aria-selected],[aria-disabled]', around)) : [];
}

/** Never by part of its text: "Guinea" is not "Papua New Guinea". */
function bestOption(options: HTMLElement[], wanted: string): HTMLElement | undefined {
  const name = normalize(wanted);
  const namesOf = (option: HTMLElement) => [
    ...textsOf(option),
    ...textsOf(option, 'svg,[aria-hidden=true]'),
    ...givenNamesOf(option),
  ];
  const tests = [
    (option: HTMLElement) => namesOf(option).includes(name),
    (option: HTMLElement) => option.getAttribute('data-value') === wanted,
    (option: HTMLElement) => namesOf(option).some((other) => loosen(other) === loosen(name)),
    (option: HTMLElement) => firstLineOf(option) === name,
  ];
  for (const test of tests) {
    const found = options.find(test);
    if (found) return found;
  }
  return undefined;
}

/** The title of an option that has a description below it. */
function firstLineOf(option: HTMLElement): string | undefined {
  const title = queryAll('*', option).find((part) => {
    const next = part.nextElementSibling;
    const isAbove = isElement(next) && part.getBoundingClientRect().bottom <= next.getBoundingClientRect().top + 1;
    return isAbove && visibleText(part) && labelOf(option).startsWith(visibleText(part));
  });
  return title && visibleText(title);
}

function labelOf(option: HTMLElement): string {
  return visibleText(option, { skip: 'svg,[aria-hidden=true]' }) || (givenNamesOf(option)[0] ?? '');
}

/** The list's own input, or the one that took the focus as the list opened. */
function searchBox(): HTMLInputElement | undefined {
  const focused = focusedElement();
  if (!start || !focused?.matches(':is(input,textarea):read-write:not([aria-readonly=true])')) return undefined;
  const belongs = focused !== start.focused || isWithin(focused, start.list.current() ?? start.list.element);
  return belongs ? (focused as HTMLInputElement) : undefined;
}
