// Follows the keys that a step types into a field, to tell where the text went if it is not in the field.
import { listen } from '../natives';
import { onDomChange } from '../tracking/dom-changes';
import { closest, isText, isWithin, nodesIn, parentOf, queryAll } from './tree';
import { isLaidOut, isTextVisible } from './visibility';

export interface TypingTrace {
  heardKeys: boolean;
  /** Whether the first key was seen to take the place of what the field held. */
  replacedOld: boolean;
  /** What the field held each time that Enter was pressed. */
  entered: string[];
  /** The texts that have come into view since, as finished tags do. */
  tags: string[];
  /** The field and each other one whose value has changed, in order, as the boxes of a code do. */
  boxes: { value: string; maxLength: number }[];
}

/** What repeats the typed text without keeping it. */
const ECHO = '[role=option],[role=listbox],[role=alert],[role=status],[role=tooltip],[aria-live]';

const filled = new WeakSet<Element>();
let hasFilledAny = false;
let stop: (() => void) | undefined;

/** Whether a step has typed into the button's form or, for one with no form, into the page. */
export function isFormFilledIn(button: HTMLElement): boolean {
  const { form } = button as HTMLButtonElement;
  return form ? filled.has(form) : hasFilledAny;
}

/** Starts to watch, and gives the way to read what has happened. `read` gives what the field holds. */
export function watchTyping(field: HTMLElement, read: () => string): (current: HTMLElement) => TypingTrace {
  stop?.();
  hasFilledAny = true;
  const form = (field as HTMLInputElement).form ?? closest(field, 'form');
  if (form) filled.add(form);

  const plain = (element: HTMLElement) => (element as HTMLInputElement).value ?? element.textContent;
  const before = plain(field).trim();
  const valuesBefore = new Map(inputs().map((input) => [input, input.value]));
  const trace = { heardKeys: false, replacedOld: undefined as boolean | undefined, entered: [] as string[] };
  const added = new Set<Node>();
  const stops = [
    listen(window, 'keydown beforeinput', (event) => {
      trace.heardKeys = true;
      if ((event as KeyboardEvent).key === 'Enter') trace.entered.push(read());
    }),
    // The old text may be the very character that is typed first.
    listen(
      window,
      'input',
      () => (trace.replacedOld ??= [...plain(field).trim()].length <= 1 || !plain(field).includes(before)),
    ),
    onDomChange((records) => {
      for (const { type, target, addedNodes } of records) {
        for (const node of type === 'characterData' ? [target] : addedNodes) added.add(node);
      }
    }),
    listen(window, 'pointerdown', () => stop?.()),
  ];
  stop = () => stops.forEach((one) => one());

  return (current) => ({
    ...trace,
    replacedOld: trace.replacedOld ?? false,
    tags: textsAmong([...added], current),
    boxes: inputs()
      .filter((input) => input === current || (valuesBefore.get(input) ?? '') !== input.value)
      .map(({ value, maxLength }) => ({ value, maxLength })),
  });
}

function inputs(): HTMLInputElement[] {
  return queryAll('input:not([type=hidden],[type=checkbox],[type=radio])') as HTMLInputElement[];
}

function textsAmong(nodes: Node[], field: HTMLElement): string[] {
  const texts = new Set(nodes.filter(({ isConnected }) => isConnected).flatMap((node) => nodesIn(node).filter(isText)));
  return [...texts].flatMap((text) => {
    const parent = parentOf(text);
    const isKept = parent && !isWithin(parent, field) && isLaidOut(parent) && isTextVisible(text, parent);
    // A list of tags may itself be a list box, around the field.
    const echo = isKept && closest(parent, ECHO);
    return isKept && (!echo || isWithin(field, closest(echo, '[role=listbox]') ?? echo)) ? [text.data] : [];
  });
}
