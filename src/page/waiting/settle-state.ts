// Judges from one observation whether the page has settled, and whether its clock may jump. Pure functions.
//
// A page is always doing some things, and the question is which of them a step must wait for:
//
// 1. pending-work.ts sorts all that is unfinished into `busy`, `mayChange` and `cannotChange`.
// 2. A timer that retries a failed request is `busy` however long it is, until the retries prove endless.
// 3. The page is *settled* when nothing is busy. A check for absence is judged then.
// 4. It is *idle* when nothing may change it either. A check that does not hold fails then, without waiting longer.
// 5. If all that it waits for is its own clock, the clock jumps to the next timer. The page does just what it would
//    have done by then, only sooner. It does not jump while anything that keeps real time could fall behind.
import { type Observation, withoutQuery } from './observation';
import { findPendingWork, type Pending } from './pending-work';
import { MOST_RETRIES, RETRIES, SHORT_CHAIN, SHORTEST_JUMP } from '../../thresholds';

export interface SettleState {
  pending: Pending[];
  isSettled: boolean;
  isIdle: boolean;
  isPastDeadline: boolean;
  /** A dialog or a panel is still moving, and may ignore a click or a key. Only an action waits for that. */
  isOpening: boolean;
  /** The page's scripts are still coming, so a control may not work yet. Only an action waits for that, too. */
  isLoadingScripts: boolean;
  /** Nothing but the page's clock is being waited for, whether or not it may jump. */
  waitsOnlyForClock: boolean;
  /** Only a second look is missing, to settle or to jump. */
  needsSecondLook: boolean;
  /** The ms by which the clock may jump now. */
  jump?: number;
  /** The jump only finds out whether ticks come to an end, and a real server must not notice it. */
  skipsTicks: boolean;
  /** The addresses whose retries are being followed, and those whose retries have just proved endless. */
  followedRetries: string[];
  endlessRetries: string[];
  /** It would be settled, were it not for those retries. */
  isSettledButForRetries: boolean;
}

export function settleState(seen: Observation): SettleState {
  const found = findPendingWork(seen);
  const retries = sortRetries(found, seen);
  const pending = found.map((item) => (retries.followed.includes(item) ? { ...item, effect: 'busy' as const } : item));

  const isOpening =
    seen.purpose === 'action' &&
    seen.elapsed < SHORT_CHAIN &&
    seen.remaining > seen.grace &&
    seen.tasks.some(({ holdsControls, isLoop }) => holdsControls && !isLoop);
  // A page that polls with no gap between its requests has some coming or going during every look.
  const overlaps = seen.tasks.some(({ isLoop, url }) => isLoop && url);
  const isSteady = (!seen.changedDuringLook || overlaps) && !seen.awaitsDelivery && seen.isConfirmed;
  const isSettledWith = (items: Pending[]) => !items.some(isBusy) && (isSteady || seen.remaining <= 0);
  const isSettled = isSettledWith(pending);

  const waitsOnlyForClock = !pending.some(isUnderWay);
  const isRetrying = retries.followed.length > 0;
  const isBrief = isOpening || seen.purpose === 'after last step';
  const mayJump = isRetrying ? retries.areSkipped : canSkip(found, seen, isBrief ? 'briefly' : 'any timer');
  const skipsTicks = !mayJump && !isRetrying && canSkip(found, seen, 'briefly') && onlyTicks(pending, seen);
  const jump = (mayJump || skipsTicks) && waitsOnlyForClock ? nextJump(pending, seen, isRetrying) : undefined;

  return {
    ...{ pending, isSettled, isOpening, waitsOnlyForClock, skipsTicks },
    isLoadingScripts: seen.purpose === 'action' && loadsScripts(pending, seen),
    isPastDeadline: seen.remaining <= 0,
    isIdle: isSettled && pending.every(({ effect }) => effect === 'cannotChange'),
    needsSecondLook: !seen.isConfirmed && (jump !== undefined || !pending.some(isBusy)),
    jump: isSteady ? jump : undefined,
    followedRetries: addressesOf(retries.followed),
    endlessRetries: addressesOf(retries.endless),
    isSettledButForRetries: isSettledWith(found),
  };
}

