// Scrolls to a thing, through lists that draw or load their rows only as they come into view.
import type { Frame } from '../../browser/tab';
import { StubbedError } from '../../errors';
import type { Thing } from '../../locator/locator';
import { type PageCall, pageCall, run, unlessGone } from '../page-call';
import type { PageTools } from '../page-tools';
import { Finder } from '../things/finder';
import { useControl } from './find-control';

/** An endless list must end the step too. The time-out would fail a long list only on a slow machine. */
const MOST_SCREENFULS = 500;

export async function scrollTo(tools: PageTools, thing: Thing): Promise<void> {
  const finder = new Finder(thing, tools.log.names);
  const isThere = async (patiently: boolean) => {
    let isFound = false;
    await tools.loop.until({
      when: 'ready',
      read: finder.read,
      async judge(views) {
        const { best, hidden } = await finder.find(views);
        isFound = best.some(({ fit }) => fit !== 'partial') || !!hidden?.isCutOff;
        return isFound || !patiently ? { holds: true } : { holds: 'once settled' };
      },
    });
    return isFound;
  };

  let isFound = await isThere(true);
  for (const frame of tools.context.tab.frames()) {
    isFound ||= await scrollUntil(tools, frame, pageCall('startScrollingPage', thing.place), isThere);
  }
  await useControl(tools, { thing, use: 'drop' }, async ({ frame }) => {
    await run(frame, pageCall('scrollToChosen'));
    return true;
  });
}

/**
 * Scrolls through the boxes that `start` names until `isThere` says so, and tells whether it did. `isThere` is told to
 * be patient where rows may be on their way.
 */
export async function scrollUntil(
  { context, loop }: PageTools,
  frame: Frame,
  start: PageCall,
  isThere: (patiently: boolean) => Promise<boolean>,
): Promise<boolean> {
  const call = <T>(command: PageCall<T>) => loop.bounded('Scrolling', run(frame, command).catch(unlessGone));
  await call(start);
  for (let screenfuls = 0; screenfuls < MOST_SCREENFULS; screenfuls++) {
    const scrolled = (await call(pageCall('scrollFurther'))) ?? 'done';
    if (scrolled === 'done') return false;
    const isLoading = context.network.open().some(({ parked }) => !parked);
    if (await isThere(scrolled === 'at end' || isLoading)) return true;
  }
  throw new StubbedError(
    `The step has scrolled through ${MOST_SCREENFULS} screenfuls without finding what it looks for.`,
    'Check its name, or stub a shorter list.',
  );
}
