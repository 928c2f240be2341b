// An element that fits the name in a step.
import type { Sought } from '../../locator/kinds';
import { type Fit, isStrong } from '../../locator/locator';
import { FILE_INPUT } from '../../locator/selectors';
import { groupBy } from '../../util/collections';
import type { Spelling } from './name-match';
import { surfaceOf } from './stand-ins';
import { innermost, parentOf } from './tree';
import { isLaidOut, isVisible } from './visibility';

export interface Match extends Spelling {
  element: HTMLElement;
  /** What a person sees of it, and points at. `undefined` if it is hidden. */
  surface: HTMLElement | undefined;
  fit: Fit;
  /** All that belongs to a part which is more than its element. */
  nodes?: Node[];
  /** Where it stands among the others, if that is not its place in the document. */
  order?: number;
}

export function matchFor(sought: Sought, element: HTMLElement, fit: Fit, spelling: Spelling): Match {
  // A file input is nearly always hidden. It counts for as long as the part of the page around it is there.
  const parent = sought === 'file' && element.matches(FILE_INPUT) ? parentOf(element) : undefined;
  const surface = surfaceOf(element) ?? (isLaidOut(parent) ? parent : undefined);
  // Such as a row's buttons, which show when the pointer is over them.
  const mayShow = !surface && sought === 'clickable' && (isStrong(fit) || fit === 'tooltip');
  if (mayShow && isVisible(element, 'opacity')) return { element, ...spelling, fit: 'transparent', surface: element };
  return { element, ...spelling, fit, surface };
}

/** Leaves one match where a person sees one thing: a button in a link, or a combobox and its open list. */
export function withoutDoubles(matches: Match[]): Match[] {
  const hasComboBox = matches.some(({ element, surface }) => surface && element.matches('[role=combobox]'));
  const distinct = matches.filter(({ element }) => !hasComboBox || !element.matches('[role=listbox]'));
  return [...groupBy(distinct, ({ fit }) => fit).values()].flatMap((alike) => {
    const kept = new Set(innermost(alike.filter(({ surface }) => surface).map(({ element }) => element)));
    return alike.filter(({ element, surface }) => !surface || kept.delete(element));
  });
}
