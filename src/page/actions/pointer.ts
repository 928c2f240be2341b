// What a person does with the mouse: click, hover and drag.
import { type Button, clickAt, type InputAction } from '../../browser/input-actions';
import type { Frame, Point } from '../../browser/tab';
import { ignore, StubbedError } from '../../errors';
import { type Thing, written } from '../../locator/locator';
import { pageCall, run } from '../page-call';
import type { PageTools } from '../page-tools';
import { findControl, unlessLeft, useControl } from './find-control';

interface ClickOptions {
  button?: Button;
  count?: number;
}

/** Libraries take a press for a drag only once the pointer has moved some pixels. */
const NUDGES = [3, 8, 14];
const MOVES_TO_TARGET = 4;

export async function click(tools: PageTools, thing: Thing, options?: ClickOptions): Promise<void> {
  await useControl(tools, { thing, use: 'click' }, (at) => clickOn(tools, at, options));
}

export async function hover(tools: PageTools, thing: Thing): Promise<void> {
  await useControl(tools, { thing, use: 'hover' }, async ({ point }) => {
    await perform(tools, [{ type: 'move', to: point }]);
    return true;
  });
}

/** The target is looked for once the drag has begun, since it may appear or move only then. */
export async function drag(tools: PageTools, thing: Thing, target: Thing): Promise<void> {
  const { frame, point: from } = await findControl(tools, { thing, use: 'click' });
  const inTime = <T>(work: Promise<T>) => tools.loop.bounded(`Dragging ${written(thing)}`, unlessLeft(tools, work));
  const moveThrough = async (points: Point[]) => {
    for (const to of points) {
      await inTime(perform(tools, [{ type: 'move', to }]));
      await inTime(run(frame, pageCall('letPageDraw')));
    }
  };
  const letGo = () => inTime(perform(tools, [{ type: 'buttonUp', button: 'left' }]));

  await inTime(run(frame, pageCall('watchDrag')));
  await inTime(
    perform(tools, [
      { type: 'move', to: from },
      { type: 'buttonDown', button: 'left' },
    ]),
  );
  try {
    await moveThrough(NUDGES.map((pixels) => ({ x: from.x + pixels, y: from.y })));
    const { point: to } = await findControl(tools, { thing: target, use: 'drop' });
    // A library may act on a move only at the next one, so the last is made twice.
    await moveThrough([...pointsBetween(from, to), { x: to.x + 1, y: to.y }]);
  } catch (error) {
    await letGo().catch(ignore);
    throw error;
  }
  await letGo();
  await inTime(run(frame, pageCall('letPageDraw')));
  const outcome = await inTime(run(frame, pageCall('dragOutcome')));
  if (outcome?.started && !outcome.tookEffect && tools.context.tab.frames().length === 1) {
    throw new StubbedError(`${written(thing)} was dragged, but ${written(target)} did not accept the drop.`);
  }
}

/** Clicks the page's chosen control. False if the click would have missed it, and was kept from the page. */
export async function clickOn(
  tools: PageTools,
  { frame, point }: { frame: Frame; point: Point },
  options?: ClickOptions,
): Promise<boolean> {
  const { clicks } = tools.log;
  await run(frame, pageCall('guardClick', options?.count));
  await perform(tools, clickAt(point, options));
  if (tools.log.clicks > clicks) return true;
  return (await unlessLeft(tools, run(frame, pageCall('releaseGuard')))) ?? true;
}

function perform(tools: PageTools, actions: InputAction[]): Promise<void> {
  return unlessLeft(tools, tools.context.tab.perform(actions));
}

function pointsBetween(from: Point, to: Point): Point[] {
  return Array.from({ length: MOVES_TO_TARGET }, (_, move) => {
    const part = (move + 1) / MOVES_TO_TARGET;
    return { x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part };
  });
}
