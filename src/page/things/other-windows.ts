// Looks in the scenario's other windows for a thing that the current one lacks.
import type { Tab } from '../../browser/tab';
import { ignore } from '../../errors';
import { LATE, within } from '../../util/time-outs';
import { run } from '../page-call';
import type { Finder, Findings } from './finder';

/** A window that is busy or has a dialog open must not hold up the step, since this is only advice. */
const PATIENCE_MS = 500;

/** The step that leads to the window that has the thing, if only another one has it. */
export async function otherWindowAdvice(tab: Tab, finder: Finder, { best }: Findings): Promise<string | undefined> {
  if (best.length > 0) return undefined;
  for (const frame of tab.framesOfOtherWindows()) {
    const survey = await within(PATIENCE_MS, run(frame, finder.read).catch(ignore));
    if (survey === LATE || !survey?.candidates?.some(({ isVisible, fit }) => isVisible && fit !== 'partial')) continue;
    let top = frame;
    while (top.parent) top = top.parent;
    return `It is in another window:\n  When I switch to the ${top.id === tab.windows()[0]?.id ? 'first' : 'new'} window`;
  }
  return undefined;
}
