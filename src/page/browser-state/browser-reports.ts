// Waiting for what the browser does outside the page: opening a window, or saving a download.
import { Conditions } from '../../util/conditions';
import { succeedsWithin } from '../../util/time-outs';
import type { PageTools } from '../page-tools';
import type { Verdict } from '../waiting/check';

/** How long after a page has asked for a window or a download the browser may take to tell of it. */
const REPORT_DELAY_MS = 1500;

/**
 * Waits until the probe holds. The waiting loop gives up once the page has nothing left to do, but the browser may
 * still be at work then. So it gets a little longer, and the whole time-out if `isUnderWay` says that it has begun.
 */
export async function untilBrowserReports(
  { context, log, loop }: PageTools,
  probe: () => Verdict,
  isUnderWay: () => boolean = () => false,
): Promise<void> {
  const conditions = new Conditions();
  const stopListening = context.tab.onEvent(() => conditions.recheck());
  const waitFor = (ms: number, holds: () => boolean) => succeedsWithin(ms, conditions.until(holds));
  const began = performance.now();
  const timeLeft = () => Math.max(0, began + context.timeout - performance.now());
  try {
    await loop.until({ when: 'presence', probe });
  } catch (error) {
    if (log.lost) throw error;
    const hasNews = await waitFor(Math.min(REPORT_DELAY_MS, timeLeft()), () => probe().holds || isUnderWay());
    if (!hasNews) throw error;
    await waitFor(timeLeft(), () => probe().holds || !isUnderWay());
    const verdict = probe();
    if (!verdict.holds) throw verdict.failure();
  } finally {
    stopListening();
  }
}
