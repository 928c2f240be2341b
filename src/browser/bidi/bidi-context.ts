import type { BrowsingContext, Log, Script } from 'webdriver-bidi-protocol';
import { unheard, type BrowserContext } from '../context';
import { FrameSet } from '../frame-set';
import { DocumentScripts } from '../document-scripts';
import type { InputAction } from '../input-actions';
import { pageCrashed, windowClosed } from '../lost-errors';
import type { Frame, PendingRequest } from '../tab';
import { Conditions } from '../../util/conditions';
import { ignore } from '../../errors';
import { succeedsWithin } from '../../util/time-outs';
import { BidiFrame } from './bidi-frame';
import type { Icons } from './icon-requests';
import type { BidiEvent, Send } from './bidi-commands';
import { sourceActions } from './bidi-input';
import { consoleText } from './bidi-values';

interface Request extends PendingRequest {
  context: string | null;
  navigation: string | null;
}

/** BiDi has no word for a crash. In Chromium it shows as a document that goes, with none after it for this long. */
const CRASH_SILENCE = 3000;

/** A window in a user context of its own, driven by standard commands alone. It serves one scenario. */
export class BidiContext implements BrowserContext {
  report = unheard;
  readonly #conditions = new Conditions();
  readonly #tree: FrameSet<BidiFrame>;
  readonly #requests = new Map<string, Request>();
  readonly #windows = new Set<string>();
  readonly #workers = new Set<string>();
  #commits = 0;
  #crashTimer: NodeJS.Timeout | undefined;
  #navigationError: string | undefined;
  readonly #send: Send;
  readonly #userContext: string;
  readonly #icons: Icons | undefined;
  readonly #scripts: DocumentScripts;
  #hadInput = false;

