// The methods of `this.stubbed` for the page as a whole: loading it, its clock, its values, its console and its dialogs.
import { type Check, type PageCheck, SETTLED } from './waiting/check';
import type { PageContext } from './page-context';
import type { PageTools } from './page-tools';
import type { ConsoleLog } from './console-log';
import { PageLog } from './page-log';
import { consoleCheck, dialogCheck, errorsCheck, eventCheck } from './checks/log-checks';
import { Navigation } from './actions/navigate';
import { TextHistory } from './checks/text-history';
import { parseDate, passTime } from './time/pass-time';
import type { NameLog } from './things/name-log';
import { untilItPasses } from './waiting/own-checks';
import { valueCheck } from './checks/window-value-checks';
import { PageFroze } from './waiting/wait-failures';
import { WaitLoop } from './waiting/wait-loop';

/** The page of one scenario: a method for everything that a page step can do. */
export class Page {
  readonly #context: PageContext;
  readonly #log: PageLog;
  readonly #loop: WaitLoop;
  readonly #textHistory: TextHistory;
  #stepEndsAt = Infinity;
  readonly #navigation: Navigation;

  /** @internal */
  constructor(context: PageContext) {
    this.#context = context;
    this.#log = new PageLog(context);
    this.#textHistory = new TextHistory(context, this.#log);
    this.#loop = new WaitLoop(context, this.#log);
    this.#navigation = new Navigation(context, this.#log, this.#loop);
  }

  /** Opens a URL, or a path under `baseUrl`, and waits for it to load. */
  visit(url: string): Promise<void> {
    return this.#explained(() => this.#navigation.visit(this.#context.resolveUrl(url)));
  }

  /** Loads the current page again. */
  reload(): Promise<void> {
    return this.#explained(() => this.#navigation.reload());
  }

  /** Presses the browser's Back button, and waits for the page to load. */
  goBack(): Promise<void> {
    return this.#explained(() => this.#navigation.traverseHistory('back'));
  }

  /** Presses the browser's Forward button, and waits for the page to load. */
  goForward(): Promise<void> {
    return this.#explained(() => this.#navigation.traverseHistory('forward'));
  }

  /** Accepts dialogs from now on, which is the default. A prompt gets `answer`, or else its own default. */
  acceptDialogs(answer?: string): void {
    this.#log.dialogAnswer = { accept: true, text: answer };
  }

  /** Answers dialogs with Cancel from now on. */
  dismissDialogs(): void {
    this.#log.dialogAnswer = { accept: false };
  }

  /** Waits until no request is in flight and no short timer is pending. */
  settle(): Promise<void> {
    return this.#verify(() => SETTLED);
  }

  /** Runs the body of an async function in the page, and gives a copy of what it returns. */
  runScript(body: string): Promise<unknown> {
    return this.#explained(() => this.#navigation.runScript(body));
  }

  /** Waits until the value at a path such as `window.cart.items[0]` deeply equals `expected`. */
  windowShouldEqual(path: string, expected: unknown): Promise<void> {
    return this.#verify(() => valueCheck(path, 'equal', expected));
  }

  /** Waits until the value at a path has `expected` as an item, as part of its text or among its entries. */
  windowShouldContain(path: string, expected: unknown): Promise<void> {
    return this.#verify(() => valueCheck(path, 'contain', expected));
  }

  /** Waits until a DOM event of that name has fired, at any time in the scenario. */
  eventShouldHaveFired(name: string): Promise<void> {
    return this.#verify(() => eventCheck(this.#log, name));
  }

  /** Waits until one of the scenario's console lines has the text in it. */
  consoleShouldContain(text: string): Promise<void> {
    return this.#verify(() => consoleCheck(this.#log, text));
  }

  /** Waits until an alert, confirm or prompt of the scenario has had the text in it. */
  dialogShouldHaveShown(text: string): Promise<void> {
    return this.#verify(() => dialogCheck(this.#log, text));
  }

  /** Waits until the page has settled, and fails on any uncaught exception or unhandled rejection of the scenario. */
  shouldHaveNoErrors(): Promise<void> {
    return this.#verify(() => errorsCheck(this.#log));
  }

  /** Watches for a text from now on, so that `shouldNeverHaveSeen` can tell whether it has been shown. */
  watchForText(text: string | RegExp): Promise<void> {
    return this.#explained(() => this.#textHistory.watchFor(text));
  }

  /** Waits until the page has settled, and fails if the text has been visible since `watchForText`, however briefly. */
  shouldNeverHaveSeen(text: string | RegExp): Promise<void> {
    return this.#verify(() => this.#textHistory.neverShown(text));
  }

  /** Sets the page's date and time, such as `2031-12-24T18:00:00Z`. Its clock runs on from there. */
  setTime(time: string | Date): Promise<void> {
    return this.#explained(() => this.#loop.clock.setDate(parseDate(time)));
  }

  /** Stops the page's clock. From then on only `passTime` moves it, and fires its timers. */
  stopClock(): Promise<void> {
    return this.#explained(() => this.#loop.clock.stop());
  }

  /** Lets that many ms pass at once. Timers fire in order, and the requests that each one makes finish first. */
  passTime(ms: number): Promise<void> {
    return this.#explained(() => passTime(this.#loop, ms));
  }

  /**
   * Calls the function until it does not throw, and gives what it returns. At the time-out it fails with the last error.
   * @example await this.stubbed.eventually(async () => expect(await this.stubbed.driver.getTitle()).to.equal('Cart'));
   */
  eventually<T>(test: () => T | Promise<T>): Promise<T> {
    return this.#explained(() => untilItPasses(this.#loop, 'presence', test, this.#stepEndsAt));
  }

  /**
   * Like `eventually`, but passes only on the settled page. Use it for an absence or a count.
   * @example await this.stubbed.onceSettled(() => expect(this.stubbed.proxy.requests).to.have.length(3));
   */
  onceSettled<T>(test: () => T | Promise<T>): Promise<T> {
    return this.#explained(() => untilItPasses(this.#loop, 'settled', test, this.#stepEndsAt));
  }

  /** @internal */
  noteStepLimit(ms = Infinity): void {
    this.#stepEndsAt = performance.now() + ms;
  }

  /** @internal */
  verify(check: Check | PageCheck): Promise<void> {
    return this.#verify(() => check);
  }

  /** @internal */
  async settleAfterLastStep(): Promise<Error | undefined> {
    if (!this.#log.opened && this.#log.tabChanges === 0) return undefined;
    const outcome = await this.#loop.settleFor('after last step').catch((error: unknown) => error);
    return outcome instanceof PageFroze ? outcome : undefined;
  }

  /** @internal */
  consoleLog(): ConsoleLog {
    return this.#log.console;
  }

  /** @internal */
  nameLog(): NameLog {
    return this.#log.names;
  }

  /** @internal */
  detach(): void {
    this.#log.close();
  }

  /** @internal */
  protected withTools<T>(work: (tools: PageTools) => Promise<T>): Promise<T> {
    return this.#explained(() => work({ context: this.#context, log: this.#log, loop: this.#loop }));
  }

  #verify<T>(make: () => Check | PageCheck<T>): Promise<void> {
    return this.#explained(() => this.#loop.until(make()));
  }

  async #explained<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof Error ? await this.#context.explain(error) : error;
    }
  }
}
