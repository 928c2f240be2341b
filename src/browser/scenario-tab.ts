import { StubbedError } from '../errors';
import { unheard, type BrowserContext } from './context';
import { clickAt, type InputAction, pressKeys, typeText } from './input-actions';
import type { Frame, PendingRequest, Point, Tab, TabEvent } from './tab';

/** One scenario's hold on a stage. Once it ends, a step that is still running cannot reach the next scenario. */
export class ScenarioTab implements Tab {
  readonly #listeners = new Set<(event: TabEvent) => void>();
  readonly #waiting = new Set<(error: Error) => void>();
  readonly #guardedFrames = new WeakMap<Frame, Frame>();
  /** Resolves when the window is lost or the scenario is over. */
  readonly finished = new Promise<void>((resolve) => this.#waiting.add(() => resolve()));
  /** Whether the page has been clicked or typed into, which lets it write to the clipboard. */
  hadInput = false;
  #ended: Error | undefined;
  readonly #stage: BrowserContext;

  constructor(stage: BrowserContext) {
    this.#stage = stage;
    stage.report = (event) => this.report(event);
  }

  navigate(url: string): Promise<void> {
    return this.#guard(() => this.#stage.navigate(url));
  }

  reload(): Promise<void> {
    return this.#guard(() => this.#stage.reload());
  }

  frames(): Frame[] {
    return this.#stage.frames().map((frame) => this.#guardFrame(frame));
  }

  pendingRequests(): PendingRequest[] {
    return this.#ended ? [] : this.#stage.pendingRequests();
  }

  hasHiddenActors(): boolean {
    return this.#stage.hasHiddenActors();
  }

  isIconRequest(url: string): Promise<boolean> {
    return this.#stage.isIconRequest(url);
  }

  perform(actions: InputAction[]): Promise<void> {
    this.hadInput = true;
    return this.#guard(() => this.#stage.perform(actions));
  }

  setDocumentScript(key: string, source: string | undefined): Promise<void> {
    return this.#guard(() => this.#stage.setDocumentScript(key, source));
  }

  click(point: Point): Promise<void> {
    return this.perform(clickAt(point));
  }

  type(text: string): Promise<void> {
    return this.perform(typeText(text));
  }

  press(keys: string[]): Promise<void> {
    return this.perform(pressKeys(keys));
  }

  screenshot(): Promise<Buffer> {
    return this.#guard(() => this.#stage.screenshot());
  }

  onEvent(listener: (event: TabEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  report(event: TabEvent): void {
    if (this.#ended || this.#listeners.size === 0) unheard(event);
    if (this.#ended) return;
    if (event.type === 'lost') this.end(event.error);
    for (const listener of [...this.#listeners]) listener(event);
  }

  /** Rejects every call, running or to come. */
  end(error: Error = new StubbedError('The scenario that this page belongs to has ended.')): void {
    this.#ended ??= error;
    for (const reject of this.#waiting) reject(this.#ended);
  }

  #guard<T>(call: () => Promise<T>): Promise<T> {
    if (this.#ended) return Promise.reject(this.#ended);
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      void call()
        .then(resolve, reject)
        .finally(() => this.#waiting.delete(reject));
    });
  }

  #guardFrame(frame: Frame): Frame {
    const guarded = this.#guardedFrames.get(frame) ?? {
      id: frame.id,
      parent: frame.parent && this.#guardFrame(frame.parent),
      evaluate: (expression) => this.#guard(() => frame.evaluate(expression)),
      callOnElement: (source) => this.#guard(() => frame.callOnElement(source)),
    };
    this.#guardedFrames.set(frame, guarded);
    return guarded;
  }
}
