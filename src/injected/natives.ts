// The browser's own functions, taken before the page's first script can replace or hide them.

export type Method = (...args: unknown[]) => unknown;

/** The window, or the global object of a worker. What only a window has is reached through `window`. */
export const scope = globalThis as Window & typeof globalThis;

export const { apply, construct, get, set } = Reflect;
export const { stringify } = JSON;

/** The prototype of a global class, or `undefined` in a browser without it. */
export function prototypeOf(name: string): object | undefined {
  return (get(scope, name) as { prototype?: object } | undefined)?.prototype;
}

const NativeEvent = Event;
const addListener = get(EventTarget.prototype, 'addEventListener') as Method;
const removeListener = get(EventTarget.prototype, 'removeEventListener') as Method;
const dispatch = get(EventTarget.prototype, 'dispatchEvent') as Method;
const then = get(Promise.prototype, 'then') as Method;

/** `performance.now` in real time, whatever the page or the library's clock does to it. */
export const realNow = performance.now.bind(performance);

/** `Date.now`, likewise. */
export const realDate = Date.now.bind(Date);

/** `setTimeout` and `clearTimeout` in real time, which no waiting step counts as the page's. */
export const setRealTimer: (handler: TimerHandler, ms: number) => number = scope.setTimeout.bind(scope);
export const clearRealTimer: (id: number | undefined) => void = scope.clearTimeout.bind(scope);

/** Listens for the events that `types` lists, separated by spaces. Returns the way to stop. */
export function listen(
  target: EventTarget,
  types: string,
  listener: (event: Event) => void,
  capture = true,
): () => void {
  const each = (change: Method) => types.split(' ').forEach((type) => apply(change, target, [type, listener, capture]));
  each(addListener);
  return () => each(removeListener);
}

/** Dispatches an event as the browser would, so that it does not count as one of the page's own. */
export function dispatchAsBrowser(target: EventTarget, event: Event): boolean {
  return apply(dispatch, target, [event]) as boolean;
}

/** Dispatches a plain bubbling event, such as `input` or `change`, as the browser would. */
export function fire(target: EventTarget, type: string): void {
  dispatchAsBrowser(target, new NativeEvent(type, { bubbles: true, composed: type === 'input' }));
}

/** `promise.then`, whatever the page has done to promises. */
export function whenSettled(promise: unknown, fulfilled: Method, rejected: Method): unknown {
  return apply(then, promise, [fulfilled, rejected]);
}

/** False in a sandboxed frame without scripts, where no listener or callback is ever called. */
export const runsScripts = ((): boolean => {
  const probe = new EventTarget();
  let wasHeard = false;
  listen(probe, 'probe', () => (wasHeard = true));
  fire(probe, 'probe');
  return wasHeard;
})();
