// Makes a check of a function that a user has written.
import { messageOf, StubbedError } from '../../errors';
import { LATE, within } from '../../util/time-outs';
import type { Check } from './check';
import { BEFORE_STEP_ENDS, OVERTIME } from '../../thresholds';
import type { WaitLoop } from './wait-loop';

/**
 * Calls the function until it does not throw, and gives what it then returned. It gives up a little before `stepEndsAt`,
 * the real time at which Cucumber would end the step with no word of the function's error.
 */
export async function untilItPasses<T>(
  loop: WaitLoop,
  when: Check['when'],
  test: () => T | Promise<T>,
  stepEndsAt: number,
): Promise<T> {
  if (typeof test !== 'function') {
    throw new StubbedError('What is to be tried again must be a function.', 'Write it like: async () => expect(…)');
  }
  const untilStepEnds = Math.floor((stepEndsAt - performance.now() - BEFORE_STEP_ENDS) / 100) * 100;
  const timeout = Math.max(0, Math.min(loop.context.timeout, untilStepEnds));
  const deadline = loop.now() + timeout;
  let result: T | undefined;
  const probe: Check['probe'] = async () => {
    const attempt = Promise.resolve()
      .then(test)
      .then(
        (value) => ({ value }),
        (error: unknown) => ({ error }),
      );
    const outcome = await within(Math.max(0, deadline - loop.now()) + OVERTIME, attempt);
    if (outcome === LATE) throw new StubbedError(`The function did not return within ${timeout} ms.`);
    if ('value' in outcome) {
      result = outcome.value;
      return { holds: true };
    }
    const { error } = outcome;
    return { holds: false, failure: () => (error instanceof Error ? error : new StubbedError(messageOf(error))) };
  };
  await loop.until({ when, probe, readsAnything: true, timeout }, deadline);
  return result as T;
}
