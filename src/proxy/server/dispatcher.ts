// The way of one request from the wire into the chain of handlers, and of its answer back.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { messageOf } from '../../errors';
import { headerText } from '../../http/headers';
import type { ChainResponse, FromServer, HeaderMap, Next } from '../../http/messages';
import { ArrivingUpload } from '../../http/upload';
import { Subject } from '../../matching/subject';
import { ConnectionDropped } from '../../stubs/faults';
import type { ClientCache } from '../client-cache';
import type { Findings } from '../traffic/findings';
import {
  hasBody,
  isBrowsersOwn,
  isDirect,
  isFromBrowser,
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
  cache?: ClientCache;
  findings: Findings;
  greetingUrl: string;
  /** The server that the proxy stands in for in reverse mode. */
  target: string | undefined;
  tunnelOf(message: IncomingMessage): string | undefined;
  blockedText(miss: Miss): string;
}

/** It is short, since a failed check quotes the page's text below the whole explanation. */
const BLOCKED_PAGE = 'cucumber-stubbed blocked this page, because nothing answers it.\n';
const BROWSERS_OWN =
  "cucumber-stubbed took this for a browser's own call, such as for updates. If it is not, send an Accept header, and no Sec-Fetch-Site: none.\n";

/** What only the browser can tell of its requests. */
export interface BrowserAnswers {
  /** Whether it wants an image for its tab strip, and not for the page. */
  isIconRequest(url: URL, headers: HeaderMap): Promise<boolean>;
  /** Whether it wants a document for a frame inside the page. */
  isFrameRequest(url: URL): Promise<boolean>;
}

/** Of a browser that is not the library's own, that can only be guessed. */
const GUESSES: BrowserAnswers = {
  isIconRequest: (url, headers) => Promise.resolve(isDefaultIcon(url, headers)),
  isFrameRequest: () => Promise.resolve(false),
};

interface Upgrade {
  socket: Duplex;
  head: Buffer;
}

/** Takes each request off the wire, runs it through the chain, and sees to what comes back or is thrown. */
export class Dispatcher {
  #greetings = 0;
  #isAnswering = true;
  #browser = GUESSES;
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** How often the greeting URL has been requested. */
  get greetings(): number {
    return this.#greetings;
  }

  /** False between `stopAnswering` and `resumeAnswering`. */
  get isAnswering(): boolean {
    return this.#isAnswering;
  }

  /** From now on a request is logged and gets a 502, without going through the chain. */
  stopAnswering(): void {
    this.#isAnswering = false;
  }

  /** Undoes `stopAnswering`. */
  resumeAnswering(): void {
    this.#isAnswering = true;
  }

  /** Replaces the guesses at what a request is for. */
  askBrowser(browser: BrowserAnswers): void {
    this.#browser = browser;
  }

  /** Takes an ordinary request. `fromServer` is given for one that the app's server makes. */
  request = (message: IncomingMessage, out: ServerResponse, fromServer?: FromServer): void =>
    this.#receive(message, out, fromServer);

  /** Takes a WebSocket's handshake. */
  webSocket = (message: IncomingMessage, socket: Duplex, head: Buffer, fromServer?: FromServer): void => {
    // Nobody reads the socket until the handshake is answered, so its end would go unnoticed.
    socket.once('end', () => socket.end());
    this.#receive(message, responseOn(message, socket as Socket), fromServer, { socket, head });
  };

  #receive(message: IncomingMessage, out: ServerResponse, fromServer?: FromServer, upgrade?: Upgrade): void {
    const { traffic, target, greetingUrl } = this.#parts;
    const headers = requestHeaders(message);
    const tunnel = this.#parts.tunnelOf(message);
    const direct = !fromServer && isDirect(message, tunnel);
    const url = fromServer
      ? fromServer.url
      : requestUrl(message, headerText(headers, 'host') ?? tunnel, direct ? target : undefined);
    const refuse = (status: number, text: string) =>
      void out.writeHead(status, plainResponse(status, '').headers).end(text);
    if (direct && !target)
      return refuse(400, "This is a proxy. Set it as the client's proxy, or give it proxy.target.\n");
    if (!url) return refuse(400, 'The request names no valid URL.\n');
    if (upgrade) url.protocol = url.protocol.replace('http', 'ws');
    if (url.href === greetingUrl) {
      this.#greetings++;
      return refuse(200, '');
    }
    if (!fromServer && isBrowsersOwn(url, headers)) return refuse(403, BROWSERS_OWN);

