// Makes a candidate the chosen control, and tells the action what it is and whether it can be used.
import { type Aim, aimAt, type Use } from './aim';
import { setChosen } from './chosen-control';
import { releaseGuard } from './click-guard';
import { chosenOptionsOf } from './control-values';
import { checkedStateOf, isDisabled } from './element-state';
import { LIST } from './kinds';
import { isCodeEditor } from './stand-ins';
import { type Candidate, matchOf, type Thing } from './survey';

export interface Readiness {
  aim: Aim;
  /** `input:` and its type for an input, else `select`, `slider`, `editor`, `code editor` or its tag. */
  type: string;
  isDisabled: boolean;
  checked: boolean | 'mixed';
  /** Given for a list. */
  list?: ListState;
}

export interface ListState {
  /** Whether its options are in view without a click. */
  isOpen: boolean;
  chosen: string[];
  /** Those of a native list. */
  options: { label: string; value: string; disabled: boolean }[];
}

/** `null` if the page has changed since the survey, and has no such match any more. */
export function choose(thing: Thing, candidate: Pick<Candidate, 'index' | 'fit'>, use: Use): Readiness | null {
  const match = matchOf(thing, candidate);
  if (!match) return null;
  const { element, surface = element } = match;
  releaseGuard();
  setChosen(element, () => matchOf(thing, { ...candidate, index: -1 })?.element);
  return {
    aim: aimAt(element, surface, use),
    type: typeOf(element),
    isDisabled: isDisabled(element),
    checked: checkedStateOf(element),
    list: element.matches(LIST) ? listStateOf(element) : undefined,
  };
}

/** Whether a list that is built by hand shows its options. */
export function isOpen(list: HTMLElement): boolean {
  return list.role === 'listbox' || list.ariaExpanded === 'true';
}

function typeOf(element: HTMLElement): string {
  if (element.localName === 'input') return `input:${(element as HTMLInputElement).type}`;
  if (isCodeEditor(element)) return 'code editor';
  if (element.isContentEditable) return 'editor';
  return element.role === 'slider' ? 'slider' : element.localName;
}

function listStateOf(list: HTMLElement): ListState {
  const options = list.localName === 'select' ? [...(list as HTMLSelectElement).options] : [];
  return {
    isOpen: isOpen(list),
    chosen: chosenOptionsOf(list),
    options: options.map((option) => ({
      label: option.label,
      value: option.value,
      disabled: option.matches(':disabled'),
    })),
  };
}
