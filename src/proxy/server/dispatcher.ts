import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { messageOf } from '../../errors';
import { headerText } from '../../http/headers';
import type { ChainResponse, HeaderMap, Next } from '../../http/messages';
import { ArrivingUpload } from '../../http/upload';
import { Subject } from '../../matching/subject';
import { ConnectionDropped } from '../../stubs/faults';
import type { Findings } from '../traffic/findings';
import {
  hasBody,
  isBrowsersOwn,
  isDirect,
  isNavigation,
  isDefaultIcon,
  isImageRequest,
  requestHeaders,
  requestUrl,
} from './incoming';
import type { Miss } from '../traffic/miss';
import { NetworkFault } from '../upstream/network-fault';
import { cutOff, plainResponse, responseOn, writeResponse } from './outgoing';
import { Blocked } from '../policy';
import type { Traffic } from '../traffic/traffic-log';
import { ProxiedRequest } from '../traffic/proxied-request';

interface Parts {
  chain: Next;
  traffic: Traffic;
  findings: Findings;
  greetingUrl: string;
  /** That of reverse mode. */
  target: string | undefined;
  tunnelOf(message: IncomingMessage): string | undefined;
  blockedText(miss: Miss): string;
}

interface Upgrade {
  socket: Duplex;
  head: Buffer;
}

/** Takes each request off the wire, runs it through the chain, and sees to what comes back or is thrown. */
export class Dispatcher {
  wasGreeted = false;
  /** While set, requests are only noted: they come from a page whose scenario is over. */
  isClosed = false;
  /** Whether a browser wants an image for its tab strip. The library's own can be asked; of others it is a guess. */
  isIconRequest = (url: URL, headers: HeaderMap): Promise<boolean> => Promise.resolve(isDefaultIcon(url, headers));
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  request = (message: IncomingMessage, out: ServerResponse): void => this.#receive(message, out);

  webSocket = (message: IncomingMessage, socket: Duplex, head: Buffer): void => {
    // Nobody reads the socket until the handshake is answered, so its end would go unnoticed.
    socket.once('end', () => socket.end());
    this.#receive(message, responseOn(message, socket as Socket), { socket, head });
  };

  #receive(message: IncomingMessage, out: ServerResponse, upgrade?: Upgrade): void {
    const { traffic, target, greetingUrl } = this.#parts;
    const headers = requestHeaders(message);
    const tunnel = this.#parts.tunnelOf(message);
    const direct = isDirect(message, tunnel);
    const url = requestUrl(message, headerText(headers, 'host') ?? tunnel, direct ? target : undefined);
    const refuse = (status: number, text: string) =>
      void out.writeHead(status, plainResponse(status, '').headers).end(text);
    if (direct && !target)
      return refuse(400, "This is a proxy. Set it as the client's proxy, or give it proxy.target.\n");
    if (!url) return refuse(400, 'The request names no valid URL.\n');
    if (upgrade) url.protocol = url.protocol.replace('http', 'ws');
    if (url.href === greetingUrl) {
      this.wasGreeted = true;
      return refuse(200, '');
    }
    if (isBrowsersOwn(url, headers)) return refuse(403, '');

    const visit = new ProxiedRequest(message.method ?? 'GET', url, headers, traffic.touch);
    if (!upgrade && hasBody(message)) visit.upload = new ArrivingUpload(message, traffic.touch);
    // Firefox would send a cut-off keepalive request again, into the next scenario.
    const hangUp = () =>
      this.isClosed && !out.headersSent ? refuse(502, 'The scenario is over.') : cutOff(out, headers);
    visit.hangUp = upgrade ? () => upgrade.socket.destroy() : hangUp;
    (upgrade?.socket ?? out).on('close', () => traffic.finish(visit));
    const serve = () =>
      void this.#serve(visit, message, out, upgrade, direct).catch((error) => this.#abandon(visit, error));
    if (!isImageRequest(headers)) return serve();
    const { visits } = traffic;
    // The answer may come after the scenario has ended.
    void this.isIconRequest(url, headers).then((isIcon) =>
      !isIcon && !visit.isOver && visits === traffic.visits ? serve() : refuse(404, ''),
    );
  }

  async #serve(
    visit: ProxiedRequest,
    message: IncomingMessage,
    out: ServerResponse,
    upgrade: Upgrade | undefined,
    direct: boolean,
  ) {
    const { method, url, headers, upload } = visit;
    this.#parts.traffic.begin(visit);
    let response: ChainResponse;
    try {
      response = this.isClosed
        ? plainResponse(502, 'The scenario is over.')
        : await this.#parts.chain({ method, url, headers, body: upload, exchange: visit });
    } catch (error) {
      if (visit.isOver || error instanceof ConnectionDropped || isAbortedUpload(message, error)) throw error;
      response = this.#answerError(visit, error);
    }
    if (visit.isOver) return;
    if (isEmptyErrorPage(response, visit)) response = { ...response, body: Buffer.from(' ') };
    if (!upgrade || !response.upgrade)
      return writeResponse(out, direct ? redirectedHere(response, visit) : response, visit);
    out.detachSocket(upgrade.socket as Socket);
    visit.status = 101;
    response.upgrade({ message, ...upgrade });
  }

  #answerError(visit: ProxiedRequest, error: unknown): ChainResponse {
    const { findings } = this.#parts;
    if (error instanceof Blocked) {
      const { method, url, headers, body } = error.request;
      const miss = { subject: new Subject(method, url, headers, body), hints: visit.hints };
      visit.answeredBy = { kind: 'blocked' };
      findings.addMiss(miss);
      return plainResponse(502, this.#parts.blockedText(miss));
    }
    this.#note(visit, error);
    return plainResponse(error instanceof NetworkFault ? error.status : 500, messageOf(error));
  }

  /** For when no answer, or no more of it, can be sent. */
  #abandon(visit: ProxiedRequest, error: unknown): void {
    if (error instanceof ConnectionDropped) visit.fault = 'dropped';
    else if (!visit.isOver && visit.status !== undefined) this.#note(visit, error);
    visit.hangUp();
  }

  #note(visit: ProxiedRequest, error: unknown): void {
    visit.fault = error instanceof NetworkFault ? error.reason : messageOf(error).split('\n')[0];
    // A page may well cope with a service that is down, but not with being down itself.
    if (error instanceof NetworkFault && !isNavigation(visit.headers)) visit.suspicion = error.message;
    else this.#parts.findings.addError(error instanceof Error ? error : new Error(String(error)));
  }
}

function isAbortedUpload(message: IncomingMessage, error: unknown): boolean {
  return error === message.errored || (message.aborted && !message.complete);
}

/** Full Chromium would replace it with a page of its own, where other browsers show it. */
function isEmptyErrorPage({ status, body }: ChainResponse, { headers }: ProxiedRequest): boolean {
  return status >= 400 && Buffer.isBuffer(body) && body.length === 0 && isNavigation(headers);
}

/** In reverse mode, keeps a client that follows redirects on the proxy. */
function redirectedHere(response: ChainResponse, { url, headers }: ProxiedRequest): ChainResponse {
  const location = headerText(response.headers, 'location');
  const host = headerText(headers, 'host');
  if (!host || !location?.startsWith(`${url.origin}/`)) return response;
  return {
    ...response,
    headers: { ...response.headers, location: `http://${host}${location.slice(url.origin.length)}` },
  };
}
