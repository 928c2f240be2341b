// Reads ahead in a scenario, since a text must be watched for from the start to know that it was never shown.
import { parseText } from '../src/locator/read-locator';

const NEVER_SEEN = /^I should never have seen (["'/].+)$/;

/** The texts of the scenario's `I should never have seen` steps, as Cucumber will hand them to that step. */
export function watchedTexts(steps: readonly { text: string }[]): (string | RegExp)[] {
  return steps.flatMap(({ text }) => {
    const [, written] = NEVER_SEEN.exec(text) ?? [];
    try {
      return written ? parseText(written) : [];
    } catch {
      // Its own step says what is wrong with it.
      return [];
    }
  });
}
