// Rectangles, in the coordinates of the viewport.
import type { Point } from '../../browser/tab';
import { isText } from './tree';

export interface Area {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const EVERYWHERE: Area = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
/** What is left by a box that shows nothing at all. An area that is empty for any other reason is another object. */
export const NOWHERE: Area = { left: 0, top: 0, right: 0, bottom: 0 };

/** The browser updates every range at each change of the document, so there is only one. */
let range: Range | undefined;

export function intersect(one: Area, other: Area): Area {
  if (one === NOWHERE || other === EVERYWHERE) return one;
  if (other === NOWHERE) return other;
  return {
    left: Math.max(one.left, other.left),
    top: Math.max(one.top, other.top),
    right: Math.min(one.right, other.right),
    bottom: Math.min(one.bottom, other.bottom),
  };
}

/** The smallest area that holds them all. */
export function around(areas: Area[]): Area {
  return areas.reduce((all, { left, top, right, bottom }) => ({
    left: Math.min(all.left, left),
    top: Math.min(all.top, top),
    right: Math.max(all.right, right),
    bottom: Math.max(all.bottom, bottom),
  }));
}

export const widthOf = ({ left, right }: Area) => right - left;
export const heightOf = ({ top, bottom }: Area) => bottom - top;

/** A line of one pixel can be seen. A dot of one is meant for screen readers, and less than half is rounding. */
export function hasSize(area: Area): boolean {
  const [width, height] = [widthOf(area), heightOf(area)];
  return Math.min(width, height) >= 0.5 && Math.max(width, height) > 1;
}

export function holdsPoint({ left, top, right, bottom }: Area, { x, y }: Point): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

/** The point at that share of an area's width and height. */
export function pointIn(area: Area, across = 0.5, down = 0.5): Point {
  return { x: area.left + widthOf(area) * across, y: area.top + heightOf(area) * down };
}

/** Whether most of the lower of two areas' heights is shared with the other. */
export function areLevel(one: Area, other: Area): boolean {
  return heightOf(intersect(one, other)) > Math.min(heightOf(one), heightOf(other)) / 2;
}

/** The box of an element or a text. */
export function boxOf(node: Node): Area {
  return (isText(node) ? rangeOver(node) : (node as Element)).getBoundingClientRect();
}

/** The same, with a box for each line. */
export function lineBoxesOf(node: Node): Area[] {
  return [...(isText(node) ? rangeOver(node) : (node as Element)).getClientRects()];
}

function rangeOver(text: Text): Range {
  (range ??= document.createRange()).selectNodeContents(text);
  return range;
}
