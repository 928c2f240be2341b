// Finds a point at which the pointer reaches an element, and scrolls to it if need be.
import type { Point } from '../../browser/tab';
import { BUTTON, CLICKABLE, CONTROL, LIST, NATIVE_CHECKBOX } from '../../locator/selectors';
import { apply, get, type Method } from '../natives';
import { scrollToward, type Wheel, wheelToward } from './bring-into-view';
import { isDisabled } from './element-state';
import { boundsOf, COARSE, FINE, pointsIn } from './hit-points';
import { targetAt } from './image-maps';
import { labelsOf } from './labels';
import { hearsPress } from './listeners';
import { givenNamesOf } from './names';
import { inOneLook } from './one-look';
import { boxesAround } from './stand-ins';
import { ownTextOf } from './text-matches';
import { closest, describe, elementAt, isWithin, lineage } from './tree';
import { pseudoStyleOf, styleOf } from './viewport';
import { visibleText } from './visible-text';

/** Where to point, or what is in the way, to follow the element's name in a sentence. The wheel may get past it. */
export type Aim = { point: Point; obstacle?: undefined; wheel?: undefined } | { obstacle: string; wheel?: Wheel };

export type Use =
  /** The element must be enabled and uncovered. */
  | 'click'
  /** It must not be read-only either. */
  | 'write'
  /** It must be uncovered, but a disabled button may well have a tooltip. */
  | 'hover'
  /** It may be covered, as a drop target is by what is dragged over it. */
  | 'drop'
  /** The pointer does not go to it. */
  | 'none';

const animate = get(Element.prototype, 'animate') as Method;
/** Where in its boxes an element is put in turn, until it is clear of what is fixed or sticky there. */
const SHARES = [0.5, 1, 0, 0.75, 0.25];
const POSITIONS = SHARES.flatMap((across) => SHARES.map((down) => [across, down] as const));

/** A control, and all else that takes a click for it. */
export function partsOf(control: HTMLElement): HTMLElement[] {
  return [control, ...labelsOf(control), ...boxesAround(control)];
}

/** `surface` is what is drawn of the element. */
export function aimAt(element: HTMLElement, surface: HTMLElement, use: Use): Aim {
  if (use === 'none') return { point: { x: 0, y: 0 } };
  if ((use === 'click' || use === 'write') && isDisabled(element)) return { obstacle: 'is disabled' };
  // To keep the browser from filling it in, a field may be read-only until it has the focus.
  if (use === 'write' && element.matches('[readonly]') && hearsPress(element)) element.focus({ preventScroll: true });
  if (use === 'write' && element.matches('[readonly],[aria-readonly=true]')) return { obstacle: 'is read-only' };

  const tried = new Set<string>();
  const tryHere = (shares: number[]) => {
    const { left, top } = boundsOf(surface).bounds;
    const key = [Math.round(left), Math.round(top), shares.length].join();
    return tried.has(key) || !tried.add(key) ? undefined : inOneLook(() => tryPoints(element, surface, use, shares));
  };
  let aim = tryHere(COARSE) as Aim;
  for (const [across, down] of POSITIONS) {
    if (aim.obstacle === undefined) return aim;
    scrollToward(surface, across, down);
    aim = tryHere(COARSE) ?? aim;
  }
  if (aim.obstacle === undefined) return aim;
  scrollToward(surface, 0.5, 0.5);
  aim = tryHere(FINE) ?? aim;
  if (aim.obstacle === undefined) return aim;
  // Scrolling has not uncovered it, so the cover is what is being dragged.
  const [point] = use === 'drop' ? pointsIn(surface, [0.5]) : [];
  return point ? { point } : { ...aim, wheel: wheelToward(surface) };
}

