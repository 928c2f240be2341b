// Where an element, and what is in it, must lie for a person to bring it into view.
//
// Each box narrows that area to its own window, and widens it again by as far as it scrolls. It does so only for what
// is laid out in it: a fixed or absolute element belongs to its containing block, which may lie further out.
import { type Area, boxOf, EVERYWHERE, heightOf, intersect, NOWHERE, widthOf } from './areas';
import { maskOf } from './masks';
import { perLook } from './one-look';
import { pageBox, reachWithin, type ScrollBox, scrollBoxOf } from './scroll-boxes';
import { parentOf } from './tree';
import { styleOf, viewport } from './viewport';

export interface Reach {
  display: string;
  /** For the element's own box. */
  own: Area;
  /** For its text, and for the children that are laid out in it. */
  inner: Area;
  /** What it leaves of all its descendants. */
  mask: Area;
  isTransparent: boolean;
  hasTransparentAncestor: boolean;
  /** The box that it is, if it is one, and the reach in which it is laid out. */
  box?: ScrollBox;
  container?: Reach;
}

const TRANSFORMS = ['transform', 'translate', 'rotate', 'scale', 'perspective'];

const outermost = (inner: Area, box?: ScrollBox): Reach => ({
  ...{ display: 'block', isTransparent: false, hasTransparentAncestor: false },
  ...{ own: inner, inner, mask: EVERYWHERE, box },
});
const pageReach = perLook(() => outermost(reachWithin(pageBox(), EVERYWHERE), pageBox()));
const windowReach = perLook(() => outermost(viewport()));

export const reachOf: (element: HTMLElement) => Reach = perLook((element: HTMLElement): Reach => {
  const style = styleOf(element);
  const { display, position } = style;
  const isPlaced = display !== 'contents' && (position === 'fixed' || position === 'absolute');
  // An open modal dialog or popover is drawn above the page, whatever its ancestors do.
  const parent = isPlaced && element.matches(':modal,:popover-open') ? undefined : parentOf(element);
  const outer = parent ? reachOf(parent) : pageReach();
  const hasTransparentAncestor = outer.isTransparent || outer.hasTransparentAncestor;
  const { container, area } = isPlaced ? containerOf(position, parent) : { container: outer, area: outer.inner };
  if (display === 'contents' || display === 'none') {
    return { ...outermost(area), display, hasTransparentAncestor, container };
  }

  const mask = maskOf(element, style, isPlaced);
  const own = intersect(area, mask);
  const box = own === NOWHERE ? undefined : scrollBoxOf(element, style);
  const isTransparent = style.opacity === '0' || style.filter.includes('opacity(0)');
  // Until it comes near the viewport, such a box has only a placeholder's size.
  const isDeferred = style.contentVisibility === 'auto' && touches(boxOf(element), own);
  const inner = isDeferred ? EVERYWHERE : box ? reachWithin(box, own) : own;
  return { display, own, inner, mask, isTransparent, hasTransparentAncestor, box, container };
});

/** The boxes through which an element is seen, the innermost first. */
export function scrollBoxesAround(element: HTMLElement): ScrollBox[] {
  const boxes: ScrollBox[] = [];
  for (let at = reachOf(element).container; at; at = at.container) if (at.box) boxes.push(at.box);
  return boxes;
}

function containerOf(position: string, parent: HTMLElement | undefined): { container: Reach; area: Area } {
  let masks = EVERYWHERE;
  for (let at = parent; at; at = at.matches(':modal,:popover-open') ? undefined : parentOf(at)) {
    const container = reachOf(at);
    if (container.display === 'contents') continue;
    const isPositioned = position === 'absolute' && styleOf(at).position !== 'static';
    if (isPositioned || holdsFixed(at)) return { container, area: intersect(container.inner, masks) };
    masks = intersect(masks, container.mask);
  }
  const container = position === 'fixed' ? windowReach() : pageReach();
  return { container, area: intersect(container.inner, masks) };
}

/** https://drafts.csswg.org/css-position-3/#fixed-cb */
const holdsFixed = perLook((element: HTMLElement) => {
  const style = styleOf(element);
  const isSet = (name: string) => !/^(none)?$/.test(style.getPropertyValue(name)) || style.willChange.includes(name);
  if (element !== document.documentElement && ['filter', 'backdrop-filter'].some(isSet)) return true;
  if (style.display === 'inline') return false;
  return (
    TRANSFORMS.some(isSet) ||
    /layout|paint|content|strict/.test(style.contain) ||
    style.contentVisibility === 'auto' ||
    style.transformStyle === 'preserve-3d'
  );
});

function touches(box: Area, area: Area): boolean {
  const shared = intersect(area, box);
  return area !== NOWHERE && widthOf(shared) >= 0 && heightOf(shared) >= 0;
}
