// What only a frame's parent can tell of it: whether it is shown, where it lies, and where its points are.
import type { Point } from '../../browser/tab';
import type { Locator } from '../../locator/locator';
import type { Aim } from './aim';
import { scrollBoxes } from './bring-into-view';
import { isBehindModal } from './modals';
import { inOneLook } from './one-look';
import { findPlaces } from './places';
import { describe, elementAt, isWithin, orderOf } from './tree';
import { styleOf } from './viewport';
import { isVisible } from './visibility';

export interface FrameSituation {
  isShown: boolean;
  isBehindModal: boolean;
  /** The rank of the place, if the frame lies in it. */
  placeRank?: number;
  /** Where it stands in the order of each document around it, the top one first. Given only when asked for. */
  path: number[];
}

export function inspectFrame(frame: HTMLElement, place: Locator | undefined, wantsOrder: boolean): FrameSituation {
  return inOneLook(() => {
    const places = place && findPlaces(place);
    return {
      isShown: isVisible(frame),
      isBehindModal: isBehindModal(frame),
      placeRank: places?.nodes.some((node) => isWithin(frame, node)) ? places.report.rank : undefined,
      path: wantsOrder ? [orderOf(frame)] : [],
    };
  });
}

/** Takes a point in a frame's viewport to its parent's. `mayBeCovered` is for a drop, which is under what is dragged. */
export function aimThroughFrame(frame: HTMLElement, inner: Point, mayBeCovered = false): Aim {
  const project = (): Point => {
    const box = frame.getBoundingClientRect();
    const { paddingLeft, paddingTop } = styleOf(frame);
    return {
      x: box.left + (frame.clientLeft + parseFloat(paddingLeft) + inner.x) * (box.width / frame.offsetWidth),
      y: box.top + (frame.clientTop + parseFloat(paddingTop) + inner.y) * (box.height / frame.offsetHeight),
    };
  };
  for (const share of [0.5, 0.9, 0.1, 0.5]) {
    const { x, y } = project();
    if (elementAt({ x, y }) === frame) break;
    scrollBoxes(frame, { left: x - 1, right: x + 1, top: y - 1, bottom: y + 1 }, share, share);
  }
  const point = project();
  const hit = elementAt(point);
  if (hit === frame || (hit && mayBeCovered)) return { point };
  return { obstacle: hit ? `is in a frame that is covered by ${describe(hit)}` : 'is in a frame outside the window' };
}
