// What a person does with the mouse: click and hover.
import { type Button, clickAt, type InputAction } from '../../browser/input-actions';
import type { Frame, Point } from '../../browser/tab';
import type { Thing } from '../../locator/locator';
import { pageCall, run } from '../page-call';
import type { PageTools } from '../page-tools';
import { unlessLeft, useControl } from './find-control';

interface ClickOptions {
  button?: Button;
  count?: number;
}

export async function click(tools: PageTools, thing: Thing, options?: ClickOptions): Promise<void> {
  await useControl(tools, { thing, use: 'click' }, (at) => clickOn(tools, at, options));
}

export async function hover(tools: PageTools, thing: Thing): Promise<void> {
  await useControl(tools, { thing, use: 'hover' }, async ({ point }) => {
    await perform(tools, [{ type: 'move', to: point }]);
    return true;
  });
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
