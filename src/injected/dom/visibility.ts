// Whether a person can see an element or a text. What is covered, or only scrolled out of view, counts as visible.
import { type Area, boxOf, hasSize, intersect, NOWHERE } from './areas';
import { imageOf } from './image-maps';
import { inOneLook, perLook } from './one-look';
import { type Reach, reachOf } from './reach';
import { childrenOf, isElement, isText, parentOf, siblingsOf } from './tree';
import { styleOf } from './viewport';

/** What is not to count against an element. `position` is its lying where no scrolling leads. */
export type Overlooked = 'opacity' | 'own opacity' | 'position';

/** SVG lays these out, but draws them only where something refers to them. */
export const SVG_DEFINITIONS = /^(defs|symbol|clipPath|mask|marker|pattern)$/;

/** Whether the browser lays the element out, although it may be transparent or clipped. */
export function isLaidOut(element: HTMLElement | undefined): boolean {
  if (!element || element.checkVisibility()) return !!element;
  return styleOf(element).display === 'contents' && isLaidOut(parentOf(element));
}

/** Whether any of the element can be seen: its own box or, as with the empty wrapper of a toast, something in it. */
export function isVisible(element: HTMLElement, overlooked?: Overlooked): boolean {
  if (element.localName === 'area') {
    const image = imageOf(element);
    return !!image && isVisible(image, overlooked);
  }
  return inOneLook(() => isLaidOut(element) && !isDefinition(element) && showsAnything(element, overlooked));
}

/** Whether a text shows, given that its parent is laid out. */
export function isTextVisible(text: Text, parent: HTMLElement, overlooked?: Overlooked): boolean {
  const reach = reachOf(parent);
  return isPainted(parent, reach, overlooked) && isInReach(text, boxOf(text), reach.inner, overlooked);
}

/** Whether the element's own box shows, given that it is laid out. */
export function isBoxVisible(element: HTMLElement, overlooked?: Overlooked): boolean {
  const reach = reachOf(element);
  return isPainted(element, reach, overlooked) && isInReach(element, drawnBoxOf(element), reach.own, overlooked);
}

/** The browser leaves the stroke out of an SVG shape's box, so that a level line has no height. */
export function drawnBoxOf(element: HTMLElement): Area {
  const box = boxOf(element);
  if (!('getTotalLength' in element) || styleOf(element).stroke === 'none') return box;
  const matrix = (element as unknown as SVGGeometryElement).getScreenCTM();
  const isFixed = styleOf(element).vectorEffect === 'non-scaling-stroke';
  const scale = matrix && !isFixed ? Math.sqrt(Math.abs(matrix.a * matrix.d - matrix.b * matrix.c)) : 1;
  const width = parseFloat(styleOf(element).strokeWidth) * scale;
  const half = width > 0 ? Math.max(width / 2, 0.5) : 0;
  return { left: box.left - half, top: box.top - half, right: box.right + half, bottom: box.bottom + half };
}

function showsAnything(element: HTMLElement, overlooked?: Overlooked): boolean {
  if (reachOf(element).display === 'none' || SVG_DEFINITIONS.test(element.localName)) return false;
  if (isBoxVisible(element, overlooked)) return true;
  if (styleOf(element).contentVisibility === 'hidden') return false;
  return childrenOf(element).some((child) =>
    isElement(child) ? showsAnything(child, overlooked) : isText(child) && isTextVisible(child, element, overlooked),
  );
}

function isPainted(element: HTMLElement, reach: Reach, overlooked?: Overlooked): boolean {
  const isFaded = reach.hasTransparentAncestor || (reach.isTransparent && overlooked !== 'own opacity');
  return (!isFaded || overlooked === 'opacity') && styleOf(element).visibility === 'visible';
}

function isInReach(node: Node, box: Area, area: Area, overlooked?: Overlooked): boolean {
  if (area === NOWHERE || !hasSize(box)) return false;
  return overlooked === 'position' || hasSize(intersect(box, area)) || (isRunningText(node) && isCutShort(node, area));
}

const cutShort = perLook(() => new Map<Node, boolean>());

/** Whether the node is the end of a text whose beginning shows, as it is after an ellipsis. */
function isCutShort(node: Node, area: Area): boolean {
  const passed: Node[] = [];
  let isShown: boolean | undefined;
  for (const before of textBefore(node)) {
    isShown = cutShort().get(before) ?? (hasSize(intersect(boxOf(before), area)) || undefined);
    if (isShown !== undefined) break;
    passed.push(before);
  }
  for (const one of [node, ...passed]) cutShort().set(one, !!isShown);
  return !!isShown;
}

/** What comes before the node in its paragraph, the nearest first. */
function* textBefore(node: Node): Generator<Node> {
  for (let at: Node | undefined = node; at && isRunningText(at); at = parentOf(at)) {
    const parent = parentOf(at);
    if (!parent || /flex|grid/.test(reachOf(parent).display)) return;
    for (const before of siblingsOf(at, -1)) {
      if (isRunningText(before)) yield before;
      else if (isElement(before) && !/^(inline|none)/.test(reachOf(before).display)) return;
    }
  }
}

/** An image, a slide or a shape in a line is a box of its own. */
function isRunningText(node: Node): boolean {
  if (!isElement(node)) return isText(node);
  return /^(inline|contents)$/.test(reachOf(node).display) && 'offsetWidth' in node && node.clientWidth === 0;
}

function isDefinition(element: HTMLElement | undefined): boolean {
  if (!element || !('ownerSVGElement' in element)) return false;
  return SVG_DEFINITIONS.test(element.localName) || isDefinition(parentOf(element));
}
