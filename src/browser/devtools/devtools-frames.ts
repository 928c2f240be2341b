// Frames over DevTools, and running scripts in them.
import type { Protocol } from 'devtools-protocol';
import { ProtocolError } from '../channel';
import { FrameSet, TrackedFrame } from '../frame-set';
import { DocumentGone, ScriptError } from '../tab';
import { ignore } from '../../errors';
import { RUN_DEFERRED_PRELOAD } from './new-document-script';
import type { DevToolsSession } from './devtools-session';
import { exceptionText } from './devtools-values';

interface World {
  session: DevToolsSession;
  id: number;
  uniqueId: string;
  isBlank: boolean;
}

interface SerializedNode {
  value: { backendNodeId: number; mode?: string; shadowRoot?: SerializedNode | null };
}

export const AS_DATA = { awaitPromise: true, returnByValue: true };
const AS_NODES = {
  serializationOptions: {
    serialization: 'deep',
    maxDepth: 2,
    additionalParameters: { maxNodeDepth: 0, includeShadowTree: 'all' },
  },
} as const;
/** The refusals that are the script's doing. Any other means that its document is no longer there. */
const NOT_DATA = /returned by value|chain is too long|serializ/i;

class DevToolsFrame extends TrackedFrame<World> {
  constructor(
    readonly id: string,
    readonly parent: DevToolsFrame | undefined,
  ) {
    super();
  }

  evaluate(expression: string): Promise<unknown> {
    return this.inWorld(({ session, uniqueId: uniqueContextId, isBlank }) => {
      if (isBlank)
        session.send('Runtime.evaluate', { expression: RUN_DEFERRED_PRELOAD, uniqueContextId }).catch(ignore);
      return valueOf(session.send('Runtime.evaluate', { expression, uniqueContextId, ...AS_DATA }));
    });
  }

  callOnElement(functionDeclaration: string): Promise<unknown> {
    if (!this.parent) return Promise.reject(new Error('The top frame has no element'));
    const call = async ({ session, id }: World) => {
      const { backendNodeId } = await session.send('DOM.getFrameOwner', { frameId: this.id });
      const { object } = await session.send('DOM.resolveNode', { backendNodeId, executionContextId: id });
      const element = { objectId: object.objectId! };
      return session
        .send('Runtime.callFunctionOn', { functionDeclaration, ...element, arguments: [element], ...AS_DATA })
        .finally(() => void session.send('Runtime.releaseObject', element).catch(ignore));
    };
    return this.parent.inWorld((world) => valueOf(call(world)));
  }

  callWithClosedRoots(expression: string, functionDeclaration: string): Promise<boolean> {
    const call = async ({ session, id, uniqueId: uniqueContextId }: World) => {
      const { result } = await session.send('Runtime.evaluate', { expression, uniqueContextId, ...AS_NODES });
      const nodes = (result.deepSerializedValue?.value ?? []) as SerializedNode[];
      const roots = nodes.flatMap(({ value }) =>
        value.shadowRoot?.value.mode === 'closed' ? value.shadowRoot.value : [],
      );
      if (roots.length === 0) return { result: { type: 'boolean', value: false } } as const;
      const handles = roots.map(async ({ backendNodeId }) => {
        const { object } = await session.send('DOM.resolveNode', { backendNodeId, executionContextId: id });
        return { objectId: object.objectId };
      });
      const parameters = { functionDeclaration, uniqueContextId, arguments: await Promise.all(handles) };
      return session.send('Runtime.callFunctionOn', parameters);
    };
    return this.inWorld(async (world) => (await valueOf(call(world))) !== false);
  }
}

/** What an evaluation gave. Rejects as `Realm.evaluate` says. */
export async function valueOf(call: Promise<Protocol.Runtime.EvaluateResponse>): Promise<unknown> {
  const { result, exceptionDetails } = await call.catch((error: Error) => {
    if (!(error instanceof ProtocolError)) throw error;
    throw NOT_DATA.test(error.message) ? new ScriptError(error.message) : new DocumentGone(error.message);
  });
  if (exceptionDetails) throw new ScriptError(exceptionText(exceptionDetails));
  return result.value;
}

/** The frames of one window, whichever processes they live in. */
export class FrameTree extends FrameSet<DevToolsFrame> {
  /** The origin of every document that they have shown, but for the top frame's blank ones. */
  readonly origins = new Set<string>();
  readonly #changed: () => void;

  constructor(topId: string, changed: () => void) {
    super(new DevToolsFrame(topId, undefined));
    this.#changed = changed;
  }

  /** The frame whose document has that world. */
  frameOf(session: DevToolsSession, worldId: number): DevToolsFrame | undefined {
    return this.list().find(({ world }) => world?.session === session && world.id === worldId);
  }

  /** Follows the frames of the window itself, or of a frame of it that has its own process. */
  watch(session: DevToolsSession): void {
    let isTopBlank = true;
    session.on('Page.frameAttached', ({ frameId, parentFrameId }) => {
      const parent = this.get(parentFrameId);
      if (parent) this.add(new DevToolsFrame(frameId, parent));
    });
    session.on('Page.frameDetached', ({ frameId, reason }) => {
      // A swap only moves the frame to another process.
      if (reason !== 'swap') this.remove((frame) => frame.id === frameId);
      this.#changed();
    });
    session.on('Page.frameNavigated', ({ frame: { id, url } }) => {
      if (id === this.top.id) isTopBlank = url === 'about:blank';
      this.remove((frame) => frame.parent?.id === id);
      this.#changed();
    });
    session.on('Runtime.executionContextCreated', ({ context: { id, uniqueId, origin, auxData } }) => {
      const { frameId = '', isDefault } = (auxData ?? {}) as { frameId?: string; isDefault?: boolean };
      if (!isDefault) return;
      const isBlank = frameId === this.top.id && isTopBlank;
      if (!isBlank) this.origins.add(origin);
      this.get(frameId)?.enter({ session, id, uniqueId, isBlank }, origin);
      this.#changed();
    });
    session.on('Runtime.executionContextDestroyed', ({ executionContextUniqueId }) =>
      this.#leave((world) => world.uniqueId === executionContextUniqueId),
    );
    session.on('Runtime.executionContextsCleared', () => this.#leave((world) => world.session === session));
    session.onEnd(() => this.#leave((world) => world.session === session));
  }

  #leave(matches: (world: World) => boolean): void {
    for (const frame of this.list()) if (frame.world && matches(frame.world)) frame.enter(undefined);
    this.#changed();
  }
}
