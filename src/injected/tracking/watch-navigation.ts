// Notices that a document is about to be left, which the browser reports only once the next one is requested.
import { UNSURE_END } from '../../thresholds';
import { wrap } from '../intercept';
import { get, listen } from '../natives';
import { send } from '../outbox';
import type { Task } from './task';
import { begin, beginUntil } from './task-tracker';

export function watchNavigation(): void {
  // The blank page between two scenarios may report in when the next is already on its way.
  if (window === top && location.href !== 'about:blank') send({ type: 'arrived' });
  listen(window, 'submit', () => send({ type: 'submitted' }));
  const navigation = get(window, 'navigation') as EventTarget | undefined;
  if (navigation) {
    listen(navigation, 'navigate', (event) => {
      const { destination, downloadRequest } = event as NavigateEvent;
      if (destination.sameDocument || downloadRequest !== null) return;
      if (window === top) send({ type: 'leaving', url: destination.url });
      beginUntil(leaving(destination.url), navigation, 'navigatesuccess navigateerror');
    });
  } else {
    listen(window, 'beforeunload', () => begin(leaving()));
  }
  for (const move of ['back', 'forward', 'go']) {
    wrap(History.prototype, move, (call, args) => {
      beginUntil(leaving(), window, 'popstate');
      return call(...args);
    });
  }
}

/** An answer of 204 or a download leaves the document in place and says nothing, hence the lifetime. */
function leaving(url?: string): Task {
  const what = url ? `the navigation to ${url.slice(0, 2000)}` : 'a navigation';
  return { kind: 'navigation', what, url, busyFor: UNSURE_END, lifetime: UNSURE_END };
}
