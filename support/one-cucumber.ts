// Explains the error that Cucumber gives when the library was handed a copy of it that is not running.

import path from 'node:path';
import { messageOf, StubbedError } from '../src/errors';

/** A copy of Cucumber that is not the running one refuses every definition, in words that do not point here. */
export function firstDefinition(define: () => void): void {
  try {
    define();
  } catch (error) {
    if (!messageOf(error).includes("isn't running")) throw error;
    const ours = path.dirname(require.resolve('@cucumber/cucumber/package.json'));
    const other = Object.keys(require.cache)
      .map((file) => /^.*[\\/]@cucumber[\\/]cucumber(?=[\\/])/.exec(file)?.[0])
      .find((folder) => folder && folder !== ours);
    throw other
      ? new StubbedError(
          'Two copies of @cucumber/cucumber are installed, and cucumber-stubbed was given the one that is not running.',
          `  running: ${other}`,
          `  given:   ${ours}`,
          'Run the project\'s own with "npx cucumber-js". If "npm ls @cucumber/cucumber" shows two, run "npm dedupe".',
        )
      : new StubbedError(
          'cucumber-stubbed/register was loaded while Cucumber was not loading its support code.',
          'Load it from a support file, not from the config file. Without Cucumber, use startProxy from "cucumber-stubbed".',
        );
  }
}
