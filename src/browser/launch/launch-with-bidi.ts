import fs from 'node:fs';
import path from 'node:path';
import { StubbedError, indent, messageOf } from '../../errors';
import { bidiProtocol } from '../bidi/bidi-protocol';
import type { LaunchPlan } from '../browser';
import { Channel } from '../channel';
import { findDriver, installedDriver, type FoundBrowser } from './find-browser';
import { FIREFOX_PREFS, firefoxArgs } from './firefox-settings';
import { DIALOGS_LEFT_OPEN, hold, openWorkspace, type Launched, type Lifetime } from './launcher';
import { launchCapabilities, newSession, startDriver } from '../webdriver/selenium-session';
import type { Workspace } from './workspace';

/** Starts a local browser on the standard path: through its WebDriver program, to be driven over BiDi. */
export async function launchStandard(found: FoundBrowser, plan: LaunchPlan, lifetime: Lifetime): Promise<Launched> {
  const isFirefox = found.name === 'firefox';
  const driver = (isFirefox ? installedDriver : findDriver)(found, { env: plan.env });
  // System access is what lets the CA be added to Firefox's profile.
  const workspace = openWorkspace({ ...plan.env, MOZ_REMOTE_ALLOW_SYSTEM_ACCESS: '1' }, lifetime);
  const profile = path.join(workspace.folder, 'profile');
  fs.mkdirSync(profile);
  if (!driver) return launchBareFirefox(found, plan, lifetime, workspace, profile);

  const url = await startDriver(workspace, driver, isFirefox ? ['--websocket-port=0'] : []);
  const args = isFirefox ? ['--profile', profile] : [`--user-data-dir=${profile}`];
  const capabilities = { ...launchCapabilities(found.name, plan, found.binary, args), webSocketUrl: true };
  const started = await newSession(url, capabilities, lifetime).catch((error: unknown) => {
    throw new StubbedError(
      `${driver} could not start ${found.binary}:`,
      indent(messageOf(error)),
      'Check browser.binary and browser.args, then run: npx cucumber-stubbed doctor',
    );
  });
  const channel = hold(await Channel.open(started.session.getCapability('webSocketUrl') as string), lifetime);
  return {
    name: found.name,
    protocol: await bidiProtocol(channel, found.name, plan),
    driverSession: () => Promise.resolve(started),
  };
}

/** Firefox speaks BiDi itself, so every step works without geckodriver. Only the WebDriver object needs it. */
async function launchBareFirefox(
  found: FoundBrowser,
  plan: LaunchPlan,
  lifetime: Lifetime,
  workspace: Workspace,
  profile: string,
): Promise<Launched> {
  const prefs = Object.entries(FIREFOX_PREFS).map((pref) => `user_pref(${JSON.stringify(pref).slice(1, -1)});\n`);
  fs.writeFileSync(path.join(profile, 'user.js'), prefs.join(''));
  const args = ['--profile', profile, '--no-remote', '--remote-debugging-port=0', ...firefoxArgs(plan.settings)];
  const address = await workspace.run(found.binary, args, /BiDi listening on (ws:\S+)\s/);
  const channel = hold(await Channel.open(`${address}/session`), lifetime);
  await channel.send('session.new', { capabilities: { alwaysMatch: { unhandledPromptBehavior: DIALOGS_LEFT_OPEN } } });
  const noDriver = new StubbedError(
    'this.stubbed.driver needs geckodriver, which is not on the PATH.',
    'Install it from https://github.com/mozilla/geckodriver/releases. The steps themselves work without it.',
  );
  return {
    name: found.name,
    protocol: await bidiProtocol(channel, 'firefox', plan),
    driverSession: () => Promise.reject(noDriver),
  };
}
