// Which way an element faces, after its own transforms and those of its ancestors.
import { perLook } from './one-look';
import { lineage, parentOf } from './tree';
import { styleOf } from './viewport';

const { DOMMatrix } = window;

/** https://drafts.csswg.org/css-transforms-2/#backface-visibility-property */
export function facesAway(element: HTMLElement): boolean {
  let matrix = matrixOf(element);
  for (let at = parentOf(element); at && keepsDepth(styleOf(at)); at = parentOf(at))
    matrix = matrixOf(at).multiply(matrix);
  return matrix.inverse().m33 < 0;
}

/** -1 for an axis along which it is drawn the wrong way round, as a chat's list may be, and otherwise 1. */
export function mirroringOf(element: Element): { x: number; y: number } {
  const sign = (entry: 'a' | 'd') =>
    lineage(element).reduce((all, at) => (matrixOf(at)[entry] < -1e-6 ? -all : all), 1);
  return { x: sign('a'), y: sign('d') };
}

function keepsDepth({ display, transformStyle, overflow, opacity, filter, clipPath }: CSSStyleDeclaration): boolean {
  const isFlattened = overflow !== 'visible' || opacity !== '1' || filter !== 'none' || clipPath !== 'none';
  return display === 'contents' || (transformStyle === 'preserve-3d' && !isFlattened);
}

const matrixOf = perLook((element: HTMLElement): DOMMatrix => {
  const { rotate, scale, transform, display } = styleOf(element);
  if (/^(inline|contents|none)$/.test(display)) return new DOMMatrix();
  const words = rotate.split(' ');
  const angle = words.pop();
  const turn = words.length === 3 ? `rotate3d(${words.join()},${angle})` : words[0] && `rotate${words[0]}(${angle})`;
  const [x = 1, y = x] = scale === 'none' ? [] : scale.split(' ').map(Number);
  // Where the element has no box, its transform may still hold a percentage, which a matrix cannot.
  const own = transform.startsWith('matrix') ? transform : undefined;
  return new DOMMatrix(turn ?? (angle === 'none' ? undefined : `rotate(${angle})`))
    .scale(x, y)
    .multiply(new DOMMatrix(own));
});
