// Page checks: what the elements of the page show and hold.

import { type DataTable, Then } from '@cucumber/cucumber';
import { StubbedError } from '../src/errors';
import type { ElementState } from '../src/page/checks/element-checks';
import type { Named } from '../src/locator/read-locator';
import type { Place } from '../support/page-parameter-types';
import '../support/page-parameter-types';
import { tableCells } from '../support/step-arguments';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

function pairsOf(table: DataTable): [string, string][] {
  const rows = tableCells(table);
  if (rows.every((row) => row.length === 2)) return rows as [string, string][];
  throw new StubbedError('Each row of this table needs two cells, such as:', '  | attribute href | /help |');
}

/**
 * Waits until the text is visible.
 * @example Then I should see "Saved"
 */
Then(
  'I should see {stubText}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, text: string | RegExp, place: Place) {
    return this.stubbed.shouldSee(text, place);
  },
);

/**
 * Waits until the page has settled without the text. A place must exist.
 * @example Then I should not see "Apple" in "#cart"
 */
Then(
  'I should not see {stubText}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, text: string | RegExp, place: Place) {
    return this.stubbed.shouldNotSee(text, place);
  },
);

/**
 * Waits until the page has settled with that many visible matches.
 * @example Then I should see 3 of "Remove" in "Cart"
 */
Then(
  'I should see {int} of {stubThing}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, count: number, element: Named, place: Place) {
    return this.stubbed.shouldSeeCount(count, element, place);
  },
);

/**
 * Waits until an element is visible, or until the page has settled with it disabled, enabled, checked or focused.
 * @example Then "Send" should be disabled
 */
Then(
  '{stubThing} should be {stubState}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, element: Named, state: ElementState, place: Place) {
    return this.stubbed.shouldBe(element, state, place);
  },
);

/**
 * Waits until the page has settled with an element not visible, disabled, enabled, checked or focused.
 * @example Then "css=.spinner" should not be visible
 */
Then(
  '{stubThing} should not be {stubState}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, element: Named, state: ElementState, place: Place) {
    return this.stubbed.shouldNotBe(element, state, place);
  },
);

/**
 * Waits until a field holds the value, or a list shows it as its choice.
 * @example Then "Name" should have the value "Ada"
 */
Then(
  '{stubThing} should have the value {string}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, field: Named, value: string, place: Place) {
    return this.stubbed.shouldHaveValue(field, value, place);
  },
);

/**
 * Waits until the whole visible text of an element is the given one.
 * @example Then "likes" should have the text "12"
 */
Then(
  '{stubThing} should have the text {string}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, element: Named, text: string, place: Place) {
    return this.stubbed.shouldHaveText(element, text, place);
  },
);

/**
 * Waits until every row holds for an element. The rows are text, value, class, attribute NAME and style NAME.
 * @example Then "Help" should have:
 *   | attribute href | /help    |
 *   | class          | external |
 */
Then(
  '{stubThing} should have{stubPlace}:',
  SELF_TIMED,
  function (this: StubbedWorld, element: Named, place: Place, table: DataTable) {
    return this.stubbed.shouldHave(element, pairsOf(table), place);
  },
);

/**
 * Waits until the page has settled with none of the rows holding for an element.
 * @example Then "Help" should not have:
 *   | class | active |
 */
Then(
  '{stubThing} should not have{stubPlace}:',
  SELF_TIMED,
  function (this: StubbedWorld, element: Named, place: Place, table: DataTable) {
    return this.stubbed.shouldNotHave(element, pairsOf(table), place);
  },
);

/**
 * Waits until the page has settled with just these rows in a table or grid. The first names the columns to compare.
 * @example Then the table "Orders" should have the rows:
 *   | Customer | Total |
 *   | Ada      | 30    |
 */
Then(
  '{stubTable} should have the rows{stubPlace}:',
  SELF_TIMED,
  function (this: StubbedWorld, name: Named, place: Place, table: DataTable) {
    return this.stubbed.tableShouldHaveRows(name, tableCells(table), place);
  },
);

/**
 * Waits until the page has settled at an address, which is written as a target's URL.
 * @example Then I should be on "/cart?step=2"
 */
Then('I should be on {string}', SELF_TIMED, function (this: StubbedWorld, url: string) {
  return this.stubbed.shouldBeOn(url);
});

/**
 * Waits until the page has that whole title.
 * @example Then the title should be "Cart"
 */
Then('the title should be {string}', SELF_TIMED, function (this: StubbedWorld, title: string) {
  return this.stubbed.titleShouldBe(title);
});
