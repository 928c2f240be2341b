// Follows smooth scrolling, which goes on in real time long after the call that began it.
import { FOR_EVER, UNSURE_END } from '../../thresholds';
import { lineage } from '../dom/tree';
import { wrap, wrapSetter } from '../intercept';
import { listen, realNow } from '../natives';
import { nextDrawing } from './page-turns';
import { begin } from './task-tracker';

/** A browser takes a few drawings to begin, and says nothing if there is nowhere to go. */
const STILL_DRAWINGS = 5;
const { getComputedStyle } = window;
let isFollowing = false;
let stillFor = 0;
/** The real time of the last move, until the browser says that the scrolling has ended. */
let movedAt = -Infinity;

export function watchScrolling(): void {
  const note = (target: unknown, options?: unknown) => {
    if (isSmooth(target, options)) void followScrolling();
  };
  for (const owner of [window, Element.prototype]) {
    for (const method of ['scroll', 'scrollTo', 'scrollBy', 'scrollIntoView']) {
      wrap(owner, method, (call, args, self) => {
        const result = call(...args);
        note(self, args[0]);
        return result;
      });
    }
  }
  for (const side of ['scrollTop', 'scrollLeft']) wrapSetter(Element.prototype, side, (to, self) => (note(self), to));
  listen(window, 'hashchange', () => note(document.querySelector(':target')));
  listen(window, 'scroll', () => ([stillFor, movedAt] = [0, realNow()]));
  listen(window, 'scrollend', () => (movedAt = -Infinity));
}

/** `target` is what scrolls or is scrolled to: an element, or else the window. */
function isSmooth(target: unknown, options: unknown): boolean {
  const behavior = (options as ScrollOptions | null | undefined)?.behavior ?? 'auto';
  if (behavior !== 'auto') return behavior === 'smooth';
  const element = (target as Element | undefined)?.nodeType === 1 ? (target as Element) : document.documentElement;
  return !!element && lineage(element).some((box) => getComputedStyle(box).scrollBehavior === 'smooth');
}

async function followScrolling(): Promise<void> {
  stillFor = 0;
  if (isFollowing) return;
  isFollowing = true;
  const end = begin({ kind: 'other', what: 'smooth scrolling', busyFor: FOR_EVER });
  for (; stillFor < STILL_DRAWINGS || realNow() - movedAt < UNSURE_END; stillFor++) await nextDrawing();
  isFollowing = false;
  end();
}
