// Page checks: the step about text that the page has shown at any time.
import { Then } from '@cucumber/cucumber';
import '../support/page-parameter-types';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

/**
 * Waits until the page has settled, and fails if the text has been visible in this scenario, however briefly.
 * @example Then I should never have seen "Failed"
 */
Then('I should never have seen {stubText}', SELF_TIMED, function (this: StubbedWorld, text: string | RegExp) {
  return this.stubbed.shouldNeverHaveSeen(text);
});
