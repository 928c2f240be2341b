// Typed commands and events of DevTools, for one target at a time.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping';
import { messageOf } from '../../errors';
import type { Channel } from '../channel';

type Commands = ProtocolMapping.Commands;
type Events = ProtocolMapping.Events;

/** The connection to one DevTools target: the browser, a page, a frame in another process, or a worker. */
export class DevToolsSession {
  readonly #listeners = new Map<string, ((params: never) => void)[]>();
  readonly #children = new Set<DevToolsSession>();
  readonly #endings: (() => void)[] = [];
  readonly #channel: Channel;
  readonly #all: Map<string | undefined, DevToolsSession>;
  readonly #id: string | undefined;

  /** The browser's own session, through which all others are reached. */
  static root(channel: Channel): DevToolsSession {
    const all = new Map<string | undefined, DevToolsSession>();
    channel.onEvent = (method, params, id) => {
      const session = all.get(id);
      if (session) for (const listener of session.#listeners.get(method) ?? []) listener(params as never);
    };
    return new DevToolsSession(channel, all, undefined);
  }

  private constructor(channel: Channel, all: Map<string | undefined, DevToolsSession>, id: string | undefined) {
    this.#channel = channel;
    this.#all = all;
    this.#id = id;
    all.set(id, this);
    this.on('Target.detachedFromTarget', ({ sessionId }) => {
      const session = all.get(sessionId);
      if (session) session.#end();
    });
  }

  /** Resolves with the command's result. */
  send<M extends keyof Commands>(
    method: M,
    ...[params]: Commands[M]['paramsType']
  ): Promise<Commands[M]['returnType']> {
    return this.#channel.send(method, params, this.#id) as Promise<Commands[M]['returnType']>;
  }

  /** Listens for as long as the target lives. */
  on<E extends keyof Events>(event: E, listener: (params: Events[E][0]) => void): void {
    this.#listeners.set(event, [...(this.#listeners.get(event) ?? []), listener]);
  }

  /** Calls the listener when the target has gone. */
  onEnd(listener: () => void): void {
    this.#endings.push(listener);
  }

  /** The session of a target that has attached to this one, and that ends with it. */
  child(id: string): DevToolsSession {
    const child = new DevToolsSession(this.#channel, this.#all, id);
    this.#children.add(child);
    child.onEnd(() => this.#children.delete(child));
    return child;
  }

  #end(): void {
    this.#all.delete(this.#id);
    for (const child of this.#children) child.#end();
    for (const listener of this.#endings) listener();
    if (this.#id) this.#channel.endSession(this.#id);
  }
}

/** For a moment after a new document has been announced, the browser refuses commands about the page as a whole. */
export async function whenActive<T>(command: () => Promise<T>): Promise<T> {
  for (let pause = 1; ; pause *= 2) {
    try {
      return await command();
    } catch (error) {
      if (pause > 2000 || !messageOf(error).includes('Not attached to an active page')) throw error;
      await sleep(pause);
    }
  }
}
