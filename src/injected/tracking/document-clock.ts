// The command with which a step sets a document's clock. What is on the screen moves with it.
import { advanceAnimations } from './animations';
import { moveClock } from './move-time';
import { sampleShownText } from './shown-text';
import type { ClockSetting, TimerRun } from './task';

/** See `moveClock`. */
export function setClock(next: ClockSetting, run?: TimerRun): Promise<number> {
  sampleShownText();
  return moveClock(next, run, advanceAnimations);
}
