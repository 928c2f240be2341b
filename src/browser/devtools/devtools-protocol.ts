// Chromium driven over its own protocol, which takes far fewer round trips than WebDriver.
import { ignore } from '../../errors';
import type { LaunchPlan } from '../browser';
import type { Channel } from '../channel';
import type { BrowserProtocol, BrowserContext } from '../context';
import { PROXY_LOOPBACK_TOO } from '../launch/chromium-args';
import { proxyAddress, windowSize } from '../launch/launch-plan';
import { DevToolsContext, type ContextSetup } from './devtools-context';
import { DevToolsSession } from './devtools-session';
import { pinPermissions } from './wipe';

/** Takes over a browser that has just started. It has one context at a time. */
export function devToolsProtocol(channel: Channel, plan: LaunchPlan): BrowserProtocol {
  const { settings, proxy, preload, workerPreload } = plan;
  const root = DevToolsSession.root(channel);
  let newest: { setup: ContextSetup; context?: DevToolsContext; opened(context: DevToolsContext): void } | undefined;

  root.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
    const session = root.child(sessionId);
    const { browserContextId, targetId, url } = targetInfo;
    if (!newest || browserContextId !== newest.setup.browserContextId || url.startsWith('devtools:')) {
      session.send('Runtime.runIfWaitingForDebugger').catch(ignore);
    } else if (newest.context) newest.context.adopt(session, targetInfo);
    else newest.opened((newest.context = new DevToolsContext(newest.setup, session, targetId)));
  });
  root.on('Browser.downloadWillBegin', (event) => newest?.context?.noteDownload(event));
  root.on('Browser.downloadProgress', (event) => newest?.context?.noteDownload(event));
  const watching = root.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: true,
    flatten: true,
    filter: [{ type: 'page' }, { type: 'service_worker' }, { type: 'shared_worker' }],
  });

  async function openContext(downloadFolder: string | undefined): Promise<BrowserContext> {
    const route = { proxyServer: proxyAddress(proxy), proxyBypassList: PROXY_LOOPBACK_TOO };
    const [{ browserContextId }, { product }] = await Promise.all([
      root.send('Target.createBrowserContext', route),
      root.send('Browser.getVersion'),
      watching,
    ]);
    const hasInterface = !product.startsWith('HeadlessChrome');
    const size = windowSize(settings);
    // A toolbar that nobody sees would make the viewport lower than the headless shell's.
    const viewport = hasInterface && settings.headless ? size : undefined;
    const setup = { root, browserContextId, preload, workerPreload, hasInterface, downloadFolder, viewport };
    // The browser names each file by an id of its own, so a server has no say in the path.
    const downloads = downloadFolder
      ? ({ behavior: 'allowAndName', downloadPath: downloadFolder, eventsEnabled: true } as const)
      : ({ behavior: 'deny' } as const);
    const [context] = await Promise.all([
      new Promise<DevToolsContext>((opened) => (newest = { setup, opened })),
      root.send('Target.createTarget', { url: 'about:blank', browserContextId, newWindow: true, ...size }),
      settings.headless && pinPermissions(root, browserContextId),
      root.send('Browser.setDownloadBehavior', { ...downloads, browserContextId }),
    ]);
    await context.ready;
    return context;
  }

  return { openContext };
}
