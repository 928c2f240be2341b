import type { Protocol } from 'devtools-protocol';
import type { Footprint } from '../browser';
import { Conditions } from '../../util/conditions';
import { ignore } from '../../errors';
import { succeedsWithin } from '../../util/time-outs';
import { unheard, type BrowserContext } from '../context';
import { DocumentScripts } from '../document-scripts';
import type { InputAction } from '../input-actions';
import { pageCrashed, windowClosed } from '../lost-errors';
import type { Frame, PendingRequest } from '../tab';
import { forwardEvents } from './devtools-events';
import { silenceInterface } from './browser-interface';
import { FrameTree } from './devtools-frames';
import { DevToolsInput } from './devtools-input';
import { afterPreload, BINDING, newDocumentScript } from './new-document-script';
import { Requests } from './devtools-requests';
import { whenActive, type DevToolsSession } from './devtools-session';
import { clearData, clearName, clearWebStorage, leavesLastingTraces, renewPage, setStopped, windowShape } from './wipe';

/** How long a page gets to stop and be left, and its last requests to be answered. Past that it is destroyed. */
const PATIENCE = { page: 2000, requests: 50 };
/** A page's process grows with each document that it has shown, so it is replaced now and then. */
const MOST_WIPES = 60;

export interface Placement {
  root: DevToolsSession;
  contextId: string;
  preload: string;
  hasInterface: boolean;
}

