import type { Check } from './check';
import type { PageContext } from './context';
import { type ConsoleLine, Journal } from './journal';
import { Navigation } from './navigation';
import { LOOP_RULES } from './repeats';
import { valueCheck } from './value-checks';
import { type PageCheck, Waiter } from './waiter';

const SETTLED: Check = { when: 'settled', probe: () => ({ holds: true }) };

/** The page of one scenario: a method for everything that a page step can do. */
export class Page {
  readonly #context: PageContext;
  readonly #journal: Journal;
  readonly #waiter: Waiter;
  readonly #navigation: Navigation;

  /** @internal */
  constructor(context: PageContext) {
    this.#context = context;
    this.#journal = new Journal(context);
    this.#waiter = new Waiter(context, this.#journal);
    this.#navigation = new Navigation(context, this.#journal, this.#waiter);
  }

  /** Opens a URL, or a path under `baseUrl`, and waits for it to load. */
  visit(url: string): Promise<void> {
    return this.#explained(() => {
      const address = this.#context.resolveUrl(url);
      return this.#navigation.load(`Opening ${address}`, () => this.#context.tab.navigate(address));
    });
  }

  /** Runs the body of an async function in the page, and gives a copy of what it returns. */
  runScript(body: string): Promise<unknown> {
    return this.#explained(() => this.#navigation.runScript(body));
  }

  /** Waits until the value at a path such as `window.cart.items[0]` deeply equals `expected`. */
  windowShouldEqual(path: string, expected: unknown): Promise<void> {
    return this.#check(() => valueCheck(path, 'equal', expected));
  }

  /** Waits until the value at a path has `expected` as an item, as part of its text or among its entries. */
  windowShouldContain(path: string, expected: unknown): Promise<void> {
    return this.#check(() => valueCheck(path, 'contain', expected));
  }

  /** @internal */
  verify(check: Check): Promise<void> {
    return this.#check(() => check);
  }

  /** @internal */
  async settleQuietly(): Promise<void> {
    if (!this.#journal.opened && this.#journal.tabChanges === 0) return;
    await this.#waiter.until(SETTLED, this.#waiter.deadline(), LOOP_RULES.parting).catch(() => {});
  }

  /** @internal */
  consoleLines(): ConsoleLine[] {
    return [...this.#journal.lines];
  }

  /** @internal */
  detach(): void {
    this.#journal.close();
  }

  #check<T>(make: () => Check | PageCheck<T>): Promise<void> {
    return this.#explained(() => this.#waiter.until(make()));
  }

  async #explained<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof Error ? this.#context.explain(error) : error;
    }
  }
}
