// Knows which elements the page listens to for the wheel and the pointer, which the browser tells no script.
import { wrap } from '../intercept';
import { get } from '../natives';

type Interest = 'wheel' | 'passive wheel' | 'press' | 'drag';

const WHEEL = ['wheel', 'mousewheel'];
const PRESS = ['pointerdown', 'mousedown', 'focus', 'focusin'];
/** What else a drag makes happen. */
const DRAG = ['pointermove', 'mousemove', 'pointerup', 'mouseup', 'selectionchange'];
const interests = new WeakMap<EventTarget, Set<Interest>>();

export function watchListeners(): void {
  wrap<EventTarget | undefined>(EventTarget.prototype, 'addEventListener', (call, args, target = window) => {
    const result = call(...args);
    const interest = interestIn(args[0] as string, args[2] as AddEventListenerOptions | undefined);
    if (interest && target) interests.set(target, new Set(interests.get(target)).add(interest));
    return result;
  });
}

/** Whether a script takes the wheel over this very element from the browser, as one does that scrolls it. */
export function takesWheel(target: EventTarget): boolean {
  return !!interests.get(target)?.has('wheel') || hasHandler(target, WHEEL);
}

/** Whether a script hears the wheel there at all. The root of a React app hears every event, for whatever is in it. */
export function hearsWheel(target: EventTarget): boolean {
  return takesWheel(target) || !!interests.get(target)?.has('passive wheel');
}

/** Whether the element has a listener of its own for a press, or for the focus that comes with one. */
export function hearsPress(element: Element): boolean {
  return hasHandler(element, PRESS) || (!!interests.get(element)?.has('press') && !hearsWheel(element));
}

/** Whether a script hears any part of a drag there. */
export function hearsDrag(target: EventTarget): boolean {
  const own = interests.get(target);
  return hasHandler(target, [...PRESS, ...DRAG]) || !!own?.has('press') || !!own?.has('drag');
}

function interestIn(type: string, options: AddEventListenerOptions | undefined): Interest | undefined {
  if (WHEEL.includes(type)) return options?.passive ? 'passive wheel' : 'wheel';
  return PRESS.includes(type) ? 'press' : DRAG.includes(type) ? 'drag' : undefined;
}

function hasHandler(target: EventTarget, types: string[]): boolean {
  return types.some((type) => get(target, `on${type}`));
}
