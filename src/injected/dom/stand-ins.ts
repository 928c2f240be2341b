// Controls that are not drawn themselves. Component libraries hide the real one, and draw something in its place.
import { CHECKBOX, EDITABLE, NATIVE_CHECKBOX, VALUED } from '../../locator/selectors';
import { labelsOf } from './labels';
import { perLook } from './one-look';
import { isElement, lineage } from './tree';
import { styleOf } from './viewport';
import { isLaidOut, isVisible } from './visibility';

/** Whether the control itself can be seen. A transparent checkbox or list over its picture is how many are styled. */
export function isDrawnItself(control: HTMLElement): boolean {
  // A line of one pixel can be seen, but no field is meant to be one.
  if (control.matches('input,textarea,select') && Math.min(control.offsetWidth, control.offsetHeight) <= 1)
    return false;
  return isVisible(control, control.matches(`${NATIVE_CHECKBOX},select`) ? 'own opacity' : undefined);
}

/** What a person sees of a control: the control, its label or the box around it. `undefined` if it is hidden. */
export const surfaceOf = perLook((control: HTMLElement): HTMLElement | undefined => {
  if (isDrawnItself(control)) return control;
  const labels = control.matches(`${NATIVE_CHECKBOX},[type=file]`) ? labelsOf(control) : [];
  return labels.find((label) => isVisible(label)) ?? boxesAround(control)[0];
});

/** The visible elements, innermost first, that a library has put around an input to draw it. */
export function boxesAround(control: HTMLElement): HTMLElement[] {
  const isComboBox = control.matches('input[role=combobox]');
  const isCovered = control.matches(`${NATIVE_CHECKBOX},input[type=range]`) && !isDrawnItself(control);
  if (!isComboBox && !isCovered && !isCodeEditor(control)) return [];
  if (!isLaidOut(control) || styleOf(control).visibility !== 'visible') return [];

  const boxes: HTMLElement[] = [];
  const ancestors = lineage(control).slice(1, isComboBox ? 4 : isInEmptyWrapper(control) ? 3 : 2);
  for (const [depth, box] of ancestors.entries()) {
    const others = [...box.querySelectorAll(`${VALUED},${CHECKBOX}${isComboBox ? ',label' : ''}`)].filter(
      (other) => other !== control && !other.matches('[aria-hidden=true],[role=listbox],[role=progressbar]'),
    );
    if (box.matches('body,form,dialog,label') || (others.length > 0 && !isCodeEditor(control))) break;
    if (isVisible(box)) boxes.push(box);
    // A wrapper of the input alone may be hidden with it. Anything more is a closed panel.
    else if (depth > 0 || box.textContent.trim()) break;
  }
  return boxes;
}

/** Whether it takes the keys for an editor that draws its text elsewhere, as Monaco and CodeMirror 5 do. */
export function isCodeEditor(control: HTMLElement): boolean {
  if ((control as { editContext?: unknown }).editContext) return true;
  if (control.localName !== 'textarea' || control.ariaHidden === 'true') return false;
  const { position, zIndex } = styleOf(control);
  const isTiny = Math.min(control.offsetWidth, control.offsetHeight) <= 1;
  return position === 'absolute' && (Number(zIndex) < 0 || isTiny || isInEmptyWrapper(control));
}

/** The hidden `<select>` or `<textarea>` after which a library such as Select2 or TinyMCE has put this widget. */
export function replacedControlOf(widget: HTMLElement): HTMLElement | undefined {
  const isList = widget.matches('[role=combobox]:not(button,input)');
  if (!isList && !widget.matches(`${EDITABLE},iframe`) && !isCodeEditor(widget)) return undefined;
  if (widget.localName === 'body') return isElement(frameElement) ? replacedControlOf(frameElement) : undefined;
  for (const { previousElementSibling: before } of lineage(widget).slice(0, isList ? 3 : 7)) {
    if (!isElement(before) || before.localName !== (isList ? 'select' : 'textarea')) continue;
    const belongsToEarlierWidget = isList && before.previousElementSibling?.matches('[role=combobox]');
    return isVisible(before) || belongsToEarlierWidget ? undefined : before;
  }
  return undefined;
}

/** The hidden control that carries a widget's value in a form: the one it replaced, or one that MUI or Radix adds. */
export function formControlOf(widget: HTMLElement): HTMLElement | undefined {
  const next = widget.matches('[role]:not(input)') ? widget.nextElementSibling : null;
  return isElement(next) && next.matches(':is(input,select)[aria-hidden=true]') ? next : replacedControlOf(widget);
}

/** Whether it is alone in a box of no height that is narrower than itself. A closed panel keeps its width. */
function isInEmptyWrapper(control: HTMLElement): boolean {
  const wrapper = control.parentElement;
  if (control.localName !== 'textarea' || wrapper?.childElementCount !== 1) return false;
  return wrapper.offsetHeight === 0 && wrapper.offsetWidth < control.offsetWidth;
}
