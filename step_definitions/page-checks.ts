// Page checks: what the page shows and holds.

import { type DataTable, Then } from '@cucumber/cucumber';
import { parseExpected, parseExpectedRows } from '../src/page/checks/expected-values';
import '../support/page-parameter-types';
import { tableCells } from '../support/step-arguments';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

/**
 * Waits until the value at a path from window equals the JSON.
 * @example Then window.logs should equal ["a", "b"]
 */
Then(
  '{stubWindowPath} should equal {stubValue}',
  SELF_TIMED,
  function (this: StubbedWorld, path: string, json: string) {
    return this.stubbed.windowShouldEqual(path, parseExpected(json));
  },
);

/**
 * Waits until the value at a path from window equals the JSON of a doc string, or the strings of a one-column table.
 * @example Then window.logs should equal:
 *   | first line  |
 *   | second line |
 */
Then(
  '{stubWindowPath} should equal:',
  SELF_TIMED,
  function (this: StubbedWorld, path: string, value: string | DataTable) {
    const expected = typeof value === 'string' ? parseExpected(value) : parseExpectedRows(tableCells(value));
    return this.stubbed.windowShouldEqual(path, expected);
  },
);

/**
 * Waits until a list has the item, a string has the text or an object has the entries.
 * @example Then window.logs should contain "a"
 */
Then(
  '{stubWindowPath} should contain {stubValue}',
  SELF_TIMED,
  function (this: StubbedWorld, path: string, json: string) {
    return this.stubbed.windowShouldContain(path, parseExpected(json));
  },
);

/**
 * Waits until a DOM event of that name has fired, on any target and at any time in the scenario.
 * @example Then the event "example:fetched" should have fired
 */
Then('the event {string} should have fired', SELF_TIMED, function (this: StubbedWorld, name: string) {
  return this.stubbed.eventShouldHaveFired(name);
});

/**
 * Waits until one of the scenario's console lines has the text in it.
 * @example Then the console should contain "Remote fetch failed"
 */
Then('the console should contain {string}', SELF_TIMED, function (this: StubbedWorld, text: string) {
  return this.stubbed.consoleShouldContain(text);
});

/**
 * Waits until an alert, confirm or prompt of the scenario has had the text in it.
 * @example Then a dialog should have shown "Delete this order?"
 */
Then('a dialog should have shown {string}', SELF_TIMED, function (this: StubbedWorld, text: string) {
  return this.stubbed.dialogShouldHaveShown(text);
});

/**
 * Waits until the page has settled, and fails on any uncaught exception or unhandled rejection of the scenario.
 * @example Then the page should have no errors
 */
Then('the page should have no errors', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.shouldHaveNoErrors();
});

/**
 * Waits until the page has settled, and fails on any console.error or uncaught error of the scenario.
 * @example Then the console should have no errors
 */
Then('the console should have no errors', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.consoleShouldHaveNoErrors();
});
