// What an element's own style cuts away of it and of all that is in it, wherever that is laid out.
import { type Area, around, boxOf, EVERYWHERE, hasSize, heightOf, intersect, NOWHERE, pointIn, widthOf } from './areas';
import { facesAway, mirroringOf } from './transforms';

/** The area that `clip`, `clip-path` and `backface-visibility` leave. */
export function maskOf(element: HTMLElement, style: CSSStyleDeclaration, isPlaced: boolean): Area {
  if (style.backfaceVisibility === 'hidden' && facesAway(element)) return NOWHERE;
  const [path, clip] = [style.clipPath, isPlaced ? style.getPropertyValue('clip') : 'auto'];
  if (path === 'none' && clip === 'auto') return EVERYWHERE;

  const box = boxOf(element);
  // The lengths are those before any transform.
  const [width, height] = [element.offsetWidth || widthOf(box), element.offsetHeight || heightOf(box)];
  const kept = intersect(shapeOf(path, width, height), rectangleOf(clip, width, height));
  if (kept === EVERYWHERE) return kept;
  if (!hasSize(kept)) return NOWHERE;
  const mirror = mirroringOf(element);
  const inBox = (x: number, y: number): Area => {
    const [across, down] = [x / (width || 1), y / (height || 1)];
    const point = pointIn(box, mirror.x < 0 ? 1 - across : across, mirror.y < 0 ? 1 - down : down);
    return { left: point.x, right: point.x, top: point.y, bottom: point.y };
  };
  return around([inBox(kept.left, kept.top), inBox(kept.right, kept.bottom)]);
}

/** The bounds of a `clip-path` within its box. A path or a reference is taken to cut nothing away. */
function shapeOf(path: string, width: number, height: number): Area {
  const [, shape, terms = ''] = /^(\w+)\((.*)\)/.exec(path) ?? [];
  const lengths = terms.split(/ round |\bat /)[0]?.match(/calc\(.*?\)|-?[\d.]+(px|%)/g) ?? [];
  if (shape === 'circle' || shape === 'ellipse') return lengths.some((at) => !pixels(at, width)) ? NOWHERE : EVERYWHERE;
  if (shape === 'inset') {
    const [top = '', right = top, bottom = top, left = right] = lengths;
    return {
      left: pixels(left, width),
      top: pixels(top, height),
      right: width - pixels(right, width),
      bottom: height - pixels(bottom, height),
    };
  }
  if (shape !== 'polygon' || lengths.length < 2) return EVERYWHERE;
  const corners = lengths.flatMap((across, at) => {
    const [x, y] = [pixels(across, width), pixels(lengths[at + 1] ?? '', height)];
    return at % 2 === 0 ? { left: x, right: x, top: y, bottom: y } : [];
  });
  return around(corners);
}

function rectangleOf(clip: string, width: number, height: number): Area {
  if (!clip.startsWith('rect')) return EVERYWHERE;
  const edges = clip.match(/auto|-?[\d.]+/g)?.map((edge) => (edge === 'auto' ? undefined : Number(edge))) ?? [];
  const [top = 0, right = width, bottom = height, left = 0] = edges;
  return { left, top, right, bottom };
}

/** A computed length: pixels, a percentage of `whole`, or a sum of both. */
function pixels(length: string, whole: number): number {
  const terms = length.replaceAll('- ', '-').match(/-?[\d.]+%?/g) ?? [];
  return terms.reduce((sum, term) => sum + parseFloat(term) * (term.endsWith('%') ? whole / 100 : 1), 0);
}
