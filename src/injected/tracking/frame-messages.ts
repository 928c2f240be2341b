// Makes sure that no message is still on its way between a frame and its parent of another origin.
// Such a post cannot be intercepted. But messages arrive in the order of their sending, so once one of the library's own
// has been there and back, so has every earlier one. The page never sees these.
import { FRAME_ANSWER } from '../../thresholds';
import { listen, runsScripts } from '../natives';
import { briefly } from './page-turns';

const [THERE, BACK] = ['cucumber-stubbed: there', 'cucumber-stubbed: back'];
const { parent } = window;
const needsFlushing = runsScripts && parent !== window && !frameElement;
let cameBack: (() => void) | undefined;

/** `document.open()` removes every listener, so this is called anew at each look. */
export function hearFlushes(): void {
  listen(window, 'message', answer);
}

function answer(event: Event): void {
  const { data, source } = event as MessageEvent<unknown>;
  if (data !== THERE && data !== BACK) return;
  event.stopImmediatePropagation();
  if (data === THERE) return (source as Window | null)?.postMessage(BACK, '*');
  cameBack?.();
  cameBack = undefined;
}

/** A parent that has not answered the last one is not waited for again. */
export function flushMessages(): Promise<void> | undefined {
  if (!needsFlushing || cameBack) return undefined;
  return briefly(FRAME_ANSWER, (done) => {
    cameBack = done;
    parent.postMessage(THERE, '*');
  });
}
