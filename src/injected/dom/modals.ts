// Whether an element is out of reach behind a modal, in each of the ways that libraries make one.
import { boxOf, hasSize, intersect, pointIn } from './areas';
import { perLook } from './one-look';
import { PAGE } from './scope';
import { elementAt, isWithin, lineage } from './tree';
import { viewport } from './viewport';
import { isVisible } from './visibility';

const openModals = perLook(() => ({
  native: PAGE.all('dialog:modal').at(-1),
  declared: PAGE.all('[aria-modal=true]').findLast(
    (modal) => isVisible(modal) && hasSize(intersect(boxOf(modal), viewport())) && !lineage(modal).some(isShutOff),
  ),
}));

export function isBehindModal(element: HTMLElement): boolean {
  const { native, declared } = openModals();
  const line = lineage(element);
  if (native ? !line.includes(native) : line.some((at) => at.hasAttribute('inert'))) return true;
  const isOutside = line.some(isShutOff) || (!!declared && !line.includes(declared));
  // A modal's own menus are drawn outside it, and over it.
  return isOutside && !isOnTop(element);
}

function isShutOff(element: HTMLElement): boolean {
  return element.getAttribute('aria-hidden') === 'true' || element.hasAttribute('inert');
}

function isOnTop(element: HTMLElement): boolean {
  const hit = elementAt(pointIn(boxOf(element)));
  return !!hit && isWithin(hit, element);
}
