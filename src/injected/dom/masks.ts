// What an element's own style cuts away of it and of all that is in it, wherever that is laid out.
import { type Area, around, boxOf, EVERYWHERE, hasSize, heightOf, intersect, NOWHERE, widthOf } from './areas';
import { parentOf } from './tree';
import { styleOf } from './viewport';

const { DOMMatrix } = window;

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
  const x = (length: number) => box.left + (length * widthOf(box)) / (width || 1);
  const y = (length: number) => box.top + (length * heightOf(box)) / (height || 1);
  return { left: x(kept.left), top: y(kept.top), right: x(kept.right), bottom: y(kept.bottom) };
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

/** https://drafts.csswg.org/css-transforms-2/#backface-visibility-property */
function facesAway(element: HTMLElement): boolean {
  let matrix = turnOf(element);
  for (let at = parentOf(element); at && keepsDepth(styleOf(at)); at = parentOf(at))
    matrix = turnOf(at).multiply(matrix);
  return matrix.inverse().m33 < 0;
}

function keepsDepth({ display, transformStyle, overflow, opacity, filter }: CSSStyleDeclaration): boolean {
  const isFlattened = overflow !== 'visible' || opacity !== '1' || filter !== 'none';
  return display === 'contents' || (transformStyle === 'preserve-3d' && !isFlattened);
}

function turnOf(element: HTMLElement): DOMMatrix {
  const { rotate, transform, display } = styleOf(element);
  if (display === 'inline' || display === 'contents') return new DOMMatrix();
  const words = rotate.split(' ');
  const angle = words.pop();
  const turn = words.length === 3 ? `rotate3d(${words.join()},${angle})` : words[0] && `rotate${words[0]}(${angle})`;
  return new DOMMatrix(turn).multiply(new DOMMatrix(transform));
}