function isBusy({ effect }: Pending): boolean {
  return effect === 'busy';
}

/** A script that a step has delayed past the time-out is as good as held. */
function loadsScripts(pending: Pending[], { scriptCameDuringLook, remaining, grace, atProxy }: Observation): boolean {
  const loading = pending.filter((item) => item.isScript && isBusy(item));
  if (remaining > grace) return scriptCameDuringLook || loading.length > 0;
  return loading.length > atProxy.filter(({ isDelayed }) => isDelayed).length;
}

/** Whether ticks keep the page unsettled, and no other timer is near that a jump would bring on too soon. */
function onlyTicks(pending: Pending[], { purpose }: Observation): boolean {
  const timers = pending.filter(({ waitsFor, effect }) => waitsFor === 'clock' && effect !== 'cannotChange');
  return purpose === 'check' && timers.some(isBusy) && timers.every(({ isTick, repeats }) => isTick || repeats);
}

/** Work that will be over in a moment, and that the page's next timer must not overtake. */
function isUnderWay(item: Pending): boolean {
  return item.waitsFor === 'answer' || (item.waitsFor === 'real time' && isBusy(item));
}

/**
 * Whether nothing outside the page would fall behind if its clock jumped.
 *
 * - `any timer` may be about to ask a real server for the result of an earlier call, so such a call rules it out.
 * - A `stubbed retry` is known to ask a stub, so it does not.
 * - `briefly` is for a dialog's opening, for ticks, and for the last short timers of a scenario. No check waits on a
 *   connection then, so only a timer that has been seen to ask a real server rules it out.
 */
function canSkip(pending: Pending[], seen: Observation, what: 'any timer' | 'stubbed retry' | 'briefly'): boolean {
  if (seen.clock !== 'skip' || seen.pollsRealServer) return false;
  if (what === 'briefly') return true;
  if (pending.some(({ waitsFor, effect }) => waitsFor === 'real time' && effect === 'mayChange')) return false;
  return what === 'stubbed retry' || !seen.hasCalledRealServer;
}

/** Where retries must be waited for in real time, only those that back off are followed, and not for as long. */
function sortRetries(pending: Pending[], seen: Observation) {
  const isOpen = ({ retry }: Pending) => retry && !seen.endlessRetries.includes(withoutQuery(retry.url));
  const retries = seen.clock === 'stopped' ? [] : pending.filter(isOpen);
  const areStubbed = !addressesOf(retries).some((url) => seen.liveRetries.includes(url));
  const areSkipped = areStubbed && canSkip(pending, seen, 'stubbed retry');
  const wanted = retries.filter(({ retry }) => areSkipped || (retry?.backsOff && seen.purpose !== 'after last step'));
  const limit = areSkipped ? RETRIES.skipped : RETRIES.waited;
  const isEndless = ({ retry, dueIn = 0 }: Pending) =>
    seen.retriedFor + dueIn > limit || (retry?.failures ?? 0) > MOST_RETRIES;
  return { areSkipped, followed: wanted.filter((item) => !isEndless(item)), endless: wanted.filter(isEndless) };
}

function addressesOf(retries: Pending[]): string[] {
  return retries.map(({ retry }) => withoutQuery(retry?.url ?? ''));
}

/** To the next timer of any frame. Retries do not count against the time-out, and all else stops short of it. */
function nextJump(pending: Pending[], seen: Observation, isRetrying: boolean): number | undefined {
  const due = pending.filter(({ waitsFor, effect }) => waitsFor === 'clock' && effect !== 'cannotChange');
  if (due.length === 0) return undefined;
  const nextDue = Math.min(...seen.documents.map(({ nextDueIn }) => nextDueIn ?? Infinity));
  const jump = Math.ceil(Math.min(nextDue, isRetrying ? Infinity : seen.remaining - seen.grace));
  return jump >= SHORTEST_JUMP ? jump : undefined;
}
