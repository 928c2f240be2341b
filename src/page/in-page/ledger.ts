import type { Ledger, Method, PendingTask, Task } from './types';

/** Takes the browser's own functions before the page can replace them, and starts no timer, which would take an id. */
export function createLedger(post: (data: string) => void): Ledger {
  const { apply, construct, get, set } = Reflect;
  const { Error, Event, Proxy } = window;
  const { stringify } = JSON;
  const then = get(Promise.prototype, 'then') as Method;
  const addListener = get(EventTarget.prototype, 'addEventListener') as Method;
  const removeListener = get(EventTarget.prototype, 'removeEventListener') as Method;
  const dispatch = get(EventTarget.prototype, 'dispatchEvent') as Method;
  const now = performance.now.bind(performance);
  const open = new Map<number, { task: Task; began: number; origin: Error }>();
  let lastId = 0;
  let armed = false;

  /** The usual ten frames end inside a library such as zone.js, where every caller looks the same. */
  const deepStack = () => {
    const limit: unknown = get(Error, 'stackTraceLimit');
    if (typeof limit !== 'number') return new Error();
    set(Error, 'stackTraceLimit', 25);
    const error = new Error();
    set(Error, 'stackTraceLimit', limit);
    return error;
  };

  const ledger: Ledger = {
    now,
    runsScripts: false,
    activity: 0,
    answered: new Set(),
    connected: false,
    events: new Set(),
    waitsOnDrawing: false,
    fire: (target, type) =>
      void apply(dispatch, target, [new Event(type, { bubbles: true, composed: type === 'input' })]),
    send: (message) => post(stringify(message)),
    arm() {
      armed = true;
    },
    stir() {
      ledger.activity++;
      if (armed) ledger.send({ type: 'stirred' });
      armed = false;
    },
    begin(task) {
      const id = ++lastId;
      open.set(id, { task, began: now(), origin: deepStack() });
      ledger.activity++;
      return () => {
        if (open.delete(id)) ledger.stir();
      };
    },
    beginUntil(task, target, types) {
      const end = ledger.begin(task);
      const unlisten = ledger.listen(target, types, () => {
        unlisten();
        end();
      });
    },
    beginWhile(task, promise, fulfilled) {
      const end = ledger.begin(task);
      // A handler on the page's own promise would hide its unhandled rejection, so the page gets the derived one.
      return apply(then, promise, [
        (value: unknown) => {
          fulfilled?.(value);
          end();
          return value;
        },
        (error: unknown) => {
          end();
          throw error;
        },
      ]);
    },
    listen(target, types, listener, capture = true) {
      const each = (change: Method) =>
        types.split(' ').forEach((type) => apply(change, target, [type, listener, capture]));
      each(addListener);
      return () => each(removeListener);
    },
    wrap(owner, name, around) {
      const native: unknown = owner && get(owner, name);
      if (typeof native !== 'function') return;
      (owner as Record<string, unknown>)[name] = new Proxy(native, {
        apply: (_, self: never, args) => around((...given) => apply(native, self, given), args, self),
      });
    },
    onConstruct(name, created) {
      const native = get(window, name) as (new () => object) | undefined;
      if (!native) return;
      const watched = new Proxy(native, {
        construct(_, args, subclass) {
          const instance = construct(native, args, subclass) as object;
          created(instance as never);
          return instance;
        },
      });
      (native.prototype as object).constructor = watched;
      set(window, name, watched);
    },
    pending() {
      const tasks: PendingTask[] = [];
      open.forEach(({ task, began, origin }, id) => {
        const age = now() - began;
        if (age > (task.lifetime ?? Infinity)) open.delete(id);
        else tasks.push({ ...task, id, age, origin: String(origin.stack) });
      });
      return tasks;
    },
  };
  const probe = new EventTarget();
  ledger.listen(probe, 'probe', () => (ledger.runsScripts = true));
  ledger.fire(probe, 'probe');
  return ledger;
}
