// The value of a field or a list, as the control shows it.
import { EDITABLE, FILE_INPUT, LIST } from '../../locator/selectors';
import { normalize } from '../../text/spelling';
import { adapted } from './adapters';
import { boxOf } from './areas';
import { boxesAround, formControlOf, isCodeEditor, replacedControlOf } from './stand-ins';
import { parentOf, queryAll } from './tree';
import { visibleBlocks, visibleText } from './visible-text';

/** What a list draws beside its value. */
const NOT_THE_VALUE = `${adapted('placeholder')},[data-placeholder],[aria-hidden=true],[aria-live],[role=listbox],[role=option],svg,button,label`;

/** A control holds all of its value, also where it has no room to show it. */
const WHOLE = { overlooked: 'position' } as const;

/** Each way to write the control's value, the plainest first. Several chosen options are joined by commas. */
export function valueOf(control: HTMLElement): string[] {
  const { value } = control as HTMLInputElement;
  if (isCodeEditor(control)) return [editorTextOf(control)];
  if (control.matches(LIST) && !control.matches(`textarea,${EDITABLE}`)) {
    const chosen = chosenOptionsOf(control);
    if (control.localName === 'input' && (value || chosen.length === 0)) return [value];
    const sent = (formControlOf(control) ?? control) as HTMLInputElement;
    const isNative = sent.matches('select:not([multiple])');
    return [chosen.join(', '), chosen.join(' '), ...(isNative || sent.value ? [sent.value] : [])];
  }
  if (control.matches(FILE_INPUT))
    return [[...((control as HTMLInputElement).files ?? [])].map(({ name }) => name).join(', ')];
  if (value !== undefined) return [String(value)];
  const declared = ['aria-valuenow', 'aria-valuetext'].flatMap((name) => control.getAttribute(name) ?? []);
  return declared.length > 0 && !control.matches(EDITABLE) ? declared : [visibleText(control, WHOLE)];
}

/** The labels of the options that a list shows as chosen. The text that is typed into its input is not among them. */
export function chosenOptionsOf(list: HTMLElement): string[] {
  const native = list.localName === 'select' ? list : replacedControlOf(list);
  if (native) return [...(native as HTMLSelectElement).selectedOptions].map(({ label }) => normalize(label));
  if (list.role === 'listbox') {
    return queryAll('[role=option]:is([aria-selected=true],[aria-checked=true])', list).map((at) => visibleText(at));
  }
  if (list.hasAttribute('data-placeholder')) return [];
  const boxes = list.localName === 'input' ? boxesAround(list) : [list];
  // The innermost box that shows anything: further out there may be a hint or an error.
  return (
    boxes.map((box) => visibleBlocks(box, { ...WHOLE, skip: NOT_THE_VALUE })).find((texts) => texts.length > 0) ?? []
  );
}

/** Whether it is a code editor that no longer draws its first line. */
export function isScrolledEditor(input: HTMLElement): boolean {
  const [first] = isCodeEditor(input) ? editorLinesOf(input) : [];
  return !!first && boxOf(first).top < boxOf(editorOf(input)).top;
}

/** The lines that a code editor draws. Its input holds only those near the cursor, if any. */
function editorTextOf(input: HTMLElement): string {
  const lines = editorLinesOf(input).map((line) => visibleText(line, WHOLE));
  if (lines.length > 0) return lines.join('\n');
  return (input as HTMLTextAreaElement).value || visibleBlocks(editorOf(input), WHOLE).join('\n');
}

function editorLinesOf(input: HTMLElement): HTMLElement[] {
  return queryAll(adapted('editorLine'), editorOf(input)).sort((a, b) => boxOf(a).top - boxOf(b).top);
}

function editorOf(input: HTMLElement): HTMLElement {
  return boxesAround(input)[0] ?? parentOf(input) ?? input;
}
