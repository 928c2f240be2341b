// Any browser driven over WebDriver BiDi.
import type { LaunchPlan } from '../browser';
import type { Channel } from '../channel';
import { PROXY_LOOPBACK_TOO } from '../launch/chromium-args';
import type { BrowserProtocol, BrowserContext } from '../context';
import { forgetHsts, trustInFirefox } from '../launch/firefox-settings';
import type { BrowserName } from '../launch/install-paths';
import { proxyAddress } from '../launch/launch-plan';
import { ignore } from '../../errors';
import { sender, type BidiEvent } from './bidi-commands';
import { BidiContext } from './bidi-context';

const EVENTS: [string, ...string[]] = [
  'browsingContext.contextCreated',
  'browsingContext.contextDestroyed',
  'browsingContext.downloadEnd',
  'browsingContext.downloadWillBegin',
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

/** Takes over a browser that has just started. It has one context at a time. */
export async function bidiProtocol(
  channel: Channel,
  name: BrowserName,
  { proxy, preload }: LaunchPlan,
): Promise<BrowserProtocol> {
  const send = sender(channel);
  let newest: BidiContext | undefined;
  channel.onEvent = (method, params) => newest?.handleEvent({ method, params } as BidiEvent);
  if (name === 'firefox') await trustInFirefox(send, await proxy.certificate());
  await send('session.subscribe', { events: EVENTS });
  await send('network.addIntercept', { phases: ['authRequired'] });
  await send('script.addPreloadScript', {
    functionDeclaration: preload,
    arguments: [{ type: 'channel', value: { channel: 'stubbed' } }],
  });

  async function openContext(downloadFolder: string | undefined): Promise<BrowserContext> {
    newest = undefined;
    if (name === 'firefox') await forgetHsts(send);
    const address = proxyAddress(proxy);
    const noProxy = name === 'firefox' ? [] : [PROXY_LOOPBACK_TOO];
    const { userContext } = await send('browser.createUserContext', {
      proxy: { proxyType: 'manual', httpProxy: address, sslProxy: address, noProxy },
    });
    const downloadBehavior = downloadFolder
      ? ({ type: 'allowed', destinationFolder: downloadFolder } as const)
      : ({ type: 'denied' } as const);
    // Older browsers lack the command.
    await send('browser.setDownloadBehavior', { downloadBehavior, userContexts: [userContext] }).catch(ignore);
    const { context: window } = await send('browsingContext.create', { type: 'tab', userContext });
    const setup = { send, userContext, isFirefox: name === 'firefox', downloadFolder };
    const context = (newest = new BidiContext(setup, window));
    // Not every browser runs the preloaded script in a window's first document.
    await send('browsingContext.navigate', { context: window, url: 'about:blank', wait: 'complete' });
    await context.windows.first.findRealms();
    return context;
  }

  return { openContext };
}
