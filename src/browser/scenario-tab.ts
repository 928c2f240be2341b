// The tab of one scenario, on top of a browser context that may serve many.
import { ignore, StubbedError } from '../errors';
import { Conditions } from '../util/conditions';
import { succeedsWithin } from '../util/time-outs';
import { acceptDialogs, type BrowserContext, type BrowserWindow } from './context';
import type { Download } from './download-list';
import type { InputAction } from './input-actions';
import type {
  Cookie,
  Emulation,
  Frame,
  Login,
  PendingRequest,
  Realm,
  StoredCookie,
  Tab,
  TabEvent,
  WindowInfo,
} from './tab';

/** How long a window is given to say that it is closing, and to close. */
const CLOSING_MS = 1000;
/** How long after the proxy has seen a request the browser may tell of it. */
const REPORT_DELAY_MS = 2000;

/** Once it ends, a step that is still running cannot reach the next scenario. */
export class ScenarioTab implements Tab {
  readonly #listeners = new Set<(event: TabEvent) => void>();
  readonly #waiting = new Set<(error: Error) => void>();
  readonly #guardedFrames = new WeakMap<Frame, Frame>();
  readonly #conditions = new Conditions();
  /** Resolves when the window is lost or the scenario is over. */
  readonly finished = new Promise<void>((resolve) => this.#waiting.add(() => resolve()));
  #hadInput = false;
  #droppingCache: Promise<void> | undefined;
  #ended: Error | undefined;
  readonly #context: BrowserContext;

  constructor(context: BrowserContext) {
    this.#context = context;
    context.report = (event) => this.report(event);
  }

  /** Whether the page has been clicked or typed into, which lets it write to the clipboard. */
  get hadInput(): boolean {
    return this.#hadInput;
  }

  get #window(): BrowserWindow {
    return this.#context.windows.current;
  }

  navigate(url: string): Promise<void> {
    return this.#guard(() => this.#window.navigate(url));
  }

  reload(): Promise<void> {
    return this.#guard(() => this.#window.reload());
  }

  traverseHistory(delta: number): Promise<boolean> {
    return this.#guard(() => this.#window.traverseHistory(delta));
  }

  frames(): Frame[] {
    return this.#window.frames().map((frame) => this.#guardFrame(frame));
  }

