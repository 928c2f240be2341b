// Sends a request on to its real server.
import http from 'node:http';
import type { Socket } from 'node:net';
import { type Duplex, pipeline } from 'node:stream';
import { NO_BYTES } from '../../http/body';
import { appendHeader, headerText, HOP_BY_HOP, mediaType, withoutHeaders } from '../../http/headers';
import type { ChainRequest, ChainResponse, Exchange, HeaderMap } from '../../http/messages';
import { WholeUpload } from '../../http/upload';
import { portOf } from '../addresses';
import { credentialsOf, type Dialer, refusedBy } from './dialer';
import { explainSocketError, NetworkFault } from './network-fault';

type Dial = (done: (error: Error | null, socket?: Socket) => void) => void;

/** How long a server may stay silent, and the option that says so. */
export interface SilenceLimit {
  ms: number;
  option: string;
}

/** Pools the connections that each request's own `dial` opens. */
class Pool extends http.Agent {
  override createConnection(options: http.ClientRequestArgs, done?: (error: Error | null, socket: Duplex) => void) {
    (options as { dial: Dial }).dial(done as Parameters<Dial>[0]);
    return undefined;
  }

  override getName(options?: http.ClientRequestArgs): string {
    return (options as { origin: string }).origin;
  }
}

/** Sends requests to real services, streaming both ways. */
export class Network {
  readonly #reusing = new Pool({ keepAlive: true });
  readonly #fresh = new Pool();
  readonly #dialer: Dialer;
  readonly #silenceLimit: (url: URL) => SilenceLimit;

  /** `exception` may give a URL another limit than `inactivityTimeout`. */
  constructor(dialer: Dialer, inactivityTimeout: number, exception?: (url: URL) => SilenceLimit | undefined) {
    this.#dialer = dialer;
    this.#silenceLimit = (url) => exception?.(url) ?? { ms: inactivityTimeout, option: 'proxy.inactivityTimeout' };
  }

  /** Resolves once the head of the answer has come. Rejects with a `NetworkFault`. */
  send = (request: ChainRequest): Promise<ChainResponse> => {
    // A reused connection may have just been closed. Only what is safe to send again takes that risk.
    const isRepeatable = ['GET', 'HEAD'].includes(request.method) && request.body instanceof WholeUpload;
    return this.#send(request, isRepeatable && !isWebSocket(request) ? this.#reusing : this.#fresh);
  };

  /** Closes every connection, so that none carries over to the next scenario. */
  closeConnections(): void {
    this.#reusing.destroy();
    this.#fresh.destroy();
  }

  #send(request: ChainRequest, agent: Pool): Promise<ChainResponse> {
    const { method, url, body, exchange } = request;
    const upstream = url.protocol === 'http:' ? this.#dialer.upstreamFor(url) : undefined;
    const dial: Dial = (done) => void this.#dialer.dial(request).then((socket) => done(null, socket), done);
    const outgoing = http.request({
      ...{ agent, dial, origin: url.origin, method, port: portOf(url), maxHeaderSize: 1024 * 1024 },
      path: (upstream ? url.origin : '') + url.pathname + (url.search || (url.href.endsWith('?') ? '?' : '')),
      headers: { ...headersToSend(request), ...(upstream && credentialsOf(upstream)) },
      signal: exchange.signal,
    });
    const { ms, option } = this.#silenceLimit(url);
    const watch = new InactivityWatch(ms, () => {
      const reason = `${url.host} was silent for ${ms} ms`;
      return new NetworkFault(request, reason, `Stub the request, or raise ${option}.`, 504);
    });
    outgoing.once('socket', () => watch.start(outgoing));
    if (body instanceof WholeUpload) outgoing.end(body.bytes.length > 0 ? body.bytes : undefined);
    else pipeline(watch.refreshedBy(body.stream()), outgoing, () => {});

