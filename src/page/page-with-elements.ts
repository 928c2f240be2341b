// The methods of `this.stubbed` that find, use and check the elements of the page.
import { type ExactName, type Named, placeOf, soughtTextOf, thingOf } from '../locator/read-locator';
import { setChecked } from './actions/checkboxes';
import { drag } from './actions/drag';
import { fillIn } from './actions/fill';
import { press } from './actions/keys';
import { click, hover } from './actions/pointer';
import { scrollTo } from './actions/scroll';
import { select } from './actions/select';
import { addressCheck, titleCheck } from './checks/address-checks';
import { contentCheck, type ElementRows, type ElementState, rowsCheck, stateCheck } from './checks/element-checks';
import { consoleErrorsCheck } from './checks/log-checks';
import { countCheck, notVisibleCheck, visibleCheck } from './checks/presence-checks';
import { tableCheck } from './checks/table-checks';
import { textCheck } from './checks/text-checks';
import { PageWithBrowser } from './page-with-browser';
import { listControls } from './things/list-controls';
import type { NameLog } from './things/name-log';
import type { PageCheck } from './waiting/check';

/**
 * In each method, an element is named by its label, text, accessible name, test id, `name` or `id`, or by `css=` and a
 * selector. `place` narrows the search: it is a selector, or the name or text of a row, dialog, form, section or card.
 * Either may also be a regular expression, or an exact name such as `{ kind: 'button', name: 'Remove', nth: 2 }`.
 */
export class PageWithElements extends PageWithBrowser {
  /** Clicks a control, once it is visible, enabled and uncovered. */
  click(control: Named, place?: Named): Promise<void> {
    return this.withTools((tools) => click(tools, thingOf('clickable', control, place)));
  }

  /** Clicks twice in quick succession. */
  doubleClick(element: Named, place?: Named): Promise<void> {
    return this.withTools((tools) => click(tools, thingOf('clickable', element, place), { count: 2 }));
  }

  /** Clicks with the right button. */
  rightClick(element: Named, place?: Named): Promise<void> {
    return this.withTools((tools) => click(tools, thingOf('clickable', element, place), { button: 'right' }));
  }

  /** Moves the pointer onto an element, and leaves it there. */
  hover(element: Named, place?: Named): Promise<void> {
    return this.withTools((tools) => hover(tools, thingOf('clickable', element, place)));
  }

  /** Scrolls an element into view, through a virtual or endless list if it is not in the page yet. */
  scrollTo(element: Named, place?: Named): Promise<void> {
    return this.withTools((tools) => scrollTo(tools, thingOf('clickable', element, place)));
  }

  /** Drags one element with the mouse and drops it on another. Both are looked for in `place`. */
  drag(element: Named, target: Named, place?: Named): Promise<void> {
    return this.withTools((tools) =>
      drag(tools, thingOf('clickable', element, place), thingOf('clickable', target, place)),
    );
  }

  /** Types the text over what the field holds, and fails if the field does not take it. */
  fillIn(field: Named, text: string, place?: Named): Promise<void> {
    return this.withTools((tools) => fillIn(tools, thingOf('field', field, place), text));
  }

  /** Picks the option with that whole label, and fails if the list does not take it. */
  select(option: string, list: Named, place?: Named): Promise<void> {
    return this.withTools((tools) => select(tools, option, thingOf('list', list, place)));
  }

  /** Checks a checkbox, radio button or switch, unless it is checked already. */
  check(checkbox: Named, place?: Named): Promise<void> {
    return this.withTools((tools) => setChecked(tools, thingOf('checkbox', checkbox, place), true));
  }

  /** Unchecks a checkbox or switch, unless it is unchecked already. */
  uncheck(checkbox: Named, place?: Named): Promise<void> {
    return this.withTools((tools) => setChecked(tools, thingOf('checkbox', checkbox, place), false));
  }

  /** Presses a key such as `Enter`, or several at once such as `Control+K`. */
  press(keys: string): Promise<void> {
    return this.withTools((tools) => press(tools, keys));
  }

  /** Gives an exact name for each visible control and place of the settled page, which finds that one element. */
  listControls(): Promise<ExactName[]> {
    return this.withTools(listControls);
  }

  /** Waits until the text is visible. */
  shouldSee(text: string | RegExp, place?: Named): Promise<void> {
    return this.#expect((names) => textCheck(names, soughtTextOf(text), true, placeOf(place)));
  }

  /** Waits until the page has settled without the text. */
  shouldNotSee(text: string | RegExp, place?: Named): Promise<void> {
    return this.#expect((names) => textCheck(names, soughtTextOf(text), false, placeOf(place)));
  }

  /** Waits until the page has settled with that many visible matches. */
  shouldSeeCount(count: number, element: Named, place?: Named): Promise<void> {
    return this.#expect((names) => countCheck(names, count, thingOf('anything', element, place)));
  }

  /** Waits until an element is visible, or until the page has settled with it in one of the other states. */
  shouldBe(element: Named, state: ElementState, place?: Named): Promise<void> {
    return this.#expect((names) =>
      state === 'visible'
        ? visibleCheck(names, thingOf('anything', element, place))
        : stateCheck(names, element, state, true, place),
    );
  }

  /** Waits until the page has settled with an element not in the state. Only for `visible` may it be missing. */
  shouldNotBe(element: Named, state: ElementState, place?: Named): Promise<void> {
    return this.#expect((names) =>
      state === 'visible'
        ? notVisibleCheck(names, thingOf('anything', element, place))
        : stateCheck(names, element, state, false, place),
    );
  }

  /** Waits until a field holds the value, or a list shows it as its choice. */
  shouldHaveValue(field: Named, value: string, place?: Named): Promise<void> {
    return this.#expect((names) => contentCheck(names, field, 'value', value, place));
  }

  /** Waits until the whole visible text of an element is the given one. */
  shouldHaveText(element: Named, text: string, place?: Named): Promise<void> {
    return this.#expect((names) => contentCheck(names, element, 'text', text, place));
  }

  /** Waits until every row holds for an element, as in `{ class: 'active', 'attribute href': '/help' }`. */
  shouldHave(element: Named, rows: ElementRows, place?: Named): Promise<void> {
    return this.#expect((names) => rowsCheck(names, element, rows, true, place));
  }

  /** Waits until the page has settled with none of the rows holding for an element. */
  shouldNotHave(element: Named, rows: ElementRows, place?: Named): Promise<void> {
    return this.#expect((names) => rowsCheck(names, element, rows, false, place));
  }

  /** Waits until the page has settled with just these rows in a table or grid. The first names the columns to compare. */
  tableShouldHaveRows(table: Named, rows: (string | RegExp)[][], place?: Named): Promise<void> {
    return this.#expect((names) => tableCheck(names, table, rows, place));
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

  #expect<T>(makeCheck: (names: NameLog) => PageCheck<T>): Promise<void> {
    return this.withTools(({ loop, log }) => loop.until(makeCheck(log.names)));
  }
}
