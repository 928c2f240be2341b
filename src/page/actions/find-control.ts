// Waits for the control that an action names, and makes attempts on it until one gets through.
import type { Frame, Point } from '../../browser/tab';
import { StubbedError } from '../../errors';
import type { Aim, Use } from '../../injected/dom/aim';
import type { Readiness } from '../../injected/dom/choose';
import type { Survey } from '../../injected/dom/survey';
import { SOUGHT } from '../../locator/kinds';
import { type Thing, written } from '../../locator/locator';
import { LATE, within } from '../../util/time-outs';
import { pageCall, run, runOnElement, unlessGone } from '../page-call';
import type { PageTools } from '../page-tools';
import { describeMatch, explainNotOne, type Lines } from '../things/explain-findings';
import { Finder, type Located } from '../things/finder';
import { otherWindowAdvice } from '../things/other-windows';
import type { PageVerdict } from '../waiting/check';
import type { View } from '../waiting/page-snapshot';

export interface Wanted {
  thing: Thing;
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
  const { thing, use } = wanted;
  const finder = new Finder(thing, tools.log.names);
  const choose = ({ frame, asked, index }: Located) => run(frame, pageCall('choose', asked, index, use));
  let control: Control | undefined;

  const judge = async (views: View<Survey>[]): Promise<PageVerdict> => {
    const findings = await finder.find(views);
    const best = use === 'click' || use === 'hover' ? withoutNeedlessRivals(findings.best) : findings.best;
    const [match] = best;
    const [problem, ...advice] = explainNotOne(thing, { ...findings, best }, views[0]?.state.url ?? '', 'action') ?? [];
    if (problem || !match) {
      // A box that cuts its content off may scroll by script, which only the wheel can tell.
      const cutOff = findings.hidden?.isCutOff && use !== 'none' ? findings.hidden : undefined;
      const readiness = cutOff && (await choose(cutOff));
      if (cutOff && typeof readiness === 'object') await aimFromTop(tools, cutOff.frame, readiness.aim);
      const elsewhere = await otherWindowAdvice(tools.context.tab, finder, findings);
      return notYet(problem ?? '', ...(elsewhere ? [elsewhere] : advice));
    }

    const { frame } = match;
    const readiness = await choose(match);
    if (readiness === 'gone') return notYet(`The page keeps replacing ${written(thing)}.`);
    if (readiness === 'unfit') {
      const [noun] = SOUGHT[thing.sought].nouns;
      return notYet(`The step needs a ${noun}, but ${describeMatch(match)} is none and does not hold just one.`);
    }
    const isAimless = use === 'none' || wanted.needsNoPointer?.(readiness);
    const aim = isAimless ? { point: { x: 0, y: 0 } } : await aimFromTop(tools, frame, readiness.aim, use);
    const obstacle = wanted.objection?.(readiness) ?? aim.obstacle;
    if (obstacle !== undefined || !('point' in aim)) {
      return notYet(`The control ${describeMatch(match)} ${obstacle}.`, wanted.advice?.(readiness));
    }
    control = { ...readiness, frame, point: aim.point };
    const verdict = finder.take(match, findings, findings.best.length > 1 && !!match.sendsForm);
    // A page does not settle while something is being dragged over it.
    return use === 'drop' && match.isExact ? { holds: true } : verdict;
  };

  await tools.loop.until({ when: 'ready', read: finder.read, judge }, deadline);
  return control as Control;
}

/** Links that do the same are as good as one, and a link to this very page is no rival to the button of its form. */
function withoutNeedlessRivals(matches: Located[]): Located[] {
  const useful = matches.some(({ sendsForm }) => sendsForm) ? matches.filter(({ leadsHere }) => !leadsHere) : matches;
  const [first] = useful;
  return first?.destination && useful.every(({ destination }) => destination === first.destination) ? [first] : useful;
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
  return retry(tools, written(wanted.thing), (deadline) => findControl(tools, wanted, deadline), attempt, extraMs);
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

/** Takes a point in a frame to the top frame's viewport. Where the wheel may clear the way, it is turned for the next look. */
export async function aimFromTop(tools: PageTools, frame: Frame, aim: Aim, use?: Use): Promise<Aim> {
  if (aim.wheel) {
    const over = await aimFromTop(tools, frame, { point: aim.wheel.at });
    if (over.obstacle === undefined) {
      await tools.context.tab.perform([
        { type: 'move', to: over.point },
        { type: 'wheel', at: over.point, by: aim.wheel.by },
      ]);
      await run(frame, pageCall('letPageDraw'));
      tools.log.noteWheel();
    }
  }
  if (!frame.parent || aim.obstacle !== undefined) return aim;
  return aimFromTop(tools, frame.parent, await runOnElement(frame, 'aimThroughFrame', aim.point, use === 'drop'), use);
}

/** What a check has read in the frame of an action. `undefined` if that frame has gone. */
export function valueIn<T>(views: View<T>[], frame: Frame): T | undefined {
  return views.find((view) => view.frame.id === frame.id)?.value;
}
