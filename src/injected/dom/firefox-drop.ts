// Ends an HTML drag and drop in Firefox, whose automation fires `dragstart` and `dragover` but never `drop`.
import { dispatchAsBrowser, listen } from '../natives';

/** Follows the next drag. Returns the function to call once the button is up, which does what the browser has not. */
export function standByToDrop(): () => void {
  if (!('mozInnerScreenX' in window)) return () => {};
  let source: EventTarget | undefined;
  let data: [type: string, text: string][] = [];
  let lastOver: { event: DragEvent; target: EventTarget | undefined } | undefined;

  // The data can be read only during `dragstart`. Any listener on the event's way may add to it, and then stop it.
  const copyData = (event: Event) => {
    const { dataTransfer } = event as DragEvent;
    data = dataTransfer?.types.map((type) => [type, dataTransfer.getData(type)]) ?? [];
  };
  const stops = [
    listen(window, 'dragstart', (event) => {
      [source] = event.composedPath();
      stops.push(...event.composedPath().map((target) => listen(target, 'dragstart', copyData, false)));
    }),
    listen(window, 'dragover', (event) => (lastOver = { event: event as DragEvent, target: event.composedPath()[0] })),
    listen(window, 'drop dragend', () => (source = undefined)),
  ];

  return () => {
    for (const stop of stops) stop();
    const dragged = source;
    source = undefined;
    if (!dragged) return;
    const dataTransfer = new DataTransfer();
    for (const [type, text] of data) dataTransfer.setData(type, text);
    const { clientX, clientY, defaultPrevented: isAccepted = false } = lastOver?.event ?? {};
    const init = { bubbles: true, cancelable: true, composed: true, clientX, clientY, dataTransfer };
    if (isAccepted) dataTransfer.dropEffect = 'move';
    if (lastOver?.target) dispatchAsBrowser(lastOver.target, new DragEvent(isAccepted ? 'drop' : 'dragleave', init));
    dispatchAsBrowser(dragged, new DragEvent('dragend', init));
  };
}
