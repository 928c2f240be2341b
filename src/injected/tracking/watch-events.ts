// Notes the events that fire in a document, for the check on them and as signs that the page is at work.
import { wrap } from '../intercept';
import { listen } from '../natives';
import { send } from '../outbox';
import { notePrompt, notify, observed } from './task-tracker';

const fired = new Set<string>();

export function watchEvents(): void {
  wrap(EventTarget.prototype, 'dispatchEvent', (call, args) => {
    const name = (args[0] as Event | undefined)?.type;
    if (typeof name === 'string' && !fired.has(name)) {
      fired.add(name);
      // Sent at once, so that it outlives the document.
      send({ type: 'event', name });
    }
    notify();
    return call(...args);
  });

  // Of the browser's own events, those where a listener changes nothing.
  const noted = (event: Event) => {
    fired.add(event.type);
    notify();
  };
  const drawn = 'scroll resize transitionrun transitionend animationstart animationend';
  listen(window, 'DOMContentLoaded load pageshow hashchange popstate message storage error', noted);
  listen(window, 'click dblclick keydown keyup input change submit reset invalid focus blur toggle close', noted);
  listen(window, `play pause ended ${drawn}`, noted);
  listen(window, drawn, () => (observed.waitsOnDrawing = true));
  listen(window, 'pointerdown keydown input drop', notePrompt);
}

/** The events so far. If `awaited` is one of the browser's that is not among those above, it is noted from now on. */
export function firedEvents(awaited: string): string[] {
  const unlisten = listen(window, awaited, () => {
    unlisten();
    fired.add(awaited);
  });
  return [...fired];
}
