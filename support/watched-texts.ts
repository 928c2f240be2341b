// Reads ahead in a scenario, since a text must be watched for from the start to know that it was never shown.

const NEVER_SEEN = /^I should never have seen (?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)')$/;

/** The texts of the scenario's `I should never have seen` steps, as Cucumber will hand them to that step. */
export function watchedTexts(steps: readonly { text: string }[]): string[] {
  return steps.flatMap(({ text }) => {
    const [, double, single] = NEVER_SEEN.exec(text) ?? [];
    return (double ?? single)?.replace(/\\(["'])/g, '$1') ?? [];
  });
}
