// Lets the page get on with what it has queued, by means that the page cannot see or replace.
import { LOOK_PATIENCE } from '../../thresholds';
import { apply, clearRealTimer, get, type Method, prototypeOf, scope, setRealTimer } from '../natives';
import { observed } from './task-tracker';

const { IntersectionObserver, MessageChannel } = scope;
const MOST_ROUNDS = 3;
const scheduler = get(scope, 'scheduler') as Scheduler | undefined;
const postTask = scheduler?.postTask.bind(scheduler);
const postMessage = get(MessagePort.prototype, 'postMessage') as Method;
const observe = get(prototypeOf('IntersectionObserver') ?? {}, 'observe') as Method;

/** Resolves once the tasks that the page has queued have run. */
export function queuedTasks(): Promise<void> {
  return briefly(LOOK_PATIENCE.tasks, (done) => {
    if (postTask) return void postTask(done, { priority: 'background' });
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = done;
    apply(postMessage, port2, [0]);
  });
}

/** Lets queued tasks run, and those that they queue in turn, for a few rounds. Returns whether the page came to rest. */
export async function drainTasks(): Promise<boolean> {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = observed.activity;
    await queuedTasks();
    if (observed.activity === before) return true;
  }
  return false;
}

/** Resolves once the timers that are due have fired. */
export function dueTimers(): Promise<void> {
  return new Promise((done) => setRealTimer(() => done(), 0));
}

/** Resolves once the browser has drawn, and has called the page's observers. */
export function nextDrawing(): Promise<void> {
  return briefly(window === top ? LOOK_PATIENCE.topFrame : LOOK_PATIENCE.otherFrame, (done) => {
    const observer = new IntersectionObserver(() => {
      observer.disconnect();
      done();
    });
    if (document.documentElement) apply(observe, observer, [document.documentElement]);
  });
}

/** Waits for `start` to call back, but not long: a busy page never gets round to it, and a hidden one never draws. */
export function briefly(patience: number, start: (done: () => void) => void): Promise<void> {
  return new Promise<void>((done) => {
    const timer = setRealTimer(() => done(), patience);
    start(() => {
      clearRealTimer(timer);
      done();
    });
  });
}
