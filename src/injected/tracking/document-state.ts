// Answers a waiting step's look at the document: what it is still doing, and what the step wants to read.
import { BIG_PAGE, FOR_EVER, SHORT } from '../../page/waiting/thresholds';
import { elementCount } from '../dom/tree';
import { listen, realNow, runsScripts } from '../natives';
import { send } from '../outbox';
import { forgetEndedAnimations, hasAnimationNews, pendingAnimations } from './animations';
import { setting } from './page-time';
import { drainTasks, nextDrawing, queuedTasks } from './page-turns';
import { sampleShownText } from './shown-text';
import type { PageState, PendingTask } from './task';
import { asPending, hasTask, notifyOnNext, observed, pendingTasks } from './task-tracker';
import { pendingTimers } from './timer-queue';

const { timeOrigin } = performance;
const MOST_TASKS = 200;

/**
 * How far the page gets before it is looked at. `now` is not at all. `drained` lets it run its queued tasks, and draw
 * if anything has happened. `between jumps` draws only if something has changed that a drawing would act on.
 */
export type LookDepth = 'now' | 'between jumps' | 'drained';

/** The state of the document and, read at the same instant, a value. */
export async function lookAndRead<T>(depth: LookDepth, read?: () => T): Promise<{ state: PageState; value: T }> {
  const elements = elementCount();
  if (elements >= BIG_PAGE.elements && runsScripts) {
    // The step must hear of this before the page is busy, or it would take the page for one that hangs.
    send({ type: 'big', elements });
    await queuedTasks();
  }
  const isQuiet = depth === 'now' || !runsScripts || (await drain(depth));
  sampleShownText();
  return { state: currentState(isQuiet), value: read?.() as T };
}

/** Resolves once the document has loaded. */
export async function untilLoaded(): Promise<true> {
  if (document.readyState === 'complete' || !runsScripts) return true;
  // Stopping a page completes it with no `load`.
  await new Promise<void>((done) =>
    listen(document, 'readystatechange', () => document.readyState === 'complete' && done()),
  );
  return true;
}

let drawnAt = { activity: -1, domChanges: -1 };

/** Returns whether the page came to rest. */
async function drain(depth: LookDepth): Promise<boolean> {
  const { activity, domChanges, waitsOnDrawing, needsDrawing } = observed;
  const isStale = depth === 'drained' ? drawnAt.activity !== activity : drawnAt.domChanges !== domChanges;
  // After a click, Chromium may call no idle callback until it next draws.
  const awaitsIdle = hasTask(({ isIdle = false }, began) => isIdle && realNow() - began < SHORT);
  if (awaitsIdle || (waitsOnDrawing && (isStale || needsDrawing || hasAnimationNews()))) {
    forgetEndedAnimations();
    observed.needsDrawing = false;
    await nextDrawing();
    drawnAt = { activity, domChanges };
  }
  return drainTasks();
}

function currentState(isQuiet: boolean): PageState {
  const tasks = [...pendingTasks(), ...pendingTimers(), ...pendingAnimations(), ...markupTasks()];
  if (!isQuiet) tasks.push(asPending({}, { kind: 'other', what: 'a stream of events', busyFor: FOR_EVER }));
  const nextDueIn = tasks.reduce((next, { dueIn }) => Math.min(next, dueIn ?? Infinity), Infinity);
  const weight = ({ busyFor, retry }: PendingTask) => (retry ? FOR_EVER : busyFor);
  const isErrorPage = /^(chrome-error:|about:(neterror|certerror|blocked))/.test(document.documentURI);
  notifyOnNext();
  return {
    document: timeOrigin,
    url: location.href,
    // Firefox's error page never completes.
    loaded: document.readyState === 'complete' || isErrorPage,
    isErrorPage,
    activity: observed.activity,
    tasks: tasks.sort((a, b) => weight(b) - weight(a)).slice(0, MOST_TASKS),
    nextDueIn: nextDueIn < Infinity ? nextDueIn : undefined,
    clock: setting,
    answered: [...observed.answered],
    called: [...observed.called],
    reloadSockets: [...observed.reloadSockets],
    connected: observed.connected,
  };
}

/** What the markup itself sets going, with no call to intercept. */
function markupTasks(): PendingTask[] {
  const playing = [...document.querySelectorAll<HTMLMediaElement>('audio, video')].filter(({ paused }) => !paused);
  const tasks = playing.map((media) =>
    asPending(media, { kind: 'other', what: `a playing <${media.localName}>`, busyFor: 0 }),
  );
  const refresh = document.querySelector<HTMLMetaElement>('meta[http-equiv="refresh" i]');
  if (refresh) {
    const busyFor = parseFloat(refresh.content) * 1000 <= SHORT ? FOR_EVER : 0;
    tasks.push(asPending(refresh, { kind: 'other', what: 'a <meta> refresh', busyFor }));
  }
  return tasks;
}
