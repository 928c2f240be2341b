import type { Protocol } from 'devtools-protocol';
import { ProtocolError } from '../channel';
import { ignore } from '../deadline';
import { DocumentGone, ScriptError, type Frame } from '../tab';
import type { Session } from './session';
import { exceptionText } from './values';

/** The page's own world in one document. */
interface World {
  session: Session;
  id: number;
  uniqueId: string;
}

const GONE =
  /context (was destroyed|not found)|ContextId not found|find context|navigated or closed|Target (closed|crashed)|Session with given id|Promise was collected|given id (was not found|does not belong)|No node|find object|Not attached/i;

class DevToolsFrame implements Frame {
  world: World | undefined;
  private readonly running = new Set<(error: Error) => void>();
  private awaitingWorld: (() => void)[] = [];
  private removed = false;

  constructor(
    readonly id: string,
    readonly parent: DevToolsFrame | undefined,
  ) {}

  evaluate(expression: string): Promise<unknown> {
    return this.inWorld(({ session, uniqueId }) =>
      session.send('Runtime.evaluate', {
        expression,
        uniqueContextId: uniqueId,
        awaitPromise: true,
        returnByValue: true,
      }),
    );
  }

  callOnElement(functionDeclaration: string): Promise<unknown> {
    if (!this.parent) return Promise.reject(new Error('The top frame has no element'));
    return this.parent.inWorld(async ({ session, id }) => {
      const { backendNodeId } = await session.send('DOM.getFrameOwner', { frameId: this.id });
      const { object } = await session.send('DOM.resolveNode', { backendNodeId, executionContextId: id });
      const objectId = object.objectId!;
      const call = {
        functionDeclaration,
        objectId,
        arguments: [{ objectId }],
        awaitPromise: true,
        returnByValue: true,
      };
      return session
        .send('Runtime.callFunctionOn', call)
        .finally(() => void session.send('Runtime.releaseObject', { objectId }).catch(ignore));
    });
  }

  enter(world: World | undefined): void {
    for (const reject of this.running) reject(new DocumentGone('The document was replaced'));
    this.running.clear();
    this.world = world;
    if (world || this.removed) for (const wake of this.awaitingWorld.splice(0)) wake();
  }

  remove(): void {
    this.removed = true;
    this.enter(undefined);
  }

  private async inWorld(call: (world: World) => Promise<Protocol.Runtime.EvaluateResponse>): Promise<unknown> {
    if (!this.world && !this.removed) await new Promise<void>((wake) => this.awaitingWorld.push(wake));
    const { world } = this;
    if (!world) throw new DocumentGone('The frame was removed');
    const { result, exceptionDetails } = await new Promise<Protocol.Runtime.EvaluateResponse>((resolve, reject) => {
      this.running.add(reject);
      void call(world)
        .then(resolve, (error: Error) => reject(translated(error)))
        .finally(() => this.running.delete(reject));
    });
    if (exceptionDetails) throw new ScriptError(exceptionText(exceptionDetails));
    return result.value;
  }
}

function translated(error: Error): Error {
  if (!(error instanceof ProtocolError)) return error;
  return GONE.test(error.message) ? new DocumentGone(error.message) : new ScriptError(error.message);
}

/** The frames of one window, whichever processes they live in. */
export class FrameTree {
  readonly top: DevToolsFrame;
  private readonly byId = new Map<string, DevToolsFrame>();

  constructor(
    topId: string,
    private readonly changed: () => void,
  ) {
    this.top = new DevToolsFrame(topId, undefined);
    this.byId.set(topId, this.top);
  }

  /** A frame that has no document yet, such as a lazy one, is left out. */
  list(): Frame[] {
    return [...this.byId.values()].filter((frame) => frame.world || frame === this.top);
  }

  has(frameId: string): boolean {
    return this.byId.has(frameId);
  }

  frameOf(session: Session, worldId: number): DevToolsFrame | undefined {
    return [...this.byId.values()].find(({ world }) => world?.session === session && world.id === worldId);
  }

  watch(session: Session): void {
    session.on('Page.frameAttached', ({ frameId, parentFrameId }) => {
      const parent = this.byId.get(parentFrameId);
      if (parent && !this.byId.has(frameId)) this.byId.set(frameId, new DevToolsFrame(frameId, parent));
    });
    session.on('Page.frameDetached', ({ frameId, reason }) => {
      // A swap only moves the frame to another process.
      if (reason !== 'swap') this.remove((frame) => frame.id === frameId);
    });
    session.on('Page.frameNavigated', ({ frame: { id } }) => this.remove((frame) => frame.parent?.id === id));
    session.on('Runtime.executionContextCreated', ({ context: { id, uniqueId, auxData } }) => {
      const { frameId = '', isDefault } = (auxData ?? {}) as { frameId?: string; isDefault?: boolean };
      if (isDefault) this.byId.get(frameId)?.enter({ session, id, uniqueId });
      this.changed();
    });
    session.on('Runtime.executionContextDestroyed', ({ executionContextUniqueId }) =>
      this.leave((world) => world.uniqueId === executionContextUniqueId),
    );
    session.on('Runtime.executionContextsCleared', () => this.leave((world) => world.session === session));
    session.onEnd(() => this.leave((world) => world.session === session));
  }

  private leave(matches: (world: World) => boolean): void {
    for (const frame of this.byId.values()) if (frame.world && matches(frame.world)) frame.enter(undefined);
    this.changed();
  }

  private remove(matches: (frame: DevToolsFrame) => boolean): void {
    // A parent is always listed before its children.
    for (const frame of this.byId.values()) {
      if (!frame.parent || (!matches(frame) && this.byId.has(frame.parent.id))) continue;
      this.byId.delete(frame.id);
      frame.remove();
    }
    this.changed();
  }
}
