// Brings an element into view by the means that a person has. `scrollIntoView` would also move what only cuts off.
import type { Point } from '../../browser/tab';
import { type Area, hasSize, heightOf, holdsPoint, intersect, pointIn, widthOf } from './areas';
import { boundsOf, portOf } from './hit-points';
import { hearsWheel } from './listeners';
import { scrollBoxesAround } from './reach';
import type { Overflow } from './scroll-boxes';
import { mirroringOf } from './transforms';
import { isElement, lineage } from './tree';

/** A turn of the wheel: where, and by how many pixels. */
export interface Wheel {
  at: Point;
  by: Point;
}

let lastTurn: { element: HTMLElement; offset: string } | undefined;

/** Scrolls each box around the element, so that it lies at that share of the room across and down. */
export function scrollToward(element: HTMLElement, across: number, down: number): void {
  const { drawn, bounds } = boundsOf(element);
  scrollBoxes(drawn, bounds, across, down);
}

/**
 * The turn that would bring the element into a box which cuts it off, if a script hears the wheel there. There is none
 * once a turn has left the element where it was.
 */
export function wheelToward(element: HTMLElement): Wheel | undefined {
  const { drawn, bounds } = boundsOf(element);
  const middle = pointIn(bounds);
  const isOurs = (overflow: Overflow) => overflow === 'cut' || overflow === 'scripted';
  for (const { element: box, port, x, y } of scrollBoxesAround(drawn)) {
    const { x: portX, y: portY } = pointIn(port);
    const by = {
      x: isOurs(x) && !holdsPoint(port, { x: middle.x, y: portY }) ? Math.round(middle.x - portX) : 0,
      y: isOurs(y) && !holdsPoint(port, { x: portX, y: middle.y }) ? Math.round(middle.y - portY) : 0,
    };
    if ((!by.x && !by.y) || !isElement(box)) continue;
    const seen = intersect(port, portOf(box));
    const offset = `${by.x} ${by.y}`;
    if (!hasSize(seen) || (lastTurn?.element === element && lastTurn.offset === offset)) return undefined;
    lastTurn = { element, offset };
    return [...lineage(box), document, window].some(hearsWheel) ? { at: pointIn(seen), by } : undefined;
  }
  return undefined;
}

/** Like `scrollToward`, for any area that is drawn in the element. */
export function scrollBoxes(element: HTMLElement, area: Area, across: number, down: number): void {
  let target = area;
  for (const { element: box, port, x, y, scale: size } of scrollBoxesAround(element)) {
    const mirror = mirroringOf(box);
    const scale = { x: size.x * mirror.x, y: size.y * mirror.y };
    const left = x === 'scrolled' ? target.left - port.left - (widthOf(port) - widthOf(target)) * across : 0;
    const top = y === 'scrolled' ? target.top - port.top - (heightOf(port) - heightOf(target)) * down : 0;
    const before = { x: box.scrollLeft, y: box.scrollTop };
    if (left || top) box.scrollBy({ left: left / scale.x, top: top / scale.y, behavior: 'instant' });
    const moved = { x: (box.scrollLeft - before.x) * scale.x, y: (box.scrollTop - before.y) * scale.y };
    target = {
      left: target.left - moved.x,
      right: target.right - moved.x,
      top: target.top - moved.y,
      bottom: target.bottom - moved.y,
    };
    // What is still cut off can be reached only through the box, so the outer ones show that.
    const seen = intersect(target, port);
    if (x !== 'shown' && y !== 'shown') target = hasSize(seen) ? seen : port;
  }
}
