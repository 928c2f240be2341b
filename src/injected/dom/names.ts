// All that an element can be called in a step. Its one accessible name is not enough: a step may use any of these.
import { EDITABLE, HEADING, TABLE } from './kinds';
import { normalize } from './spelling';
import { formControlOf, replacedControlOf } from './stand-ins';
import { isElement, isWithin, queryAll, referencedBy } from './tree';
import { textsOf, visibleText } from './visible-text';

export type LabelIndex = (control: HTMLElement) => HTMLElement[];

/** Finds labels for many controls. A control's own `labels` searches the whole document each time. */
export function indexLabels(): LabelIndex {
  const labels = new Map<HTMLElement | null, HTMLElement[]>();
  for (const label of queryAll('label') as HTMLLabelElement[]) {
    labels.set(label.control, [...(labels.get(label.control) ?? []), label]);
  }
  return (control) => labels.get(control) ?? [];
}

/** The labels of one control. */
export function labelsOf(control: HTMLElement): HTMLElement[] {
  return [...((control as HTMLInputElement).labels ?? [])];
}

/** What a person, or a screen reader, would call a control. The best name comes first. */
export function namesOf(control: HTMLElement, labelsFor: LabelIndex = labelsOf): string[] {
  if (control.matches(TABLE)) return [...givenNamesOf(control), ...captionsOf(control)];
  const replaced = replacedControlOf(control);
  const labels = [...labelsFor(control), ...(replaced ? labelsOf(replaced) : [])];
  const holdsValue = control.matches(`select,textarea,${EDITABLE},[role=listbox]`);
  const icons = holdsValue ? [] : [...control.querySelectorAll('img[alt],:is(svg,i,[role=img])[aria-label],svg title')];
  // An editor that is the whole body of a frame is named on the frame.
  const frame = control.localName === 'body' && isElement(frameElement) ? frameElement : undefined;
  return [
    ...labels.flatMap((label) => contentOf(label, 'select,input,button,[role=combobox]')),
    ...(control.matches('[role=combobox]') ? givenNamesOf(control) : []),
    ...(holdsValue ? [] : contentOf(control)),
    ...[frame, control, replaced].flatMap((element) => (element ? givenNamesOf(element) : [])),
    ...icons.map((icon) => icon.getAttribute('alt') ?? icon.getAttribute('aria-label') ?? icon.textContent),
    control.matches('input[type=submit]:not([value])') ? 'Submit' : '',
  ]
    .map(normalize)
    .filter(Boolean);
}

/** The names that attributes give to any element. */
export function givenNamesOf(element: HTMLElement): string[] {
  const labelling = referencedBy(element, 'aria-labelledby');
  // A list is often labelled by its label and its own value together.
  const outside = labelling.filter((label) => !isWithin(label, element));
  return [
    ...[outside, labelling].map((labels) => labels.map((label) => visibleText(label, { hidden: true })).join(' ')),
    ...['aria-label', 'placeholder', 'aria-placeholder', 'data-placeholder', 'alt', 'title'].map(
      (name) => element.getAttribute(name) ?? '',
    ),
  ]
    .map(normalize)
    .filter(Boolean);
}

/** What a developer calls an element: its `data-testid`, `name` and `id`. */
export function identifiersOf(element: HTMLElement): string[] {
  return [element, formControlOf(element)].flatMap((source) =>
    ['data-testid', 'name', 'id'].flatMap((name) => source?.getAttribute(name) || []),
  );
}

function contentOf(source: HTMLElement, skip = ''): string[] {
  const forScreenReaders = visibleText(source, { skip: `${skip && `${skip},`}[aria-hidden=true]`, hidden: true });
  return [...textsOf(source, skip).reverse(), forScreenReaders];
}

/** A table's own caption, or the heading right before it. */
function captionsOf(table: HTMLElement): string[] {
  const captions = [table.querySelector(':scope > caption'), table.previousElementSibling];
  return captions.flatMap((at) => (isElement(at) && at.matches(HEADING) ? contentOf(at) : [])).filter(Boolean);
}
