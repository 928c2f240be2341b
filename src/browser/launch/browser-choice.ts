// Which browser a run uses: the first that starts. What was learnt is kept, so that no scenario waits for it again.
import { messageOf, StubbedError } from '../../errors';
import { plainText } from '../../text/plain-text';
import type { LaunchPlan } from '../browser';
import { findBrowsers, type FoundBrowser } from './find-browser';
import { launchChromium } from './launch-chromium';
import { hasDisplay } from './launch-plan';
import type { Launcher } from './launcher';

/** Hears that `used` was taken because each browser before it failed, with these messages. */
export type OnFallback = (used: FoundBrowser, failures: string[]) => void;

export class BrowserChoice {
  /** The local browser that has started, once one has. */
  chosen: FoundBrowser | undefined;
  /** A browser that has never started gets one try. One that has may have met a passing shortage, and gets two. */
  #triesLeft = 1;
  #failure = '';
  readonly #onFallback: OnFallback;

  constructor(onFallback: OnFallback = printFallback) {
    this.#onFallback = onFallback;
  }

  /** Calls `start` for one browser after another, until it succeeds. `start` must clean up after its failure. */
  async firstThatStarts<T>(plan: LaunchPlan, start: (launcher: Launcher) => Promise<T>): Promise<T> {
    if (this.#triesLeft === 0) {
      throw new StubbedError('The browser did not start earlier in this run, and is not tried again.', this.#failure);
    }
    try {
      checkSettings(plan);
      const { remoteUrl } = plan.settings;
      const browser = await (remoteUrl ? start(gridLauncher(remoteUrl, plan)) : this.#startLocal(plan, start));
      this.#triesLeft = 2;
      return browser;
    } catch (error) {
      this.#triesLeft--;
      this.#failure = messageOf(error);
      throw error;
    }
  }

  async #startLocal<T>(plan: LaunchPlan, start: (launcher: Launcher) => Promise<T>): Promise<T> {
    const candidates = this.chosen ? [this.chosen] : findBrowsers(plan.settings, { env: plan.env });
    const failures: string[] = [];
    for (const found of candidates) {
      try {
        const browser = await start(localLauncher(found, plan));
        this.chosen = found;
        if (failures.length > 0) this.#onFallback(found, failures);
        return browser;
      } catch (error) {
        if (candidates.length === 1) throw error;
        const message = messageOf(error);
        failures.push(message.includes(found.binary) ? message : `${found.binary}: ${message}`);
      }
    }
    throw new StubbedError('None of the installed browsers could start.', ...failures.map((text) => `\n${text}`));
  }
}

function printFallback({ name, binary }: FoundBrowser, failures: string[]): void {
  const lines = [
    `cucumber-stubbed is using ${name} at ${binary}, because:`,
    ...failures.map((message) => `  ${message.split('\n')[0]}`),
    'For the remedy, run: npx cucumber-stubbed doctor. To go straight to this browser, set browser.binary to it.',
  ];
  process.stderr.write(plainText(`${lines.join('\n')}\n`));
}

function checkSettings(plan: LaunchPlan): void {
  const { name, protocol, headless, remoteUrl } = plan.settings;
  if (name === 'firefox' && protocol === 'devtools') {
    throw new StubbedError('Firefox has no DevTools protocol.', 'Leave out browser.protocol, or set it to "bidi".');
  }
  if (!remoteUrl && !headless && !hasDisplay(plan)) {
    throw new StubbedError(
      'The browser cannot show a window, because there is no display: DISPLAY is not set.',
      'Leave out STUBBED_HEADED, browser.headless and browser.keepOpen, or run it under xvfb-run.',
    );
  }
}

// These two are loaded on demand, since they bring Selenium's client, which is dear to load.

function gridLauncher(remoteUrl: string, plan: LaunchPlan): Launcher {
  const { launchOnGrid } = require('./launch-on-grid') as typeof import('./launch-on-grid');
  return (lifetime) => launchOnGrid(remoteUrl, plan, lifetime);
}

function localLauncher(found: FoundBrowser, plan: LaunchPlan): Launcher {
  const usesBidi = found.name === 'firefox' || plan.settings.protocol === 'bidi';
  if (!usesBidi) return (lifetime) => launchChromium(found, plan, lifetime);
  const { launchWithBidi } = require('./launch-with-bidi') as typeof import('./launch-with-bidi');
  return (lifetime) => launchWithBidi(found, plan, lifetime);
}
