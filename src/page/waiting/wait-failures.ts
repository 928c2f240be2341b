// The messages of a step that has waited in vain.
import { indent, StubbedError } from '../../errors';
import { plural, stepString, truncate } from '../../text/quote';
import { withDetails } from '../failure';
import { withoutQuery } from './observation';
import type { Pending } from './pending-work';
import { COUNTDOWN } from '../../thresholds';

const MOST_LISTED = 10;
const ORDER = ['busy', 'mayChange', 'cannotChange'];

/** How a wait stood when it was given up. */
export interface WaitEnd {
  pending: Pending[];
  timeout: number;
  /** The ms of page time from the step's beginning to the look that found what is pending. */
  elapsed: number;
  isClockStopped: boolean;
  isAction: boolean;
}

/** The one failure of the wait after the last step that fails the scenario. */
export class PageFroze extends StubbedError {
  constructor(message: string) {
    super('The page froze after the last step.', message);
  }
}

/** Lists what is pending, the most pressing first. */
export function describePending(pending: Pending[]): string | undefined {
  const sorted = pending.toSorted((a, b) => ORDER.indexOf(a.effect) - ORDER.indexOf(b.effect));
  const all = [...new Set(sorted.map(({ what }) => what))];
  if (all.length === 0) return undefined;
  const more = all.length > MOST_LISTED ? [`and ${all.length - MOST_LISTED} more`] : [];
  return `Still pending:\n${indent([...all.slice(0, MOST_LISTED), ...more].join('\n'))}`;
}

/** For a check that does not hold on an idle page. */
export function failedEarly(failure: Error, end: WaitEnd): Error {
  const why =
    laterTimers(end).length === 0
      ? 'Nothing is left that could change this'
      : end.isClockStopped
        ? 'The clock is stopped'
        : "The page's next timer is not due in time";
  return withDetails(
    failure,
    `${why}, so the step did not wait for its time-out.`,
    describePending(end.pending),
    letTimePass(end),
  );
}

/** Without a `failure`, the check held or could not be judged, and the page never settled. */
export function timedOut(failure: Error | undefined, end: WaitEnd): Error {
  const { pending, timeout } = end;
  if (failure) return withDetails(failure, `Waited ${timeout} ms.`, describePending(pending), letTimePass(end));
  return new StubbedError(
    `The page did not settle within ${timeout} ms, so the step cannot be judged.`,
    describePending(pending),
    declareLongPoll(pending) ??
      'A request that is meant to stay open can be declared "is held" or "never responds". Otherwise raise the option "timeout".',
  );
}

/** For a page that gave no answer to a look. */
export function unanswered(failure: Error | undefined, end: WaitEnd, isDocumentParked: boolean): Error {
  const what = isDocumentParked
    ? 'There is no page to look at: the browser is waiting for its document. Release it first.'
    : `The page did not answer within ${end.timeout} ms: it waits for its next document, or one of its scripts never ends.`;
  const pending = describePending(end.pending);
  return failure ? withDetails(failure, what, pending) : new StubbedError(what, pending);
}

/** For a check that needs the settled page, after time has passed beside a worker that is out of reach. */
export function leftBehind(): Error {
  return new StubbedError(
    'The step cannot be judged: time has passed for the page, but not for its worker, whose timers this browser cannot move.',
    'Check for something that is there instead, or run the scenario in Chromium with the protocol "devtools".',
  );
}

function declareLongPoll(pending: Pending[]): string | undefined {
  const url = pending.find(({ effect, liveUrl }) => effect === 'busy' && liveUrl)?.liveUrl;
  if (url === undefined) return undefined;
  return [
    'If the server is just slow, raise the option "timeout". If it keeps that request open until it has news, say so:',
    `  Given ${stepString(truncate(withoutQuery(url)))} is a long poll`,
  ].join('\n');
}

/** The timers that are out of this step's reach. */
function laterTimers({ pending }: WaitEnd): Pending[] {
  return pending.filter(({ isTimer, effect }) => isTimer && effect === 'cannotChange');
}

/** The step that fires the first of those. A control may wait for a countdown, but hardly for the session's end. */
function letTimePass(end: WaitEnd): string | undefined {
  const { elapsed, isClockStopped, isAction } = end;
  const later = laterTimers(end).filter(({ dueIn = 0 }) => !isAction || dueIn <= COUNTDOWN);
  if (later.length === 0) return undefined;
  const ms = Math.min(...later.map(({ dueIn = 0 }) => dueIn)) + (isClockStopped ? 0 : elapsed);
  return `If the page is waiting for a timer, let it fire before this step:\n  When ${describeSpan(ms)}`;
}

function describeSpan(ms: number): string {
  const [size, unit] = ms > 7_200_000 ? [3_600_000, 'hour'] : ms > 120_000 ? [60_000, 'minute'] : [1000, 'second'];
  const count = Math.ceil(ms < 1000 ? ms : ms / size);
  return `${ms < 1000 ? `${count} ms` : plural(count, unit)} ${count === 1 ? 'passes' : 'pass'}`;
}
