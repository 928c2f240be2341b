// Traffic checks: what the page has requested.

import { type DataTable, Then } from '@cucumber/cucumber';
import type { Target } from '../src/matching/target';
import { labelledRows } from '../src/stubs/tables';
import { tableCells } from '../support/step-arguments';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

/**
 * Waits for a request.
 * @example Then the remote ticker should have been requested
 */
Then('{stubTarget} should have been requested', SELF_TIMED, async function (this: StubbedWorld, target: Target) {
  await this.stubbed.shouldHaveBeenRequested(target);
});

/**
 * Counts the requests once the page has settled.
 * @example Then the remote ticker should have been requested 2 times
 */
Then(
  '{stubTarget} should have been requested {int} time(s)',
  SELF_TIMED,
  async function (this: StubbedWorld, target: Target, times: number) {
    await this.stubbed.shouldHaveBeenRequested(target, { times });
  },
);

/**
 * Waits for a request that meets all the rows.
 * @example Then "POST /orders" should have been requested with:
 *   | json item.sku | a1 |
 */
Then(
  '{stubTarget} should have been requested with:',
  SELF_TIMED,
  function (this: StubbedWorld, target: Target, table: DataTable) {
    return this.stubbed.shouldHaveBeenRequested(target, { with: labelledRows(tableCells(table)) });
  },
);

/**
 * Passes if the page has settled with no such request.
 * @example Then "/track" should not have been requested
 */
Then('{stubTarget} should not have been requested', SELF_TIMED, async function (this: StubbedWorld, target: Target) {
  await this.stubbed.shouldNotHaveBeenRequested(target);
});

/**
 * Waits until each stub has answered a request.
 * @example Then every stub should have been used
 */
Then('every stub should have been used', SELF_TIMED, async function (this: StubbedWorld) {
  await this.stubbed.everyStubShouldHaveBeenUsed();
});
