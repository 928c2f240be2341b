// The methods of `this.stubbed` for the browser around the page: its state, its windows and its downloads.
import { BrowserSetup } from './browser-state/browser-setup';
import { shouldHaveDownloaded } from './browser-state/download-check';
import type { BrowserRows } from './browser-state/state-rows';
import { storedCheck } from './browser-state/stored-checks';
import { WindowSwitcher } from './browser-state/window-switcher';
import { Page } from './page';

export class PageWithBrowser extends Page {
  #setup: BrowserSetup | undefined;
  #windows: WindowSwitcher | undefined;

  /** Sets the size of the page's viewport, in CSS pixels, in every window of the scenario. */
  setWindowSize(width: number, height: number): Promise<void> {
    return this.#withSetup((setup) => setup.setWindowSize(width, height));
  }

  /**
   * Gives the browser cookies, storage, a login or settings. The first three are for `baseUrl`'s origin, or `for`.
   * @example await this.stubbed.setBrowserState({ 'cookie session': 'abc', 'time zone': 'Asia/Tokyo' });
   */
  setBrowserState(rows: BrowserRows, options: { for?: string } = {}): Promise<void> {
    return this.#withSetup((setup) => setup.setState(rows, options.for));
  }

  /** Waits until the current page has these cookies and storage items. A value that starts with `~` is a pattern. */
  browserShouldHave(rows: BrowserRows): Promise<void> {
    return this.#checkStored(rows, true);
  }

  /** Waits until the page has settled with none of these cookies and storage items. An empty value stands for any. */
  browserShouldNotHave(rows: BrowserRows): Promise<void> {
    return this.#checkStored(rows, false);
  }

  /** Lets the page settle. From then on its requests fail, and it gets the event `offline`. */
  goOffline(): Promise<void> {
    return this.#withSetup((setup) => setup.setOffline(true));
  }

  /** Undoes `goOffline`. The page gets the event `online`. */
  goOnline(): Promise<void> {
    return this.#withSetup((setup) => setup.setOffline(false));
  }

  /** Waits for a new window or tab, and acts in it from now on. When it closes, its opener takes its place. */
  switchToNewWindow(): Promise<void> {
    return this.#withWindows((windows) => windows.switchToNew());
  }

  /** Acts in the window in which the scenario began from now on. */
  switchToFirstWindow(): Promise<void> {
    return this.#withWindows((windows) => windows.switchToFirst());
  }

  /** Waits until a file of that name, in which `*` stands for any text, has been downloaded, with `text` in it. */
  shouldHaveDownloaded(name: string, { text }: { text?: string } = {}): Promise<void> {
    return this.withTools((tools) => shouldHaveDownloaded(tools, name, text));
  }

  #checkStored(rows: BrowserRows, isWanted: boolean): Promise<void> {
    return this.withTools(({ context, loop }) => loop.until(storedCheck(context.tab, rows, isWanted)));
  }

  #withSetup(work: (setup: BrowserSetup) => Promise<void>): Promise<void> {
    return this.withTools((tools) => work((this.#setup ??= new BrowserSetup(tools))));
  }

  #withWindows(work: (windows: WindowSwitcher) => Promise<void>): Promise<void> {
    return this.withTools((tools) => work((this.#windows ??= new WindowSwitcher(tools))));
  }
}