  constructor(
    send: Send,
    userContext: string,
    readonly handle: string,
    icons: Icons | undefined,
  ) {
    this.#send = send;
    this.#userContext = userContext;
    this.#icons = icons;
    this.#scripts = new DocumentScripts({
      async add(source) {
        const functionDeclaration = `() => {\n${source}\n}`;
        return (await send('script.addPreloadScript', { functionDeclaration, userContexts: [userContext] })).script;
      },
      remove: (script) => send('script.removePreloadScript', { script }),
    });
    this.#tree = new FrameSet(new BidiFrame(send, handle, undefined));
  }

  navigate(url: string): Promise<void> {
    return this.#untilCommitted(
      this.#send('browsingContext.navigate', { context: this.handle, url, wait: 'interactive' }),
    );
  }

  reload(): Promise<void> {
    return this.#untilCommitted(this.#send('browsingContext.reload', { context: this.handle, wait: 'interactive' }));
  }

  frames(): Frame[] {
    return this.#tree.list();
  }

  pendingRequests(): PendingRequest[] {
    return [...this.#requests.values()].map(({ method, url }) => ({ method, url }));
  }

  hasHiddenActors(): boolean {
    return this.#windows.size + this.#workers.size > 0;
  }

  async isIconRequest(url: string): Promise<boolean> {
    return (await this.#icons?.includes(url, this.frames())) ?? false;
  }

  async perform(actions: InputAction[]): Promise<void> {
    this.#hadInput = true;
    await this.#send('input.performActions', { context: this.handle, actions: sourceActions(actions) });
  }

  setDocumentScript(key: string, source: string | undefined): Promise<void> {
    return this.#scripts.set(key, source);
  }

  async screenshot(): Promise<Buffer> {
    const { data } = await this.#send('browsingContext.captureScreenshot', { context: this.handle });
    return Buffer.from(data, 'base64');
  }

  async windowHandles(): Promise<string[]> {
    const { contexts } = await this.#send('browsingContext.getTree', { maxDepth: 0 });
    const handles = contexts.filter((info) => info.userContext === this.#userContext).map((info) => info.context);
    return handles.sort((a, b) => Number(b === this.handle) - Number(a === this.handle));
  }

  async openWindow(type: 'tab' | 'window'): Promise<string> {
    const window = { type: type, userContext: this.#userContext, background: true };
    return (await this.#send('browsingContext.create', window)).context;
  }

  async setPermission(origin: string, descriptor: { name: string }, state: PermissionState): Promise<void> {
    await this.#send('permissions.setPermission', { origin, descriptor, state, userContext: this.#userContext });
  }

  /** The standard has no commands for most of what a wipe clears. */
  wipe(): Promise<boolean> {
    return Promise.resolve(false);
  }

  async discard(): Promise<void> {
    const userContext = this.#userContext;
    // Offline, a page cannot send anything on being left. Older browsers lack the command.
    const offline = { networkConditions: { type: 'offline' as const }, userContexts: [userContext] as [string] };
    await succeedsWithin(2000, this.#send('emulation.setNetworkConditions', offline));
    // Firefox has one mouse for all its windows, and would go on with a drag.
    const released = this.#hadInput && this.#send('input.releaseActions', { context: this.handle });
    await succeedsWithin(2000, Promise.all([released, this.#scripts.clear()]));
    await this.#send('browser.removeUserContext', { userContext });
  }

  async runAsUser(expression: string): Promise<void> {
    const target = { context: this.handle };
    await this.#send('script.evaluate', { expression, target, awaitPromise: false, userActivation: true });
  }

  async ping(url: string): Promise<void> {
    await this.#tree.top.evaluate(`fetch(${JSON.stringify(url)}, { mode: 'no-cors' }).then((r) => r.text(), () => {})`);
    this.#requests.clear();
  }

  hear(event: BidiEvent): void {
    switch (event.method) {
      case 'script.message': {
        const { source, data } = event.params;
        const frame = this.#tree.get(source.context ?? '');
        if (frame && data.type === 'string') this.report({ type: 'message', frameId: frame.id, data: data.value });
        return;
      }
      case 'network.authRequired':
        // Nobody is there to fill in a login prompt, so the page gets the 401.
        return void this.#send('network.continueWithAuth', {
          request: event.params.request.request,
          action: 'cancel',
        }).catch(ignore);
      case 'log.entryAdded':
        return this.#log(event.params);
      case 'browsingContext.userPromptOpened':
        return this.#ask(event.params);
      default:
        this.#track(event);
        this.#icons?.hear(event);
        this.#conditions.recheck();
        this.report({ type: 'change' });
    }
  }

  addRealm(info: Script.RealmInfo): void {
    if (info.type.endsWith('worker')) this.#workers.add(info.realm);
    if (info.type !== 'window' || info.sandbox) return;
    const frame = this.#tree.get(info.context);
    if (frame?.world !== info.realm) frame?.enter(info.realm);
  }

  #track({ method, params }: BidiEvent): void {
    switch (method) {
      case 'browsingContext.contextCreated': {
        const parent = this.#tree.get(params.parent ?? '');
        if (parent) this.#tree.add(new BidiFrame(this.#send, params.context, parent));
        else if (!params.parent && params.context !== this.handle && params.userContext === this.#userContext) {
          this.#windows.add(params.context);
        }
        return;
      }
      case 'browsingContext.contextDestroyed':
        if (params.context === this.handle) this.report({ type: 'lost', error: windowClosed() });
        this.#windows.delete(params.context);
        this.#dropRequests((request) => request.context === params.context);
        return this.#removeFrames((frame) => frame.id === params.context);
      case 'browsingContext.navigationCommitted':
        if (params.context === this.handle) this.#noteCommit(params.url);
        // The browser does not always report the end of what a departed document had begun.
        this.#dropRequests((request) => request.context === params.context && request.navigation !== params.navigation);
        return this.#removeFrames((frame) => frame.parent?.id === params.context);
      case 'script.realmCreated':
        return this.addRealm(params);
      case 'script.realmDestroyed':
        return this.#removeRealm(params.realm);
      case 'network.beforeRequestSent': {
        const { context, navigation, request, initiator } = params;
        if (!request.url.startsWith('http') || initiator?.type === 'preflight') return;
        this.#requests.set(request.request, { method: request.method, url: request.url, context, navigation });
        return;
      }
      case 'network.fetchError':
        if (params.navigation && params.context === this.handle) this.#navigationError = params.errorText;
        this.#requests.delete(params.request.request);
        return;
      case 'network.responseCompleted':
        this.#requests.delete(params.request.request);
    }
  }

  #noteCommit(url: string): void {
    this.#commits++;
    clearTimeout(this.#crashTimer);
    if (url.startsWith('about:tabcrashed')) this.report({ type: 'lost', error: pageCrashed() });
  }

  #removeRealm(realm: string): void {
    this.#workers.delete(realm);
    const frame = this.#tree.list().find(({ world }) => world === realm);
    frame?.enter(undefined);
    if (frame !== this.#tree.top) return;
    const check = () => frame.world ?? this.report({ type: 'lost', error: pageCrashed() });
    clearTimeout(this.#crashTimer);
    // The check lets events that have arrived meanwhile go first.
    this.#crashTimer = setTimeout(() => setImmediate(check), CRASH_SILENCE).unref();
  }

  #removeFrames(matches: (frame: BidiFrame) => boolean): void {
    const before = this.#tree.list();
    this.#tree.remove(matches);
    const removed = before.filter(({ id }) => !this.#tree.get(id));
    this.#dropRequests(({ context }) => removed.some(({ id }) => id === context));
  }

  #dropRequests(matches: (request: Request) => boolean): void {
    for (const [id, request] of this.#requests) if (matches(request)) this.#requests.delete(id);
  }

  #log(entry: Log.Entry): void {
    if (entry.type === 'javascript') return this.report({ type: 'error', text: entry.text ?? '' });
    if (!('args' in entry)) return;
    this.report({ type: 'console', level: entry.method, text: consoleText(entry) });
  }

  #ask({ context, type: kind, message, defaultValue: defaultText = '' }: BrowsingContext.UserPromptOpenedParameters) {
    const answer = (accept: boolean, userText = defaultText) =>
      this.#send('browsingContext.handleUserPrompt', { context, accept, userText }).then(ignore, ignore);
    this.report({ type: 'dialog', dialog: { kind, message, defaultText, answer } });
  }

  /** The command tells of failure, but of success only once the document is parsed, which a held script prevents. */
  async #untilCommitted(command: Promise<unknown>): Promise<void> {
    const before = this.#commits;
    this.#navigationError = undefined;
    const answered = command.catch(async (error: Error) => {
      // Firefox now and then starts a navigation over, as on an upgrade to HTTPS, and fails the command for it.
      if (!error.message.includes('A new navigation interrupted')) throw error;
      await this.#conditions.until(() => this.#commits > before || this.#navigationError !== undefined);
      if (this.#navigationError) throw error;
    });
    await Promise.race([
      answered,
      this.#conditions.until(() => this.#commits > before && !this.#navigationError),
    ]).catch((error: Error) => {
      throw new Error(this.#navigationError ?? error.message.replace(/^unknown error: (Error: )?/, ''));
    });
  }
}
