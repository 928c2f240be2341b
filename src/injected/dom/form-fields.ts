// Prepares the chosen field for typing, reads what came of it, and sets the controls that take no keys.
import { fire, listen, set } from '../natives';
import { chosen } from './chosen-control';
import { valueOf } from './control-values';
import { checkedStateOf } from './element-state';
import { focusedElement } from './tree';

export interface FieldBefore {
  value: string;
  /** The key that is held with A to select all. */
  shortcutKey: 'Meta' | 'Control';
}

export interface Typed {
  value: string;
  /** Whether a re-render has put another field in its place. */
  replaced: boolean;
  /** Whether it still has the focus. */
  focused: boolean;
  /** Whether it holds as much as its `maxlength` allows. */
  full: boolean;
  /** A number field of a library shows letters until it loses the focus, and then drops them. */
  wantsNumber: boolean;
  heardKeys: boolean;
}

let heardKeys = false;

/** Focuses the chosen field and selects what it holds. `null` if it does not keep the focus. */
export function selectContent(): FieldBefore | null {
  chosen?.current()?.focus();
  const field = chosen?.current();
  if (!field || focusedElement() !== field) return null;
  heardKeys = false;
  const stopListening = listen(window, 'keydown beforeinput', () => {
    heardKeys = true;
    stopListening();
  });
  if ('select' in field) (field as HTMLInputElement).select();
  else if (field.isContentEditable) field.ownerDocument.getSelection()?.selectAllChildren(field);
  return { value: contentOf(field), shortcutKey: /Mac/.test(navigator.userAgent) ? 'Meta' : 'Control' };
}

/** What the chosen field holds after the typing. `null` if the field has gone. */
export function typedContent(): Typed | null {
  const field = chosen?.current();
  if (!field) return null;
  const value = contentOf(field);
  const full = value.length === (field as HTMLInputElement).maxLength;
  const wantsNumber = field.matches('input[type=number],[role=spinbutton]:not([aria-valuetext])');
  const [replaced, focused] = [field !== chosen?.element, focusedElement() === field];
  return { value, full, wantsNumber, heardKeys, replaced, focused };
}

/** Sets a date, colour or range input, whose picker the browser draws where no input event can be sent. */
export function assignValue(value: string): 'done' | 'gone' | 'refused' {
  const input = chosen?.current() as HTMLInputElement | undefined;
  if (!input) return 'gone';
  input.focus();
  // React watches the element's own `value`, and would take the change for one of its own.
  set(HTMLInputElement.prototype, 'value', value, input);
  const isSameNumber = input.type === 'range' && value !== '' && Number(input.value) === Number(value);
  if (input.value.toLowerCase() !== value.toLowerCase() && !isSameNumber) return 'refused';
  announceChange(input);
  return 'done';
}

/** Selects an option of the chosen native list. False if either has gone. */
export function assignOption(index: number): boolean {
  const list = chosen?.current() as HTMLSelectElement | undefined;
  const option = list?.options[index];
  if (!list || !option) return false;
  list.focus();
  if (option.selected) return true;
  option.selected = true;
  announceChange(list);
  return true;
}

/** `null` if the chosen control has gone, as a ticked-off item may. */
export function checkedState(): boolean | 'mixed' | null {
  const control = chosen?.current();
  return control ? checkedStateOf(control) : null;
}

/** Fires what the browser fires when a person has changed a control. */
export function announceChange(control: HTMLElement): void {
  fire(control, 'input');
  fire(control, 'change');
}

function contentOf(field: HTMLElement): string {
  return field.localName === 'input' ? (field as HTMLInputElement).value : (valueOf(field)[0] ?? '');
}
