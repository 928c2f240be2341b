// Finds a point at which the pointer reaches an element, and scrolls to it if need be.
import type { Point } from '../../browser/tab';
import { isDisabled } from './element-state';
import { NATIVE_CHECKBOX } from './kinds';
import { labelsOf } from './names';
import { boxesAround } from './stand-ins';
import { describe, elementAt, isWithin, lineage } from './tree';
import { styleOf, viewportHeight, viewportWidth } from './viewport';

/** Where to point, or what is in the way, to follow the element's name in a sentence. */
export type Aim = { point: Point; obstacle?: undefined } | { obstacle: string };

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

/** A control, and all else that takes a click for it. */
export function partsOf(control: HTMLElement): HTMLElement[] {
  return [control, ...labelsOf(control), ...boxesAround(control)];
}

/** `surface` is what is drawn of the element. */
export function aimAt(element: HTMLElement, surface: HTMLElement, use: Use): Aim {
  if (use === 'none') return { point: { x: 0, y: 0 } };
  if ((use === 'click' || use === 'write') && isDisabled(element)) return { obstacle: 'is disabled' };
  if (use === 'write' && element.matches('[readonly],[aria-readonly=true]')) return { obstacle: 'is read-only' };
  let aim = tryPoints(element, surface, use);
  for (const block of ['center', 'end', 'start'] as const) {
    if (aim.obstacle === undefined) break;
    surface.scrollIntoView({ block, inline: 'center', behavior: 'instant' });
    aim = tryPoints(element, surface, use);
  }
  // Scrolling has not uncovered it, so the cover is what is being dragged.
  const [point] = aim.obstacle !== undefined && use === 'drop' ? pointsIn(surface) : [];
  return point ? { point } : aim;
}

function tryPoints(element: HTMLElement, surface: HTMLElement, use: Use): Aim {
  const parts = partsOf(element);
  // Only for a checkbox is the label as good a place to click as the control.
  const targets = element.matches(NATIVE_CHECKBOX) ? parts : boxesAround(element);
  const letsPointerThrough = use !== 'click' && use !== 'write' && styleOf(element).pointerEvents === 'none';
  let obstacle: string | undefined;
  for (const point of [...new Set([surface, ...targets])].flatMap(pointsIn)) {
    const hit = elementAt(point) ?? document.documentElement;
    const line = lineage(hit);
    const depth = line.findIndex((at) => parts.includes(at));
    // The link in "I accept the terms" would take a click that is meant for the checkbox.
    const isOnOtherControl =
      line[depth] !== element && line.slice(0, depth).some((at) => at.matches('a[href],button,[role=button]'));
    if (depth >= 0 && !isOnOtherControl) return { point };
    if (letsPointerThrough && isWithin(element, hit) && !hit.matches('html,body')) return { point };
    obstacle ??= `is covered by ${describe(hit)}`;
  }
  return { obstacle: obstacle ?? 'is outside the window' };
}

/** Points within the viewport on each line of the element, then on each of its children. The middle comes first. */
function pointsIn(element: HTMLElement): Point[] {
  const children = [...element.querySelectorAll(':scope > *')].slice(0, 20);
  return [...element.getClientRects(), ...children.map((child) => child.getBoundingClientRect())].flatMap((box) => {
    const [left, right] = [Math.max(box.left, 0), Math.min(box.right, viewportWidth())];
    const [top, bottom] = [Math.max(box.top, 0), Math.min(box.bottom, viewportHeight())];
    if (right - left < 1 || bottom - top < 1) return [];
    return [0.5, 0.1, 0.9].map((across) => ({ x: left + (right - left) * across, y: (top + bottom) / 2 }));
  });
}
