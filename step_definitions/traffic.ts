// Traffic checks: what the page has requested.

import { type DataTable, Then, When } from '@cucumber/cucumber';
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
 * Checks the latest request once the page has settled.
 * @example Then "/search" should last have been requested with:
 *   | query q | shoes |
 */
Then(
  '{stubTarget} should last have been requested with:',
  SELF_TIMED,
  function (this: StubbedWorld, target: Target, table: DataTable) {
    return this.stubbed.shouldLastHaveBeenRequestedWith(target, labelledRows(tableCells(table)));
  },
);

/**
 * Waits for a request to each, and compares the first of each.
 * @example Then "/login" should have been requested before "/orders"
 */
Then(
  '{stubTarget} should have been requested before {stubTarget}',
  SELF_TIMED,
  async function (this: StubbedWorld, earlier: Target, later: Target) {
    await this.stubbed.shouldHaveBeenRequestedBefore(earlier, later);
  },
);

/**
 * Waits until the page has given up a request that was still open.
 * @example Then "/search" should have been aborted
 */
Then('{stubTarget} should have been aborted', SELF_TIMED, async function (this: StubbedWorld, target: Target) {
  await this.stubbed.shouldHaveBeenAborted(target);
});

/**
 * Waits for an answer, stubbed or real, that meets all the rows.
 * @example Then "POST /orders" should have answered with:
 *   | status  | 201 |
 *   | json id | 7   |
 */
Then(
  '{stubTarget} should have answered with:',
  SELF_TIMED,
  function (this: StubbedWorld, target: Target, table: DataTable) {
    return this.stubbed.shouldHaveAnsweredWith(target, labelledRows(tableCells(table)));
  },
);

/**
 * Lets the page settle, then leaves its requests so far out of later checks.
 * @example When I forget the requests so far
 */
When('I forget the requests so far', SELF_TIMED, async function (this: StubbedWorld) {
  await this.stubbed.forgetRequests();
});

/**
 * Waits until each stub has answered a request.
 * @example Then every stub should have been used
 */
Then('every stub should have been used', SELF_TIMED, async function (this: StubbedWorld) {
  await this.stubbed.everyStubShouldHaveBeenUsed();
});
