// The methods of `this.stubbed` that find, use and check the elements of the page.
import { setChecked } from './actions/checkboxes';
import { fillIn } from './actions/fill';
import { press } from './actions/keys';
import { click, drag, hover } from './actions/pointer';
import { scrollTo } from './actions/scroll';
import { select } from './actions/select';
import { addressCheck, titleCheck } from './checks/address-checks';
import { contentCheck, type ElementRows, type ElementState, rowsCheck, stateCheck } from './checks/element-checks';
import { consoleErrorsCheck } from './checks/log-checks';
import { countCheck, notVisibleCheck, visibleCheck } from './checks/presence-checks';
import { tableCheck } from './checks/table-checks';
import { textCheck } from './checks/text-checks';
import { PageWithBrowser } from './page-with-browser';
import type { PageCheck } from './waiting/check';

/**
 * In each method, an element is named by its label, text, accessible name, test id, `name` or `id`, or by `css=` and a
 * selector. `place` narrows the search: it is a selector, or the name or text of a row, dialog, form, section or card.
 */
export class PageWithElements extends PageWithBrowser {
  /** Clicks a control, once it is visible, enabled and uncovered. */
  click(control: string, place?: string): Promise<void> {
    return this.withTools((tools) => click(tools, control, place));
  }

  /** Clicks twice in quick succession. */
  doubleClick(element: string, place?: string): Promise<void> {
    return this.withTools((tools) => click(tools, element, place, { count: 2 }));
  }

  /** Clicks with the right button. */
  rightClick(element: string, place?: string): Promise<void> {
    return this.withTools((tools) => click(tools, element, place, { button: 'right' }));
  }

  /** Moves the pointer onto an element, and leaves it there. */
  hover(element: string, place?: string): Promise<void> {
    return this.withTools((tools) => hover(tools, element, place));
  }

  /** Scrolls an element into view, through a virtual or endless list if it is not in the page yet. */
  scrollTo(element: string, place?: string): Promise<void> {
    return this.withTools((tools) => scrollTo(tools, element, place));
  }

  /** Drags one element with the mouse and drops it on another. Both are looked for in `place`. */
  drag(element: string, target: string, place?: string): Promise<void> {
    return this.withTools((tools) => drag(tools, element, target, place));
  }

  /** Types the text over what the field holds, and fails if the field does not take it. */
  fillIn(field: string, text: string, place?: string): Promise<void> {
    return this.withTools((tools) => fillIn(tools, field, text, place));
  }

  /** Picks the option with that whole label, and fails if the list does not take it. */
  select(option: string, list: string, place?: string): Promise<void> {
    return this.withTools((tools) => select(tools, option, list, place));
  }

  /** Checks a checkbox, radio button or switch, unless it is checked already. */
  check(checkbox: string, place?: string): Promise<void> {
    return this.withTools((tools) => setChecked(tools, checkbox, true, place));
  }

  /** Unchecks a checkbox or switch, unless it is unchecked already. */
  uncheck(checkbox: string, place?: string): Promise<void> {
    return this.withTools((tools) => setChecked(tools, checkbox, false, place));
  }

  /** Presses a key such as `Enter`, or several at once such as `Control+K`. */
  press(keys: string): Promise<void> {
    return this.withTools((tools) => press(tools, keys));
  }

  /** Waits until the text is visible. */
  shouldSee(text: string, place?: string): Promise<void> {
    return this.#expect(() => textCheck(text, true, place));
  }

  /** Waits until the page has settled without the text. */
  shouldNotSee(text: string, place?: string): Promise<void> {
    return this.#expect(() => textCheck(text, false, place));
  }

  /** Waits until the page has settled with that many visible matches. */
  shouldSeeCount(count: number, element: string, place?: string): Promise<void> {
    return this.#expect(() => countCheck(count, element, place));
  }

  /** Waits until an element is visible, or until the page has settled with it in one of the other states. */
  shouldBe(element: string, state: ElementState, place?: string): Promise<void> {
    return this.#expect(() =>
      state === 'visible' ? visibleCheck(element, place) : stateCheck(element, state, true, place),
    );
  }

  /** Waits until the page has settled with an element not in the state. Only for `visible` may it be missing. */
  shouldNotBe(element: string, state: ElementState, place?: string): Promise<void> {
    return this.#expect(() =>
      state === 'visible' ? notVisibleCheck(element, place) : stateCheck(element, state, false, place),
    );
  }

  /** Waits until a field holds the value, or a list shows it as its choice. */
  shouldHaveValue(field: string, value: string, place?: string): Promise<void> {
    return this.#expect(() => contentCheck(field, 'value', value, place));
  }

  /** Waits until the whole visible text of an element is the given one. */
  shouldHaveText(element: string, text: string, place?: string): Promise<void> {
    return this.#expect(() => contentCheck(element, 'text', text, place));
  }

  /** Waits until every row holds for an element, as in `{ class: 'active', 'attribute href': '/help' }`. */
  shouldHave(element: string, rows: ElementRows, place?: string): Promise<void> {
    return this.#expect(() => rowsCheck(element, rows, true, place));
  }

  /** Waits until the page has settled with none of the rows holding for an element. */
  shouldNotHave(element: string, rows: ElementRows, place?: string): Promise<void> {
    return this.#expect(() => rowsCheck(element, rows, false, place));
  }

  /** Waits until the page has settled with just these rows in a table or grid. The first names the columns to compare. */
  tableShouldHaveRows(table: string, rows: (string | RegExp)[][], place?: string): Promise<void> {
    return this.#expect(() => tableCheck(table, rows, place));
  }

  /** Waits until the page has settled at an address, which is written as a target's URL. */
  shouldBeOn(url: string | RegExp): Promise<void> {
    return this.#expect(() => addressCheck(url));
  }

  /** Waits until the page has that whole title. */
  titleShouldBe(title: string): Promise<void> {
    return this.#expect(() => titleCheck(title));
  }

  /** Like `shouldHaveNoErrors`, but fails on a `console.error` too. */
  consoleShouldHaveNoErrors(): Promise<void> {
    return this.withTools(({ loop, log }) => loop.until(consoleErrorsCheck(log)));
  }

  #expect<T>(makeCheck: () => PageCheck<T>): Promise<void> {
    return this.withTools(({ loop }) => loop.until(makeCheck()));
  }
}
