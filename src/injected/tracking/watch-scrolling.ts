// Follows smooth scrolling, which goes on in real time long after the call that began it.
import { SHORT_CHAIN, STILL_DRAWINGS, UNSURE_END } from '../../thresholds';
import { isElement, lineage } from '../dom/tree';
import { styleOf } from '../dom/viewport';
import { wrap, wrapSetter } from '../intercept';
import { listen, realNow } from '../natives';
import { nextDrawing } from './page-turns';
import { begin } from './task-tracker';

let isFollowing = false;
let stillFor = 0;
/** The real time of the last move, until the browser says that the scrolling has ended. */
let movedAt = -Infinity;

export function watchScrolling(): void {
  for (const owner of [window, Element.prototype]) {
    for (const method of ['scroll', 'scrollTo', 'scrollBy']) {
      wrap(owner, method, (call, args, self) => (noteCall([boxOf(self)], args[0]), call(...args)));
    }
  }
  wrap(
    Element.prototype,
    'scrollIntoView',
    (call, args, self) => (noteCall(lineage(boxOf(self)), args[0]), call(...args)),
  );
  for (const side of ['scrollTop', 'scrollLeft']) {
    wrapSetter(Element.prototype, side, (to, self) => (noteCall([boxOf(self)]), to));
  }
  listen(window, 'hashchange', () => noteCall(lineage(boxOf(document.querySelector(':target')))));
  listen(window, 'scroll', () => ([stillFor, movedAt] = [0, realNow()]));
  listen(window, 'scrollend', () => (movedAt = -Infinity));
}

/** The element, or for the window, the one whose style says how that scrolls. */
function boxOf(target: unknown): HTMLElement {
  return isElement(target as Node | undefined) ? (target as HTMLElement) : document.documentElement;
}

/** `boxes` are those that the call may scroll. */
function noteCall(boxes: HTMLElement[], options?: unknown): void {
  const behavior = (options as ScrollOptions | null | undefined)?.behavior ?? 'auto';
  const isStyled = (box: HTMLElement) => box && styleOf(box).scrollBehavior === 'smooth';
  if (behavior === 'auto' ? boxes.some(isStyled) : behavior === 'smooth') void followScrolling();
}

async function followScrolling(): Promise<void> {
  stillFor = 0;
  if (isFollowing) return;
  isFollowing = true;
  const end = begin({ kind: 'other', what: 'smooth scrolling', busyFor: SHORT_CHAIN });
  for (; stillFor < STILL_DRAWINGS || realNow() - movedAt < UNSURE_END; stillFor++) await nextDrawing();
  isFollowing = false;
  end();
}
