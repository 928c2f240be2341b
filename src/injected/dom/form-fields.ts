import { fire, listen } from '../natives';
import { chosen } from './chosen-control';

/** Focuses the chosen field and selects what it holds. Tells whether it is empty; nothing if it lost the focus. */
export function selectContent(): { empty: boolean } | null {
  chosen?.current()?.focus();
  const field = chosen?.current();
  if (!chosen || !field || (field.getRootNode() as Document).activeElement !== field) return null;
  const unlisten = listen(window, 'keydown beforeinput', () => {
    if (chosen) chosen.heardKeys = true;
    unlisten();
  });
  if ('select' in field) (field as HTMLInputElement).select();
  else getSelection()?.selectAllChildren(field);
  return { empty: ((field as HTMLInputElement).value ?? field.textContent) === '' };
}

export interface Typed {
  value: string;
  /** Whether a re-render has put another field in its place. */
  replaced: boolean;
  /** Whether the focus has left although there was room for more. */
  deserted: boolean;
  heardKeys: boolean;
}

/** What the chosen field holds after the typing. Nothing if the field has gone. */
export function typedContent(): Typed | null {
  const field = chosen?.current() as HTMLInputElement | undefined;
  if (!field) return null;
  const value = field.value ?? field.innerText;
  const unfocused = (field.getRootNode() as Document).activeElement !== field;
  const deserted = unfocused && value.length !== field.maxLength;
  return { value, replaced: field !== chosen?.element, deserted, heardKeys: !!chosen?.heardKeys };
}

/** For the controls that the browser draws in a window of its own, where no input event can be sent. */
export function assign(value: string | number): 'done' | 'gone' | 'refused' {
  const control = chosen?.current() as HTMLInputElement | HTMLSelectElement | undefined;
  if (!control) return 'gone';
  control.focus();
  if (typeof value === 'number') {
    const option = (control as HTMLSelectElement).options[value];
    if (!option) return 'gone';
    if (option.selected) return 'done';
    option.selected = true;
  } else {
    // React watches the element's own `value`, and would take the change for one of its own.
    Reflect.set(HTMLInputElement.prototype, 'value', value, control);
    if (control.value.toLowerCase() !== value.toLowerCase()) return 'refused';
  }
  fire(control, 'input');
  fire(control, 'change');
  return 'done';
}

/** Nothing if the control has gone, as a ticked-off item may. */
export function isChecked(): boolean | null {
  const control = chosen?.current();
  if (!control) return null;
  return control.localName === 'input'
    ? (control as HTMLInputElement).checked
    : control.getAttribute('aria-checked') === 'true';
}
