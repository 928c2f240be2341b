import type { LaunchPlan } from '../browser';
import type { Channel } from '../channel';
import { PROXY_LOOPBACK_TOO } from '../chromium';
import { proxyAddress, windowSize } from '../plan';
import { ignore } from '../waiting';
import type { Engine, Stage } from '../engine';
import { Session } from './session';
import { DevToolsStage, type Placement } from './stage';
import { pinPermissions } from './wipe';

/** Drives Chromium over its own protocol, which takes far fewer round trips than WebDriver. */
export function devToolsEngine(channel: Channel, { settings, proxy, preload }: LaunchPlan): Engine {
  const root = Session.root(channel);
  const stages = new Map<string, DevToolsStage>();
  /** Context → what waits for its first window. */
  const opening = new Map<string, { placement: Placement; opened: (stage: DevToolsStage) => void }>();

  root.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
    const session = root.child(sessionId);
    const { browserContextId: contextId = '', targetId, url } = targetInfo;
    const [stage, first] = [stages.get(contextId), opening.get(contextId)];
    if (url.startsWith('devtools:') || !(stage ?? first)) session.send('Runtime.runIfWaitingForDebugger').catch(ignore);
    else if (stage) stage.adopt(session, targetInfo);
    else if (first) {
      const opened = new DevToolsStage(first.placement, session, targetId);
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

  async function openStage(): Promise<Stage> {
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
      new Promise<DevToolsStage>((opened) => opening.set(browserContextId, { placement, opened })).then(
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

  return { openStage };
}
