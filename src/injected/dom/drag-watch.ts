// Follows an HTML drag and drop in one document: to tell whether the page took it, and to do what automation leaves out.
//
// Firefox fires no `drop`, and no event at all in a frame: https://github.com/mozilla/geckodriver/issues/1450
// Chromium's headless shell fires none in a frame of another origin.
import type { Point } from '../../browser/tab';
import { INPUT } from '../../locator/selectors';
import { dispatchAsBrowser, listen } from '../natives';
import { hearsDrag } from './listeners';
import { elementAt } from './tree';
import { pageText } from './visible-text';

/** What is being dragged, in each of its formats. */
export type DragData = [type: string, text: string][];

const isFirefox = 'mozInnerScreenX' in window;

let drag: Drag | undefined;

interface Drag {
  textBefore: string;
  /** The paths of the press and of the last move. */
  pressed?: EventTarget[];
  moved?: EventTarget[];
  source?: EventTarget;
  data?: DragData;
  lastOver?: { event: DragEvent; target: EventTarget | undefined };
  hasDropped?: boolean;
  stops: (() => void)[];
}

export function watchDrag(): void {
  drag?.stops.forEach((stop) => stop());
  const watched: Drag = (drag = { textBefore: pageText(), stops: [] });
  // The data can be read only during `dragstart`. Any listener on the event's way may add to it, and then stop it.
  const copyData = (event: Event) => {
    const { dataTransfer, defaultPrevented } = event as DragEvent;
    watched.data = defaultPrevented ? undefined : dataTransfer?.types.map((type) => [type, dataTransfer.getData(type)]);
  };
  watched.stops.push(
    listen(window, 'dragstart', (event) => {
      [watched.source] = event.composedPath();
      watched.stops.push(...event.composedPath().map((target) => listen(target, 'dragstart', copyData, false)));
    }),
    listen(
      window,
      'dragover',
      (event) => (watched.lastOver = { event: event as DragEvent, target: event.composedPath()[0] }),
    ),
    listen(window, 'pointerdown', (event) => (watched.pressed ??= event.composedPath())),
    listen(window, 'pointermove', (event) => (watched.moved = event.composedPath())),
    listen(window, 'drop', () => (watched.hasDropped = true)),
  );
}

/** `null` unless an HTML drag has begun in this document. */
export function draggedData(): DragData | null {
  return drag?.data ?? null;
}

/** Whether neither the browser nor a script can have made anything of the drag so far. */
export function isDragUnheard(): boolean {
  const { pressed, moved = [], source } = drag ?? {};
  return !!pressed && !source && ![...pressed, ...moved].some(hearsDrag) && !(pressed[0] as Element).matches?.(INPUT);
}

/** Drops at the point if the browser is not going to. Tells whether the page is willing to take the drop. */
export function dropAt(point: Point, data: DragData): boolean {
  // The events that Firefox does fire may be for a point on the way, or come without the data.
  const isReached = !!drag?.lastOver && !isFirefox;
  const fire = (type: string, target: EventTarget | undefined) =>
    target && dispatchAsBrowser(target, dragEvent(type, data, point));
  if (!isReached) for (const type of ['dragenter', 'dragover']) fire(type, elementAt(point));
  const isAccepted = !!drag?.lastOver?.event.defaultPrevented;
  if (!isReached) {
    fire(isAccepted ? 'drop' : 'dragleave', drag?.lastOver?.target);
    keepFromPage('drop');
  }
  return isAccepted;
}

/** Ends the drag at its source, in place of a browser that does not know where it was dropped. */
export function endDrag(point: Point, wasDropped: boolean): void {
  if (!drag?.source || !drag.data) return;
  const event = dragEvent('dragend', drag.data, point);
  Object.defineProperty(event.dataTransfer, 'dropEffect', { value: wasDropped ? 'move' : 'none' });
  dispatchAsBrowser(drag.source, event);
  keepFromPage('dragend');
}

/** Whether this browser leaves the end of every drag to `endDrag`. */
export function neverEndsDrags(): boolean {
  return isFirefox;
}

/** Whether there was a drop or, as in lists that sort themselves under the pointer, the text has changed. */
export function tookDrop(): boolean {
  // A document that has come since is the drop's doing.
  return !drag || !!drag.hasDropped || pageText() !== drag.textBefore;
}

/** The page has had the event, and must not get it again if the browser does send it after all. */
function keepFromPage(type: string): void {
  const stop = listen(window, type, (late) => {
    if (!late.isTrusted) return;
    late.preventDefault();
    late.stopImmediatePropagation();
  });
  drag?.stops.push(stop);
}

function dragEvent(type: string, data: DragData, { x: clientX, y: clientY }: Point): DragEvent {
  const dataTransfer = new DataTransfer();
  for (const [format, text] of data) dataTransfer.setData(format, text);
  return new DragEvent(type, { bubbles: true, cancelable: true, composed: true, clientX, clientY, dataTransfer });
}
