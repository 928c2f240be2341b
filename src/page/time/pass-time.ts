// Lets a span of the page's time pass at once, firing each timer that falls due.
import { StubbedError } from '../../errors';
import { stepString } from '../../text/quote';
import { PASSING_TIME, SINGLE_JUMPS } from '../../thresholds';
import { realmsIn } from '../waiting/page-snapshot';
import type { WaitLoop } from '../waiting/wait-loop';

/** The latest date that JavaScript has is some 270,000 years away, and this keeps well within it. */
const LONGEST_SPAN = 1000 * 365 * 86_400_000;

/** Jumps from timer to timer, and before each jump lets the page finish what the last one began. */
export async function passTime(loop: WaitLoop, ms: number): Promise<void> {
  if (!(ms >= 0 && ms <= LONGEST_SPAN)) {
    throw new StubbedError(`${ms} ms cannot pass.`, 'Give a span from 0 to 1,000 years. To go back, set the time.');
  }
  const { clock } = loop;
  const limit = performance.now() + Math.max(PASSING_TIME, loop.context.timeout);
  await clock.whileStopped(async () => {
    let views = realmsIn(await loop.settleFor('passing time'));
    for (let left = Math.round(ms), jumps = 0; left > 0; jumps++) {
      if (performance.now() > limit) throw tooManyTimers(ms, left);
      const [next = Infinity, nextElsewhere = Infinity] = views
        .map(({ state }) => state.nextDueIn ?? Infinity)
        .sort((a, b) => a - b);
      const jump = Math.min(left, Math.max(1, Math.ceil(next)));
      const length = Math.floor(Math.min(left, nextElsewhere - 1) - jump);
      left -= await clock.jump(jump, views, jumps >= SINGLE_JUMPS ? { length, gap: length } : undefined);
      views = realmsIn(await loop.settleFor('passing time', { awaitsDelivery: false }));
    }
  });
  if (ms > 0) clock.notePassing();
}

/** The ms since 1970 of a date that a step has written. */
export function parseDate(written: string | Date): number {
  const text = typeof written === 'string' ? written.trim() : written.toJSON();
  const [, day, time = '00:00', zone] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i.exec(text) ?? [];
  const date = Date.parse(`${day}T${time}${zone?.toUpperCase() ?? 'Z'}`);
  // JavaScript would take the 31st of February for a day in March.
  if (!Number.isNaN(date) && new Date(`${day}T00:00Z`).toJSON().startsWith(`${day}`)) return date;
  throw new StubbedError(
    `${stepString(String(written))} is not a date and time.`,
    'Write it like "2031-12-24T18:00:00Z", or with an offset from UTC like "2031-12-24T18:00:00+01:00".',
  );
}

function tooManyTimers(ms: number, left: number): Error {
  return new StubbedError(
    `The page has too many timers for ${ms} ms to pass: after ${PASSING_TIME / 1000} s, ${left} ms were still to go.`,
    'To change the date without firing any, set the time instead:',
    '  Given the time is "2031-12-24T18:00:00Z"',
  );
}
