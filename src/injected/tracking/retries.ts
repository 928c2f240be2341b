// Recognises the timer with which a page retries a failed request.
// A request fails, a timer is set, the timer fires, the same request is made again: from then on, a timer that the same
// code sets after that request has failed once more is a retry. Any other timer, such as an error toast's, is not.
import { CAUSED_BY_TIMER } from '../../thresholds';
import { listen, scope } from '../natives';
import { pageNow } from './page-time';
import type { Retry } from './task';
import type { Timer } from './timer-queue';

interface FailingRequest {
  url: string;
  failures: number;
  /** In page time. */
  failedAt: number;
  /** Whether the latest attempt has failed, and no next one has begun. */
  awaitsRetry: boolean;
  /** The timer that last repeated it. */
  retriedBy?: { code: string; delay: number };
}

const MOST_KEPT = 100;
const failing = new Map<string, FailingRequest>();
let fired: { timer: Timer; at: number }[] = [];

/** A request that follows a click or a key is the user's retry, whichever timer has just fired. */
export function watchRetries(): void {
  listen(scope, 'pointerdown keydown', () => (fired = []));
}

export function noteFired(timer: Timer): void {
  if (failing.size === 0 || timer.delay === 0) return;
  fired = [...recentlyFired(), { timer, at: pageNow() }];
}

/** Notes that a request begins. Returns what to call with its outcome. */
export function noteAttempt(method: string, url: string): (hasFailed: boolean) => void {
  // A retry may carry a new cache buster.
  const key = `${method} ${url.split('?')[0]}`;
  const earlier = failing.get(key);
  if (earlier?.awaitsRetry) {
    earlier.awaitsRetry = false;
    const since = recentlyFired().filter(({ timer }) => timer.setAt >= earlier.failedAt);
    // A library may take a few short timers more to get from its pause to the request.
    const pause = since.sort((a, b) => b.timer.delay - a.timer.delay)[0]?.timer;
    earlier.retriedBy = pause && { code: codeOf(pause), delay: pause.delay };
  }
  return (hasFailed) => {
    if (!hasFailed) return void failing.delete(key);
    if (failing.size >= MOST_KEPT && !failing.has(key)) return;
    const { failures = 0, retriedBy } = failing.get(key) ?? {};
    failing.set(key, { url, failures: failures + 1, failedAt: pageNow(), awaitsRetry: true, retriedBy });
  };
}

/** The request that a pending timer will retry, if it is such a timer. */
export function retryOf(timer: Timer): Retry | undefined {
  if (timer.hasTicked) return undefined;
  for (const { url, failures, failedAt, awaitsRetry, retriedBy } of failing.values()) {
    if (!awaitsRetry || !retriedBy || timer.setAt < failedAt || codeOf(timer) !== retriedBy.code) continue;
    return { url, failures, backsOff: timer.delay > retriedBy.delay };
  }
  return undefined;
}

function recentlyFired(): typeof fired {
  return fired.filter(({ at }) => pageNow() - at <= CAUSED_BY_TIMER);
}

/** The calls that set a timer. The functions that await them are left out, since each retry may add one. */
function codeOf({ origin }: Timer): string {
  return String(origin.stack).replace(/\n(\s*at async |async\*|[\w. ]+\*)[^]*/, '');
}
