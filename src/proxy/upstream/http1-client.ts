// Sends requests to real servers over HTTP/1, WebSocket handshakes included.
import http from 'node:http';
import { type Duplex, finished } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { NO_BYTES } from '../../http/body';
import { appendHeader } from '../../http/headers';
import type { ChainRequest, Exchange, HeaderMap } from '../../http/messages';
import { WholeUpload } from '../../http/upload';
import { limits } from '../../limits';
import { portOf } from '../addresses';
import { type Attempt, pathOf, type RawAnswer, sendBody, SpeaksHttp2, StaleConnection } from './attempt';
import { credentialsOf, type Dialer, refusedBy } from './dialer';
import { NetworkFault } from './network-fault';
import { headersToSend, spelledForHttp1 } from './sent-headers';
import { TolerantSocket } from './tolerant-socket';

/** What the pool reads from a request's options. */
interface PoolOptions extends http.ClientRequestArgs {
  origin: string;
  dial(): Promise<Duplex>;
}

/** Pools the connections that each request's own `dial` opens. */
class Pool extends http.Agent {
  override createConnection(options: PoolOptions, done?: (error: Error | null, socket: Duplex) => void) {
    options.dial().then((socket) => done?.(null, socket), done as (error: Error) => void);
    return undefined;
  }

  override getName(options?: PoolOptions): string {
    return options?.origin ?? '';
  }
}

/** The HTTP/1 connections to real servers. */
export class Http1Client {
  readonly #reusing = new Pool({ keepAlive: true });
  readonly #fresh = new Pool();
  readonly #dialer: Dialer;

  constructor(dialer: Dialer) {
    this.#dialer = dialer;
  }

  /** Resolves once the head of the answer has come. May reject with `StaleConnection` or `SpeaksHttp2`. */
  send(attempt: Attempt): Promise<RawAnswer> {
    const { request } = attempt;
    const { method, url, exchange } = request;
    const upstream = url.protocol === 'http:' ? this.#dialer.upstreamFor(url) : undefined;
    const options: PoolOptions = {
      agent: attempt.mayReuse ? this.#reusing : this.#fresh,
      dial: () => this.#dial(request),
      origin: url.origin,
      method,
      port: portOf(url),
      path: (upstream ? url.origin : '') + pathOf(url),
      headers: spelledForHttp1(
        { ...headersToSend(request), ...framing(request), ...(upstream && credentialsOf(upstream)) },
        request,
      ),
      maxHeaderSize: limits.head,
      signal: exchange.signal,
    };
    const outgoing = http.request(options);
    outgoing.once('socket', (socket: Duplex) => {
      (socket as TolerantSocket).expectAnswer();
      sendBody(attempt, outgoing);
    });

    return new Promise((resolve, reject) => {
      outgoing.on('error', (error) => {
        const isStale = outgoing.reusedSocket && !exchange.signal.aborted && !(error instanceof NetworkFault);
        reject(isStale ? new StaleConnection() : error);
      });
      const refuse = ({ socket, statusCode }: http.IncomingMessage) => {
        reject(new Error(`it answered with the status ${statusCode}`));
        socket.destroy();
      };
      outgoing.on('upgrade', (answer, socket, head) =>
        isWebSocket(request) ? resolve(tunnelled(answer, socket, head, exchange)) : refuse(answer),
      );
      outgoing.on('response', (answer) => {
        const { statusCode: status = 0, statusMessage: statusText } = answer;
        if (status < 200) refuse(answer);
        else if (upstream && status === 407) reject(refusedBy(upstream, request, status));
        else resolve({ status, statusText, headers: headersOf(answer), body: answer });
      });
    });
  }

  /** Closes every connection. */
  close(): void {
    this.#reusing.destroy();
    this.#fresh.destroy();
  }

  async #dial(request: ChainRequest): Promise<Duplex> {
    const socket = await this.#dialer.dial(request);
    if ((socket as TLSSocket).alpnProtocol === 'h2') throw new SpeaksHttp2(socket);
    return new TolerantSocket(socket);
  }
}

/** Whether the request is a WebSocket's handshake. */
export function isWebSocket({ url }: ChainRequest): boolean {
  return url.protocol.startsWith('ws');
}

function framing(request: ChainRequest): HeaderMap {
  if (isWebSocket(request)) return { connection: 'Upgrade', upgrade: 'websocket' };
  const lacksLength = !(request.body instanceof WholeUpload) && request.headers['content-length'] === undefined;
  return lacksLength ? { 'transfer-encoding': 'chunked' } : {};
}

function headersOf({ rawHeaders }: http.IncomingMessage): HeaderMap {
  const headers: HeaderMap = {};
  for (let at = 0; at < rawHeaders.length; at += 2)
    appendHeader(headers, rawHeaders[at] ?? '', rawHeaders[at + 1] ?? '');
  return headers;
}

/** After the handshake a WebSocket's bytes are only carried, so subprotocols and extensions just work. */
function tunnelled(answer: http.IncomingMessage, server: Duplex, early: Buffer, exchange: Exchange): RawAnswer {
  const cut = () => server.destroy();
  exchange.signal.addEventListener('abort', cut);
  server.on('error', cut);
  const headers = headersOf(answer);
  return {
    status: 101,
    headers,
    body: NO_BYTES,
    upgrade({ socket: client, head }) {
      const lines = Object.entries(headers).flatMap(([name, values]) =>
        [values].flat().map((value) => `${name}: ${value}\r\n`),
      );
      client.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join('')}\r\n`, 'latin1');
      server.unshift(early);
      client.unshift(head);
      // Not `pipeline`, whose many listeners make Node print a warning for each socket.
      client.pipe(server).pipe(client);
      finished(server, { writable: false }, (error) => error && client.destroy());
      server.on('data', () => exchange.touch());
      exchange.park('streaming');
    },
  };
}
