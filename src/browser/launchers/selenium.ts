import http from 'node:http';
import https from 'node:https';
import type { Executor } from 'selenium-webdriver/lib/command';
import type { Session } from 'selenium-webdriver';
import type { LaunchPlan } from '../browser';
import { chromiumArgs } from '../chromium';
import { FIREFOX_PREFS, firefoxArgs } from '../firefox';
import type { BrowserName } from '../places';
import { DIALOGS_LEFT_OPEN, type DriverSession, type Lifetime } from './launcher';
import type { Workspace } from './workspace';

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
      : { binary, args: [...args, ...chromiumArgs(plan)] },
  );
}

/** Starts a driver on a free loopback port, and returns its address. */
export async function startDriver(workspace: Workspace, program: string, args: string[] = []): Promise<string> {
  const ready = /(?:successfully on port |Listening on [\d.]+:)(\d+)\D/;
  return `http://127.0.0.1:${await workspace.run(program, ['--port=0', ...args], ready)}`;
}

export async function newSession(url: string, capabilities: Capabilities, lifetime: Lifetime): Promise<DriverSession> {
  const client = require('selenium-webdriver/http') as typeof import('selenium-webdriver/http');
  const { Command, Name } =
    require('selenium-webdriver/lib/command') as typeof import('selenium-webdriver/lib/command');
  const agent = new (url.startsWith('https:') ? https : http).Agent({ keepAlive: true });
  lifetime.onClose(() => agent.destroy());
  const executor: Executor = new client.Executor(new client.HttpClient(url, agent));
  const command = new Command(Name.NEW_SESSION).setParameter('capabilities', { alwaysMatch: capabilities });
  return { executor, session: (await executor.execute(command)) as Session };
}
