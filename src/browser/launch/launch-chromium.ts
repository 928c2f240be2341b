import fs from 'node:fs';
import path from 'node:path';
import type { LaunchPlan } from '../browser';
import { Channel } from '../channel';
import { CHROMIUM_PREFS, chromiumArgs } from './chromium-args';
import { devToolsProtocol } from '../devtools/devtools-protocol';
import { findDriver, type FoundBrowser } from './find-browser';
import { hold, openWorkspace, type Launched, type Lifetime } from './launcher';

/** Starts the browser itself. Its driver, which would slow the start and every page, joins when first used. */
export async function launchChromium(found: FoundBrowser, plan: LaunchPlan, lifetime: Lifetime): Promise<Launched> {
  const workspace = openWorkspace(plan.env, lifetime);
  const profile = path.join(workspace.folder, 'profile');
  fs.mkdirSync(path.join(profile, 'Default'), { recursive: true });
  fs.writeFileSync(path.join(profile, 'Default/Preferences'), JSON.stringify(CHROMIUM_PREFS));
  const args = [
    `--user-data-dir=${profile}`,
    '--remote-debugging-port=0',
    '--no-startup-window',
    ...chromiumArgs(plan),
  ];
  const address = workspace.run(found.binary, args, /DevTools listening on (ws:\S+)\s/);
  const channel = hold(await Channel.open(address), lifetime);
  return {
    name: found.name,
    protocol: devToolsProtocol(channel, plan),
    async driverSession() {
      const { capabilitiesOf, newSession, startDriver } =
        require('../webdriver/selenium-session') as typeof import('../webdriver/selenium-session');
      const url = await startDriver(workspace, findDriver(found, { env: plan.env }));
      return newSession(url, capabilitiesOf(found.name, { debuggerAddress: new URL(await address).host }), lifetime);
    },
  };
}
