// The CSS selectors of the elements that steps look for.

/** A selector for any of the attribute's values, which are separated by spaces. */
export const each = (attribute: string, values: string) =>
  values.replace(/[\w-]+/g, `[${attribute}=$&]`).replaceAll(' ', ',');

const NO_ROLE = '[role=none],[role=presentation]';
const KEEPS_ROLE = 'a[href],button,input,select,summary,[tabindex],[aria-label],[aria-labelledby]';

/**
 * A selector for the elements with one of the ARIA roles. `native` selects those that have it without saying so, as
 * https://www.w3.org/TR/html-aam-1.0/ lists them. What has a label or takes the focus cannot give up its role.
 */
export function withRole(roles: string, native: string): string {
  const declared = roles.split(' ').map((role) => `[role=${role} i],[role^="${role} " i]`);
  return `${declared.join()},:is(${native}):is(:not([role]),[role=""],:is(${NO_ROLE}):is(${KEEPS_ROLE}))`;
}

/** Narrows a selector of rows or cells to those whose table is one. */
export const inRealTable = (selector: string) =>
  `:is(${selector}):not(table:is(${NO_ROLE}) > * > tr, table:is(${NO_ROLE}) > * > tr > *)`;

export const EDITABLE = '[contenteditable]:not([contenteditable=false])';
export const FIELD = `input:not(${each('type', 'hidden checkbox radio button submit reset image file')}),textarea,${EDITABLE},${each('role', 'textbox searchbox slider')}`;
export const LIST = `select,${each('role', 'combobox listbox')},[aria-haspopup=listbox]`;
export const NATIVE_CHECKBOX = 'input[type=checkbox],input[type=radio]';
export const CHECKBOX = `${NATIVE_CHECKBOX},${each('role', 'checkbox radio switch menuitemcheckbox menuitemradio')}`;
export const FILE_INPUT = 'input[type=file]';
/** What takes a value from a person, and so wants a label. */
export const INPUT = `${FIELD},${LIST},${CHECKBOX},${FILE_INPUT}`;
export const VALUED = `${FIELD},${LIST},output,progress,meter,${each('role', 'spinbutton progressbar meter')}`;
export const TABLE = `table,${each('role', 'table grid treegrid')}`;
export const ROW = 'tr,[role=row]';
export const CELL = `td,th,${each('role', 'cell gridcell rowheader columnheader')}`;
/** What gives its text as a name to the part of the page that it opens. */
export const TITLE = 'h1,h2,h3,h4,h5,h6,legend,caption,[role=heading]';
export const BUTTON = `button,input:is(${each('type', 'button submit reset image')}),[role=button]`;
export const CLICKABLE = `a[href],area[href],button,input:not([type=hidden]),select,textarea,summary,[onclick],${each(
  'role',
  'button link tab menuitem menuitemcheckbox menuitemradio option treeitem checkbox radio switch combobox',
)}`;
export const CONTROL = `${CLICKABLE},${VALUED}`;
export const SECTION = `section,article,aside,nav,fieldset,details,${each('role', 'region tabpanel article')}`;
/** These are sections only if they have a name. */
export const GROUP = `ul,ol,main,header,footer,figure,search,${each('role', 'list group radiogroup tablist toolbar menu menubar tree navigation main banner contentinfo complementary search alert status log figure')}`;
/** Every element that can show something. */
export const ANY = 'body *,:host *';
