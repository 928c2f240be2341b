// Whether an element is out of reach behind a modal, in each of the ways that libraries make one.
import { KINDS } from '../../locator/kinds';
import { boxOf, hasSize, heightOf, intersect, pointIn, widthOf } from './areas';
import { perLook } from './one-look';
import { PAGE } from './scope';
import { elementAt, isWithin, lineage } from './tree';
import { styleOf, viewport } from './viewport';
import { isVisible } from './visibility';

const openModals = perLook(() => ({
  native: PAGE.all('dialog:modal').at(-1),
  declared: PAGE.all('[aria-modal=true]').findLast(
    (modal) => isVisible(modal) && hasSize(intersect(boxOf(modal), viewport())) && !lineage(modal).some(isShutOff),
  ),
}));

/** The dialogs that do not say that they are modal, but have a backdrop over the whole window. */
const dialogsOnBackdrop = perLook(() => {
  const dialogs = PAGE.all(KINDS.dialog.selector).filter((dialog) => isVisible(dialog));
  const corner = dialogs.length > 0 ? elementAt({ x: 1, y: 1 }) : undefined;
  if (!corner || styleOf(corner).position !== 'fixed') return [];
  const covered = intersect(boxOf(corner), viewport());
  const { clientWidth, clientHeight } = document.documentElement;
  const fillsWindow =
    widthOf(covered) >= clientWidth && heightOf(covered) >= Math.min(clientHeight, heightOf(viewport()));
  return fillsWindow ? dialogs : [];
});

export function isBehindModal(element: HTMLElement): boolean {
  const { native, declared } = openModals();
  const line = lineage(element);
  if (native ? !line.includes(native) : line.some((at) => at.hasAttribute('inert'))) return true;
  const modals = declared ? [declared] : dialogsOnBackdrop();
  const isOutside = line.some(isShutOff) || (modals.length > 0 && !modals.some((modal) => line.includes(modal)));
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
