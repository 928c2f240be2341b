// Waits for the control that an action names, and makes attempts on it until one gets through.
import type { Frame, Point } from '../../browser/tab';
import { StubbedError } from '../../errors';
import type { Aim, Use } from '../../injected/dom/aim';
import type { Readiness } from '../../injected/dom/choose';
import type { Survey, Thing } from '../../injected/dom/survey';
import { LATE, within } from '../../util/time-outs';
import { pageCall, run, runOnElement, unlessGone } from '../page-call';
import type { PageTools } from '../page-tools';
import { describeMatch, explainNotOne, type Lines, written } from '../things/explain-findings';
import { isStrong, locate, surveyOf } from '../things/locate';
import { otherWindowAdvice } from '../things/other-windows';
import type { PageVerdict } from '../waiting/check';
import type { View } from '../waiting/page-snapshot';

export interface Wanted extends Thing {
  use: Use;
  /** What else keeps the control from being used, to follow its name in a sentence. */
  objection?(control: Readiness): string | undefined;
  /** A line to add when the control cannot be used. */
  advice?(control: Readiness): string | false;
  /** Whether the action will not point at the control, so that it does not matter if it is covered. */
  needsNoPointer?(control: Readiness): boolean;
}

export interface Control extends Readiness {
  frame: Frame;
  /** In the top frame's viewport. */
  point: Point;
}

/** The verdict of a wait that cannot end yet, and says why if it never does. */
export function notYet(...lines: Lines): PageVerdict {
  return { holds: false, failure: () => new StubbedError(...lines) };
}

/** Waits until exactly one control is the best match, and a person could use it. It is then the page's chosen one. */
export async function findControl(
  tools: PageTools,
  wanted: Wanted,
  deadline = tools.loop.deadline(),
): Promise<Control> {
  const thing: Thing = { kind: wanted.kind, name: wanted.name, place: wanted.place };
  let control: Control | undefined;

  const judge = async (views: View<Survey>[]): Promise<PageVerdict> => {
    const findings = await locate(thing, views);
    const [match] = findings.best;
    const [problem, ...advice] = explainNotOne(thing, findings, 'action') ?? [];
    if (problem || !match) {
      const elsewhere = await otherWindowAdvice(tools.context.tab, thing, findings);
      return notYet(problem ?? '', ...(elsewhere ? [elsewhere] : advice));
    }

    const { frame, index, fit } = match;
    const readiness = await run(frame, pageCall('choose', thing, { index, fit }, wanted.use));
    if (!readiness) return notYet(`The page keeps replacing ${written(thing)}.`);
    const isAimless = wanted.use === 'none' || wanted.needsNoPointer?.(readiness);
    const aim = isAimless ? { point: { x: 0, y: 0 } } : await aimFromTop(frame, readiness.aim);
    const obstacle = wanted.objection?.(readiness) ?? aim.obstacle;
    if (obstacle !== undefined || !('point' in aim)) {
      return notYet(`The control ${describeMatch(match)} ${obstacle}.`, wanted.advice?.(readiness));
    }
    control = { ...readiness, frame, point: aim.point };
    // A page does not settle while something is being dragged over it.
    return isStrong(match) || (wanted.use === 'drop' && match.isExact) ? { holds: true } : { holds: 'once settled' };
  };

  await tools.loop.until({ when: 'ready', read: surveyOf(thing), judge }, deadline);
  return control as Control;
}

/**
 * Finds the control and makes an attempt on it. The attempt gives false if the page changed under it, and is then made
 * again. `extraMs` is the time that an attempt may take beyond the time-out.
 */
export function useControl(
  tools: PageTools,
  wanted: Wanted,
  attempt: (control: Control) => Promise<boolean>,
  extraMs = 0,
): Promise<Control> {
  return retry(tools, written(wanted), (deadline) => findControl(tools, wanted, deadline), attempt, extraMs);
}

/** Like `useControl`, for something that is found in another way. */
export async function retry<Found>(
  { context, loop }: PageTools,
  name: string,
  find: (deadline: number) => Promise<Found>,
  attempt: (found: Found) => Promise<boolean>,
  extraMs = 0,
): Promise<Found> {
  const deadline = loop.deadline();
  for (;;) {
    const found = await find(deadline);
    if (await loop.bounded(`Using ${name}`, attempt(found).catch(unlessGone), context.timeout + extraMs)) return found;
    if (!loop.isPast(deadline)) continue;
    throw new StubbedError(
      `Using ${name} failed: for ${context.timeout} ms the page kept moving or replacing it, or taking the focus away.`,
    );
  }
}

/** An action may send the page on to its next document. If that one is held, the page answers nothing meanwhile. */
export async function unlessLeft<T>({ loop }: PageTools, call: Promise<T>): Promise<T | undefined> {
  const outcome = call.catch(unlessGone);
  for (;;) {
    const result = await within(50, outcome);
    if (result !== LATE) return result;
    if (loop.parkedDocument()) return undefined;
  }
}

/** Takes a point in a frame to the top frame's viewport. */
export async function aimFromTop(frame: Frame, aim: Aim): Promise<Aim> {
  if (!frame.parent || aim.obstacle !== undefined) return aim;
  return aimFromTop(frame.parent, await runOnElement(frame, 'aimThroughFrame', aim.point));
}

/** What a check has read in the frame of an action. `undefined` if that frame has gone. */
export function valueIn<T>(views: View<T>[], frame: Frame): T | undefined {
  return views.find((view) => view.frame.id === frame.id)?.value;
}
