// Knows which elements the page listens to for the wheel and for a press, which the browser tells no script.
import { wrap } from '../intercept';
import { get } from '../natives';

type Interest = 'wheel' | 'passive wheel' | 'press';

const WHEEL = ['wheel', 'mousewheel'];
const PRESS = ['pointerdown', 'mousedown', 'focus', 'focusin'];
const interests = new WeakMap<EventTarget, Set<Interest>>();

export function watchListeners(): void {
  wrap<EventTarget | undefined>(EventTarget.prototype, 'addEventListener', (call, args, target = window) => {
    const result = call(...args);
    const [type, , options] = args as [string, unknown, AddEventListenerOptions | undefined];
    const interest = WHEEL.includes(type)
      ? options?.passive
        ? 'passive wheel'
        : 'wheel'
      : PRESS.includes(type) && 'press';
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

/** Whether any script hears a press on its way through these. */
export function hearsPressOn(line: EventTarget[]): boolean {
  return line.some((target) => hasHandler(target, PRESS) || interests.get(target)?.has('press'));
}

function hasHandler(target: EventTarget, types: string[]): boolean {
  return types.some((type) => get(target, `on${type}`));
}
