// A browser context over BiDi, which calls it a user context. It serves one scenario.
import type { BrowsingContext, Log, Network } from 'webdriver-bidi-protocol';
import { ignore } from '../../errors';
import { succeedsWithin } from '../../util/time-outs';
import { acceptDialogs, type BrowserContext } from '../context';
import { DocumentScripts } from '../document-scripts';
import { DownloadList } from '../download-list';
import { Logins } from '../logins';
import { pageCrashed, windowClosed } from '../lost-errors';
import type { Cookie, Emulation, Frame, Login, PendingRequest, Realm, StoredCookie } from '../tab';
import { WindowSet } from '../window-set';
import type { BidiEvent, Send } from './bidi-commands';
import { readCookies, removeCookie, writeCookie } from './bidi-cookies';
import { BidiEmulation } from './bidi-emulation';
import { BidiRequests } from './bidi-requests';
import { consoleText } from './bidi-values';
import { BidiWindow } from './bidi-window';
import { IconRequests } from './icon-requests';

/** How long the pages get to answer a command before their context is destroyed. */
const LEAVING_MS = 2000;

export interface UserContextSetup {
  send: Send;
  userContext: string;
  isFirefox: boolean;
  downloadFolder: string | undefined;
}

export class BidiContext implements BrowserContext {
  report = acceptDialogs;
  readonly windows: WindowSet<BidiWindow>;
  readonly downloads: DownloadList;
  readonly #requests = new BidiRequests();
  readonly #logins = new Logins();
  readonly #workers = new Set<string>();
  readonly #emulation: BidiEmulation;
  readonly #scripts: DocumentScripts;
  readonly #icons: IconRequests | undefined;
  #bypassesCache = false;
  readonly #send: Send;
  readonly #userContext: string;

