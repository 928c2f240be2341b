// The frames of a window and their documents, as both protocols keep track of them.
import { DocumentGone, type Frame } from './tab';

/** A frame that knows the page's own world in its current document. What a `World` is depends on the protocol. */
export abstract class TrackedFrame<World> implements Frame {
  abstract readonly id: string;
  abstract readonly parent: TrackedFrame<World> | undefined;
  world: World | undefined;
  origin: string | undefined;
  readonly #running = new Set<(error: Error) => void>();
  readonly #awaitingWorld: (() => void)[] = [];
  #removed = false;

  abstract evaluate(expression: string): Promise<unknown>;
  abstract callOnElement(functionSource: string): Promise<unknown>;
  abstract callWithClosedRoots(expression: string, functionSource: string): Promise<boolean>;

  /** Notes its new document, or with `undefined` that it is between two. */
  enter(world: World | undefined, origin?: string): void {
    for (const reject of this.#running) reject(new DocumentGone('The document was replaced'));
    this.#running.clear();
    this.world = world;
    this.origin = origin;
    if (world || this.#removed) for (const wake of this.#awaitingWorld.splice(0)) wake();
  }

  /** Fails every call, running or to come. */
  remove(): void {
    this.#removed = true;
    this.enter(undefined);
  }

  /** Waits for a document, then makes a call that fails as soon as that document goes. */
  async inWorld<T>(call: (world: World) => Promise<T>): Promise<T> {
    if (!this.world && !this.#removed) await new Promise<void>((wake) => this.#awaitingWorld.push(wake));
    const { world } = this;
    if (!world) throw new DocumentGone('The frame was removed');
    return new Promise((resolve, reject) => {
      this.#running.add(reject);
      void call(world)
        .then(resolve, reject)
        .finally(() => this.#running.delete(reject));
    });
  }
}

/** The frames of one window. A parent always comes before its children. */
export class FrameSet<F extends TrackedFrame<unknown>> {
  readonly #byId = new Map<string, F>();

  constructor(readonly top: F) {
    this.add(top);
  }

  /** Also finds a frame that has no document yet. */
  get(id: string): F | undefined {
    return this.#byId.get(id);
  }

  /** A frame that is known already stays as it is. */
  add(frame: F): void {
    if (!this.#byId.has(frame.id)) this.#byId.set(frame.id, frame);
  }

  /** A frame that has no document yet, such as a lazy one, is left out. */
  list(): F[] {
    return [...this.#byId.values()].filter((frame) => frame.world || frame === this.top);
  }

  /** Removes frames with all that they hold. The top frame stays. */
  remove(matches: (frame: F) => boolean): void {
    for (const frame of this.#byId.values()) {
      if (!frame.parent || (!matches(frame) && this.#byId.has(frame.parent.id))) continue;
      this.#byId.delete(frame.id);
      frame.remove();
    }
  }

  /** For a window that has closed. */
  removeAll(): void {
    this.remove(() => true);
    this.top.remove();
  }
}
