// Reads what a check asks about an element: its text, value, state, attributes and style.
import { adapted } from './adapters';
import { valueOf } from './control-values';
import { KINDS } from '../../locator/kinds';
import { CHECKBOX, CONTROL, VALUED } from '../../locator/selectors';
import { isBehindModal } from './modals';
import { replacedControlOf } from './stand-ins';
import { closest, focusedElement, isWithin, lineage, queryAll } from './tree';
import { styleOf } from './viewport';
import { isVisible } from './visibility';
import { textsOf } from './visible-text';

export type Aspect =
  | { what: 'text' | 'value' | 'class' | 'disabled' | 'checked' | 'focused' }
  | { what: 'attribute'; name: string }
  /** `written` is the value in the step, which may be another spelling of the computed one. */
  | { what: 'style'; name: string; written?: string };

export interface Reading {
  /** Each way to write what the element has, the plainest first. Empty for an attribute that it lacks. */
  values: string[];
  /** Why the question makes no sense, to follow the element's name in a sentence. */
  objection?: string;
  /** It is a password, which no message may show. */
  isSecret?: boolean;
}

const PRESSED = (['button', 'link', 'tab', 'menu item', 'option'] as const).map((kind) => KINDS[kind].selector).join();
const STYLE_ALIASES: Record<string, string> = { bold: '700', normal: '400', '0': '0px' };

export function readAspect(element: HTMLElement, aspect: Aspect): Reading {
  switch (aspect.what) {
    case 'text':
      return element.matches('textarea,input:not([type=button],[type=submit],[type=reset])')
        ? { values: [], objection: 'is a field, which has a value and no text' }
        : { values: textsOf(element) };
    case 'value':
      return readControl(element, `${VALUED},input`, 'has no value, since it is not a field or a list', valueOf);
    case 'class':
      return { values: [...element.classList] };
    case 'attribute':
      return { values: element.hasAttribute(aspect.name) ? [element.getAttribute(aspect.name) ?? ''] : [] };
    case 'style':
      return readStyle(element, aspect.name, aspect.written);
    case 'disabled':
      return readDisabled(element);
    case 'checked':
      return readControl(element, CHECKBOX, 'is not a checkbox', (control) => [`${checkedStateOf(control)}`]);
    case 'focused':
      return { values: [`${hasFocus(element)}`] };
  }
}

export function isDisabled(element: HTMLElement): boolean {
  return (
    element.matches(':disabled') ||
    !!replacedControlOf(element)?.matches(':disabled') ||
    lineage(element).some((at) => at.matches('button:disabled,[aria-disabled=true]')) ||
    isShutToPointer(element)
  );
}

/** A link has no `disabled`, so a style takes its place. A modal shuts off the whole page in the same way. */
function isShutToPointer(element: HTMLElement): boolean {
  if (styleOf(element).pointerEvents !== 'none' || styleOf(document.body ?? element).pointerEvents === 'none')
    return false;
  const control = closest(element, PRESSED);
  return !!control && styleOf(control).pointerEvents === 'none' && isVisible(control) && !isBehindModal(control);
}

export function checkedStateOf(control: HTMLElement): boolean | 'mixed' {
  const declared = control.getAttribute('aria-checked');
  const { checked, indeterminate } = control as HTMLInputElement;
  // A switch may prevent the click on its input, and keep its state in the attribute alone.
  if (control.localName === 'input' && (declared === null || control.role !== 'switch')) {
    return indeterminate || declared === 'mixed' ? 'mixed' : checked;
  }
  return declared === 'mixed' ? 'mixed' : declared === 'true';
}

function readDisabled(element: HTMLElement): Reading {
  if (isDisabled(element) || element.matches('fieldset,[aria-disabled]')) return { values: [`${isDisabled(element)}`] };
  const control = closest(element, CONTROL) ?? element;
  if (
    control.matches(adapted('greyedOut')) ||
    styleOf(control).cursor === 'not-allowed' ||
    isInertWithNoDialog(control)
  ) {
    const objection =
      'looks disabled, though the browser does not take it to be. Check its class or its style with "should have:"';
    if (!isDisabled(control)) return { values: [], objection };
  }
  return readControl(control, `${CONTROL},a`, 'is not a control', (inner) => [`${isDisabled(inner)}`]);
}

/** An open dialog makes the whole page inert, which disables none of its controls for good. */
function isInertWithNoDialog(control: HTMLElement): boolean {
  return !!closest(control, '[inert]') && !queryAll(KINDS.dialog.selector).some((dialog) => isVisible(dialog));
}

/** Reads the element if it is such a control, or else the only one in it: a test id is often on the wrapper. */
function readControl(
  element: HTMLElement,
  selector: string,
  objection: string,
  read: (control: HTMLElement) => string[],
): Reading {
  const [control, rival] = element.matches(selector)
    ? [element]
    : queryAll(`:is(${selector}):not([aria-hidden=true],[type=hidden])`, element);
  return control && !rival
    ? { values: read(control), isSecret: control.matches('[type=password]') }
    : { values: [], objection };
}

function hasFocus(element: HTMLElement): boolean {
  const focused = focusedElement();
  if (!focused || (focused === document.body && !focused.isContentEditable)) return false;
  return isWithin(focused, element) || (!element.matches(CONTROL) && closest(element, CONTROL) === focused);
}

function readStyle(element: HTMLElement, name: string, written?: string): Reading {
  if (!CSS.supports(name, 'inherit')) return { values: [], objection: `has no style "${name}", nor does any element` };
  const computed = styleOf(element).getPropertyValue(name).trim();
  if (written === undefined || written === computed) return { values: [computed] };
  if (written && !CSS.supports(name, written)) {
    return {
      values: [computed],
      objection: `has the ${name} "${computed}", and "${written}" is not a value of ${name}`,
    };
  }
  const isSame = STYLE_ALIASES[written] === computed || (pixelOf(written) ?? '') === pixelOf(computed);
  return { values: isSame ? [computed, written] : [computed] };
}

/** The browser computes `red` as `rgb(255, 0, 0)`, so colours are compared as they are painted. */
function pixelOf(colour: string): string | undefined {
  const canvas = CSS.supports('color', colour) && new OffscreenCanvas(1, 1).getContext('2d');
  if (!canvas) return undefined;
  canvas.fillStyle = colour;
  canvas.fillRect(0, 0, 1, 1);
  return canvas.getImageData(0, 0, 1, 1).data.join();
}
