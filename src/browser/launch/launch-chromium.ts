// Starts a local Chromium, Chrome or Edge, to be driven over the DevTools protocol.
import fs from 'node:fs';
import path from 'node:path';
import type { Protocol } from 'devtools-protocol';
import type { LaunchPlan } from '../browser';
import { Channel } from '../channel';
import { devToolsProtocol } from '../devtools/devtools-protocol';
import { CHROMIUM_PREFS, chromiumArgs } from './chromium-args';
import { checkChromiumVersion, checkPagesMayBeDriven, checkProfileIsUsed } from './chromium-checks';
import { findDriver, type FoundBrowser } from './find-browser';
import { isHeadlessShell } from './install-paths';
import { openWorkspace, tieToChannel, type Launched, type Lifetime } from './launcher';

/** Starts the browser itself. Its driver, which would slow the start and every page, joins when first used. */
export async function launchChromium(found: FoundBrowser, plan: LaunchPlan, lifetime: Lifetime): Promise<Launched> {
  const { name, binary } = found;
  const workspace = openWorkspace(found, plan, lifetime);
  const profile = path.join(workspace.folder, 'profile');
  fs.mkdirSync(path.join(profile, 'Default'), { recursive: true });
  fs.writeFileSync(path.join(profile, 'Default/Preferences'), JSON.stringify(CHROMIUM_PREFS));
  const args = [
    `--user-data-dir=${profile}`,
    '--remote-debugging-port=0',
    '--no-startup-window',
    ...chromiumArgs(plan, binary),
  ];
  const address = workspace.run(binary, args, /DevTools listening on (ws:\S+)\s/);
  const channel = tieToChannel(await Channel.open(address), lifetime);

  const { product } = (await channel.send('Browser.getVersion')) as Protocol.Browser.GetVersionResponse;
  checkChromiumVersion(binary, product);
  // The headless shell reads no preferences. With a profile or a port of the user's own, ours shows no sign of use.
  const isOverridden = plan.settings.args.some((arg) => /user-data-dir|remote-debugging-port/.test(arg));
  if (!isHeadlessShell(binary) && !isOverridden) checkProfileIsUsed(binary, profile);

  return {
    name,
    folder: workspace.folder,
    protocol: devToolsProtocol(channel, plan),
    diagnose: () => checkPagesMayBeDriven(binary, profile),
    async driverSession() {
      // Selenium's client is dear to load, and most runs never need it.
      const { capabilitiesOf, newSession, startDriver } =
        require('../webdriver/selenium-session') as typeof import('../webdriver/selenium-session');
      const url = await startDriver(workspace, findDriver(found, { env: plan.env }));
      return newSession(url, capabilitiesOf(name, { debuggerAddress: new URL(await address).host }), lifetime);
    },
  };
}
