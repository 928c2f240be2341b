// Opens TCP and TLS connections to real servers.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { unescape } from 'node:querystring';
import tls from 'node:tls';
import { codeOf, ignore, messageOf, StubbedError } from '../../errors';
import type { ChainRequest } from '../../http/messages';
import type { Settings } from '../../options/schema';
import { isLoopback, isSecure, noProxyEntry, plainAddress, portOf } from '../addresses';
import { connectTo } from './name-lookup';
import { explainSocketError, NetworkFault } from './network-fault';

const HTTP1 = ['http/1.1'];
const PROXY_VARIABLES = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'];

interface Surroundings {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Whether a connection leads back to this proxy. */
  isOwnEnd(socket: net.Socket): boolean;
}

/** Opens connections to real services, directly or through the upstream proxy. */
export class Dialer {
  readonly #upstream: URL | undefined;
  readonly #direct: ((url: URL) => boolean)[];
  readonly #extraCas: string[];
  /** The origins that did not agree to HTTP/1: they know only HTTP/2, or are too old to be asked. */
  readonly #mayLackHttp1 = new Set<string>();
  #context: tls.SecureContext | undefined;
  readonly #settings: Settings['proxy'];
  readonly #surroundings: Surroundings;

  constructor(settings: Settings['proxy'], surroundings: Surroundings) {
    this.#settings = settings;
    this.#surroundings = surroundings;
    this.#upstream = settings.upstream === undefined ? undefined : new URL(settings.upstream);
    this.#direct = settings.noProxy.flatMap((list) => list.split(',')).map(noProxyEntry);
    this.#extraCas = settings.extraCas.map((entry) => readCa(entry, surroundings.cwd));
  }

  /** The upstream proxy that a request must go through, if any. */
  upstreamFor(url: URL): URL | undefined {
    return isLoopback(url.hostname) || this.#direct.some((includes) => includes(url)) ? undefined : this.#upstream;
  }

