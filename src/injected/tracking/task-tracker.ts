// The record of one document's or worker's unfinished work. The watch-* modules feed it, and a waiting step reads it.
import { get, listen, realNow, set, whenSettled } from '../natives';
import { send } from '../outbox';
import type { PendingTask, Task } from './task';

const NativeError = Error;
const open = new Map<number, { task: Task; began: number; origin: Error }>();
let lastId = 0;
let isStepWaiting = false;

/** What is known of the document besides its tasks. */
export const observed = {
  /** Grows with everything that happens. */
  activity: 0,
  /** Grows with every change to the DOM. */
  domChanges: 0,
  /** Grows when it may have begun something that is no task: an image, a script, a beacon, a cookie's lifetime. */
  loads: 0,
  /** Whether the page is jumping from timer to timer by itself, which it must stop at such a request. */
  isFiringTimers: false,
  /** The real date at which a message last came from another thread. */
  heardAt: 0,
  /** The real time at which it was last given something to do: its start, a step's action, or a message to a worker. */
  promptedAt: realNow(),
  hasHadAction: false,
  /** The addresses, without their query, that its scripts have requested most recently. */
  called: new Set<string>(),
  /** The sockets over which a development server announces changed files. */
  reloadSockets: new Set<string>(),
  /** Requests that the page has its answer to, though the browser may wait for ever for it to read the body. */
  answered: new Set<string>(),
  /** Whether it has opened a socket or read a stream, over which more can arrive with no new request. */
  connected: false,
  /** Whether it has callbacks that run only when the browser next draws. */
  waitsOnDrawing: false,
  /** Whether some of those are sure to be waiting for the next drawing. */
  needsDrawing: false,
};

/** Notes that something happened, and wakes the waiting step. */
export function notify(): void {
  observed.activity++;
  if (isStepWaiting) send({ type: 'changed' });
  isStepWaiting = false;
}

export function notePrompt(): void {
  observed.promptedAt = realNow();
  observed.hasHadAction = true;
}

/** Makes the next `notify` wake the step. One message for each look is enough. */
export function notifyOnNext(): void {
  isStepWaiting = true;
}

export function newTaskId(): number {
  return ++lastId;
}

/** Opens a task, and returns the way to end it. */
export function begin(task: Task): () => void {
  const id = newTaskId();
  open.set(id, { task, began: realNow(), origin: deepStack() });
  observed.activity++;
  return () => {
    if (open.delete(id)) notify();
  };
}

/** Keeps a task open until one of the events fires. */
export function beginUntil(task: Task, target: EventTarget, types: string): void {
  const end = begin(task);
  const unlisten = listen(target, types, () => {
    unlisten();
    end();
  });
}

/**
 * Keeps a task open until the promise settles. `settled` gets its value, or `undefined` if it is rejected. Returns the
 * promise to give to the page in its place.
 */
export function beginWhile(task: Task, promise: unknown, settled?: (value: unknown) => void): unknown {
  const end = begin(task);
  return whenOver(promise, (value) => {
    settled?.(value);
    end();
  });
}

/** Calls back with the promise's value, or with `undefined` if it is rejected. Returns the promise to give to the page. */
export function whenOver(promise: unknown, over: (value: unknown) => void): unknown {
  // A handler on the page's own promise would hide its unhandled rejection, so the page gets the derived one.
  return whenSettled(
    promise,
    (value) => {
      over(value);
      return value;
    },
    (error) => {
      over(undefined);
      throw error;
    },
  );
}

export function pendingTasks(): PendingTask[] {
  const tasks: PendingTask[] = [];
  open.forEach(({ task, began, origin }, id) => {
    const age = realNow() - began;
    if (age > (task.lifetime ?? Infinity)) open.delete(id);
    else tasks.push({ ...task, id, age, origin: String(origin.stack) });
  });
  return tasks;
}

/** Whether one of the open tasks passes the test, which also gets the real time at which it began. */
export function hasTask(test: (task: Task, began: number) => boolean): boolean {
  return [...open.values()].some(({ task, began }) => test(task, began));
}

const idsOfThings = new WeakMap<object, number>();

/** The task for something that is found by looking, such as an animation. It keeps its id from look to look. */
export function asPending(thing: object, task: Task): PendingTask {
  const id = idsOfThings.get(thing) ?? newTaskId();
  idsOfThings.set(thing, id);
  return { ...task, id, age: 0, origin: task.what };
}

/** The usual ten frames end inside a library such as zone.js, where every caller looks the same. */
export function deepStack(): Error {
  const limit: unknown = get(NativeError, 'stackTraceLimit');
  if (typeof limit !== 'number') return new NativeError();
  set(NativeError, 'stackTraceLimit', 25);
  const error = new NativeError();
  set(NativeError, 'stackTraceLimit', limit);
  return error;
}
