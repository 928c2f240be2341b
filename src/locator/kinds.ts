// The kinds of thing: those that a step can say, as in `the button "Save"`, and those that a step takes by itself.
import {
  ANY,
  CHECKBOX,
  CLICKABLE,
  CONTROL,
  each,
  FIELD,
  GROUP,
  inRealTable,
  LIST,
  SECTION,
  TABLE,
  VALUED,
  withRole,
} from './selectors';

export interface KindDefinition {
  plural: string;
  selector: string;
  /** A control and a content go by their own names. A part also goes by the text of something in it. */
  group: 'control' | 'part' | 'content';
}

const control = (plural: string, selector: string): KindDefinition => ({ plural, selector, group: 'control' });
const part = (plural: string, selector: string): KindDefinition => ({ plural, selector, group: 'part' });
const content = (plural: string, selector: string): KindDefinition => ({ plural, selector, group: 'content' });

/** An element that is of several kinds is called by the first. A kind takes in ARIA's subclasses of its role. */
export const KINDS = {
  list: control('lists', LIST),
  field: control('fields', FIELD),
  button: control(
    'buttons',
    withRole('button', `button,summary,input:is(${each('type', 'button submit reset image file')})`),
  ),
  link: control('links', withRole('link', 'a[href],area[href]')),
  'menu item': control('menu items', withRole('menuitem menuitemcheckbox menuitemradio', 'menuitem')),
  checkbox: control('checkboxes', withRole('checkbox switch menuitemcheckbox', 'input[type=checkbox]')),
  'radio button': control('radio buttons', withRole('radio menuitemradio', 'input[type=radio]')),
  option: control('options', withRole('option', 'option')),
  tab: control('tabs', '[role=tab i]'),
  heading: content('headings', withRole('heading', 'h1,h2,h3,h4,h5,h6')),
  image: content('images', withRole('img image', 'img:not([alt=""]),svg[aria-label],svg:has(> title)')),
  cell: content('cells', withRole('cell gridcell rowheader columnheader', inRealTable('td,th'))),
  table: content('tables', withRole('table grid treegrid', 'table')),
  frame: content('frames', 'iframe,frame'),
  row: part('rows', withRole('row', inRealTable('tr'))),
  item: part('items', withRole('listitem treeitem', 'li')),
  dialog: part('dialogs', withRole('dialog alertdialog', 'dialog')),
  form: part('forms', withRole('form', 'form')),
  section: part('sections', `${SECTION},${GROUP}`),
  text: content('texts', ANY),
} satisfies Record<string, KindDefinition>;

export type Kind = keyof typeof KINDS;

export const KIND_NAMES = Object.keys(KINDS) as Kind[];

export interface SoughtDefinition {
  /** What a message calls one, and several. */
  nouns: [one: string, many: string];
  /** The controls that are looked at first. */
  controls: string;
  /** Whether any other element with the name will do too. */
  takesAny?: boolean;
  /** Whether a control goes by the text that is drawn beside it. */
  readsBeside?: boolean;
}

const ELEMENTS: SoughtDefinition = { nouns: ['element', 'names and texts'], controls: CONTROL, takesAny: true };

const SOUGHT_KINDS = {
  clickable: { nouns: ['button or link', 'buttons and links'], controls: CLICKABLE, takesAny: true },
  file: { nouns: ['file input or button', 'buttons and inputs'], controls: CLICKABLE, takesAny: true },
  anything: ELEMENTS,
  /** For a check of a state that only a control has. */
  stateful: { ...ELEMENTS, readsBeside: true },
  field: { nouns: ['field', KINDS.field.plural], controls: FIELD, readsBeside: true },
  list: { nouns: ['list', KINDS.list.plural], controls: LIST, readsBeside: true },
  checkbox: {
    nouns: ['checkbox or radio button', 'checkboxes and radio buttons'],
    controls: CHECKBOX,
    readsBeside: true,
  },
  valued: { nouns: ['field or list', 'fields and lists'], controls: VALUED, readsBeside: true },
  table: { nouns: ['table', 'tables with a name'], controls: TABLE, readsBeside: true },
} satisfies Record<string, SoughtDefinition>;

export type Sought = keyof typeof SOUGHT_KINDS;

/** What each sort of step looks for when its name comes with no kind. */
export const SOUGHT: Record<Sought, SoughtDefinition> = SOUGHT_KINDS;
