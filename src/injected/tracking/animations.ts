// CSS transitions and animations, and those of `animate()`. They run on the browser's clock, and are moved with the page's.
import { ANIMATION_STEPS, FOR_EVER, SHORT } from '../../thresholds';
import { allTrees } from './dom-changes';
import type { PendingTask } from './task';
import { asPending, observed } from './task-tracker';

const CONTROLS = 'a[href],button,input,select,textarea,[tabindex],[role=dialog],[role=alertdialog]';
const MOTION =
  /^(transform|translate|scale|rotate|opacity|top|left|right|bottom|margin|(max)?height|(max)?width|clip)/i;

let running: Animation[] = [];

/** The animations that run, and those that ran at the last look: the page hears of an end only at its next drawing. */
export function pendingAnimations(): PendingTask[] {
  const earlier = running;
  running = findRunning();
  return [...new Set([...earlier, ...running])].map((animation) => {
    const { animationName, transitionProperty } = animation as CSSAnimation & CSSTransition;
    const what = transitionProperty
      ? `a transition of ${transitionProperty}`
      : `the animation ${animationName ?? animation.id}`.trim();
    const isShort = lengthOf(animation) <= SHORT;
    // A long one may be a toast's, which has yet to fade in.
    const isBeginning = Number(animation.currentTime) < SHORT && lengthOf(animation) < Infinity && fades(animation);
    observed.waitsOnDrawing = true;
    return {
      ...asPending(animation, { kind: 'animation', what, busyFor: isShort || isBeginning ? FOR_EVER : 0 }),
      dueIn: dueIn(animation),
      holdsControls: isShort && holdsControls(animation),
    };
  });
}

/** Whether one has begun or ended, which the page hears of only at its next drawing. */
export function hasAnimationNews(): boolean {
  return running.some(({ pending, playState }) => pending || playState !== 'running');
}

/** To be called when a drawing is about to tell the page of the animations that have ended. */
export function forgetEndedAnimations(): void {
  running = running.filter(({ playState }) => playState === 'running');
}

/** Moves every animation that will end `ms` further. */
export function advanceAnimations(ms: number): void {
  if (ms === 0) return;
  const ending = findRunning().filter((animation) => lengthOf(animation) < Infinity);
  for (const animation of ending) {
    if (leftOf(animation) <= ms) animation.finish();
    else animation.currentTime = Number(animation.currentTime) + ms * animation.playbackRate;
  }
}

/** One that follows the scroll position does not move with time. */
function findRunning(): Animation[] {
  return allTrees()
    .flatMap((tree) => tree.getAnimations())
    .filter(
      ({ playState, timeline, playbackRate }) =>
        playState === 'running' && playbackRate !== 0 && !(timeline && 'source' in timeline),
    );
}

function lengthOf(animation: Animation): number {
  return Number(animation.effect?.getComputedTiming().endTime ?? 0);
}

function leftOf(animation: Animation): number {
  const [done, rate] = [Number(animation.currentTime), animation.playbackRate];
  return (rate > 0 ? lengthOf(animation) - done : done) / Math.abs(rate);
}

/** `undefined` for one that never ends, such as a spinner. */
function dueIn(animation: Animation): number | undefined {
  const length = lengthOf(animation);
  if (animation.playState !== 'running') return 0;
  if (length === Infinity) return undefined;
  const showsMoreMidway = length > SHORT || keyframesOf(animation).length > 2;
  const step = showsMoreMidway ? Math.max(length / ANIMATION_STEPS, SHORT / ANIMATION_STEPS) : Infinity;
  return Math.max(0, Math.min(leftOf(animation), step));
}

/** A dialog, a drawer or a backdrop does, and a button's ripple or a field's label does not. */
function holdsControls(animation: Animation): boolean {
  const { target, pseudoElement } = (animation.effect ?? {}) as Partial<KeyframeEffect>;
  if (!target || (pseudoElement && pseudoElement !== '::backdrop')) return false;
  if (!keyframesOf(animation).some((frame) => Object.keys(frame).some((name) => MOTION.test(name)))) return false;
  if (target.querySelector(CONTROLS) || target.matches('dialog,[role=dialog],[role=alertdialog]')) return true;
  const { width, height } = target.getBoundingClientRect();
  return width >= innerWidth * 0.9 && height >= innerHeight * 0.9;
}

function fades(animation: Animation): boolean {
  return keyframesOf(animation).some((frame) => 'opacity' in frame || 'visibility' in frame);
}

function keyframesOf(animation: Animation): ComputedKeyframe[] {
  return (animation.effect as KeyframeEffect | null)?.getKeyframes() ?? [];
}
