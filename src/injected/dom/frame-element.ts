// What only a frame's parent can tell of it: whether it is shown, where it lies, and where its points are.
import type { Point } from '../../browser/tab';
import type { Aim } from './aim';
import { behindModalTest } from './modals';
import { findPlaces } from './places';
import { describe, elementAt, isWithin } from './tree';
import { styleOf, viewportHeight, viewportWidth } from './viewport';
import { isVisible } from './visibility';

export interface FrameSituation {
  isShown: boolean;
  isBehindModal: boolean;
  /** The rank of the place, if the frame lies in it. */
  placeRank?: number;
}

export function inspectFrame(frame: HTMLElement, place?: string): FrameSituation {
  const places = place === undefined ? undefined : findPlaces(place);
  return {
    isShown: isVisible(frame),
    isBehindModal: behindModalTest()(frame),
    placeRank: places?.elements.some((element) => isWithin(frame, element)) ? places.rank : undefined,
  };
}

/** Takes a point in a frame's viewport to its parent's. */
export function aimThroughFrame(frame: HTMLElement, inner: Point): Aim {
  const project = (): Point => {
    const box = frame.getBoundingClientRect();
    const { paddingLeft, paddingTop } = styleOf(frame);
    return {
      x: box.left + (frame.clientLeft + parseFloat(paddingLeft) + inner.x) * (box.width / frame.offsetWidth),
      y: box.top + (frame.clientTop + parseFloat(paddingTop) + inner.y) * (box.height / frame.offsetHeight),
    };
  };
  if (elementAt(project()) !== frame) {
    frame.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
    const { x, y } = project();
    const offset = { left: x - viewportWidth() / 2, top: y - viewportHeight() / 2 };
    document.scrollingElement?.scrollBy({ ...offset, behavior: 'instant' });
  }
  const point = project();
  const hit = elementAt(point);
  if (hit === frame) return { point };
  return { obstacle: hit ? `is in a frame that is covered by ${describe(hit)}` : 'is in a frame outside the window' };
}
