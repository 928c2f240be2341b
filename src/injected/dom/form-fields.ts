// Prepares the chosen field for typing, reads what came of it, and sets the controls that take no keys.
import { fire, set } from '../natives';
import { chosen } from './chosen-control';
import { isScrolledEditor, valueOf } from './control-values';
import { checkedStateOf } from './element-state';
import { inOneLook } from './one-look';
import { focusedElement } from './tree';
import { type TypingTrace, watchTyping } from './typing-watch';

export interface FieldBefore {
  value: string;
  /** The key that is held with A to select all. */
  shortcutKey: 'Meta' | 'Control';
}

export interface Typed extends TypingTrace {
  value: string;
  /** Whether a re-render has put another field in its place. */
  replaced: boolean;
  /** Whether it still has the focus. */
  focused: boolean;
  /** Whether it holds as much as its `maxlength` allows. */
  full: boolean;
  /** A number field of a library shows letters until it loses the focus, and then drops them. */
  wantsNumber: boolean;
  /** Whether it is an editor that no longer draws its first lines. */
  isScrolled: boolean;
}

let traceOf: ((field: HTMLElement) => TypingTrace) | undefined;

/** Focuses the chosen field and selects what it holds. `null` if it does not keep the focus. */
export function selectContent(): FieldBefore | null {
  chosen?.current()?.focus();
  const field = chosen?.current();
  if (!field || focusedElement() !== field) return null;
  traceOf = watchTyping(field, () => contentOf(chosen?.current() ?? field));
  if ('select' in field) (field as HTMLInputElement).select();
  else if (field.isContentEditable) field.ownerDocument.getSelection()?.selectAllChildren(field);
  return { value: contentOf(field), shortcutKey: /Mac/.test(navigator.userAgent) ? 'Meta' : 'Control' };
}

/** What the chosen field holds after the typing. `null` if the field has gone. */
export function typedContent(): Typed | null {
  const field = chosen?.current();
  if (!field) return null;
  const value = contentOf(field);
  const trace = inOneLook(() => traceOf?.(field));
  if (!trace) return null;
  return {
    ...trace,
    value,
    full: value.length === (field as HTMLInputElement).maxLength,
    wantsNumber: field.matches('input[type=number],[role=spinbutton]:not([aria-valuetext])'),
    isScrolled: isScrolledEditor(field),
    replaced: field !== chosen?.element,
    focused: focusedElement() === field,
  };
}

/** Sets a date, colour or range input, whose picker the browser draws where no input event can be sent. */
export function assignValue(value: string): 'done' | 'gone' | 'refused' {
  const input = chosen?.current() as HTMLInputElement | undefined;
  if (!input) return 'gone';
  input.focus();
  // React watches the element's own `value`, and would take the change for one of its own.
  set(HTMLInputElement.prototype, 'value', value, input);
  // The browser empties a date that it cannot read, but puts a range or a colour to the nearest that it has.
  const isNearest = input.type === 'range' || input.type === 'color';
  const isSame =
    input.value.toLowerCase() === value.toLowerCase() || (!!value && Number(input.value) === Number(value));
  if (!isSame && (isNearest || !input.value)) return 'refused';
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
