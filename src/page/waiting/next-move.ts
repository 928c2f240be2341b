// Decides what the waiting loop does after a look. A pure function.
import type { PageCheck, PageVerdict } from './check';
import type { SettleState } from './settle-state';

export interface Situation {
  when: PageCheck['when'];
  /** `undefined` when the page was in no state to be judged, as between two documents. */
  verdict: PageVerdict | undefined;
  state: Pick<SettleState, 'isSettled' | 'isIdle' | 'needsSecondLook' | 'jump' | 'endlessRetries'>;
  /** Whether the page had run its queued tasks before the look, and whether it had also drawn. */
  hadRunTasks: boolean;
  hadDrawn: boolean;
  /** Whether the time is up, and no look that could still give a first verdict is to come. */
  isTimeUp: boolean;
  /** Whether the page has been idle for long enough that even something unwatched would have shown itself. */
  hasStayedIdle: boolean;
  /** Whether the check held earlier, when only retries kept the page unsettled. */
  heldButForRetries: boolean;
}

export type Move = 'pass' | 'fail' | 'fail early' | 'time out' | 'look closer' | 'jump' | 'wait';

export function nextMove({ when, verdict, state, ...look }: Situation): Move {
  const needsSettling = verdict?.holds === 'once settled' || when === 'settled';
  if (verdict?.holds) {
    if (!needsSettling) return 'pass';
    if (state.isSettled) return look.hadDrawn || look.isTimeUp ? 'pass' : 'look closer';
    // The best match so far will have to do.
    if (verdict.holds === 'once settled' && look.isTimeUp) return 'pass';
  }
  if (verdict?.holds === false && verdict.final) {
    // A count that only retries have exceeded is wrong if they come to an end. If they never do, they are polling.
    if (!look.heldButForRetries) return 'fail';
    if (state.endlessRetries.length > 0) return 'pass';
    if (state.isSettled) return 'fail';
  }
  if (look.isTimeUp) return 'time out';
  if (verdict?.holds === false && state.isIdle && look.hasStayedIdle) return 'fail early';
  if (state.needsSecondLook) return 'look closer';
  if (state.jump !== undefined) return look.hadRunTasks ? 'jump' : 'look closer';
  return 'wait';
}
