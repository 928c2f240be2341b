// Sends requests to the real servers that speak only HTTP/2.
import http2 from 'node:http2';
import type { Socket } from 'node:net';
import { ignore } from '../../errors';
import type { HeaderMap } from '../../http/messages';
import { type Attempt, pathOf, type RawAnswer, sendBody, StaleConnection } from './attempt';
import { NetworkFault } from './network-fault';
import { headersToSend } from './sent-headers';

/** The HTTP/2 connections to real servers. */
export class Http2Client {
  readonly #all = new Set<http2.ClientHttp2Session>();
  readonly #reusable = new Map<string, http2.ClientHttp2Session>();

  /** Sends over an open connection, or gives `undefined` if there is none. May reject with `StaleConnection`. */
  reuse(attempt: Attempt): Promise<RawAnswer> | undefined {
    const { url, exchange } = attempt.request;
    const session = attempt.mayReuse ? this.#reusable.get(url.origin) : undefined;
    if (!session || session.closed || session.destroyed) return undefined;
    return send(session, attempt).catch((error: unknown) => {
      throw exchange.signal.aborted || error instanceof NetworkFault ? error : new StaleConnection();
    });
  }

  /** Sends over a new connection, whose handshake is done. */
  sendOver(socket: Socket, attempt: Attempt): Promise<RawAnswer> {
    const { origin } = attempt.request.url;
    const session = http2.connect(origin, { createConnection: () => socket, settings: { enablePush: false } });
    this.#all.add(session.on('error', ignore).on('close', () => this.#all.delete(session)));
    // It ends once it has no request left.
    this.#reusable.get(origin)?.close();
    this.#reusable.set(origin, session);
    return send(session, attempt);
  }

  /** Closes every connection. */
  close(): void {
    for (const session of this.#all) session.destroy();
    this.#reusable.clear();
  }
}

function send(session: http2.ClientHttp2Session, attempt: Attempt): Promise<RawAnswer> {
  const { method, url, exchange } = attempt.request;
  const { host, ...headers } = headersToSend(attempt.request);
  return new Promise((resolve, reject) => {
    const head = { ':method': method, ':authority': String(host), ':path': pathOf(url), ...headers };
    const stream = session.request(head, { endStream: false, signal: exchange.signal });
    stream.on('error', reject).on('close', () => reject(new Error('it gave no answer')));
    stream.on('response', ({ ':status': status = 502, ...received }) =>
      resolve({ status, headers: Object.fromEntries(Object.entries(received)) as HeaderMap, body: stream }),
    );
    sendBody(attempt, stream);
  });
}
