// Reads all that the page shows, to look for the cause of a failure in it.
import type { Tab } from '../browser/tab';
import { LATE, within } from '../util/time-outs';
import { pageCall, run } from './page-call';
import { FRAME_ANSWER } from '../thresholds';

/** The visible text of every frame. One that hangs or has gone adds nothing. */
export async function shownText(tab: Tab): Promise<string> {
  const reading = tab.frames().map((frame) => within(FRAME_ANSWER, run(frame, pageCall('pageText'))).catch(() => ''));
  return (await Promise.all(reading)).filter((text) => text !== LATE).join('\n');
}
