// Drags one thing onto another, within a document or between frames.
import type { InputAction } from '../../browser/input-actions';
import type { Point } from '../../browser/tab';
import { ignore, StubbedError } from '../../errors';
import { type Thing, written } from '../../locator/locator';
import { pageCall, run } from '../page-call';
import type { PageTools } from '../page-tools';
import { type Control, findControl, notYet, unlessLeft, valueIn } from './find-control';

/** Libraries take a press for a drag only once the pointer has moved some pixels. */
const NUDGES = [3, 8, 14];
const MOVES_TO_TARGET = 4;

/** The target is looked for once the drag has begun, since it may appear or move only then. */
export async function drag(tools: PageTools, thing: Thing, target: Thing): Promise<void> {
  const source = await findControl(tools, { thing, use: 'click' });
  const from = source.point;
  const inTime = <T>(work: Promise<T>) => tools.loop.bounded(`Dragging ${written(thing)}`, unlessLeft(tools, work));
  const perform = (...actions: InputAction[]) => inTime(tools.context.tab.perform(actions));
  const moveThrough = async (points: Point[], { frame }: Control) => {
    for (const to of points) {
      await perform({ type: 'move', to });
      await inTime(run(frame, pageCall('letPageDraw')));
    }
  };
  const letGo = () => perform({ type: 'buttonUp', button: 'left' });

  /** Gives the target if it was an HTML drag, of which the page says whether it takes it. */
  const carry = async (): Promise<Control | undefined> => {
    await moveThrough(
      NUDGES.map((pixels) => ({ x: from.x + pixels, y: from.y })),
      source,
    );
    const goal = await findControl(tools, { thing: target, use: 'drop' });
    if (goal.frame.id !== source.frame.id) await inTime(run(goal.frame, pageCall('watchDrag')));
    // A library may act on a move only at the next one, so the last is made twice.
    await moveThrough([...pointsBetween(from, goal.point), { x: goal.point.x + 1, y: goal.point.y }], goal);
    const data = await inTime(run(source.frame, pageCall('draggedData')));
    if (!data && goal.frame.id === source.frame.id && (await inTime(run(source.frame, pageCall('isDragUnheard'))))) {
      throw new StubbedError(
        `${written(thing)} cannot be dragged: it is not draggable, and no script hears the pointer there.`,
      );
    }
    if (!data || goal.aim.obstacle !== undefined) return undefined;
    const isAccepted = await inTime(run(goal.frame, pageCall('dropAt', goal.aim.point, data)));
    if (goal.frame.origin !== source.frame.origin || (await inTime(run(source.frame, pageCall('neverEndsDrags'))))) {
      await inTime(run(source.frame, pageCall('endDrag', goal.aim.point, !!isAccepted)));
    }
    return goal;
  };

  await inTime(run(source.frame, pageCall('watchDrag')));
  await perform({ type: 'move', to: from }, { type: 'buttonDown', button: 'left' });
  const goal = await carry().catch(async (error: unknown) => {
    await letGo().catch(ignore);
    throw error;
  });
  await letGo();
  await inTime(run(source.frame, pageCall('letPageDraw')));
  if (!goal || tools.loop.parkedDocument()) return;
  await tools.loop.until({
    when: 'presence',
    read: pageCall('tookDrop'),
    judge: (views) =>
      (valueIn(views, goal.frame) ?? true)
        ? { holds: true }
        : notYet(`${written(thing)} was dragged, but ${written(target)} did not accept the drop.`),
  });
}

function pointsBetween(from: Point, to: Point): Point[] {
  return Array.from({ length: MOVES_TO_TARGET }, (_, move) => {
    const part = (move + 1) / MOVES_TO_TARGET;
    return { x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part };
  });
}
