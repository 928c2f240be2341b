// Takes over the functions with which a page asks to be called later: timers, animation frames and scheduled tasks.
import { FRAME_GAP, SHORT, UNSURE_END } from '../../thresholds';
import { wrap } from '../intercept';
import { apply, listen, type Method, prototypeOf, realNow, scope, setRealTimer } from '../natives';
import { noteTimer } from './causes-of-change';
import { setting, toFrameTime } from './page-time';
import { begin, beginWhile } from './task-tracker';
import { schedule } from './timer-queue';

const { AbortController, DOMException } = scope;

export function watchTimers(): void {
  replaceTimers();
  watchFrames('requestAnimationFrame', 'cancelAnimationFrame', 'an animation frame');
  watchFrames('requestIdleCallback', 'cancelIdleCallback', 'an idle callback', { isIdle: true });
  replaceOtherDelays();
}

/** The browser reads a delay as a 32-bit integer. */
function milliseconds(delay: unknown): number {
  const ms = Number(delay);
  // A script that waits out the rest of a ms would do so again and again, for as long as the clock is stopped.
  return ms > 0 && ms < 1 && setting.stoppedAt !== undefined ? 1 : Math.max(0, ms | 0);
}

function describeTimer(delay: number): string {
  return `a timer of ${delay} ms`;
}

/** The ids are counted here, because each jump of the clock uses up real ones. */
function replaceTimers(): void {
  const cancels = new Map<number, () => void>();
  let lastId = 0;
  const isMisuse = (self: unknown) => self !== undefined && self !== null && self !== scope;

  for (const repeats of [false, true]) {
    wrap(scope, repeats ? 'setInterval' : 'setTimeout', (call, args, self) => {
      // The browser's own function throws the right error.
      if (args.length === 0 || isMisuse(self)) return call(...args);
      const [handler, given, ...rest] = args;
      const [id, delay] = [++lastId, milliseconds(given)];
      const action = () => {
        if (!repeats) cancels.delete(id);
        if (typeof handler === 'function') apply(handler, scope, rest);
        else runCode(handler as string);
      };
      cancels.set(id, schedule(repeats ? `an interval of ${delay} ms` : describeTimer(delay), delay, action, repeats));
      return id;
    });
    wrap(scope, repeats ? 'clearInterval' : 'clearTimeout', (call, args, self) => {
      if (isMisuse(self)) return call(...args);
      const id = Number(args[0]);
      cancels.get(id)?.();
      cancels.delete(id);
      return undefined;
    });
  }
}

/** Code in a string is left to a real timer, which heeds the page's content security policy. */
function runCode(code: string): void {
  setRealTimer(code, 0);
  setRealTimer(begin({ kind: 'other', what: "a timer's code", busyFor: UNSURE_END }), 0);
}

let streakBegan = 0;
let lastFrameAt = -Infinity;

/** A frame that is out of sight is never drawn, so these may never be called. */
function watchFrames(request: string, cancel: string, what: string, { isIdle = false } = {}): void {
  const ends = new Map<unknown, () => void>();
  const end = (id: unknown) => {
    ends.get(id)?.();
    ends.delete(id);
  };
  wrap(scope, request, (call, [handler, ...rest]) => {
    if (typeof handler !== 'function') return call(handler, ...rest);
    const id = call(
      function (this: unknown, given: unknown) {
        lastFrameAt = realNow();
        noteTimer();
        end(id);
        return apply(handler as Method, this, [typeof given === 'number' ? toFrameTime(given) : given]);
      },
      ...rest,
    );
    const now = realNow();
    if (now - lastFrameAt > FRAME_GAP) streakBegan = now;
    ends.set(id, begin({ kind: 'frame', what, isIdle, busyFor: SHORT, streak: now - streakBegan }));
    return id;
  });
  wrap(scope, cancel, (call, args) => {
    end(Number(args[0]));
    return call(...args);
  });
}

function replaceOtherDelays(): void {
  wrap(prototypeOf('Scheduler'), 'postTask', (call, [callback, given]) => {
    const options = given as SchedulerPostTaskOptions | undefined;
    const delay = milliseconds(options?.delay);
    // Its promise also waits for whatever an async callback waits for, a held request perhaps.
    const post = () =>
      beginWhile(
        { kind: 'other', what: 'a scheduled task', busyFor: UNSURE_END },
        call(callback, { ...options, delay: 0 }),
      );
    if (delay === 0 || options?.signal?.aborted) return post();
    return new Promise((resolve) => {
      const cancel = schedule(describeTimer(delay), delay, () => resolve(post()));
      // Posted with an aborted signal, the task is rejected as it should be.
      if (options?.signal) listen(options.signal, 'abort', () => (cancel(), resolve(post())));
    });
  });

  wrap(AbortSignal, 'timeout', (call, args) => {
    const delay = Math.floor(Number(args[0]));
    if (!(delay >= 0 && delay < 2 ** 31)) return call(...args);
    const controller = new AbortController();
    schedule(describeTimer(delay), delay, () => controller.abort(new DOMException('signal timed out', 'TimeoutError')));
    return controller.signal;
  });
}
