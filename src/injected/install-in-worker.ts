// The entry point of the script that runs in every worker, before the worker's own.
import type * as documentCommands from './commands';
import { wrap } from './intercept';
import { get, listen, prototypeOf, scope } from './natives';
import { openOutbox, send } from './outbox';
import { moveClock, startClock } from './tracking/move-time';
import { drainTasks } from './tracking/page-turns';
import { currentState } from './tracking/realm-state';
import { notePrompt, notify, observed } from './tracking/task-tracker';
import { watchScripts } from './tracking/watch-scripts';

/** Those of a document's commands that a worker answers too. It has nothing for a check to read. */
const commands: Pick<typeof documentCommands, 'lookAndRead' | 'setClock' | 'startClock'> = {
  lookAndRead: async <T>() => ({ state: currentState(await drainTasks()), value: undefined as T }),
  setClock: moveClock,
  startClock,
};

/** Leaves the commands under a symbol on the prototype of the worker's global object. */
export function install(key: symbol, channel: (data: string) => void): void {
  openOutbox(channel);
  watchScripts();
  listen(scope, 'message connect', notePrompt);
  // The page must have its turn, and the new time, before the worker's next timer fires.
  wrap(scope, 'postMessage', (call, args) => (observed.loads++, notify(), call(...args)));
  // A worker that blocks answers nothing, just like one that is at work.
  wrap(get(scope, 'Atomics') as object | undefined, 'wait', (call, args) => {
    send({ type: 'asleep' });
    try {
      return call(...args);
    } finally {
      send({ type: 'awake' });
    }
  });
  Object.defineProperty(prototypeOf('WorkerGlobalScope'), key, { value: commands });
}
