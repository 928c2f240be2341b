// The kinds of element that steps look for, and the selector of each kind's controls.

export type Kind =
  /** For a pointer action: a control, or else any element with that name or text. */
  | 'clickable'
  /** For a check: the same, but what is transparent is hidden. */
  | 'anything'
  | 'field'
  | 'list'
  | 'checkbox'
  /** A field, a list, or another element that shows a value. */
  | 'valued'
  /** A file input, or something to click that opens one. */
  | 'file'
  | 'table';

/** A selector for any of the attribute's values, which are separated by spaces. */
export const each = (attribute: string, values: string) =>
  values.replace(/\w+/g, `[${attribute}=$&]`).replaceAll(' ', ',');

export const EDITABLE = '[contenteditable]:not([contenteditable=false])';
export const FIELD = `input:not(${each('type', 'hidden checkbox radio button submit reset image file')}),textarea,${EDITABLE},${each('role', 'textbox slider')}`;
export const LIST = `select,${each('role', 'combobox listbox')},[aria-haspopup=listbox]`;
export const NATIVE_CHECKBOX = 'input[type=checkbox],input[type=radio]';
export const CHECKBOX = `${NATIVE_CHECKBOX},${each('role', 'checkbox radio switch menuitemcheckbox menuitemradio')}`;
export const FILE_INPUT = 'input[type=file]';
export const VALUED = `${FIELD},${LIST},output,progress,meter,${each('role', 'spinbutton progressbar meter')}`;
export const TABLE = `table,${each('role', 'table grid treegrid')}`;
export const ROW = 'tr,[role=row]';
export const HEADING = 'h1,h2,h3,h4,h5,h6,legend,caption,[role=heading]';
export const CLICKABLE = `a[href],button,input:not([type=hidden]),select,textarea,summary,[onclick],${each(
  'role',
  'button link tab menuitem menuitemcheckbox menuitemradio option treeitem checkbox radio switch combobox',
)}`;
export const CONTROL = `${CLICKABLE},${VALUED}`;

export const CONTROLS_OF: Record<Kind, string> = {
  clickable: CLICKABLE,
  anything: CONTROL,
  field: FIELD,
  list: LIST,
  checkbox: CHECKBOX,
  valued: VALUED,
  file: CLICKABLE,
  table: TABLE,
};

/** Whether any element can be of the kind, and not only a control. */
export function takesAnyElement(kind: Kind): boolean {
  return kind === 'clickable' || kind === 'anything' || kind === 'file';
}
