// Gets a browser from a Selenium Grid.
import { Command } from 'selenium-webdriver/lib/command';
import { ignore, StubbedError, indent, messageOf } from '../../errors';
import { bidiProtocol } from '../bidi/bidi-protocol';
import type { LaunchPlan } from '../browser';
import { Channel } from '../channel';
import { devToolsProtocol } from '../devtools/devtools-protocol';
import { checkChromiumVersion } from './chromium-checks';
import { tieToChannel, type Launched, type Lifetime } from './launcher';
import { launchCapabilities, newSession } from '../webdriver/selenium-session';
import { Watchdog } from './watchdog';

const SETTING = 'browser.remoteUrl (or SELENIUM_REMOTE_URL)';
/** A Grid ends a session that has sent no WebDriver command for five minutes, whatever else it does. */
const HEARTBEAT = 20_000;

/** Opens a session on the Grid, which passes both DevTools and BiDi through. */
export async function launchOnGrid(remoteUrl: string, plan: LaunchPlan, lifetime: Lifetime): Promise<Launched> {
  const grid = URL.parse(remoteUrl);
  if (!grid || !/^https?:$/.test(grid.protocol)) {
    throw new StubbedError(`${SETTING} is not an http or https URL.`, 'Write it like http://localhost:4444');
  }
  const { name = 'chrome', protocol = name === 'firefox' ? 'bidi' : 'devtools' } = plan.settings;
  const refusal = (what: string, advice: string) => (error: unknown) => {
    throw new StubbedError(`The Selenium Grid at ${grid.origin} ${what}:`, indent(messageOf(error)), advice);
  };

  const capabilities = { ...launchCapabilities(name, plan, plan.settings.binary), webSocketUrl: protocol === 'bidi' };
  const started = await newSession(remoteUrl, capabilities, lifetime).catch(
    refusal(`gave no ${name} session`, `Check ${SETTING}, and that the Grid runs and has a node for browser.name.`),
  );
  const { executor, session } = started;
  const watchdog = Watchdog.ofSession(`${remoteUrl.replace(/\/$/, '')}/session/${session.getId()}`);
  const beat = () => executor.execute(new Command('getTimeout').setParameter('sessionId', session.getId()));
  const heartbeat = setInterval(() => void beat().catch(ignore), HEARTBEAT).unref();
  lifetime.onClose(() => {
    clearInterval(heartbeat);
    return watchdog.release();
  });

  if (name !== 'firefox') checkChromiumVersion(`The Grid's ${name}`, session.getCapability('browserVersion'));

  const open = async () => {
    const offered = session.getCapability(protocol === 'bidi' ? 'webSocketUrl' : 'se:cdp') as unknown;
    if (typeof offered !== 'string') throw new Error('The session has no address for it.');
    return Channel.open(throughGrid(offered, grid));
  };
  const other = protocol === 'bidi' ? 'devtools' : 'bidi';
  const advice = `Let WebSockets through to the Grid${name === 'firefox' ? '' : `, or set browser.protocol to "${other}"`}.`;
  const channel = tieToChannel(
    await open().catch(refusal(`does not pass the ${protocol} protocol through`, advice)),
    lifetime,
  );
  return {
    name,
    protocol: protocol === 'bidi' ? await bidiProtocol(channel, name, plan) : devToolsProtocol(channel, plan),
    driverSession: () => Promise.resolve(started),
  };
}

/** A node in a container offers its socket under an address of its own, but the Grid's address serves it too. */
function throughGrid(offered: string, grid: URL): string {
  const path = /\/session\/[^/]+\/se\/\w+$/.exec(offered)?.[0];
  if (!path) return offered;
  const url = new URL(grid);
  url.protocol = grid.protocol.replace('http', 'ws');
  url.pathname = grid.pathname.replace(/(\/wd\/hub)?\/?$/, '') + path;
  return url.href;
}