  /**
   * A socket on which the request can be written. For plain HTTP that may be one to the upstream proxy. It speaks
   * HTTP/1, unless the server knows only HTTP/2: then its `alpnProtocol` is `h2`.
   */
  async dial(request: ChainRequest): Promise<net.Socket> {
    const { url, exchange } = request;
    const upstream = this.upstreamFor(url);
    const peer = upstream ? `the upstream proxy ${upstream.host}` : url.host;
    const timeout = AbortSignal.timeout(this.#settings.connectTimeout);
    const signal = AbortSignal.any([timeout, exchange.signal]);
    const connect = (protocols: string[]) => this.#connect(request, peer, protocols, signal);
    try {
      if (url.protocol !== 'https:') return await connect(HTTP1);
      if (!this.#mayLackHttp1.has(url.origin)) {
        const socket = await connect(HTTP1).catch(unlessProtocolRefused);
        if ((socket as tls.TLSSocket | undefined)?.alpnProtocol) return socket as net.Socket;
        socket?.end();
        this.#mayLackHttp1.add(url.origin);
      }
      return await connect(['h2', ...HTTP1]);
    } catch (error) {
      const advice = this.#adviceOnProxyVariable(url);
      if (!timeout.aborted) throw explainSocketError(request, peer, error, advice);
      const reason = `there was no connection to ${peer} after ${this.#settings.connectTimeout} ms`;
      throw new NetworkFault(request, reason, advice ?? 'Stub the request, or raise proxy.connectTimeout.', 504);
    }
  }

  async #connect(request: ChainRequest, peer: string, protocols: string[], signal: AbortSignal): Promise<net.Socket> {
    const { url } = request;
    const upstream = this.upstreamFor(url);
    let socket = connectTo(upstream ?? url);
    try {
      await once(socket, 'connect', { signal });
      if (this.#surroundings.isOwnEnd(socket)) {
        throw new NetworkFault(request, `${peer} is this proxy itself`, 'Give the address of the real service.', 508);
      }
      if (upstream && isSecure(upstream))
        await once((socket = this.#secure(socket, upstream, HTTP1)), 'secureConnect', { signal });
      if (upstream && url.protocol !== 'http:') await tunnel(socket, request, upstream, signal);
      if (isSecure(url)) await once((socket = this.#secure(socket, url, protocols)), 'secureConnect', { signal });
      return socket.on('error', ignore);
    } catch (error) {
      socket.destroy();
      throw error;
    }
  }

  #secure(socket: net.Socket, { hostname }: URL, protocols: string[]): tls.TLSSocket {
    const host = plainAddress(hostname).replace(/\.$/, '');
    // Naming any CA replaces Node's own, so those are named too.
    if (this.#extraCas.length > 0)
      this.#context ??= tls.createSecureContext({ ca: [...defaultCas(this.#surroundings.env), ...this.#extraCas] });
    return tls.connect({
      socket,
      host,
      servername: net.isIP(host) ? undefined : host,
      ALPNProtocols: protocols,
      secureContext: this.#context,
      rejectUnauthorized: this.#settings.verifyTls,
    });
  }

  /** For a server that cannot be reached directly, on a machine that is set up to go through a company proxy. */
  #adviceOnProxyVariable(url: URL): string | undefined {
    const variable = PROXY_VARIABLES.find((name) => this.#surroundings.env[name]);
    if (!variable || this.#upstream || isLoopback(url.hostname)) return undefined;
    return `Stub the request. Or, since ${variable} is set but is not read, give its value in the option proxy.upstream.`;
  }
}

function unlessProtocolRefused(error: unknown): undefined {
  if (codeOf(error) !== 'ERR_SSL_TLSV1_ALERT_NO_APPLICATION_PROTOCOL') throw error;
  return undefined;
}

/** The CAs that Node trusts when none is named. */
function defaultCas({ NODE_EXTRA_CA_CERTS: file }: NodeJS.ProcessEnv): string[] {
  // It came with Node 22.15, as did --use-system-ca, and includes what that flag adds.
  const { getCACertificates } = tls as { getCACertificates?: () => string[] };
  return [
    ...(getCACertificates?.() ?? tls.rootCertificates),
    ...(file && fs.existsSync(file) ? [fs.readFileSync(file, 'utf8')] : []),
  ];
}

/** The header that logs in to an upstream proxy, if its URL has a user. */
export function credentialsOf({ username, password }: URL): Record<string, string> {
  const pair = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64');
  return username ? { 'proxy-authorization': `Basic ${pair}` } : {};
}

/** The fault for a request that the upstream proxy would not let through. */
export function refusedBy(upstream: URL, request: ChainRequest, status: number | undefined): NetworkFault {
  return new NetworkFault(
    request,
    `the upstream proxy ${upstream.host} refused it with status ${status}`,
    status === 407
      ? 'Give the right user and password in proxy.upstream: http://user:password@host:port'
      : 'Stub the request, or list its host in proxy.noProxy.',
  );
}

async function tunnel(socket: net.Socket, request: ChainRequest, upstream: URL, signal: AbortSignal): Promise<void> {
  const address = `${request.url.hostname}:${portOf(request.url)}`;
  const headers = { host: address, ...credentialsOf(upstream) };
  const connect = http.request({ method: 'CONNECT', path: address, headers, createConnection: () => socket });
  const [answer] = (await once(connect.on('error', () => {}).end(), 'connect', { signal })) as [http.IncomingMessage];
  if (answer.statusCode !== 200) throw refusedBy(upstream, request, answer.statusCode);
}

function readCa(entry: string, cwd: string): string {
  const fix = 'Each entry of proxy.extraCas is a PEM file, or the text of one.';
  let pem = entry;
  try {
    if (!entry.includes('-----BEGIN')) pem = fs.readFileSync(path.resolve(cwd, entry), 'utf8');
  } catch (error) {
    throw new StubbedError(`A CA cannot be read: ${messageOf(error)}`, fix);
  }
  if (!pem.includes('-----BEGIN CERTIFICATE-----'))
    throw new StubbedError('An extra CA holds no PEM certificate.', fix);
  return pem;
}
