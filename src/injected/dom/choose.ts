// Makes a candidate the chosen control, and tells the action what it is and whether it can be used.
import type { Thing } from '../../locator/locator';
import { LIST } from '../../locator/selectors';
import { type Aim, aimAt, type Use } from './aim';
import { setChosen } from './chosen-control';
import { releaseGuard } from './click-guard';
import { chosenOptionsOf } from './control-values';
import { checkedStateOf, isDisabled } from './element-state';
import { inOneLook } from './one-look';
import { PAGE } from './scope';
import { controlsFor } from './search';
import { isCodeEditor, surfaceOf } from './stand-ins';
import { followMatch } from './survey';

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

/**
 * `gone` if the page has changed since the survey, and has no such match any more. `unfit` if the step's kind has found
 * what its action cannot use, such as a heading to fill in.
 */
export function choose(thing: Thing, index: number, use: Use): Readiness | 'gone' | 'unfit' {
  const find = followMatch(thing, index);
  const usable = (element: HTMLElement) => inOneLook(() => controlsFor(element, thing.sought, PAGE)[0]);
  const match = find?.();
  if (!match) return 'gone';
  const element = usable(match.element);
  if (!element) return 'unfit';
  const surface = (element === match.element ? match.surface : surfaceOf(element)) ?? element;
  releaseGuard();
  setChosen(element, () => {
    const successor = find?.()?.element;
    return successor && usable(successor);
  });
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
