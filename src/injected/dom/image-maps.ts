// The areas of an image map, which have no box of their own.
import type { Point } from '../../browser/tab';
import { type Area, around, boxOf, holdsPoint, pointIn, widthOf } from './areas';
import { elementAt, queryAll } from './tree';

/** The image that an `<area>` lies on. */
export function imageOf(area: HTMLElement): HTMLElement | undefined {
  const map = area.closest('map');
  const names = map ? [`#${map.name}`, `#${map.id}`] : [];
  const images = queryAll('img[usemap]').filter((image) => names.includes(image.getAttribute('usemap') ?? ''));
  return images.find((image) => image.checkVisibility()) ?? images[0];
}

export function boundsOfArea(area: HTMLElement, image: HTMLElement): Area {
  const { corners, radius } = outlineOf(area, image);
  if (corners.length === 0) return boxOf(image);
  return around(
    corners.map(({ x, y }) => ({ left: x - radius, right: x + radius, top: y - radius, bottom: y + radius })),
  );
}

/** What a click at the point would go to. Firefox's `elementFromPoint` gives the image for each of its areas. */
export function targetAt(point: Point): HTMLElement | undefined {
  const hit = elementAt(point);
  if (!hit?.matches('img[usemap]')) return hit;
  const areas = queryAll('area').filter((area) => imageOf(area) === hit);
  const areaAt = (by: number) => areas.find((area) => isInArea({ x: point.x + by, y: point.y + by }, area, hit));
  // On an edge, rounding decides.
  return (areaAt(-1) === areaAt(1) && areaAt(1)) || hit;
}

function isInArea(point: Point, area: HTMLElement, image: HTMLElement): boolean {
  const { corners, radius } = outlineOf(area, image);
  const bounds = boundsOfArea(area, image);
  if (radius > 0) return Math.hypot(point.x - pointIn(bounds).x, point.y - pointIn(bounds).y) <= radius;
  if (corners.length < 3) return holdsPoint(bounds, point);
  // A ray from within a polygon crosses an odd number of its sides.
  const crossed = corners.filter((from, at) => {
    const to = corners.at(at - 1) as Point;
    return (
      from.y > point.y !== to.y > point.y && point.x < from.x + ((to.x - from.x) * (point.y - from.y)) / (to.y - from.y)
    );
  });
  return crossed.length % 2 === 1;
}

/** https://html.spec.whatwg.org/multipage/image-maps.html#attr-area-coords */
function outlineOf(area: HTMLElement, image: HTMLElement): { corners: Point[]; radius: number } {
  const box = boxOf(image);
  const { shape, coords } = area as HTMLAreaElement;
  const written = /^default$/i.test(shape) ? [] : (coords.match(/-?[\d.]+/g) ?? []);
  const numbers = written.map((number) => (Number(number) * widthOf(box)) / image.offsetWidth);
  const corners = Array.from({ length: numbers.length >> 1 }, (_, at) => ({
    x: box.left + (numbers[2 * at] ?? 0),
    y: box.top + (numbers[2 * at + 1] ?? 0),
  }));
  return { corners, radius: /^circ/i.test(shape) ? (numbers[2] ?? 0) : 0 };
}
