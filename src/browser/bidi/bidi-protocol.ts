import type { LaunchPlan } from '../browser';
import type { Channel } from '../channel';
import { PROXY_LOOPBACK_TOO } from '../launch/chromium-args';
import type { BrowserProtocol, BrowserContext } from '../context';
import { forgetHsts, trustInFirefox } from '../launch/firefox-settings';
import type { BrowserName } from '../launch/install-paths';
import { proxyAddress } from '../launch/launch-plan';
import { ignore } from '../../errors';
import { Icons } from './icon-requests';
import { sender, type BidiEvent } from './bidi-commands';
import { BidiContext } from './bidi-context';

const EVENTS: [string, ...string[]] = [
  'browsingContext.contextCreated',
  'browsingContext.contextDestroyed',
  'browsingContext.navigationCommitted',
  'browsingContext.userPromptOpened',
  'log.entryAdded',
  'network.authRequired',
  'network.beforeRequestSent',
  'network.fetchError',
  'network.responseCompleted',
  'script.message',
  'script.realmCreated',
  'script.realmDestroyed',
];

/** Drives any browser over WebDriver BiDi, with a new user context for each scenario. */
export async function bidiProtocol(
  channel: Channel,
  name: BrowserName,
  { proxy, preload }: LaunchPlan,
): Promise<BrowserProtocol> {
  const send = sender(channel);
  let stage: BidiContext | undefined;
  channel.onEvent = (method, params) => stage?.hear({ method, params } as BidiEvent);
  if (name === 'firefox') await trustInFirefox(send, await proxy.certificate());
  await send('session.subscribe', { events: EVENTS });
  await send('network.addIntercept', { phases: ['authRequired'] });
  await send('script.addPreloadScript', {
    functionDeclaration: preload,
    arguments: [{ type: 'channel', value: { channel: 'stubbed' } }],
  });

  async function openContext(): Promise<BrowserContext> {
    stage = undefined;
    if (name === 'firefox') await forgetHsts(send);
    const address = proxyAddress(proxy);
    const noProxy = name === 'firefox' ? [] : [PROXY_LOOPBACK_TOO];
    const { userContext } = await send('browser.createUserContext', {
      proxy: { proxyType: 'manual', httpProxy: address, sslProxy: address, noProxy },
    });
    // A download would be the one trace left outside the profile. Older browsers lack the command.
    const downloads = { downloadBehavior: { type: 'denied' as const }, userContexts: [userContext] as [string] };
    await send('browser.setDownloadBehavior', downloads).catch(ignore);
    const { context } = await send('browsingContext.create', {
      type: 'tab',
      userContext,
    });
    // Firefox has a setting against them.
    const icons = name === 'firefox' ? undefined : new Icons();
    // Not every browser runs the preloaded script in a window's first document.
    const opened = (stage = new BidiContext(send, userContext, context, icons));
    await send('browsingContext.navigate', { context, url: 'about:blank', wait: 'complete' });
    for (const realm of (await send('script.getRealms', { context })).realms) opened.addRealm(realm);
    return opened;
  }

  return { openContext };
}
