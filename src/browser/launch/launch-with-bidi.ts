// Starts a local browser that is to be driven over WebDriver BiDi.
import fs from 'node:fs';
import path from 'node:path';
import { StubbedError, indent, messageOf } from '../../errors';
import { bidiProtocol } from '../bidi/bidi-protocol';
import type { LaunchPlan } from '../browser';
import { Channel } from '../channel';
import { launchCapabilities, newSession, startDriver } from '../webdriver/selenium-session';
import { checkChromiumVersion, checkPagesMayBeDriven, policyFailure } from './chromium-checks';
import { confinementOf } from './confinement';
import { findDriver, installedDriver, type FoundBrowser } from './find-browser';
import { FIREFOX_PREFS, firefoxArgs } from './firefox-settings';
import { ASK_DOCTOR, profileNotSeen } from './launch-failure';
import {
  DIALOGS_LEFT_OPEN,
  diagnosedIfSlow,
  openWorkspace,
  tieToChannel,
  type Launched,
  type Lifetime,
} from './launcher';
import type { Workspace } from './workspace';

/** Firefox says that it is headless just before it locks its profile. This long after that, it never will. */
const PROFILE_LOCK_TIMEOUT = 8000;

/** Starts the browser through its WebDriver program, or a Firefox that has none by itself. */
export async function launchWithBidi(found: FoundBrowser, plan: LaunchPlan, lifetime: Lifetime): Promise<Launched> {
  const { name, binary } = found;
  const isFirefox = name === 'firefox';
  const driver = (isFirefox ? installedDriver : findDriver)(found, { env: plan.env });
  const workspace = openWorkspace(found, plan, lifetime);
  // System access is what lets the CA be added to Firefox's profile.
  workspace.env.MOZ_REMOTE_ALLOW_SYSTEM_ACCESS = '1';
  const profile = path.join(workspace.folder, 'profile');
  fs.mkdirSync(profile);
  if (!driver) return launchBareFirefox(found, plan, lifetime, workspace, profile);

  // With --enable-chrome-logs, chromedriver passes on what the browser prints, which tells why it did not start.
  const url = await startDriver(workspace, driver, [isFirefox ? '--websocket-port=0' : '--enable-chrome-logs']);
  const args = isFirefox ? ['--profile', profile] : [`--user-data-dir=${profile}`];
  // A driver inside a snap cannot run the snap's command, and knows its browser anyway.
  const named = confinementOf(driver, plan.env) && confinementOf(binary, plan.env) ? undefined : binary;
  const capabilities = { ...launchCapabilities(name, plan, named, args), webSocketUrl: true };
  const opening = newSession(url, capabilities, lifetime).catch((error: unknown) => {
    throw (
      workspace.output.knownFailure(binary) ??
      policyFailure(binary, error) ??
      new StubbedError(`${driver} could not start ${binary}:`, indent(messageOf(error)), ASK_DOCTOR)
    );
  });
  const diagnose = async () => {
    if (workspace.output.isHopeless) throw workspace.output.failure(binary, 'cannot start');
    if (!isFirefox) await checkPagesMayBeDriven(binary, profile);
  };
  const started = await diagnosedIfSlow(opening, `${driver} did not start ${binary}`, diagnose);
  if (!isFirefox) checkChromiumVersion(binary, started.session.getCapability('browserVersion'));

  const channel = tieToChannel(await Channel.open(started.session.getCapability('webSocketUrl') as string), lifetime);
  return {
    name,
    folder: workspace.folder,
    protocol: await bidiProtocol(channel, name, plan),
    driverSession: () => Promise.resolve(started),
    diagnose,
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
  const listening = workspace.run(found.binary, args, /BiDi listening on (ws:\S+)\s/);
  let runningSince: number | undefined;
  // A Firefox that cannot find its profile prints no error, but waits behind a dialog that no one sees.
  const address = await diagnosedIfSlow(listening, `${found.binary} was not ready`, () => {
    if (workspace.output.text.includes('running in headless mode')) runningSince ??= performance.now();
    const isOverdue = runningSince !== undefined && performance.now() - runningSince > PROFILE_LOCK_TIMEOUT;
    if (isOverdue && fs.readdirSync(profile).length === 1) throw profileNotSeen(found.binary, profile);
  });
  const channel = tieToChannel(await Channel.open(`${address}/session`), lifetime);
  await channel.send('session.new', { capabilities: { alwaysMatch: { unhandledPromptBehavior: DIALOGS_LEFT_OPEN } } });
  const noDriver = new StubbedError(
    'this.stubbed.driver needs geckodriver, which is not on the PATH.',
    'Install it from https://github.com/mozilla/geckodriver/releases. The steps themselves work without it.',
  );
  return {
    name: found.name,
    folder: workspace.folder,
    protocol: await bidiProtocol(channel, 'firefox', plan),
    driverSession: () => Promise.reject(noDriver),
  };
}
