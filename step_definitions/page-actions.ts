// Page actions: what a user does.

import { Given, type IWorld, When } from '@cucumber/cucumber';
import { written } from '../src/locator/locator';
import { type Named, thingOf } from '../src/locator/read-locator';
import type { Place } from '../support/page-parameter-types';
import '../support/page-parameter-types';
import { docString } from '../support/step-arguments';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

/**
 * Opens a URL, or a path under the base URL, and waits for it to load.
 * @example When I visit "https://app.test/"
 */
When('I visit {string}', SELF_TIMED, function (this: StubbedWorld, url: string) {
  return this.stubbed.visit(url);
});

/**
 * Loads the current page again.
 * @example When I reload the page
 */
When('I reload the page', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.reload();
});

/**
 * Clicks a button, link or other control, once it is visible, enabled and uncovered.
 * @example When I click "Delete" in "Ada"
 */
When('I click {stubThing}{stubPlace}', SELF_TIMED, function (this: StubbedWorld, control: Named, place: Place) {
  return this.stubbed.click(control, place);
});

/**
 * Clicks an element twice in quick succession.
 * @example When I double-click "Buy milk"
 */
When('I double-click {stubThing}{stubPlace}', SELF_TIMED, function (this: StubbedWorld, element: Named, place: Place) {
  return this.stubbed.doubleClick(element, place);
});

/**
 * Clicks an element with the right button.
 * @example When I right-click "report.pdf"
 */
When('I right-click {stubThing}{stubPlace}', SELF_TIMED, function (this: StubbedWorld, element: Named, place: Place) {
  return this.stubbed.rightClick(element, place);
});

/**
 * Moves the pointer onto an element, and leaves it there.
 * @example When I hover over "Help"
 */
When('I hover over {stubThing}{stubPlace}', SELF_TIMED, function (this: StubbedWorld, element: Named, place: Place) {
  return this.stubbed.hover(element, place);
});

/**
 * Scrolls an element into view, through a virtual or endless list if it is not in the page yet.
 * @example When I scroll to "Invoice 250"
 */
When('I scroll to {stubThing}{stubPlace}', SELF_TIMED, function (this: StubbedWorld, element: Named, place: Place) {
  return this.stubbed.scrollTo(element, place);
});

/**
 * Drags one element with the mouse, and drops it on another.
 * @example When I drag "Draft" to "Bin"
 */
When(
  'I drag {stubThing} to {stubThing}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, element: Named, target: Named, place: Place) {
    return this.stubbed.drag(element, target, place);
  },
);

/**
 * Types text over what a field holds, and fails if the field does not take it.
 * @example When I fill in "Email" with "a@example.test"
 */
When(
  'I fill in {stubThing} with {string}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, field: Named, text: string, place: Place) {
    return this.stubbed.fillIn(field, text, place);
  },
);

/**
 * Picks an option of a list, once the list has it.
 * @example When I select "Blue" from "Colour"
 */
When(
  'I select {string} from {stubThing}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, option: string, list: Named, place: Place) {
    return this.stubbed.select(option, list, place);
  },
);

/**
 * Checks a checkbox, radio button or switch, unless it is checked already.
 * @example When I check "Terms"
 */
When('I check {stubThing}{stubPlace}', SELF_TIMED, function (this: StubbedWorld, checkbox: Named, place: Place) {
  return this.stubbed.check(checkbox, place);
});

/**
 * Unchecks a checkbox or switch, unless it is unchecked already.
 * @example When I uncheck "Newsletter"
 */
When('I uncheck {stubThing}{stubPlace}', SELF_TIMED, function (this: StubbedWorld, checkbox: Named, place: Place) {
  return this.stubbed.uncheck(checkbox, place);
});

/**
 * Gives a fixture to a file input, hidden or not, or to the button that opens one.
 * @example When I attach fixture "sheet.csv" to "Import"
 */
When(
  'I attach fixture {string} to {stubThing}{stubPlace}',
  SELF_TIMED,
  function (this: StubbedWorld, fixture: string, input: Named, place: Place) {
    return this.stubbed.attachFixture(fixture, input, place);
  },
);

/**
 * Presses a key, or a combination such as "Control+K", wherever the focus is.
 * @example When I press "Enter"
 */
When('I press {string}', SELF_TIMED, function (this: StubbedWorld, keys: string) {
  return this.stubbed.press(keys);
});

/**
 * Prints each visible control and place, as a step would name it.
 * @example When I list the controls
 */
When('I list the controls', SELF_TIMED, async function (this: StubbedWorld) {
  const names = (await this.stubbed.listControls()).map((name) => `  ${written(thingOf('anything', name))}`);
  const printed = this.stubbed.print(
    ['The controls and places:', ...(names.length > 0 ? names : ['  none'])].join('\n'),
  );
  // A World of the suite's own need not have kept `log`.
  (this as Partial<IWorld>).log?.(printed);
});

/**
 * Runs the body of an async function in the page, and waits for it to end.
 * @example When I run the script:
 *   """
 *   window.health = (await fetch('/health')).status;
 *   """
 */
When('I run the script:', SELF_TIMED, function (this: StubbedWorld, body: string) {
  // Cucumber would take a script's result of "pending" or "skipped" for the step's own.
  return this.stubbed.runScript(docString(body)).then(() => {});
});

/**
 * Waits until no request is in flight and no timer of a second or less is pending.
 * @example When the page has settled
 */
When('the page has settled', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.settle();
});

/**
 * Answers every later dialog with OK, which is the default.
 * @example Given dialogs are accepted
 */
Given('dialogs are accepted', function (this: StubbedWorld) {
  this.stubbed.acceptDialogs();
});

/**
 * Answers every later dialog with OK, and types the text into prompts.
 * @example Given dialogs are accepted with "Ada"
 */
Given('dialogs are accepted with {string}', function (this: StubbedWorld, answer: string) {
  this.stubbed.acceptDialogs(answer);
});

/**
 * Answers every later dialog with Cancel.
 * @example Given dialogs are dismissed
 */
Given('dialogs are dismissed', function (this: StubbedWorld) {
  this.stubbed.dismissDialogs();
});
