import { listen, runsScripts } from '../natives';
import { type PageState, type PendingTask, type Task } from './task';
import { notify, notifyOnNext, observed, pendingTasks } from './task-tracker';

const { Promise, MutationObserver, IntersectionObserver, MessageChannel } = window;
const { timeOrigin } = performance;
const isTop = window === top;
const scheduler = Reflect.get(window, 'scheduler') as Scheduler | undefined;
const postTask = scheduler?.postTask.bind(scheduler);
const timeout = AbortSignal.timeout.bind(AbortSignal);
const postMessage = Reflect.get(MessagePort.prototype, 'postMessage') as (this: MessagePort, data: number) => void;
const observe = Reflect.get(IntersectionObserver.prototype, 'observe');

/** Waits for `start` to call back, but not long: a busy page never gets round to it, nor does a hidden one draw. */
const briefly = (patience: number, start: (done: () => void) => void) =>
  new Promise<void>((done) => {
    listen(timeout(patience), 'abort', () => done());
    start(() => done());
  });

const queuedTasks = () =>
  briefly(100, (done) => {
    if (postTask) return void postTask(done, { priority: 'background' });
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = done;
    postMessage.call(port2, 0);
  });

const nextDrawing = () =>
  briefly(isTop ? 1000 : 250, (done) => {
    const observer = new IntersectionObserver(() => {
      observer.disconnect();
      done();
    });
    if (document.documentElement) observe.call(observer, document.documentElement);
  });

const ids = new WeakMap<object, number>();
let lastId = 0;
const seen = (thing: object, task: Task): PendingTask => {
  if (!ids.has(thing)) ids.set(thing, --lastId);
  return { ...task, id: ids.get(thing) ?? 0, age: 0, origin: task.what };
};

const changes = new MutationObserver(() => notify());
const watchedTrees = new WeakSet<Node>();
/** The document and its open shadow roots, each of which keeps its changes and animations to itself. */
const observeTrees = () => {
  const trees: (Document | ShadowRoot)[] = [document];
  for (const tree of trees) {
    if (!watchedTrees.has(tree))
      changes.observe(tree, { subtree: true, childList: true, attributes: true, characterData: true });
    watchedTrees.add(tree);
    for (const { shadowRoot } of tree.querySelectorAll('*')) if (shadowRoot) trees.push(shadowRoot);
  }
  return trees;
};

let running: Animation[] = [];
/** What goes on in the document itself, with no call to intercept. */
const documentTasks = () => {
  const tasks: PendingTask[] = [];
  const earlier = running;
  running = observeTrees()
    .flatMap((tree) => tree.getAnimations())
    .filter(({ playState }) => playState === 'running');
  // The page hears of an animation's end only at the next drawing, so each counts for one look more.
  for (const animation of new Set([...earlier, ...running])) {
    const { animationName, transitionProperty } = animation as CSSAnimation & CSSTransition;
    const short = Number(animation.effect?.getComputedTiming().endTime) <= 1000;
    const what = transitionProperty
      ? `a transition of ${transitionProperty}`
      : `the animation ${animationName ?? animation.id}`;
    tasks.push(seen(animation, { kind: 'animation', what: what.trim(), busyFor: short ? 1 : 0 }));
    observed.waitsOnDrawing = true;
    observed.activity++;
  }
  document.querySelectorAll<HTMLMediaElement>('audio, video').forEach((media) => {
    if (!media.paused) tasks.push(seen(media, { kind: 'other', what: `a playing <${media.localName}>`, busyFor: 0 }));
  });
  const refresh = document.querySelector<HTMLMetaElement>('meta[http-equiv="refresh" i]');
  if (refresh) {
    const busyFor = parseFloat(refresh.content) <= 1 ? 1 : 0;
    tasks.push(seen(refresh, { kind: 'other', what: 'a <meta> refresh', busyFor }));
  }
  return tasks;
};

let drawnAt = -1;

async function look(drain: boolean): Promise<PageState> {
  if (!watchedTrees.has(document)) observeTrees();
  let drained = !drain || !runsScripts;
  for (let round = 0; round < 3 && !drained; round++) {
    const before = observed.activity;
    if (observed.waitsOnDrawing && drawnAt !== before && round === 0) {
      await nextDrawing();
      drawnAt = before;
    }
    await queuedTasks();
    drained = observed.activity === before;
  }
  const tasks = [...pendingTasks(), ...documentTasks()];
  if (!drained) tasks.push(seen({}, { kind: 'other', what: 'a stream of events', busyFor: 1 }));
  notifyOnNext();
  return {
    document: timeOrigin,
    url: location.href,
    loaded: document.readyState === 'complete',
    activity: observed.activity,
    tasks: tasks.sort((a, b) => b.busyFor - a.busyFor).slice(0, 200),
    answered: [...observed.answered],
    connected: observed.connected,
  };
}

export async function untilLoaded(): Promise<true> {
  if (document.readyState === 'complete' || !runsScripts) return true;
  // Stopping a page completes it with no `load`.
  await new Promise<void>((done) =>
    listen(document, 'readystatechange', () => document.readyState === 'complete' && done()),
  );
  return true;
}

/** The state of the document and, read at the same instant, a value. Nothing where the preload has not run. */
export async function lookAndRead<T>(drain: boolean, read?: () => T) {
  const state = await look(drain);
  return { state, value: read?.() as T };
}
