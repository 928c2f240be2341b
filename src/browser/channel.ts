// The WebSocket to a browser.
import { once } from 'node:events';
import type { Writable } from 'node:stream';
import type { WebSocket } from 'ws';

/** The browser refused a command. */
export class ProtocolError extends Error {
  /** `code` is BiDi's name for the kind of error. */
  constructor(
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  sessionId?: string;
  result?: unknown;
  /** An object over DevTools; over BiDi a code, beside `message`. */
  error?: string | { message: string };
  message?: string;
}

interface Call {
  sessionId: string | undefined;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Commands and events over a WebSocket. DevTools and BiDi frame them alike. */
export class Channel {
  onEvent: (method: string, params: unknown, sessionId?: string) => void = () => {};
  onClose: () => void = () => {};
  readonly #calls = new Map<number, Call>();
  #lastId = 0;
  readonly #socket: WebSocket;
  readonly #wire: Writable;

  /** `address` may be still to come, so that the WebSocket library loads while the browser starts. */
  static async open(address: string | Promise<string>): Promise<Channel> {
    const { WebSocket } = require('ws') as typeof import('ws');
    const options = { perMessageDeflate: false, maxPayload: 0, handshakeTimeout: 20_000 };
    const socket = new WebSocket(await address, options);
    const wire = new Promise<Writable>((resolve) => socket.once('upgrade', (response) => resolve(response.socket)));
    await once(socket, 'open');
    return new Channel(socket, await wire);
  }

  private constructor(socket: WebSocket, wire: Writable) {
    this.#socket = socket;
    this.#wire = wire;
    socket.on('message', (data: Buffer) => this.#receive(JSON.parse(data.toString()) as Message));
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      this.onClose();
      this.#abandon(() => true, 'The connection to the browser closed');
    });
  }

  /** Resolves with the command's result. `sessionId` names a DevTools target. */
  send(method: string, params: unknown = {}, sessionId?: string): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#socket.readyState !== this.#socket.OPEN)
        throw new ProtocolError('The connection to the browser closed');
      this.#calls.set(++this.#lastId, { sessionId, resolve, reject });
      // Commands that are sent together leave in one write, which wakes the browser once.
      this.#wire.cork();
      queueMicrotask(() => this.#wire.uncork());
      this.#socket.send(JSON.stringify({ id: this.#lastId, method, params, sessionId }));
    });
  }

  /** Rejects the calls of a DevTools session that has gone, which the browser leaves unanswered. */
  endSession(sessionId: string): void {
    this.#abandon((call) => call.sessionId === sessionId, 'Target closed');
  }

  /** Rejects every call that is still open. */
  close(): void {
    this.#socket.terminate();
  }

  #abandon(matches: (call: Call) => boolean, reason: string): void {
    for (const [id, call] of this.#calls) {
      if (!matches(call)) continue;
      this.#calls.delete(id);
      call.reject(new ProtocolError(reason));
    }
  }

  #receive({ id, method, params, sessionId, result, error, message }: Message): void {
    if (method) return this.onEvent(method, params, sessionId);
    const call = this.#calls.get(id ?? 0);
    this.#calls.delete(id ?? 0);
    if (!error) call?.resolve(result);
    else if (typeof error === 'string') call?.reject(new ProtocolError(`${error}: ${message}`, error));
    else call?.reject(new ProtocolError(error.message));
  }
}
