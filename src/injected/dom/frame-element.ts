import type { Point } from '../../browser/tab';
import * as dom from './dom';
import type { Aim } from './aim';

export function inspectFrame(frame: HTMLElement, selector?: string): { shown: boolean; inScope: boolean } {
  const { width, height } = frame.getBoundingClientRect();
  return {
    shown: width > 1 && height > 1 && dom.isShown(frame) && getComputedStyle(frame).visibility === 'visible',
    inScope: selector !== undefined && dom.lineage(frame).some((element) => element.matches(selector)),
  };
}

/** Takes a point in a frame's viewport to its parent's. */
export function aimThroughFrame(frame: HTMLElement, inner: Point): Aim {
  const project = (): Point => {
    const box = frame.getBoundingClientRect();
    const { paddingLeft, paddingTop } = getComputedStyle(frame);
    return {
      x: box.left + (frame.clientLeft + parseFloat(paddingLeft) + inner.x) * (box.width / frame.offsetWidth),
      y: box.top + (frame.clientTop + parseFloat(paddingTop) + inner.y) * (box.height / frame.offsetHeight),
    };
  };
  if (dom.elementAt(project()) !== frame) {
    frame.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
    const { x, y } = project();
    scrollBy({ left: x - innerWidth / 2, top: y - innerHeight / 2, behavior: 'instant' });
  }
  const point = project();
  const hit = dom.elementAt(point);
  if (hit === frame) return { point };
  return {
    obstacle: hit ? `is in a frame that is covered by ${dom.describe(hit)}` : 'is in a frame outside the window',
  };
}
