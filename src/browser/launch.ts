import type { WebDriver } from 'selenium-webdriver';
import { StubbedError } from '../errors';
import type { Browser, Footprint, LaunchPlan } from './browser';
import { emptyClipboard } from './clipboard';
import { ignore, succeedsWithin, within } from './waiting';
import type { Stage } from './engine';
import { findBrowser } from './find';
import { launchChromium } from './launchers/chromium';
import type { Launched, Lifetime } from './launchers/launcher';
import { START_TIMEOUT } from './launchers/workspace';
import { browserDied, proxyUnreachable } from './losses';
import { hasDisplay } from './plan';
import { ScenarioTab } from './scenario-tab';

const RESET_TIMEOUT = 10_000;
const GREETING_TIMEOUT = 20_000;

/** Starts a browser that sends its pages' traffic through the proxy. A local one is spawned before this returns. */
export async function launchBrowser(plan: LaunchPlan): Promise<Browser> {
  const { settings } = plan;
  const browser = new ManagedBrowser({
    ...plan,
    settings: { ...settings, headless: settings.headless && !settings.keepOpen },
  });
  try {
    await browser.start();
    return browser;
  } catch (error) {
    await browser.close();
    throw error;
  }
}

function launch(plan: LaunchPlan, lifetime: Lifetime): Promise<Launched> {
  const { settings, env } = plan;
  if (settings.name === 'firefox' && settings.protocol === 'devtools') {
    throw new StubbedError('Firefox has no DevTools protocol.', 'Leave out browser.protocol, or set it to "bidi".');
  }
  if (settings.remoteUrl) {
    return (require('./launchers/grid') as typeof import('./launchers/grid')).launchOnGrid(
      settings.remoteUrl,
      plan,
      lifetime,
    );
  }
  if (!settings.headless && !hasDisplay(plan)) {
    throw new StubbedError(
      'The browser cannot show a window, because there is no display: DISPLAY is not set.',
      'Leave out STUBBED_HEADED, browser.headless and browser.keepOpen, or run it under xvfb-run.',
    );
  }
  const found = findBrowser(settings, { env });
  if (found.name !== 'firefox' && settings.protocol !== 'bidi') return launchChromium(found, plan, lifetime);
  return (require('./launchers/standard') as typeof import('./launchers/standard')).launchStandard(
    found,
    plan,
    lifetime,
  );
}

class ManagedBrowser implements Browser {
  tab!: ScenarioTab;
  lost: Error | undefined;
  private launched!: Launched;
  private stage!: Stage;
  private webDriver: WebDriver | undefined;
  private driverWasUsed = false;
  private readonly undoings: (() => unknown)[] = [];
  private closing: Promise<void> | undefined;

  constructor(private readonly plan: LaunchPlan) {}

  get driver(): WebDriver {
    return (this.webDriver ??= (require('./driver') as typeof import('./driver')).scenarioDriver({
      isChromium: this.launched.name !== 'firefox',
      connect: () => this.launched.driverSession(),
      useStage: () => {
        if (this.lost) throw this.lost;
        this.driverWasUsed = true;
        return this.stage;
      },
      quit: () => this.close(),
    }));
  }

  async start(): Promise<void> {
    this.launched = await launch(this.plan, {
      onClose: (undo) => this.undoings.push(undo),
      lose: (reason) => this.lose(browserDied(reason)),
    });
    const late = () => new StubbedError(`The browser started, but opened no window in ${START_TIMEOUT / 1000} s.`);
    this.stage = await within(START_TIMEOUT, this.launched.engine.openStage(), late);
    await succeedsWithin(GREETING_TIMEOUT, this.stage.ping(this.plan.proxy.greetingUrl));
    if (!this.plan.proxy.wasGreeted()) throw this.lost ?? proxyUnreachable(this.plan);
    this.tab = new ScenarioTab(this.stage);
  }

  async reset(footprint: () => Footprint): Promise<void> {
    if (this.lost) throw this.lost;
    this.tab.end();
    const late = () => new StubbedError(`The browser did not leave the page in ${RESET_TIMEOUT / 1000} s.`);
    await within(RESET_TIMEOUT, this.clean(footprint), late);
    this.tab = new ScenarioTab(this.stage);
  }

  untilClosed(): Promise<void> {
    return this.tab.finished;
  }

  close(): Promise<void> {
    this.lost ??= new StubbedError('The browser has been closed.');
    this.tab?.end(this.lost);
    return (this.closing ??= this.undo());
  }

  private async clean(footprint: () => Footprint): Promise<void> {
    const { driverWasUsed } = this;
    const { headless } = this.plan.settings;
    this.driverWasUsed = false;
    // Through the driver, or by hand in a visible window, anything at all may have been changed.
    const isWiped = !driverWasUsed && headless && (await this.stage.wipe(footprint).catch(() => false));
    if (!isWiped) await this.replaceStage();
    // All contexts share the clipboard. That of a visible browser is the user's own, and is left alone.
    if (headless && (driverWasUsed || this.tab.hadInput)) await emptyClipboard(this.stage);
  }

  private async replaceStage(): Promise<void> {
    await this.stage.discard();
    this.stage = await this.launched.engine.openStage();
    // What the old context sent last reaches the proxy before this does.
    await this.stage.ping(this.plan.proxy.greetingUrl);
  }

  private lose(error: Error): void {
    this.lost ??= error;
    this.tab?.report({ type: 'lost', error: this.lost });
  }

  private async undo(): Promise<void> {
    for (const undo of this.undoings.reverse()) await Promise.resolve().then(undo).catch(ignore);
  }
}