  framesOfOtherWindows(): Frame[] {
    const others = this.#context.windows.all.filter((window) => window !== this.#window);
    return others.flatMap((window) => window.frames()).map((frame) => this.#guardFrame(frame));
  }

  windows(): WindowInfo[] {
    return this.#context.windows.describe();
  }

  switchToWindow(id: string): Promise<void> {
    return this.#guard(() => {
      this.#context.windows.switchTo(id);
      // It fails only if the window has just closed.
      return this.#window.activate().catch(ignore);
    });
  }

  pendingRequests(): PendingRequest[] {
    return this.#ended ? [] : this.#context.pendingRequests();
  }

  cachedRequests(): PendingRequest[] {
    return this.#context.cachedRequests();
  }

  dropCache(): void {
    const dropping: Promise<void> = this.#guard(() => this.#context.dropCache())
      .catch(ignore)
      .finally(() => this.#droppingCache === dropping && (this.#droppingCache = undefined));
    this.#droppingCache = dropping;
  }

  /** Resolves once what `dropCache` began is done. */
  async untilCacheIsDropped(): Promise<void> {
    await this.#droppingCache;
  }

  scriptsLoaded(): number {
    return this.#context.scriptsLoaded();
  }

  workers(): Realm[] {
    return this.#context.workers().map((worker) => ({
      id: worker.id,
      evaluate: (expression) => this.#guard(() => worker.evaluate(expression)),
    }));
  }

  hasUnwatchedWorker(): boolean {
    return this.#context.hasUnwatchedWorker();
  }

  isIconRequest(url: string): Promise<boolean> {
    return this.#context.isIconRequest(url);
  }

  async isFrameRequest(url: string): Promise<boolean> {
    let frameId: string | undefined;
    const reported = this.#conditions.until(() => (frameId ??= this.#context.frameThatLoads(url)) !== undefined);
    await succeedsWithin(REPORT_DELAY_MS, Promise.race([reported, this.finished]));
    return frameId !== undefined && !this.#context.windows.get(frameId);
  }

  perform(actions: InputAction[]): Promise<void> {
    this.#hadInput = true;
    return this.#guard(() =>
      this.#window === this.#context.windows.first
        ? this.#window.perform(actions)
        : this.#performInPopUp(this.#window, actions),
    );
  }

  setDocumentScript(key: string, source: string | undefined): Promise<void> {
    return this.#guard(() => this.#context.setDocumentScript(key, source));
  }

  setWorkerScript(source: string): void {
    if (!this.#ended) this.#context.setWorkerScript(source);
  }

  emulate(changes: Emulation): Promise<void> {
    return this.#guard(() => this.#context.emulate(changes));
  }

  setCookie(origin: string, cookie: Cookie): Promise<void> {
    return this.#guard(() => this.#context.setCookie(origin, cookie));
  }

  removeCookie(cookie: StoredCookie): Promise<void> {
    return this.#guard(() => this.#context.removeCookie(cookie));
  }

  cookies(url: string): Promise<Cookie[]> {
    return this.#guard(() => this.#context.cookies(url));
  }

  setLogin(origin: string, login: Login): Promise<void> {
    return this.#guard(() => this.#context.setLogin(origin, login));
  }

  downloads(): Download[] | undefined {
    const { folder, all } = this.#context.downloads;
    return folder === undefined ? undefined : all;
  }

  screenshot(): Promise<Buffer> {
    return this.#guard(() => this.#window.screenshot());
  }

  onEvent(listener: (event: TabEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Passes an event on to the listeners. */
  report(event: TabEvent): void {
    if (this.#ended || this.#listeners.size === 0) acceptDialogs(event);
    if (this.#ended) return;
    if (event.type === 'lost') this.end(event.error);
    this.#conditions.recheck();
    for (const listener of [...this.#listeners]) listener(event);
  }

  /** Rejects every call, running or to come. */
  end(error: Error = new StubbedError('The scenario that this page belongs to has ended.')): void {
    this.#ended ??= error;
    for (const reject of this.#waiting) reject(this.#ended);
  }

  /** Input may close such a window. That is no failure, and the next step must find the opener in its place. */
  async #performInPopUp(window: BrowserWindow, actions: InputAction[]): Promise<void> {
    const closed = this.#conditions.until(() => !this.#context.windows.get(window.id));
    const [top] = window.frames();
    await Promise.race([closed, window.perform(actions)]).catch(async (error: unknown) => {
      if (!(await succeedsWithin(CLOSING_MS, closed))) throw error;
    });
    // A window that is closing may not answer any more.
    const isClosing = top?.evaluate('closed').catch(() => false);
    await succeedsWithin(CLOSING_MS, Promise.race([closed, isClosing?.then((yes) => yes && closed)]));
  }

  #guard<T>(call: () => Promise<T>): Promise<T> {
    if (this.#ended) return Promise.reject(this.#ended);
    const callUnlessEnded = () => (this.#ended ? Promise.reject(this.#ended) : call());
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      void (this.#droppingCache?.then(callUnlessEnded) ?? call())
        .then(resolve, reject)
        .finally(() => this.#waiting.delete(reject));
    });
  }

  #guardFrame(frame: Frame): Frame {
    const guarded = this.#guardedFrames.get(frame) ?? {
      id: frame.id,
      parent: frame.parent && this.#guardFrame(frame.parent),
      get origin() {
        return frame.origin;
      },
      evaluate: (expression) => this.#guard(() => frame.evaluate(expression)),
      callOnElement: (source) => this.#guard(() => frame.callOnElement(source)),
      callWithClosedRoots: (expression, source) => this.#guard(() => frame.callWithClosedRoots(expression, source)),
    };
    this.#guardedFrames.set(frame, guarded);
    return guarded;
  }
}