    return new Promise<ChainResponse>((resolve, reject) => {
      outgoing.on('error', (error) => {
        const wasStale = outgoing.reusedSocket && !exchange.signal.aborted && !(error instanceof NetworkFault);
        if (wasStale && watch.isWaiting) resolve(this.#send(request, this.#fresh));
        else reject(explainSocketError(request, url.host, error));
      });
      const refuse = ({ socket, statusCode }: http.IncomingMessage) => {
        reject(explainSocketError(request, url.host, `it answered with the status ${statusCode}`));
        socket.destroy();
      };
      outgoing.on('upgrade', (answer, socket, head) =>
        isWebSocket(request) ? resolve(tunnelled(answer, socket, head, exchange)) : refuse(answer),
      );
      outgoing.on('response', (answer) => {
        if ((answer.statusCode ?? 0) < 200) return refuse(answer);
        if (upstream && answer.statusCode === 407) return reject(refusedBy(upstream, request, 407));
        const headers = withoutHeaders(headersOf(answer), HOP_BY_HOP);
        const isEndless = mediaType(headers) === 'text/event-stream';
        if (isEndless) exchange.park('streaming');
        const chunks = isEndless
          ? answer
          : watch.guard(answer, (error) => explainSocketError(request, url.host, error));
        resolve({ status: answer.statusCode ?? 502, statusText: answer.statusMessage, headers, body: chunks });
      });
    }).finally(() => watch.stop());
  }
}

/** Counts only the time spent waiting for the service, so that a slow client is not blamed on it. */
class InactivityWatch {
  #timer: NodeJS.Timeout | undefined;
  readonly #ms: number;
  readonly #fault: () => Error;

  constructor(ms: number, fault: () => Error) {
    this.#ms = ms;
    this.#fault = fault;
  }

  get isWaiting(): boolean {
    return this.#timer !== undefined;
  }

  start(stream: { destroy(error: Error): unknown }): void {
    this.#timer = setTimeout(() => stream.destroy(this.#fault()), this.#ms).unref();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  async *refreshedBy(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    for await (const chunk of chunks) {
      this.#timer?.refresh();
      yield chunk;
    }
  }

  async *guard(answer: http.IncomingMessage, explain: (error: unknown) => Error): AsyncIterable<Buffer> {
    try {
      this.start(answer);
      for await (const chunk of answer) {
        this.stop();
        yield chunk;
        this.start(answer);
      }
    } catch (error) {
      throw explain(error);
    } finally {
      this.stop();
    }
  }
}

function isWebSocket({ url }: ChainRequest): boolean {
  return url.protocol.startsWith('ws');
}

function headersToSend(request: ChainRequest): HeaderMap {
  const { url, headers, body } = request;
  const named =
    headerText(headers, 'connection')
      ?.toLowerCase()
      .split(/\s*,\s*/) ?? [];
  const { fromServer } = request.exchange;
  const host = (fromServer?.url?.host === url.host && fromServer.host) || url.host;
  const sent: HeaderMap = { host, ...withoutHeaders(headers, [...HOP_BY_HOP, ...named, 'host', 'expect']) };
  if (isWebSocket(request)) return { ...sent, connection: 'Upgrade', upgrade: 'websocket' };
  const lacksLength = !(body instanceof WholeUpload) && sent['content-length'] === undefined;
  return lacksLength ? { ...sent, 'transfer-encoding': 'chunked' } : sent;
}

function headersOf({ rawHeaders }: http.IncomingMessage): HeaderMap {
  const headers: HeaderMap = {};
  for (let at = 0; at < rawHeaders.length; at += 2)
    appendHeader(headers, rawHeaders[at] ?? '', rawHeaders[at + 1] ?? '');
  return headers;
}

/** After the handshake a WebSocket's bytes are only carried, so subprotocols and extensions just work. */
function tunnelled(answer: http.IncomingMessage, service: Socket, early: Buffer, exchange: Exchange): ChainResponse {
  const cut = () => service.destroy();
  exchange.signal.addEventListener('abort', cut);
  service.on('error', cut);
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
      service.unshift(early);
      client.unshift(head);
      pipeline(client, service, client, () => client.destroy());
      service.on('data', () => exchange.touch());
      exchange.park('streaming');
    },
  };
}
