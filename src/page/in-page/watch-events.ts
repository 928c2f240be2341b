import type { Ledger, Watcher } from './types';

export function watchEvents(ledger: Ledger): void {
  ledger.wrap(EventTarget.prototype, 'dispatchEvent', (call, args) => {
    const name = (args[0] as Event | undefined)?.type;
    if (typeof name === 'string' && !ledger.events.has(name)) {
      ledger.events.add(name);
      // Sent at once, so that it outlives the document.
      ledger.send({ type: 'event', name });
    }
    ledger.stir();
    return call(...args);
  });

  // Of the browser's own events, those where a listener changes nothing.
  const noted = (event: Event) => {
    ledger.events.add(event.type);
    ledger.stir();
  };
  const drawn = 'scroll resize transitionrun transitionend animationstart animationend';
  ledger.listen(window, 'DOMContentLoaded load pageshow hashchange popstate message storage error', noted);
  ledger.listen(
    window,
    'click dblclick keydown keyup input change submit reset invalid focus blur toggle close',
    noted,
  );
  ledger.listen(window, `play pause ended ${drawn}`, noted);
  ledger.listen(window, drawn, () => (ledger.waitsOnDrawing = true));
}

/** The events so far. If `awaited` is one of the browser's that is not among those above, it is noted from now on. */
export function firedEvents({ ledger }: Watcher, awaited: string): string[] {
  const unlisten = ledger.listen(window, awaited, () => {
    unlisten();
    ledger.events.add(awaited);
  });
  return [...ledger.events];
}
