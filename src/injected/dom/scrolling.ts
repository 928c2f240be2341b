// Scrolls through lists that draw only the rows in view, or that load more at their end.
import type { Locator } from '../../locator/locator';
import { nextDrawing, queuedTasks } from '../tracking/page-turns';
import { scrollToward } from './bring-into-view';
import { chosen } from './chosen-control';
import { takesWheel } from './listeners';
import { findPlaces } from './places';
import { isElement, lineage, queryAll } from './tree';
import { styleOf } from './viewport';
import { isVisible } from './visibility';

/** `at end` comes once for each length that a list reaches, so that the step can wait for it to load more. */
export type Scrolled = 'moved' | 'at end' | 'done';

interface Scroller {
  box: HTMLElement;
  /** Where it stood. What lies before that is searched last. */
  from: number;
  /** Its length when its end was last reached. */
  endedAt?: number;
}

/** The boxes that are still to be searched, the one at hand first. */
let queue: Scroller[] = [];

/** Prepares `scrollFurther` for all that a person could scroll, in the document or at a place. */
export function startScrollingPage(place?: Locator): void {
  const roots = place === undefined ? undefined : (findPlaces(place)?.nodes.filter(isElement) ?? []);
  const boxes = roots?.flatMap((root) => [...queryAll('*', root), ...lineage(root)]) ?? queryAll('*');
  const canScroll = (box: HTMLElement) =>
    box === document.scrollingElement || /auto|scroll/.test(styleOf(box).overflow) || takesWheel(box);
  startScrolling([...new Set(boxes)].filter((box) => roomIn(box) > 1 && canScroll(box)));
  // The longest list is the likeliest. A place has its own order: what is in it, then what is around it.
  if (!roots) queue.sort((a, b) => roomIn(b.box) - roomIn(a.box));
}

/** Prepares `scrollFurther` for those of the boxes that have more than they show. */
export function startScrolling(boxes: HTMLElement[]): void {
  queue = boxes.filter((box) => roomIn(box) > 1 && isVisible(box)).map((box) => ({ box, from: positionOf(box) }));
}

/** Scrolls on by nearly one screenful, and lets the page draw it. */
export async function scrollFurther(): Promise<Scrolled> {
  const [scroller] = queue;
  if (!scroller) return 'done';
  const { box } = scroller;
  if (box !== document.scrollingElement) box.scrollIntoView({ block: 'nearest', behavior: 'instant' });
  const before = positionOf(box);
  scrollTo(box, before + 0.9 * (isUpright(box) ? box.clientHeight : box.clientWidth));

  if (positionOf(box) - before < 1) {
    if (scroller.endedAt !== roomIn(box)) {
      scroller.endedAt = roomIn(box);
      return 'at end';
    }
    if (scroller.from === 0) {
      queue.shift();
      return scrollFurther();
    }
    scroller.from = 0;
    scrollTo(box, 0);
  }
  await letPageDraw();
  return 'moved';
}

/** Brings the chosen element to the middle of the window. */
export async function scrollToChosen(): Promise<void> {
  const element = chosen?.current();
  if (element) scrollToward(element, 0.5, 0.5);
  await letPageDraw();
}

/** A page hears of scrolling and of pointer moves as it draws, and may render in a task after that. */
export async function letPageDraw(): Promise<void> {
  await nextDrawing();
  await queuedTasks();
}

function isUpright(box: HTMLElement): boolean {
  return box.scrollHeight - box.clientHeight > 1;
}

function roomIn(box: HTMLElement): number {
  return isUpright(box) ? box.scrollHeight - box.clientHeight : box.scrollWidth - box.clientWidth;
}

function positionOf(box: HTMLElement): number {
  return isUpright(box) ? box.scrollTop : box.scrollLeft;
}

function scrollTo(box: HTMLElement, position: number): void {
  box.scrollTo({ [isUpright(box) ? 'top' : 'left']: position, behavior: 'instant' });
}
