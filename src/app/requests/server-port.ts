// The proxy's second port, which only the app's server uses. That tells its requests from the page's.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { headerText } from '../../http/headers';
import type { FromServer } from '../../http/messages';
import type { ProxyCore } from '../../proxy/proxy-core';
import { requestHeaders, requestUrl } from '../../proxy/server/incoming';
import { Listener } from '../../proxy/server/listener';
import { createProtocolServer, type ProtocolServer } from '../../proxy/server/mockttp-server';
import { type Cause, CAUSE_HEADER, DIVERTED } from '../preload/handover';
import type { ProxyLink } from '../start/app-process';
import type { AppTraffic } from './app-traffic';
import { OutsideRequests } from './outside-requests';
import { ownershipOf } from './ownership';
import { proxyEnvironment } from './proxy-environment';

const LEFT_OVER = 'left over from an earlier scenario: if it belongs to this one, tag that @clean';

/** The scenario that is running. `began` is by `machineTime`. */
interface Running {
  began: number;
  traffic: AppTraffic;
}

/** Hands each of the server's requests to the scenario, or to what answers outside any scenario. */
export class ServerPort implements ProxyLink {
  readonly #core: ProxyCore;
  readonly #running: () => Running | undefined;
  readonly #listener: Listener;
  readonly #outside: OutsideRequests;
  #protocols: ProtocolServer | undefined;

  constructor(core: ProxyCore, running: () => Running | undefined) {
    this.#core = core;
    this.#running = running;
    const settings = { ...core.settings.proxy, host: '127.0.0.1', port: 0 };
    this.#listener = new Listener(settings, (socket) => socket.once('readable', () => this.#accept(socket)));
    this.#outside = new OutsideRequests(core, (request) => {
      if (running()) core.findings.addHarmlessBlock(request, LEFT_OVER);
    });
  }

  /** Opens the port. */
  async listen(): Promise<void> {
    await this.#core.load();
    this.#protocols = await createProtocolServer(this.#core.authority, {
      request: (message, out) => {
        const [dispatcher, fromServer] = this.#route(message, false);
        dispatcher.request(message, out, fromServer);
      },
      webSocket: (message, socket, head) => {
        const [dispatcher, fromServer] = this.#route(message, true);
        dispatcher.webSocket(message, socket, head, fromServer);
      },
    });
    await this.#listener.listen();
  }

  /** See `ProxyLink`. */
  extend(env: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
    const { settings, certificate } = this.#core;
    // Only the app's own counts. The machine's would let requests past the proxy unnoticed.
    const { NO_PROXY, no_proxy } = settings.app?.env ?? {};
    const noProxy = String(NO_PROXY ?? no_proxy ?? '').match(/[^,\s]+/g) ?? [];
    return proxyEnvironment(env, { port: this.#listener.port, certificate, noProxy }, folder);
  }

  /** See `ProxyLink`. */
  takeBlocked(): string[] {
    return this.#outside.takeBlocked();
  }

  /** Closes the port, and all that is open on it. */
  async close(): Promise<void> {
    this.#outside.close();
    await this.#listener.close();
  }

  /** A connection from the preload names its destination in its first line. Others speak to a proxy as usual. */
  #accept(socket: Socket): void {
    const start = socket.read() as Buffer | null;
    if (!start) return void socket.destroy();
    const lineLength = start.toString('latin1', 0, DIVERTED.length) === DIVERTED ? start.indexOf('\n') + 1 : 0;
    if (start.length > lineLength) socket.unshift(start.subarray(lineLength));
    const destination = lineLength > 0 ? start.toString('utf8', DIVERTED.length, lineLength - 1) : undefined;
    this.#protocols?.accept(socket, destination);
  }

  #route(message: IncomingMessage, isWebSocket: boolean): [ProxyCore['entrance'], FromServer] {
    const { stubs, recordings, policy, entrance } = this.#core;
    const cause = takeCause(message);
    const host = headerText(requestHeaders(message), 'host');
    // A dev server that relays a request to its backend keeps the page's Host header, so the connection decides.
    const url = requestUrl(message, this.#protocols?.tunnelOf(message) ?? host);
    if (url && isWebSocket) url.protocol = url.protocol.replace('http', 'ws');
    const running = this.#running();
    const method = message.method ?? 'GET';
    const ownership =
      running && url
        ? ownershipOf({
            cause,
            isWebSocket,
            scenarioBegan: running.began,
            wasAppAsked: running.traffic.wasAppAsked,
            isAppAnswering: running.traffic.isAppAnswering,
            isExpected: stubs.at(method, url).length > 0 || recordings.claims({ method, url }),
            isAllowed: policy.isAllowed(method, url),
          })
        : 'outside';
    const answering = running && cause && cause.at >= running.began ? cause.request : undefined;
    const fromServer = { url, host, answering, isBackground: ownership !== 'scenario' };
    return [ownership === 'outside' ? this.#outside.dispatcher : entrance, fromServer];
  }
}

function takeCause({ headers }: IncomingMessage): Cause | undefined {
  const label = headers[CAUSE_HEADER];
  delete headers[CAUSE_HEADER];
  try {
    return typeof label === 'string' ? (JSON.parse(label) as Cause) : undefined;
  } catch {
    return undefined;
  }
}
