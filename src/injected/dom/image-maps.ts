// The areas of an image map, which have no box of their own.
import { type Area, around, boxOf } from './areas';
import { queryAll } from './tree';

/** The image that an `<area>` lies on. */
export function imageOf(area: HTMLElement): HTMLElement | undefined {
  const map = area.closest('map');
  const names = map ? [`#${map.name}`, `#${map.id}`] : [];
  const images = queryAll('img[usemap]').filter((image) => names.includes(image.getAttribute('usemap') ?? ''));
  return images.find((image) => image.checkVisibility()) ?? images[0];
}

/** The bounds of an `<area>`. https://html.spec.whatwg.org/multipage/image-maps.html#attr-area-coords */
export function boundsOfArea(area: HTMLElement, image: HTMLElement): Area {
  const box = boxOf(image);
  const { shape, coords } = area as HTMLAreaElement;
  const numbers = coords.match(/-?[\d.]+/g)?.map(Number) ?? [];
  if (/^default$/i.test(shape) || numbers.length < 3) return box;
  const isCircle = /^circ/i.test(shape);
  const radius = isCircle ? (numbers[2] ?? 0) : 0;
  const scale = (box.right - box.left) / image.offsetWidth;
  const corners = (isCircle ? numbers.slice(0, 2) : numbers).flatMap((across, at) => {
    const [x, y] = [box.left + across * scale, box.top + (numbers[at + 1] ?? 0) * scale];
    const reach = radius * scale;
    return at % 2 === 0 ? { left: x - reach, right: x + reach, top: y - reach, bottom: y + reach } : [];
  });
  return around(corners);
}
