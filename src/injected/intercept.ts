// Puts the library between the page and the browser's functions, in a way that the page does not notice.
import { apply, construct, get, type Method, scope, set } from './natives';

const NativeProxy = Proxy;

/** Intercepts calls of a method, if the browser has it. Its name, length and native look stay. */
export function wrap<Self>(
  owner: object | undefined,
  name: string | symbol,
  around: (call: Method, args: unknown[], self: Self) => unknown,
): void {
  const native: unknown = owner && get(owner, name);
  if (typeof native !== 'function') return;
  // A worker inherits what a window has for itself.
  while (!Object.hasOwn(owner as object, name)) owner = Object.getPrototypeOf(owner) as object;
  (owner as Record<string | symbol, unknown>)[name] = new NativeProxy(native, {
    apply: (_, self: never, args) => around((...given) => apply(native, self, given), args, self),
  });
}

/** Intercepts the reading of a property, if the browser has it. The page gets what `change` returns. */
export function wrapGetter<Self>(
  owner: object | undefined,
  name: string,
  change: (value: unknown, self: Self) => unknown,
): void {
  wrapAccessor(owner, name, 'get', (native, self) => change(apply(native, self, []), self as Self));
}

/** Intercepts the setting of a property, if the browser has it. The browser gets what `change` returns. */
export function wrapSetter<Self>(
  owner: object | undefined,
  name: string,
  change: (value: unknown, self: Self) => unknown,
): void {
  wrapAccessor(owner, name, 'set', (native, self, [value]) => apply(native, self, [change(value, self as Self)]));
}

function wrapAccessor(
  owner: object | undefined,
  name: string,
  kind: 'get' | 'set',
  around: (native: Method, self: unknown, args: unknown[]) => unknown,
): void {
  const descriptor = owner && Object.getOwnPropertyDescriptor(owner, name);
  const native = descriptor && (get(descriptor, kind) as Method | undefined);
  if (native) Object.defineProperty(owner, name, { [kind]: new NativeProxy(native, { apply: around }) });
}

/** Replaces a global class, if the browser has it, by one that behaves as `handler` says. */
export function wrapClass(name: string, handler: ProxyHandler<new (...args: unknown[]) => object>): void {
  const native = get(scope, name) as (new () => object) | undefined;
  if (!native) return;
  const watched = new NativeProxy(native, handler);
  (native.prototype as object).constructor = watched;
  set(scope, name, watched);
}

/** Calls back with each new instance of a global class, and what it was made from. */
export function onConstruct<T>(name: string, created: (instance: T, args: unknown[]) => void): void {
  wrapClass(name, {
    construct(native, args, subclass) {
      const instance = construct(native, args, subclass) as object;
      created(instance as T, args);
      return instance;
    },
  });
}
