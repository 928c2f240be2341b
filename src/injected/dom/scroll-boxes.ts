// How a box treats what overflows it: lets it show, cuts it off, or lets a person scroll to it.
import { type Area, boxOf, EVERYWHERE, hasSize, heightOf, intersect, NOWHERE, widthOf } from './areas';
import { takesWheel } from './listeners';
import { perLook } from './one-look';
import { mirroringOf } from './transforms';
import { styleOf, viewport } from './viewport';

/** `scripted` is cut off too, but the page takes the wheel there, as it does to scroll a box by itself. */
export type Overflow = 'shown' | 'cut' | 'scrolled' | 'scripted';

export interface ScrollBox {
  /** The element whose `scrollTop` moves the content. */
  element: Element;
  /** The window through which the content is seen. */
  port: Area;
  x: Overflow;
  y: Overflow;
  /** By how much transforms enlarge it. */
  scale: { x: number; y: number };
}

/** The page itself. One that a dialog has locked counts as one that scrolls. */
export const pageBox = perLook((): ScrollBox => {
  const { overflowX, overflowY } = styleOf(overflowSourceOfPage());
  const x = isHiding(overflowX) && !isHiding(overflowY) ? 'cut' : 'scrolled';
  const element = document.scrollingElement ?? document.documentElement;
  return { element, port: viewport(), x, y: 'scrolled', scale: { x: 1, y: 1 } };
});

/** `undefined` for an element that lets all its overflow show. */
export function scrollBoxOf(element: HTMLElement, style: CSSStyleDeclaration): ScrollBox | undefined {
  const isContained = /paint|content|strict/.test(style.contain);
  if (style.overflow === 'visible' && !isContained) return undefined;
  if (element === document.documentElement || element === overflowSourceOfPage()) return undefined;
  const hasBox = 'offsetWidth' in element ? !/^(inline|table-row.*)$/.test(style.display) : isOuterSvg(element);
  if (!hasBox) return undefined;

  const box = boxOf(element);
  const scale = { x: widthOf(box) / element.offsetWidth || 1, y: heightOf(box) / element.offsetHeight || 1 };
  const [left, top] = [box.left + element.clientLeft * scale.x, box.top + element.clientTop * scale.y];
  const inner = {
    left,
    top,
    right: left + element.clientWidth * scale.x,
    bottom: top + element.clientHeight * scale.y,
  };
  const isLockedPage = element === document.body && isHiding(style.overflowY);
  const overflowOf = (value: string): Overflow => {
    if (value === 'visible') return isContained ? 'cut' : 'shown';
    return !isHiding(value) || isLockedPage ? 'scrolled' : takesWheel(element) ? 'scripted' : 'cut';
  };
  const port = element.localName === 'svg' ? box : intersect(inner, box);
  return { element, port, scale, x: overflowOf(style.overflowX), y: overflowOf(style.overflowY) };
}

/** What the box's window leaves of an area, as it is scrolled now. */
export function seenThrough({ port, x, y }: ScrollBox, area: Area): Area {
  const across = x === 'shown' ? EVERYWHERE : port;
  const down = y === 'shown' ? EVERYWHERE : port;
  return intersect(area, { left: across.left, right: across.right, top: down.top, bottom: down.bottom });
}

/** The area in which the box's content can be brought into view, given the one in which the box itself can. */
export function reachWithin(box: ScrollBox, outer: Area): Area {
  const { element, port, x, y, scale } = box;
  if ((x !== 'shown' && widthOf(port) <= 1) || (y !== 'shown' && heightOf(port) <= 1)) return NOWHERE;
  const seen = seenThrough(box, outer);
  if (!hasSize(seen)) return seen;

  const room = (overflow: Overflow, axis: 'x' | 'y'): [before: number, after: number] => {
    if (overflow === 'scripted') return [Infinity, Infinity];
    if (overflow !== 'scrolled') return [0, 0];
    const [position, length] =
      axis === 'x'
        ? [element.scrollLeft, element.scrollWidth - element.clientWidth]
        : [element.scrollTop, element.scrollHeight - element.clientHeight];
    const startsAtEnd = position < 0 || (position === 0 && length > 0 && runsBackwards(element, axis));
    const passed = startsAtEnd ? length + position : position;
    const before = length > 0 && mirroringOf(element)[axis] < 0 ? length - passed : passed;
    return [before * scale[axis], (length - before) * scale[axis]];
  };
  const [[left, right], [up, below]] = [room(x, 'x'), room(y, 'y')];
  return { left: seen.left - left, right: seen.right + right, top: seen.top - up, bottom: seen.bottom + below };
}

function isHiding(overflow: string): boolean {
  return overflow === 'hidden' || overflow === 'clip';
}

function isOuterSvg(element: Element): boolean {
  return element.localName === 'svg' && !(element as SVGElement).ownerSVGElement;
}

/** https://drafts.csswg.org/css-overflow-3/#overflow-propagation */
function overflowSourceOfPage(): Element {
  const root = document.documentElement;
  return styleOf(root).overflow === 'visible' ? (document.body ?? root) : root;
}

/** Whether scrolling starts at the right or at the bottom. https://drafts.csswg.org/css-overflow-3/#scroll-origin */
function runsBackwards(element: Element, axis: 'x' | 'y'): boolean {
  const isPage = element === pageBox().element;
  const { writingMode, direction, display, flexDirection, flexWrap } = styleOf((isPage && document.body) || element);
  const isInlineAxis = writingMode.startsWith('horizontal') === (axis === 'x');
  const isMainAxis = isInlineAxis === flexDirection.startsWith('row');
  const isReversed = !isPage && display.endsWith('flex') && (isMainAxis ? flexDirection : flexWrap).endsWith('reverse');
  return isReversed !== (isInlineAxis ? direction === 'rtl' : writingMode.endsWith('rl'));
}
