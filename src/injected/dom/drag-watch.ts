// Tells whether the page turned down an HTML drag and drop.
import { listen } from '../natives';
import { standByToDrop } from './firefox-drop';
import { pageText } from './visible-text';

export interface DragOutcome {
  started: boolean;
  /** Whether there was a drop or, as in lists that sort themselves under the pointer, the text has changed. */
  tookEffect: boolean;
}

let finish: (() => DragOutcome) | undefined;

export function watchDrag(): void {
  finish?.();
  const heard = new Set<string>();
  const before = pageText();
  const stopListening = listen(window, 'dragstart drop', ({ type }) => heard.add(type));
  const completeDrop = standByToDrop();
  finish = () => {
    completeDrop();
    stopListening();
    return { started: heard.has('dragstart'), tookEffect: heard.has('drop') || pageText() !== before };
  };
}

/** `null` in a document that has come since. */
export function dragOutcome(): DragOutcome | null {
  return finish?.() ?? null;
}
