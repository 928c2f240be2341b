// The browser: its size and state, its history, its windows and its downloads.

import { Given, Then, When } from '@cucumber/cucumber';
import { tableCells } from '../support/step-arguments';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

/**
 * Sets the size of the page's viewport, in pixels.
 * @example Given the window is 375 by 667
 */
Given('the window is {int} by {int}', SELF_TIMED, function (this: StubbedWorld, width: number, height: number) {
  return this.stubbed.setWindowSize(width, height);
});

/**
 * Gives the browser cookies, storage, a login, a language, a time zone, a color scheme or a position.
 * @example Given the browser has:
 *   | cookie session      | abc        |
 *   | local storage theme | dark       |
 *   | time zone           | Asia/Tokyo |
 */
Given('the browser has:', SELF_TIMED, function (this: StubbedWorld, table: unknown) {
  return this.stubbed.setBrowserState(tableCells(table));
});

/**
 * Gives the browser cookies, storage or a login for another site than that of the base URL.
 * @example Given the browser has for "https://id.test":
 *   | cookie session | abc        |
 *   | login          | ada:secret |
 */
Given('the browser has for {string}:', SELF_TIMED, function (this: StubbedWorld, site: string, table: unknown) {
  return this.stubbed.setBrowserState(tableCells(table), { for: site });
});

/**
 * Waits until the current page has these cookies and storage items.
 * @example Then the browser should have:
 *   | local storage theme | dark |
 */
Then('the browser should have:', SELF_TIMED, function (this: StubbedWorld, table: unknown) {
  return this.stubbed.browserShouldHave(tableCells(table));
});

/**
 * Waits until the page has settled with none of these cookies and storage items.
 * @example Then the browser should not have:
 *   | cookie session |
 */
Then('the browser should not have:', SELF_TIMED, function (this: StubbedWorld, table: unknown) {
  return this.stubbed.browserShouldNotHave(tableCells(table));
});

/**
 * Makes every new request fail, and tells the page that it is offline.
 * @example When the browser goes offline
 */
When('the browser goes offline', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.goOffline();
});

/**
 * Lets requests through again, and tells the page that it is online.
 * @example When the browser goes online
 */
When('the browser goes online', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.goOnline();
});

/**
 * Presses the browser's Back button, and waits for the page.
 * @example When I go back
 */
When('I go back', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.goBack();
});

/**
 * Presses the browser's Forward button, and waits for the page.
 * @example When I go forward
 */
When('I go forward', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.goForward();
});

/**
 * Waits for a new window or tab, in which the next steps then act. When it closes, they return to its opener.
 * @example When I switch to the new window
 */
When('I switch to the new window', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.switchToNewWindow();
});

/**
 * Makes the next steps act in the window in which the scenario began.
 * @example When I switch to the first window
 */
When('I switch to the first window', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.switchToFirstWindow();
});

/**
 * Waits until a file of that name has been downloaded. A `*` in the name stands for any text.
 * @example Then the file "report.csv" should have been downloaded
 */
Then('the file {string} should have been downloaded', SELF_TIMED, function (this: StubbedWorld, name: string) {
  return this.stubbed.shouldHaveDownloaded(name);
});

/**
 * Waits until a file of that name has been downloaded, and has the text in it.
 * @example Then the file "report.csv" should have been downloaded with the text "Total"
 */
Then(
  'the file {string} should have been downloaded with the text {string}',
  SELF_TIMED,
  function (this: StubbedWorld, name: string, text: string) {
    return this.stubbed.shouldHaveDownloaded(name, { text });
  },
);
