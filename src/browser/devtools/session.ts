import { setTimeout as sleep } from 'node:timers/promises';
import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping';
import { messageOf } from '../../errors';
import type { Channel } from '../channel';

type Commands = ProtocolMapping.Commands;
type Events = ProtocolMapping.Events;

/** The typed line to one DevTools target: the browser, a page, a frame in another process, or a worker. */
export class Session {
  private readonly listeners = new Map<string, ((params: never) => void)[]>();
  private readonly children = new Set<Session>();
  private readonly endings: (() => void)[] = [];

  /** The browser's own session, through which all others are reached. */
  static root(channel: Channel): Session {
    const all = new Map<string | undefined, Session>();
    channel.onEvent = (method, params, id) => {
      for (const listener of all.get(id)?.listeners.get(method) ?? []) listener(params as never);
    };
    return new Session(channel, all, undefined);
  }

  private constructor(
    private readonly channel: Channel,
    private readonly all: Map<string | undefined, Session>,
    private readonly id: string | undefined,
  ) {
    all.set(id, this);
    this.on('Target.detachedFromTarget', ({ sessionId }) => all.get(sessionId)?.end());
  }

  send<M extends keyof Commands>(
    method: M,
    ...[params]: Commands[M]['paramsType']
  ): Promise<Commands[M]['returnType']> {
    return this.channel.send(method, params, this.id) as Promise<Commands[M]['returnType']>;
  }

  on<E extends keyof Events>(event: E, listener: (params: Events[E][0]) => void): void {
    this.listeners.set(event, [...(this.listeners.get(event) ?? []), listener]);
  }

  onEnd(listener: () => void): void {
    this.endings.push(listener);
  }

  child(id: string): Session {
    const child = new Session(this.channel, this.all, id);
    this.children.add(child);
    child.onEnd(() => this.children.delete(child));
    return child;
  }

  private end(): void {
    this.all.delete(this.id);
    for (const child of this.children) child.end();
    for (const listener of this.endings) listener();
    if (this.id) this.channel.endSession(this.id);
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
