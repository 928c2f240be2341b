// What to tell the writer of a step that Cucumber finds undefined or ambiguous.

import { indent, StubbedError } from '../errors';
import { findRewording, type WrittenStep } from './suggest';

/** A step definition of the run: the library's or the suite's. */
export interface LoadedStep {
  pattern: string | RegExp;
  isShipped: boolean;
  matches(text: string): boolean;
}

/**
 * Advice on the step that has the problem, if there is any to give. `steps` start with the first that did not pass.
 * `loaded` is `undefined` on a Cucumber that does not show its definitions.
 */
export function adviseOnSteps(
  problem: 'undefined' | 'ambiguous',
  steps: readonly WrittenStep[],
  loaded: LoadedStep[] | undefined,
): StubbedError | undefined {
  if (problem === 'ambiguous') return loaded || !steps[0] ? undefined : explainClash(steps[0]);
  // The first may be a defined step that is pending or was skipped.
  const step = steps.find(({ text }) => !loaded?.some((definition) => definition.matches(text)));
  return step && suggestStep(step, loaded);
}

function suggestStep(written: WrittenStep, loaded: LoadedStep[] | undefined): StubbedError | undefined {
  const found = findRewording(written);
  if (!found) return undefined;
  const { step, text } = found;
  const isLoaded = loaded?.some(({ pattern, isShipped }) => isShipped && pattern === step.pattern);
  if (text === written.text) {
    if (isLoaded !== false) return undefined;
    const entry = step.isNetworkStep ? '"cucumber-stubbed/register/network" or ' : '';
    return new StubbedError(`The step "${text}" is not loaded.`, `It comes with ${entry}"cucumber-stubbed/register".`);
  }
  if (isLoaded === false) return undefined;
  const isDefined = text !== undefined && (loaded?.some((definition) => definition.matches(text)) ?? true);
  return new StubbedError(
    `No step is worded: ${written.text}`,
    'Did you mean this one?',
    indent(isDefined ? `${step.keyword} ${text}` : step.example),
    'To list them all: npx cucumber-stubbed steps',
  );
}

/** Only where the suite's own step cannot be made to win. */
function explainClash(written: WrittenStep): StubbedError | undefined {
  const found = findRewording(written);
  if (found?.text !== written.text) return undefined;
  const [entry, without] = found.step.isNetworkStep ? ['hooks', 'any steps'] : ['network', 'the page steps'];
  return new StubbedError(
    `cucumber-stubbed defines this step too: ${written.text}`,
    `Reword your own, or load "cucumber-stubbed/register/${entry}", which comes without ${without}.`,
  );
}
