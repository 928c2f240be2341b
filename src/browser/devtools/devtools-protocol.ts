import type { LaunchPlan } from '../browser';
import type { Channel } from '../channel';
import { PROXY_LOOPBACK_TOO } from '../launch/chromium-args';
import { proxyAddress, windowSize } from '../launch/launch-plan';
import { ignore } from '../../errors';
import type { BrowserProtocol, BrowserContext } from '../context';
import { DevToolsSession } from './devtools-session';
import { DevToolsContext, type Placement } from './devtools-context';
import { pinPermissions } from './wipe';

/** Drives Chromium over its own protocol, which takes far fewer round trips than WebDriver. */
export function devToolsProtocol(channel: Channel, { settings, proxy, preload }: LaunchPlan): BrowserProtocol {
  const root = DevToolsSession.root(channel);
  const stages = new Map<string, DevToolsContext>();
  /** Context → what waits for its first window. */
  const opening = new Map<string, { placement: Placement; opened: (stage: DevToolsContext) => void }>();

  root.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
    const session = root.child(sessionId);
    const { browserContextId: contextId = '', targetId, url } = targetInfo;
    const [stage, first] = [stages.get(contextId), opening.get(contextId)];
    if (url.startsWith('devtools:') || !(stage ?? first)) session.send('Runtime.runIfWaitingForDebugger').catch(ignore);
    else if (stage) stage.adopt(session, targetInfo);
    else if (first) {
      const opened = new DevToolsContext(first.placement, session, targetId);
      opening.delete(contextId);
      stages.set(contextId, opened);
      session.onEnd(() => stages.delete(contextId));
      first.opened(opened);
    }
  });
  const watching = root.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: true,
    flatten: true,
    filter: [{ type: 'page' }, { type: 'service_worker' }, { type: 'shared_worker' }],
  });

  async function openContext(): Promise<BrowserContext> {
    const context = { proxyServer: proxyAddress(proxy), proxyBypassList: PROXY_LOOPBACK_TOO };
    const [{ browserContextId }, { product }] = await Promise.all([
      root.send('Target.createBrowserContext', context),
      root.send('Browser.getVersion'),
      watching,
    ]);
    const placement = {
      root,
      contextId: browserContextId,
      preload,
      hasInterface: !product.startsWith('HeadlessChrome'),
    };
    const [stage] = await Promise.all([
      new Promise<DevToolsContext>((opened) => opening.set(browserContextId, { placement, opened })).then(
        async (stage) => (await stage.ready, stage),
      ),
      root.send('Target.createTarget', {
        url: 'about:blank',
        browserContextId,
        newWindow: true,
        ...windowSize(settings),
      }),
      settings.headless && pinPermissions(root, browserContextId),
      // A download would be the one trace left outside the profile.
      root.send('Browser.setDownloadBehavior', { behavior: 'deny', browserContextId }),
    ]);
    return stage;
  }

  return { openContext };
}