    const proxied = new ProxiedRequest(message.method ?? 'GET', url, headers, traffic.touch);
    proxied.fromServer = fromServer;
    if (message.httpVersionMajor === 1) proxied.rawHeaders = message.rawHeaders;
    if (!upgrade && hasBody(message)) proxied.upload = new ArrivingUpload(message, traffic.touch);
    // Firefox would send a cut-off keepalive request again, into the next scenario.
    const hangUp = () =>
      !this.#isAnswering && !out.headersSent ? refuse(502, 'The scenario is over.') : cutOff(out, headers);
    proxied.hangUp = upgrade ? () => upgrade.socket.destroy() : hangUp;
    (upgrade?.socket ?? out).on('close', () => {
      const wasAnswered = out.writableEnded || proxied.status === 101;
      if (!proxied.isOver) proxied.wasAborted = !wasAnswered && proxied.fault === undefined;
      traffic.finish(proxied);
    });
    const serve = () =>
      void this.#serve(proxied, message, out, upgrade, direct).catch((error) => this.#abandon(proxied, error));
    if (fromServer || !isImageRequest(headers)) return serve();
    const log = traffic.all;
    // The answer may come after the scenario has ended.
    void this.#browser
      .isIconRequest(url, headers)
      .then((isIcon) => (!isIcon && !proxied.isOver && log === traffic.all ? serve() : refuse(404, '')));
  }

  async #serve(
    proxied: ProxiedRequest,
    message: IncomingMessage,
    out: ServerResponse,
    upgrade: Upgrade | undefined,
    direct: boolean,
  ) {
    const { method, url, headers, upload } = proxied;
    const cached = this.#parts.cache?.answerInPlaceOfBrowser(proxied);
    if (cached) return writeResponse(out, cached, proxied);
    this.#parts.traffic.begin(proxied);
    // Over plain HTTP, a frame's request looks like that for a whole page.
    const mayBeFrame = isNavigation(headers) && !headers['sec-fetch-dest'] && !proxied.fromServer;
    const asking = mayBeFrame && this.#browser.isFrameRequest(url).then((isFrame) => (proxied.isFrame = isFrame));
    let response: ChainResponse;
    try {
      response = !this.#isAnswering
        ? plainResponse(502, 'The scenario is over.')
        : await this.#parts.chain({ method, url, headers, body: upload, exchange: proxied });
    } catch (error) {
      if (asking) await asking;
      if (proxied.isOver || error instanceof ConnectionDropped || isAbortedUpload(message, error)) throw error;
      response = this.#answerError(proxied, error);
    }
    if (proxied.isOver) return;
    if (isEmptyErrorPage(response, proxied)) response = { ...response, body: Buffer.from(' ') };
    if (!upgrade || !response.upgrade) {
      const writing = writeResponse(out, direct ? redirectedHere(response, proxied) : response, proxied);
      this.#parts.traffic.noteAnswer(proxied);
      return writing;
    }
    out.detachSocket(upgrade.socket as Socket);
    proxied.status = 101;
    response.upgrade({ message, ...upgrade });
  }

  #answerError(proxied: ProxiedRequest, error: unknown): ChainResponse {
    const { findings } = this.#parts;
    if (error instanceof Blocked) {
      const { method, url, headers, body } = error.request;
      const { hints, stepToAdd, fromServer } = proxied;
      const miss = { subject: new Subject(method, url, headers, body), hints, stepToAdd, fromServer };
      proxied.answeredBy = { kind: 'blocked' };
      findings.addMiss(miss);
      return plainResponse(
        502,
        isNavigation(headers) && isFromBrowser(headers) ? BLOCKED_PAGE : this.#parts.blockedText(miss),
      );
    }
    this.#note(proxied, error);
    return plainResponse(error instanceof NetworkFault ? error.status : 500, messageOf(error));
  }

  /** For when no answer, or no more of it, can be sent. */
  #abandon(proxied: ProxiedRequest, error: unknown): void {
    if (error instanceof ConnectionDropped) proxied.fault = 'dropped';
    else if (!proxied.isOver && proxied.status !== undefined) this.#note(proxied, error);
    proxied.hangUp();
  }

  #note(proxied: ProxiedRequest, error: unknown): void {
    proxied.fault = error instanceof NetworkFault ? error.reason : messageOf(error).split('\n')[0];
    // A page may well cope with a service that is down, but not with being down itself.
    if (error instanceof NetworkFault && !proxied.isForPage) proxied.suspicion = error.message;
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
