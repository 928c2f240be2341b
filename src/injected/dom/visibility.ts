// Whether a person can see an element. What is covered, or only scrolled out of view, counts as visible.
//
// A box with `overflow: hidden` and no size hides what is laid out in it, but not everything below it in the tree: a
// fixed or absolute element is laid out in its containing block, which may lie further out. So each element hands down
// what is hidden for each of the three kinds of position, and a child takes the entry for its own kind.
import { childrenOf, isElement, lineage } from './tree';
import { isInViewport, scrolledRight, styleOf } from './viewport';

/** Which of an element's descendants are hidden by it or by its ancestors. */
export interface Hiding {
  /** Its own text, and children that are neither absolute nor fixed. */
  inFlow: boolean;
  absolute: boolean;
  fixed: boolean;
  /** Whether its own box is hidden. */
  self: boolean;
  /** Whether it or an ancestor is the containing block of fixed elements, which then scroll with the page. */
  holdsFixed?: () => boolean;
  /** It is in a fixed box outside the viewport, such as a closed drawer, to which no scrolling leads. */
  offCanvas?: boolean;
}

/** Says of an element that its being transparent hides nothing. */
type MayBeTransparent = (element: HTMLElement) => boolean;

const NONE: Hiding = { inFlow: false, absolute: false, fixed: false, self: false };
const ALL: Hiding = { inFlow: true, absolute: true, fixed: true, self: true };
const TRANSFORMS = ['transform', 'translate', 'rotate', 'scale', 'perspective'];

/** What an element hides, given what its parent does. */
export function hidingWithin(
  element: HTMLElement,
  style: CSSStyleDeclaration,
  byParent: Hiding,
  mayBeTransparent?: MayBeTransparent,
): Hiding {
  const { display, position } = style;
  if (display === 'contents') return { ...byParent, self: byParent.inFlow };
  const isPlaced = position === 'fixed' || position === 'absolute';
  // An open modal dialog or popover is drawn above the page, whatever its ancestors do.
  const outer = isPlaced && element.matches(':modal,:popover-open') ? NONE : byParent;
  if ((style.opacity === '0' && !mayBeTransparent?.(element)) || isCutAway(style, isPlaced)) return ALL;

  const containsFixed = () => isContainingBlockOfFixed(style);
  const isPinned = () => position === 'fixed' && !outer.holdsFixed?.();
  const offCanvas = (outer.offCanvas || isPinned()) && !isInViewport(element.getBoundingClientRect());
  const self = isPlaced ? outer[position] : outer.inFlow;
  const inFlow = self || clipsToNothing(element, style);
  return {
    self,
    inFlow,
    absolute: inFlow !== outer.absolute && (position !== 'static' || containsFixed()) ? inFlow : outer.absolute,
    fixed: inFlow !== outer.fixed && containsFixed() ? inFlow : outer.fixed,
    holdsFixed: () => containsFixed() || !!outer.holdsFixed?.(),
    offCanvas,
  };
}

/** What the element's ancestors hide. */
export function hidingAround(element: HTMLElement, mayBeTransparent?: MayBeTransparent): Hiding {
  return lineage(element)
    .slice(1)
    .reduceRight((outer, at) => hidingWithin(at, styleOf(at), outer, mayBeTransparent), NONE);
}

/** Whether the browser lays the element out, although it may be transparent or clipped. */
export function isLaidOut(element: HTMLElement): boolean {
  return (
    lineage(element)
      .find((at) => styleOf(at).display !== 'contents')
      ?.checkVisibility() ?? false
  );
}

/** Whether any of the element can be seen: its own box or, as with the empty wrapper of a toast, something in it. */
export function isVisible(element: HTMLElement, mayBeTransparent?: MayBeTransparent): boolean {
  return isLaidOut(element) && showsAnything(element, hidingAround(element, mayBeTransparent), mayBeTransparent);
}

function showsAnything(element: HTMLElement, byParent: Hiding, mayBeTransparent?: MayBeTransparent): boolean {
  const style = styleOf(element);
  if (style.display === 'none') return false;
  const hiding = hidingWithin(element, style, byParent, mayBeTransparent);
  const isPainted = style.visibility === 'visible' && !hiding.offCanvas;
  if (isPainted && !hiding.self && hasArea(element.getBoundingClientRect())) return true;
  if (style.contentVisibility === 'hidden') return false;
  return childrenOf(element).some((child) =>
    isElement(child)
      ? showsAnything(child, hiding, mayBeTransparent)
      : isPainted && !hiding.inFlow && child.nodeType === 3 && hasArea(boxOfText(child)),
  );
}

function boxOfText(text: Node): DOMRect {
  const range = document.createRange();
  range.selectNodeContents(text);
  return range.getBoundingClientRect();
}

/** A box of one pixel, or one far to the left of the page, is meant for screen readers. */
function hasArea({ width, height, right }: DOMRect): boolean {
  return width > 1 && height > 1 && right + scrolledRight() > -1000;
}

/** As a collapsed panel does. */
function clipsToNothing(element: HTMLElement, style: CSSStyleDeclaration): boolean {
  const clipsBoth = /paint|content|strict/.test(style.contain);
  if (style.overflow === 'visible' && !clipsBoth) return false;
  // Overflow does not apply to these, and that of the root and the body belongs to the viewport.
  if (/^(inline|table-row.*)$/.test(style.display) || element.offsetWidth === undefined) return false;
  if (element === document.body || element === document.documentElement) return false;
  return (
    ((clipsBoth || style.overflowX !== 'visible') && element.clientWidth <= 1) ||
    ((clipsBoth || style.overflowY !== 'visible') && element.clientHeight <= 1)
  );
}

/** Unlike overflow, these hide all descendants, wherever those are laid out. */
function isCutAway(style: CSSStyleDeclaration, isPlaced: boolean): boolean {
  return (
    (isPlaced && /^rect\(([01]px,? ?){4}\)$/.test(style.getPropertyValue('clip'))) ||
    /^(inset\((50|100)%\)|circle\(0(px|%)[ )])/.test(style.clipPath) ||
    (style.display !== 'inline' && /^matrix\((0, 0,|[^,]+, [^,]+, 0, 0,)/.test(style.transform))
  );
}

function isContainingBlockOfFixed(style: CSSStyleDeclaration): boolean {
  const isSet = (name: string) => !/^(none)?$/.test(style.getPropertyValue(name)) || style.willChange.includes(name);
  if (['filter', 'backdrop-filter'].some(isSet)) return true;
  if (style.display === 'inline') return false;
  return (
    TRANSFORMS.some(isSet) ||
    /layout|paint|content|strict/.test(style.contain) ||
    style.contentVisibility === 'auto' ||
    style.transformStyle === 'preserve-3d'
  );
}
