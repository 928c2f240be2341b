// Answers a waiting step's look at the document: what it is still doing, and what the step wants to read.
import { BIG_PAGE, FOR_EVER, FRAME_GAP, SCRIPTED_ANIMATION, SHORT } from '../../thresholds';
import { elementCount } from '../dom/tree';
import { listen, realNow, runsScripts } from '../natives';
import { send } from '../outbox';
import { forgetEndedAnimations, hasAnimationNews, pendingAnimations } from './animations';
import { flushMessages, hearFlushes } from './frame-messages';
import { drainTasks, nextDrawing, queuedTasks } from './page-turns';
import { currentState } from './realm-state';
import { findRefreshTag } from './refresh';
import { sampleShownText } from './shown-text';
import type { PageState, PendingTask } from './task';
import { asPending, hasTask, observed } from './task-tracker';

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
  hearFlushes();
  await flushMessages();
  const isQuiet = depth === 'now' || !runsScripts || (await drain(depth));
  sampleShownText();
  findRefreshTag();
  const seen = { state: documentState(isQuiet), value: read?.() as T };
  await flushMessages();
  return seen;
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
  for (let drawn = 0; drawn < 2 && isAboutToStart(); drawn++) await nextDrawing();
  return drainTasks();
}

/** A page that has just loaded may put off its next script by a frame or two. One that goes on drawing is animated. */
function isAboutToStart(): boolean {
  const isNew = (began: number) => realNow() - began < FRAME_GAP;
  return (
    !observed.hasHadAction &&
    hasTask(({ kind, streak = 0 }, began) => kind === 'frame' && streak < SCRIPTED_ANIMATION && isNew(began))
  );
}

function documentState(isQuiet: boolean): PageState {
  const isErrorPage = /^(chrome-error:|about:(neterror|certerror|blocked))/.test(document.documentURI);
  return {
    ...currentState(isQuiet, [...pendingAnimations(), ...playingMedia(), ...loadingImages()]),
    // Firefox's error page never completes.
    loaded: document.readyState === 'complete' || isErrorPage,
    isErrorPage,
  };
}

/** The markup may set these going, with no call to intercept. */
function playingMedia(): PendingTask[] {
  const playing = [...document.querySelectorAll<HTMLMediaElement>('audio, video')].filter(({ paused }) => !paused);
  return playing.map((media) =>
    asPending(media, { kind: 'other', what: `a playing <${media.localName}>`, busyFor: 0 }),
  );
}

/** Those of the page's own data, which make no request. */
function loadingImages(): PendingTask[] {
  const images = document.querySelectorAll<HTMLImageElement>(
    'img:is([src^="blob:"], [src^="data:"]):not([loading=lazy i])',
  );
  const loading = [...images].filter(({ complete }) => !complete);
  return loading.map((image) =>
    asPending(image, { kind: 'other', what: 'the loading of an <img>', busyFor: FOR_EVER }),
  );
}
