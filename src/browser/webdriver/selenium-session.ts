// Starts a WebDriver program, and opens a session on it or on a Grid, with Selenium's client.
import http from 'node:http';
import https from 'node:https';
import { Capabilities as SeleniumCapabilities, WebDriver } from 'selenium-webdriver';
import { Executor, HttpClient } from 'selenium-webdriver/http';
import type { LaunchPlan } from '../browser';
import { CHROMIUM_PREFS, chromiumArgs } from '../launch/chromium-args';
import { FIREFOX_PREFS, firefoxArgs } from '../launch/firefox-settings';
import type { BrowserName } from '../launch/install-paths';
import { LaunchFailure } from '../launch/launch-failure';
import { DIALOGS_LEFT_OPEN, type DriverSession, type Lifetime } from '../launch/launcher';
import type { Workspace } from '../launch/workspace';

export type Capabilities = Record<string, unknown>;

/** The capabilities that select a browser, with the options of its maker. */
export function capabilitiesOf(name: BrowserName, options: object): Capabilities {
  const [browserName, key] =
    name === 'firefox'
      ? ['firefox', 'moz:firefoxOptions']
      : name === 'edge'
        ? ['MicrosoftEdge', 'ms:edgeOptions']
        : ['chrome', 'goog:chromeOptions'];
  return { browserName, [key]: options, unhandledPromptBehavior: DIALOGS_LEFT_OPEN };
}

/** The capabilities with which a driver starts the browser itself. */
export function launchCapabilities(
  name: BrowserName,
  plan: LaunchPlan,
  binary?: string,
  args: string[] = [],
): Capabilities {
  return capabilitiesOf(
    name,
    name === 'firefox'
      ? { binary, args: [...args, ...firefoxArgs(plan.settings)], prefs: FIREFOX_PREFS }
      : { binary, args: [...args, ...chromiumArgs(plan, binary)], prefs: CHROMIUM_PREFS },
  );
}

const PORT_DRAWS = 10;

/** Starts a driver on a free loopback port, and returns its address. */
export async function startDriver(workspace: Workspace, program: string, args: string[] = []): Promise<string> {
  const ready = /(?:successfully on port |Listening on [\d.]+:)(\d+)\D/;
  for (let draws = 1; ; draws++) {
    try {
      return `http://127.0.0.1:${await workspace.run(program, ['--port=0', ...args], ready)}`;
    } catch (error) {
      // chromedriver draws a port that is free for one IP version, and gives up if it is taken for the other.
      const isTaken = error instanceof LaunchFailure && /IPv\d port not available/.test(error.output);
      if (draws === PORT_DRAWS || !isTaken) throw error;
    }
  }
}

/** Selenium's driver class with Chromium's own commands, such as `sendDevToolsCommand`. */
export function chromiumDriver(): typeof WebDriver {
  return (require('selenium-webdriver/chromium') as { Driver: typeof WebDriver }).Driver;
}

/** Opens a session on the driver or Grid at `url`. */
export async function newSession(url: string, wanted: Capabilities, lifetime: Lifetime): Promise<DriverSession> {
  const agent = new (url.startsWith('https:') ? https : http).Agent({ keepAlive: true });
  lifetime.onClose(() => agent.destroy());
  const executor = new Executor(new HttpClient(url, agent));
  const capabilities = new SeleniumCapabilities(wanted);
  const driver =
    wanted.browserName === 'firefox'
      ? WebDriver.createSession(executor, capabilities)
      : chromiumDriver().createSession(capabilities, executor, wanted.browserName === 'chrome' ? 'goog' : 'ms');
  return { executor, session: await driver.getSession() };
}
