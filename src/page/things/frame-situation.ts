// How a frame lies in the page, which only the frames around it can tell.
import type { Frame } from '../../browser/tab';
import type { FrameSituation } from '../../injected/dom/frame-element';
import { runOnElement } from '../page-call';

/** Asks each of the frame's ancestors. */
export async function situationOf(frame: Frame, place?: string): Promise<FrameSituation> {
  if (!frame.parent) return { isShown: true, isBehindModal: false };
  const [own, outer] = await Promise.all([
    runOnElement(frame, 'inspectFrame', place),
    situationOf(frame.parent, place),
  ]);
  return {
    isShown: own.isShown && outer.isShown,
    isBehindModal: own.isBehindModal || outer.isBehindModal,
    placeRank: bestRank([own, outer]),
  };
}

/** Each frame looks for the place by itself. Only those whose match is the best one count. */
export function bestRank(results: { placeRank?: number }[]): number | undefined {
  const ranks = results.flatMap(({ placeRank }) => placeRank ?? []);
  return ranks.length > 0 ? Math.min(...ranks) : undefined;
}
