// The points at which to try whether the pointer reaches an element.
import type { Point } from '../../browser/tab';
import { type Area, around, heightOf, holdsPoint, intersect, lineBoxesOf, pointIn, widthOf } from './areas';
import { boundsOfArea, imageOf } from './image-maps';
import { scrollBoxesAround } from './reach';
import { seenThrough } from './scroll-boxes';
import { childrenOf, elementsIn, isElement, isText } from './tree';
import { styleOf, viewport } from './viewport';
import { drawnBoxOf } from './visibility';

/** Shares of a width, a height or a length, the middle first. */
export const COARSE = [0.5, 0.1, 0.9, 0.3, 0.7];
export const FINE = [0.5, 0.4, 0.6, 0.2, 0.8, 0.3, 0.7, 0.1, 0.9, 0.02, 0.98];
/** Nobody aims at less than this many pixels of a bigger thing, and a browser's rounding could miss them. */
const SLIVER = 3;
const MOST_CHILDREN = 20;

/** The part of the window in which the element shows, as things are scrolled now. */
export function portOf(element: HTMLElement): Area {
  return scrollBoxesAround(element).reduce((seen, box) => seenThrough(box, seen), viewport());
}

/** The element that is drawn for it, and the bounds of what it takes up of that one. */
export function boundsOf(element: HTMLElement): { drawn: HTMLElement; bounds: Area } {
  const image = element.localName === 'area' ? imageOf(element) : undefined;
  if (image) return { drawn: image, bounds: boundsOfArea(element, image) };
  const boxes = boxesOf(element);
  return { drawn: element, bounds: boxes.length > 0 ? around(boxes) : drawnBoxOf(element) };
}

/** One for each line. An element with `display: contents` has only those of its content. */
function boxesOf(node: Node): Area[] {
  if (isText(node)) return lineBoxesOf(node);
  if (!isElement(node)) return [];
  if (node.offsetWidth === undefined) return [drawnBoxOf(node)];
  return styleOf(node).display === 'contents' ? childrenOf(node).flatMap(boxesOf) : lineBoxesOf(node);
}

/** Points in view: on each line of the element, along the curves in it, and on its children. */
export function pointsIn(element: HTMLElement, shares: number[]): Point[] {
  const { drawn, bounds } = boundsOf(element);
  const port = portOf(drawn);
  const grid = (box: Area, steps: number[]) => {
    const seen = intersect(box, port);
    const isSliver = (sizeOf: typeof widthOf) => sizeOf(seen) < Math.max(0.5, Math.min(sizeOf(box), SLIVER));
    if (isSliver(widthOf) || isSliver(heightOf)) return [];
    return steps.flatMap((down) => steps.map((across) => pointIn(seen, across, down)));
  };
  const lines = drawn === element ? boxesOf(element) : [bounds];
  const shapes = 'ownerSVGElement' in element ? elementsIn(element).slice(0, MOST_CHILDREN) : [];
  const children = [...element.querySelectorAll<HTMLElement>(':scope > *')].slice(0, MOST_CHILDREN);
  return [
    ...lines.flatMap((line) => grid(line, shares)),
    ...shapes.flatMap((shape) => pointsAlong(shape, shares)).filter((point) => holdsPoint(port, point)),
    ...children.flatMap((child) => grid(drawnBoxOf(child), [0.5])),
  ];
}

function pointsAlong(element: Element, shares: number[]): Point[] {
  const shape = element as SVGGeometryElement;
  const matrix = 'getTotalLength' in element && element.checkVisibility() && shape.getScreenCTM();
  const length = matrix ? shape.getTotalLength() : 0;
  if (!matrix || !length) return [];
  return shares.map((share) => {
    const { x, y } = shape.getPointAtLength(length * share).matrixTransform(matrix);
    return { x, y };
  });
}