  constructor({ send, userContext, isFirefox, downloadFolder }: UserContextSetup, windowId: string) {
    this.#send = send;
    this.#userContext = userContext;
    // Firefox has a setting against them.
    this.#icons = isFirefox ? undefined : new IconRequests();
    this.#emulation = new BidiEmulation(send, userContext, isFirefox);
    this.#scripts = new DocumentScripts({
      async add(source) {
        const functionDeclaration = `() => {\n${source}\n}`;
        return (await send('script.addPreloadScript', { functionDeclaration, userContexts: [userContext] })).script;
      },
      remove: (script) => send('script.removePreloadScript', { script }),
    });
    this.windows = new WindowSet(this.#newWindow(windowId));
    this.downloads = new DownloadList(downloadFolder);
  }

  pendingRequests(): PendingRequest[] {
    return this.#requests.list();
  }

  frameThatLoads(url: string): string | undefined {
    return this.#requests.frameThatLoads(url);
  }

  cachedRequests(): PendingRequest[] {
    return [...this.#requests.cached];
  }

  /** BiDi cannot empty the cache, so it is passed by for the rest of the scenario. */
  async dropCache(): Promise<void> {
    this.#bypassesCache = true;
    await this.#send('network.setCacheBehavior', { cacheBehavior: 'bypass' });
  }

  scriptsLoaded(): number {
    return this.#requests.scriptsLoaded;
  }

  /** BiDi preloads scripts into windows only: https://w3c.github.io/webdriver-bidi/#preload-scripts */
  workers(): Realm[] {
    return [];
  }

  hasUnwatchedWorker(): boolean {
    return this.#workers.size > 0;
  }

  setWorkerScript(): void {}

  async isIconRequest(url: string): Promise<boolean> {
    return (await this.#icons?.includes(url, this.windows.current.frames())) ?? false;
  }

  setDocumentScript(key: string, source: string | undefined): Promise<void> {
    return this.#scripts.set(key, source);
  }

  async emulate(changes: Emulation): Promise<void> {
    await this.#emulation.set(changes);
    if (changes.position)
      await Promise.all(this.#frames().map(({ origin }) => this.#emulation.grantPermissionsAt(origin)));
  }

  setCookie(origin: string, cookie: Cookie): Promise<void> {
    return writeCookie(this.#send, this.#userContext, origin, cookie);
  }

  removeCookie(cookie: StoredCookie): Promise<void> {
    return removeCookie(this.#send, this.#userContext, cookie);
  }

  cookies(url: string): Promise<Cookie[]> {
    return readCookies(this.#send, this.#userContext, url);
  }

  setLogin(origin: string, login: Login): Promise<void> {
    this.#logins.set(origin, login);
    return Promise.resolve();
  }

  async windowHandles(): Promise<string[]> {
    const { contexts } = await this.#send('browsingContext.getTree', { maxDepth: 0 });
    const handles = contexts.filter((info) => info.userContext === this.#userContext).map((info) => info.context);
    const first = this.windows.first.id;
    return handles.sort((a, b) => Number(b === first) - Number(a === first));
  }

  async openWindow(type: 'tab' | 'window'): Promise<string> {
    const window = { type, userContext: this.#userContext, background: true };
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
    // Offline, a page cannot send anything on being left. Older browsers lack the command.
    await succeedsWithin(LEAVING_MS, this.#emulation.set({ offline: true }));
    const released = this.windows.all.map((window) => window.releaseInput());
    await succeedsWithin(LEAVING_MS, Promise.all([...released, this.#scripts.clear()]));
    await this.#send('browser.removeUserContext', { userContext: this.#userContext });
    await this.#emulation.restoreBrowser();
    if (this.#bypassesCache) await this.#send('network.setCacheBehavior', { cacheBehavior: 'default' });
  }

  async runAsUser(expression: string): Promise<void> {
    const target = { context: this.windows.first.id };
    await this.#send('script.evaluate', { expression, target, awaitPromise: false, userActivation: true });
  }

  async ping(url: string): Promise<void> {
    const request = `fetch(${JSON.stringify(url)}, { mode: 'no-cors' }).then((r) => r.text(), () => {})`;
    await this.windows.first.tree.top.evaluate(request);
    this.#requests.clear();
  }

  /** Takes any event of the browser. */
  handleEvent(event: BidiEvent): void {
    switch (event.method) {
      case 'script.message': {
        const { source, data } = event.params;
        const frameId = source.context ?? '';
        const window = this.windows.all.find(({ tree }) => tree.get(frameId));
        if (!window || data.type !== 'string') return;
        const inCurrentWindow = window === this.windows.current;
        return this.report({ type: 'message', frameId, data: data.value, inCurrentWindow });
      }
      case 'network.authRequired':
        return this.#answerChallenge(event.params);
      case 'log.entryAdded':
        return this.#reportLogEntry(event.params);
      case 'browsingContext.userPromptOpened':
        return this.#reportDialog(event.params);
      default: {
        const before = this.#frames();
        for (const window of this.windows.all) window.handleEvent(event);
        this.#requests.handleEvent(event);
        this.#icons?.handleEvent(event);
        this.#track(event);
        const isGone = ({ id }: Frame) => !this.windows.all.some(({ tree }) => tree.get(id));
        this.#requests.dropOfFrames(before.filter(isGone).map(({ id }) => id));
        this.report({ type: 'change' });
      }
    }
  }

  #track({ method, params }: BidiEvent): void {
    switch (method) {
      case 'browsingContext.contextCreated':
        if (!params.parent && params.userContext === this.#userContext) this.#addWindow(params);
        return;
      case 'browsingContext.contextDestroyed':
        this.#requests.dropOfFrames([params.context]);
        if (params.context === this.windows.first.id) this.report({ type: 'lost', error: windowClosed() });
        else if (this.windows.get(params.context)) this.#removeWindow(params.context);
        return;
      case 'script.realmCreated':
        if (params.type.endsWith('worker')) this.#workers.add(params.realm);
        return;
      case 'script.realmDestroyed':
        return void this.#workers.delete(params.realm);
      case 'network.beforeRequestSent':
        if (params.navigation) this.#emulation.grantPermissionsAt(params.request.url).catch(ignore);
        return;
      case 'browsingContext.downloadWillBegin':
        return this.downloads.begin(downloadId(params), params.suggestedFilename);
      case 'browsingContext.downloadEnd':
        return this.downloads.finish(downloadId(params), ('filepath' in params && params.filepath) || undefined);
    }
  }

  #frames(): Frame[] {
    return this.windows.all.flatMap((window) => window.frames());
  }

  #newWindow(id: string): BidiWindow {
    const matters = () => id === this.windows.first.id || id === this.windows.current.id;
    return new BidiWindow(this.#send, id, () => matters() && this.report({ type: 'lost', error: pageCrashed() }));
  }

  #addWindow({ context, originalOpener }: BrowsingContext.Info): void {
    if (this.windows.get(context)) return;
    const window = this.#newWindow(context);
    this.windows.add(window, originalOpener ?? undefined);
    window.findRealms().catch(ignore);
    // A tab behind another draws no frames.
    this.windows.current.activate().catch(ignore);
  }

  #removeWindow(id: string): void {
    this.windows.remove(id);
    this.windows.current.activate().catch(ignore);
  }

  #answerChallenge({ request: { request, url }, response }: Network.AuthRequiredParameters): void {
    const login = response.status === 407 ? undefined : this.#logins.answer(request, url);
    const answer = login
      ? ({ action: 'provideCredentials', credentials: { type: 'password', ...login } } as const)
      : ({ action: 'cancel' } as const);
    this.#send('network.continueWithAuth', { request, ...answer }).catch(ignore);
  }

  #reportLogEntry(entry: Log.Entry): void {
    if (entry.type === 'javascript') this.report({ type: 'error', text: entry.text ?? '' });
    else if ('args' in entry) this.report({ type: 'console', level: entry.method, text: consoleText(entry) });
  }

  #reportDialog(prompt: BrowsingContext.UserPromptOpenedParameters): void {
    const { context, type: kind, message, defaultValue: defaultText = '' } = prompt;
    const answer = (accept: boolean, userText = defaultText) =>
      this.#send('browsingContext.handleUserPrompt', { context, accept, userText }).then(ignore, ignore);
    this.report({ type: 'dialog', dialog: { kind, message, defaultText, answer } });
  }
}

/** Older browsers give a download no id of its own. */
function downloadId({ download, navigation, url }: { download?: string; navigation: string | null; url: string }) {
  return download ?? navigation ?? url;
}
