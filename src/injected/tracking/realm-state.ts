// What a document or a worker is still doing, as a waiting step is told it.
import { FOR_EVER } from '../../thresholds';
import { scope } from '../natives';
import { setting } from './page-time';
import type { PageState, PendingTask } from './task';
import { asPending, notifyOnNext, observed, pendingTasks } from './task-tracker';
import { pendingTimers } from './timer-queue';

const { timeOrigin } = performance;
const { location } = scope;
const MOST_TASKS = 200;

/** `isQuiet` is false if its queue of tasks never ran empty. `found` are tasks that no call began. */
export function currentState(isQuiet: boolean, found: PendingTask[] = []): PageState {
  const tasks = [...pendingTasks(), ...pendingTimers(), ...found];
  if (!isQuiet) tasks.push(asPending({}, { kind: 'other', what: 'a stream of events', busyFor: FOR_EVER }));
  const nextDueIn = tasks.reduce((next, { dueIn }) => Math.min(next, dueIn ?? Infinity), Infinity);
  const weight = ({ busyFor, retry }: PendingTask) => (retry ? FOR_EVER : busyFor);
  notifyOnNext();
  return {
    document: timeOrigin,
    url: location.href,
    loaded: true,
    isErrorPage: false,
    activity: observed.activity,
    tasks: tasks.sort((a, b) => weight(b) - weight(a)).slice(0, MOST_TASKS),
    heardAt: observed.heardAt,
    nextDueIn: nextDueIn < Infinity ? nextDueIn : undefined,
    clock: setting,
    answered: [...observed.answered],
    called: [...observed.called],
    reloadSockets: [...observed.reloadSockets],
    connected: observed.connected,
  };
}