/** Whether the pointer, which is over `hit`, is on the element as a person sees it. */
export function isOn(element: HTMLElement, hit: HTMLElement, use: Use = 'click'): boolean {
  const line = lineage(hit);
  const parts = partsOf(element);
  const depth = line.findIndex((at) => parts.includes(at));
  if (depth < 0) return showsThrough(element, hit, use) || isStretchedOver(element, hit);
  // The link in "I accept the terms" would take a click that is meant for the checkbox.
  return (
    line[depth] === element || !line.slice(0, depth).some((at) => at.matches(`a[href],${BUTTON}`) && at !== element)
  );
}

function tryPoints(element: HTMLElement, surface: HTMLElement, use: Use, shares: number[]): Aim {
  // Only for a checkbox is the label as good a place to click as the control.
  const targets = element.matches(NATIVE_CHECKBOX) ? partsOf(element) : boxesAround(element);
  let cover: HTMLElement | undefined;
  let onInnerControl: Point | undefined;
  for (const point of [...new Set([surface, ...targets])].flatMap((target) => pointsIn(target, shares))) {
    const hit = targetAt(point) ?? document.documentElement;
    if (!isOn(element, hit, use) || isUnder(element, hit, point)) cover ??= hit;
    else if (use === 'click' && isInOtherControl(hit, element)) onInnerControl ??= point;
    else return { point };
  }
  if (onInnerControl) return { point: onInnerControl };
  return { obstacle: cover ? `is covered by ${describeCover(cover)}` : 'cannot be brought into view' };
}

/** Such as the button that closes a tab. A wrapper with no words of its own stands for the control in it. */
function isInOtherControl(hit: HTMLElement, element: HTMLElement): boolean {
  const inner = closest(hit, CLICKABLE);
  if (!inner || inner === element || !isWithin(inner, element)) return false;
  if (!element.matches(CLICKABLE)) return !!ownTextOf(element).trim();
  return (
    (givenNamesOf(element)[0] ?? visibleText(element)) !== (givenNamesOf(inner)[0] ?? visibleText(inner)) &&
    !element.matches(LIST)
  );
}

/** A text or an icon may let the pointer through to the shape or the control that it is drawn on. */
function showsThrough(element: HTMLElement, hit: HTMLElement, use: Use): boolean {
  const owner = lineage(element).find((at) => styleOf(at).pointerEvents !== 'none');
  if (!owner || owner === element || hit.matches('html,body') || !isWithin(hit, owner)) return false;
  const mustAct = use === 'click' || use === 'write';
  if (mustAct && element.matches(CONTROL)) return false;
  return !isWithin(element, hit) || !mustAct || hit.matches(CONTROL) || styleOf(hit).cursor === 'pointer';
}

/** A card's link may lay an empty box over the whole card, so that a click on any of its text follows the link. */
function isStretchedOver(element: HTMLElement, hit: HTMLElement): boolean {
  if (!hit.matches('a[href]') || closest(element, CONTROL)) return false;
  const card = lineage(hit).find((at) => styleOf(at).position !== 'static');
  const isStretched = (['::before', '::after'] as const).some(
    (part) => pseudoStyleOf(hit, part).position === 'absolute',
  );
  return isStretched && !!card && card !== hit && card !== document.body && isWithin(element, card);
}

/** Whether an element that lets the pointer through lies under what the pointer hits, and not on it. */
function isUnder(element: HTMLElement, hit: HTMLElement, point: Point): boolean {
  if (isWithin(element, hit) || isStretchedOver(element, hit) || partsOf(element).some((part) => isWithin(hit, part)))
    return false;
  // An animation lets it take the pointer for a moment, and leaves the DOM as it is.
  const taking = apply(animate, element, [{ pointerEvents: ['all', 'all'] }, 1000]) as Animation;
  const top = elementAt(point);
  taking.cancel();
  // Chromium would otherwise give the coming click the answer that it has cached.
  elementAt(point);
  return !top || !isWithin(top, element);
}

function describeCover(cover: HTMLElement): string {
  const text = cover.matches('html,body') || cover.textContent.length > 2000 ? '' : visibleText(cover);
  return `${describe(cover)}${text && `, which says "${text.slice(0, 80)}"`}`;
}
