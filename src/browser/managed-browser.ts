// A worker's browser, from its launch through the reset after each scenario to its end.
import path from 'node:path';
import type { WebDriver } from 'selenium-webdriver';
import { ignore, StubbedError } from '../errors';
import type { Browser, Footprint, LaunchPlan } from './browser';
import { emptyClipboard } from './clipboard';
import { succeedsWithin, withinOrFail } from '../util/time-outs';
import type { BrowserContext } from './context';
import { BrowserChoice } from './launch/browser-choice';
import { openFirstContext, type Launched, type Launcher } from './launch/launcher';
import { browserDied, proxyUnreachable } from './lost-errors';
import { ScenarioTab } from './scenario-tab';

const RESET_TIMEOUT = 10_000;
const GREETING_TIMEOUT = 20_000;

/**
 * Starts a browser that sends its pages' traffic through the proxy. A local one is spawned before this returns.
 * Launches that share a `choice` do not repeat each other's failures.
 */
export function launchBrowser({ settings, ...rest }: LaunchPlan, choice = new BrowserChoice()): Promise<Browser> {
  const plan = { ...rest, settings: { ...settings, headless: settings.headless && !settings.keepOpen } };
  return choice.firstThatStarts(plan, async (launcher) => {
    const browser = new ManagedBrowser(plan);
    try {
      await browser.start(launcher);
      return browser;
    } catch (error) {
      await browser.close();
      throw error;
    }
  });
}

class ManagedBrowser implements Browser {
  tab!: ScenarioTab;
  lost: Error | undefined;
  #launched!: Launched;
  #context!: BrowserContext;
  #webDriver: WebDriver | undefined;
  #driverWasUsed = false;
  #contextsOpened = 0;
  readonly #undoings: (() => unknown)[] = [];
  #closing: Promise<void> | undefined;
  readonly #plan: LaunchPlan;

  constructor(plan: LaunchPlan) {
    this.#plan = plan;
  }

  get driver(): WebDriver {
    return (this.#webDriver ??= (
      require('./webdriver/scenario-driver') as typeof import('./webdriver/scenario-driver')
    ).scenarioDriver({
      isChromium: this.#launched.name !== 'firefox',
      connect: () => this.#launched.driverSession(),
      useContext: async () => {
        if (this.lost) throw this.lost;
        this.#driverWasUsed = true;
        await this.tab.untilCacheIsDropped();
        return this.#context;
      },
      quit: () => this.close(),
    }));
  }

  /** Launches it, and proves that it reaches the proxy. */
  async start(launcher: Launcher): Promise<void> {
    this.#launched = await launcher({
      onClose: (undo) => this.#undoings.push(undo),
      lose: (reason) => this.#lose(browserDied(reason)),
    });
    this.#context = await openFirstContext(this.#launched, this.#newDownloadFolder());
    await succeedsWithin(GREETING_TIMEOUT, this.#context.ping(this.#plan.proxy.greetingUrl));
    if (!this.#plan.proxy.wasGreeted()) throw this.lost ?? proxyUnreachable(this.#plan);
    this.tab = new ScenarioTab(this.#context);
  }

  async reset(footprint: () => Footprint): Promise<void> {
    if (this.lost) throw this.lost;
    this.tab.end();
    const late = () => new StubbedError(`The browser did not leave the page in ${RESET_TIMEOUT / 1000} s.`);
    await withinOrFail(RESET_TIMEOUT, this.#clean(footprint), late);
    this.tab = new ScenarioTab(this.#context);
  }

  untilClosed(): Promise<void> {
    return this.tab.finished;
  }

  close(): Promise<void> {
    this.lost ??= new StubbedError('The browser has been closed.');
    this.tab?.end(this.lost);
    return (this.#closing ??= this.#undo());
  }

  async #clean(footprint: () => Footprint): Promise<void> {
    const driverWasUsed = this.#driverWasUsed;
    const { headless } = this.#plan.settings;
    this.#driverWasUsed = false;
    // Through the driver, or by hand in a visible window, anything at all may have been changed.
    const isWiped = !driverWasUsed && headless && (await this.#context.wipe(footprint).catch(() => false));
    if (!isWiped) await this.#replaceContext();
    // All contexts share the clipboard. That of a visible browser is the user's own, and is left alone.
    if (headless && (driverWasUsed || this.tab.hadInput)) await emptyClipboard(this.#context);
  }

  #newDownloadFolder(): string | undefined {
    const { folder } = this.#launched;
    return folder && path.join(folder, `downloads-${++this.#contextsOpened}`);
  }

  async #replaceContext(): Promise<void> {
    await this.#context.discard();
    await this.#context.downloads.removeFiles();
    this.#context = await this.#launched.protocol.openContext(this.#newDownloadFolder());
    // What the old context sent last reaches the proxy before this does.
    await this.#context.ping(this.#plan.proxy.greetingUrl);
  }

  #lose(error: Error): void {
    this.lost ??= error;
    this.tab?.report({ type: 'lost', error: this.lost });
  }

  async #undo(): Promise<void> {
    for (const undo of this.#undoings.reverse()) await Promise.resolve().then(undo).catch(ignore);
  }
}
