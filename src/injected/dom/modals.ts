// Whether an element is out of reach behind a modal, in each of the ways that libraries make one.
import { elementAt, isWithin, lineage, queryAll } from './tree';
import { isInViewport } from './viewport';
import { isVisible } from './visibility';

/** Looks for the open modal once, and gives a test for many elements. */
export function behindModalTest(): (element: HTMLElement) => boolean {
  const native = queryAll('dialog:modal').at(-1);
  const declared = queryAll('[aria-modal=true]').findLast(
    (modal) => isVisible(modal) && isInViewport(modal.getBoundingClientRect()) && !isShutOff(lineage(modal)),
  );
  return (element) => {
    const line = lineage(element);
    if (native ? !line.includes(native) : line.some((at) => at.hasAttribute('inert'))) return true;
    const isOutside = isShutOff(line) || (!!declared && !line.includes(declared));
    // A modal's own menus are drawn outside it, and over it.
    return isOutside && !isOnTop(element);
  };
}

function isShutOff(line: HTMLElement[]): boolean {
  return line.some((at) => at.matches('[aria-hidden=true],[inert]'));
}

function isOnTop(element: HTMLElement): boolean {
  const { left, top, width, height } = element.getBoundingClientRect();
  const hit = elementAt({ x: left + width / 2, y: top + height / 2 });
  return !!hit && isWithin(hit, element);
}
