// Replaces a function of one of Node's modules with one that calls it.

type Method = (...args: unknown[]) => unknown;

/** `around` gets the original, bound to the call's `this`. The function keeps its name and other properties. */
export function wrapMethod(owner: object, name: string, around: (original: Method, args: unknown[]) => unknown): void {
  const original = Reflect.get(owner, name) as Method;
  const apply = (target: Method, self: unknown, args: unknown[]) => around(target.bind(self), args);
  Reflect.set(owner, name, new Proxy(original, { apply }));
}