export class DevToolsContext implements BrowserContext {
  report = unheard;
  /** Resolves once the window can be driven. */
  readonly ready: Promise<unknown>;
  readonly #changed = () => {
    this.#conditions.recheck();
    this.report({ type: 'change' });
  };
  readonly #conditions = new Conditions();
  readonly #tree: FrameTree;
  readonly #requests = new Requests(this.#changed);
  /** Workers and other windows, by target. */
  readonly #actors = new Map<string, string>();
  readonly #sessions = new Set<DevToolsSession>();
  /** Whether something has happened that a wipe cannot be sure to undo. */
  #needsNewContext = false;
  /** Whether the page has crashed, is hung or waits on a dialog. */
  #isStuck = false;
  readonly #input: DevToolsInput;
  readonly #scriptSources = new Map<string, string>();
  /** By the id of a window, or of a frame in a process of its own. */
  readonly #scripts = new Map<string, DocumentScripts>();
  #shape = '';
  #wipes = 0;
  #commits = 0;
  #stops = 0;
  #unreachable = false;
  readonly #placement: Placement;
  readonly #page: DevToolsSession;

  constructor(
    placement: Placement,
    page: DevToolsSession,
    readonly handle: string,
  ) {
    this.#placement = placement;
    this.#page = page;
    this.#input = new DevToolsInput(page);
    this.#tree = new FrameTree(handle, this.#changed);
    page.on('Inspector.targetCrashed', () => this.#lose(pageCrashed()));
    page.onEnd(() => this.#lose(windowClosed()));
    page.on('Page.javascriptDialogOpening', () => (this.#isStuck = true));
    page.on('Page.javascriptDialogClosed', () => (this.#isStuck = false));
    page.on('DOMStorage.domStorageItemAdded', () => (this.#needsNewContext = true));
    page.on('Page.frameNavigated', ({ frame }) => {
      if (frame.parentId) return;
      this.#commits++;
      this.#unreachable = Boolean(frame.unreachableUrl);
    });
    page.on('Page.frameStoppedLoading', ({ frameId }) => {
      if (frameId === handle) this.#stops++;
      this.#changed();
    });
    this.ready = Promise.all([
      page.send('Emulation.setFocusEmulationEnabled', { enabled: true }),
      this.#watch(page, handle, 'own'),
      windowShape(page).then((shape) => (this.#shape = shape)),
    ]);
  }

  async navigate(url: string): Promise<void> {
    const before = this.#commits;
    const { errorText, loaderId } = await this.#page.send('Page.navigate', { url });
    if (errorText) throw new Error(errorText);
    // Without a loader only the fragment changed.
    if (loaderId) await this.#conditions.until(() => this.#commits > before);
  }

  async reload(): Promise<void> {
    const before = this.#commits;
    await whenActive(() => this.#page.send('Page.reload'));
    const stops = this.#stops;
    await this.#conditions.until(() => this.#commits > before || (this.#stops > stops && !this.#requests.unanswered()));
    if (this.#commits === before) throw new Error('net::ERR_ABORTED');
    if (this.#unreachable) throw new Error(this.#requests.navigationError);
  }

  frames(): Frame[] {
    return this.#tree.list();
  }

  pendingRequests(): PendingRequest[] {
    return this.#requests.list();
  }

  hasHiddenActors(): boolean {
    return this.#actors.size > 0;
  }

  /** The window refuses those itself. */
  isIconRequest(): Promise<boolean> {
    return Promise.resolve(false);
  }

  perform(actions: InputAction[]): Promise<void> {
    return this.#input.perform(actions);
  }

  async setDocumentScript(key: string, source: string | undefined): Promise<void> {
    if (source === undefined) this.#scriptSources.delete(key);
    else this.#scriptSources.set(key, source);
    const unanswered = new Set(this.#scripts.keys());
    for (const [id, scripts] of this.#scripts) {
      // It fails only where the target has gone meanwhile.
      void scripts
        .set(key, source)
        .catch(ignore)
        .then(() => (unanswered.delete(id), this.#conditions.recheck()));
    }
    // A target that waits for its next document answers nothing until then, which may be for ever.
    await this.#conditions.until(() => [...unanswered].every((id) => this.#requests.isNavigating(id)));
  }

  async screenshot(): Promise<Buffer> {
    const { data } = await whenActive(() => this.#page.send('Page.captureScreenshot', { format: 'png' }));
    return Buffer.from(data, 'base64');
  }

  async windowHandles(): Promise<string[]> {
    // The answer comes after the news of any window opened so far.
    await this.#placement.root.send('Target.getBrowserContexts');
    return [this.handle, ...[...this.#actors].filter(([, type]) => type === 'page').map(([id]) => id)];
  }

  async openWindow(type: 'tab' | 'window'): Promise<string> {
    const { root, contextId } = this.#placement;
    const target = { url: 'about:blank', browserContextId: contextId, newWindow: type === 'window', background: true };
    return (await root.send('Target.createTarget', target)).targetId;
  }

  async setPermission(origin: string, permission: { name: string }, setting: PermissionState): Promise<void> {
    const { root, contextId } = this.#placement;
    await root.send('Browser.setPermission', { origin, permission, setting, browserContextId: contextId });
  }

  async wipe(footprint: () => Footprint): Promise<boolean> {
    if (++this.#wipes > MOST_WIPES) return false;
    const requests = this.#requests;
    const tree = this.#tree;
    const isSure = () =>
      !this.#needsNewContext && this.#input.isAtRest && !requests.abandoned && tree.origins.size <= 1;
    const [origin] = tree.origins;
    if (!isSure() || (origin && !origin.startsWith('http')) || !this.#canAnswer()) return false;
    this.#scriptSources.clear();
    const stopped = Promise.all([
      this.#scripts.get(this.handle)?.clear(),
      setStopped(this.#page, true),
      origin && clearWebStorage(this.#page, origin),
      clearName(this.#page).then((isCleared) => (this.#needsNewContext ||= !isCleared)),
    ]);
    this.#isStuck = !(await succeedsWithin(PATIENCE.page, stopped));
    if (this.#isStuck) return false;
    if (
      !(await succeedsWithin(
        PATIENCE.requests,
        this.#conditions.until(() => !requests.unanswered()),
      ))
    )
      return false;
    if (!(await succeedsWithin(PATIENCE.page, this.navigate('about:blank')))) return false;
    if (!isSure() || leavesLastingTraces(footprint())) return false;
    tree.origins.clear();
    const [shape] = await Promise.all([
      windowShape(this.#page),
      clearData(this.#page, origin),
      // A navigation that began before this is answered could overtake it, and load with its scripts still stopped.
      renewPage(this.#page),
      whenActive(() => this.#page.send('Page.resetNavigationHistory')),
      this.#input.movePointerAway(),
    ]);
    return shape === this.#shape;
  }

  async discard(): Promise<void> {
    const stopped = Promise.allSettled([...this.#sessions].map((session) => setStopped(session, true)));
    if (this.#canAnswer()) await succeedsWithin(PATIENCE.page, stopped);
    await this.#placement.root.send('Target.disposeBrowserContext', { browserContextId: this.#placement.contextId });
  }

  async runAsUser(expression: string): Promise<void> {
    await this.#page.send('Runtime.evaluate', { expression, userGesture: true });
  }

  async ping(url: string): Promise<void> {
    const options = { disableCache: true, includeCredentials: false };
    const { resource } = await this.#page.send('Network.loadNetworkResource', { frameId: this.handle, url, options });
    if (resource.stream) this.#page.send('IO.close', { handle: resource.stream }).catch(ignore);
  }

  /** Takes in a target that has appeared in the context, and lets it start. */
  adopt(session: DevToolsSession, { targetId, type }: Protocol.Target.TargetInfo): void {
    this.#needsNewContext = true;
    const isOwnFrame = type === 'iframe' && this.#tree.get(targetId) !== undefined;
    if (type !== 'iframe') {
      this.#actors.set(targetId, type);
      session.onEnd(() => {
        this.#actors.delete(targetId);
        this.#requests.finish(targetId, true);
        this.#changed();
      });
    }
    this.#watch(
      session,
      targetId,
      isOwnFrame ? 'own' : type === 'page' || type === 'iframe' ? 'other' : 'worker',
    ).catch(ignore);
    this.#changed();
  }

  /** A page that is about to be replaced answers nothing until then. */
  #canAnswer(): boolean {
    return !this.#isStuck && !this.#requests.isNavigating(this.handle);
  }

  #lose(error: Error): void {
    this.#needsNewContext = this.#isStuck = true;
    this.report({ type: 'lost', error });
  }

  #installScripts(session: DevToolsSession, targetId: string): Promise<unknown> {
    // A new target's first document is there before it can be given a script.
    let runImmediately = true;
    const scripts = new DocumentScripts({
      async add(source) {
        const script = { source: afterPreload(source), runImmediately };
        return (await session.send('Page.addScriptToEvaluateOnNewDocument', script)).identifier;
      },
      remove: (identifier) => session.send('Page.removeScriptToEvaluateOnNewDocument', { identifier }),
    });
    this.#scripts.set(targetId, scripts);
    session.onEnd(() => this.#scripts.get(targetId) === scripts && this.#scripts.delete(targetId));
    const installed = [...this.#scriptSources].map(([key, source]) => scripts.set(key, source));
    runImmediately = false;
    return Promise.all(installed);
  }

  /** `own` is a frame of the scenario's window, `other` one of another window. */
  #watch(session: DevToolsSession, targetId: string, role: 'own' | 'other' | 'worker'): Promise<unknown> {
    if (role === 'own') this.#tree.watch(session);
    this.#sessions.add(session);
    session.onEnd(() => this.#sessions.delete(session));
    this.#requests.watch(session);
    forwardEvents(session, (event) => this.report(event));
    session.on('Runtime.bindingCalled', ({ name, payload, executionContextId }) => {
      const frame = name === BINDING && this.#tree.frameOf(session, executionContextId);
      if (frame) this.report({ type: 'message', frameId: frame.id, data: payload });
    });
    session.on('Target.attachedToTarget', ({ sessionId, targetInfo }) =>
      this.adopt(session.child(sessionId), targetInfo),
    );
    const source = newDocumentScript(this.#placement.preload);
    return Promise.all([
      role !== 'worker' && session.send('Page.enable'),
      session.send('Runtime.enable'),
      role !== 'worker' && this.#placement.hasInterface && silenceInterface(session),
      role !== 'worker' && session.send('Runtime.addBinding', { name: BINDING }),
      role !== 'worker' && session.send('Page.addScriptToEvaluateOnNewDocument', { source, runImmediately: true }),
      role !== 'worker' && this.#installScripts(session, targetId),
      session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0, maxPostDataSize: 1 }),
      session.send('Target.setAutoAttach', {
        autoAttach: true,
        waitForDebuggerOnStart: true,
        flatten: true,
        filter: [{ type: 'iframe' }, { type: 'worker' }],
      }),
      session.send('Runtime.runIfWaitingForDebugger'),
    ]);
  }
}
