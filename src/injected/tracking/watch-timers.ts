import { wrap } from '../intercept';
import { type Method, realNow } from '../natives';
import { type Task } from './task';
import { begin, beginUntil, beginWhile, notify } from './task-tracker';

export function watchTimers(): void {
  const SHORT = 1000;
  const FOR_EVER = 1e9;
  const STREAK_GAP = 250;
  const { apply } = Reflect;
  type Ends = Map<unknown, () => void>;

  const timer = (delay: number): Task => ({
    kind: 'timer',
    what: `a timer of ${Math.round(delay)} ms`,
    variant: String(delay),
    busyFor: delay <= SHORT ? FOR_EVER : 0,
    delay,
  });
  // The browser reads a delay as a 32-bit integer.
  const milliseconds = (delay: unknown) => (typeof delay === 'object' ? 0 : Math.max(0, Number(delay) | 0));

  const watch = (start: string, ends: Ends, describe: (delay: number) => Task) =>
    wrap(window, start, (call, args) => {
      const [handler, ...rest] = args;
      const task = describe(milliseconds(rest[0]));
      const repeats = task.kind === 'interval';
      function run(this: unknown, ...given: unknown[]): unknown {
        if (task.kind === 'frame') lastFrameAt = realNow();
        task.busyFor = 0;
        if (repeats) notify();
        else forget(ends, id);
        return apply(handler as Method, this, given);
      }
      const id = typeof handler === 'function' ? call(run, ...rest) : call(...args);
      // Code in a string cannot be wrapped under a content security policy, so its end is reckoned from the clock.
      if (typeof handler !== 'function') {
        const due = (task.delay ?? 0) + 100;
        if (repeats) task.busyFor &&= due;
        else task.lifetime = due;
      }
      ends.set(id, begin(task));
      return id;
    });

  const forget = (ends: Ends, id: unknown) => {
    ends.get(id)?.();
    ends.delete(id);
  };

  const watchCancel = (cancel: string, ends: Ends) =>
    wrap(window, cancel, (call, args) => {
      forget(ends, typeof args[0] === 'string' ? Number(args[0]) : args[0]);
      return call(...args);
    });

  const timers: Ends = new Map();
  watch('setTimeout', timers, timer);
  // Until its first tick an interval may be a one-shot timer, as every delay and debounce of RxJS is.
  watch('setInterval', timers, (delay) => ({ ...timer(delay), kind: 'interval', what: `an interval of ${delay} ms` }));
  watchCancel('clearTimeout', timers);
  watchCancel('clearInterval', timers);

  let streakBegan = 0;
  let lastFrameAt = -Infinity;
  const frame = (what: string) => (): Task => {
    const now = realNow();
    if (now - lastFrameAt > STREAK_GAP) streakBegan = now;
    return { kind: 'frame', what, busyFor: SHORT, streak: now - streakBegan };
  };

  // A frame that is out of sight is never drawn, so these two may never be called.
  const frames: Ends = new Map();
  watch('requestAnimationFrame', frames, frame('an animation frame'));
  watchCancel('cancelAnimationFrame', frames);
  const idlers: Ends = new Map();
  watch('requestIdleCallback', idlers, frame('an idle callback'));
  watchCancel('cancelIdleCallback', idlers);

  const scheduler = (Reflect.get(window, 'Scheduler') as { prototype: object } | undefined)?.prototype;
  wrap(scheduler, 'postTask', (call, args) => {
    const task = timer(milliseconds((args[1] as { delay?: number } | undefined)?.delay));
    // Its promise also waits for whatever an async callback waits for, a held request perhaps.
    return beginWhile({ ...task, busyFor: task.busyFor && (task.delay ?? 0) + SHORT }, call(...args));
  });
  wrap(AbortSignal, 'timeout', (call, args) => {
    const signal = call(...args) as AbortSignal;
    beginUntil(timer(milliseconds(args[0])), signal, 'abort');
    return signal;
  });
}
