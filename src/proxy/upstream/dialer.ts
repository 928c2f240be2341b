// Opens TCP and TLS connections to real servers.
import dns from 'node:dns';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { unescape } from 'node:querystring';
import tls from 'node:tls';
import { messageOf, StubbedError } from '../../errors';
import type { ChainRequest } from '../../http/messages';
import type { Settings } from '../../options/schema';
import { isLoopback, isSecure, noProxyEntry, plainAddress, portOf } from '../addresses';
import { explainSocketError, NetworkFault } from './network-fault';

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

  /** A socket on which the request can be written. For plain HTTP that may be one to the upstream proxy. */
  async dial(request: ChainRequest): Promise<net.Socket> {
    const { url, exchange } = request;
    const upstream = this.upstreamFor(url);
    const peer = upstream ? `the upstream proxy ${upstream.host}` : url.host;
    const timeout = AbortSignal.timeout(this.#settings.connectTimeout);
    const signal = AbortSignal.any([timeout, exchange.signal]);
    const first = upstream ?? url;
    let socket = net.connect({ host: plainAddress(first.hostname), port: portOf(first), noDelay: true, lookup });
    try {
      await once(socket, 'connect', { signal });
      if (this.#surroundings.isOwnEnd(socket)) {
        throw new NetworkFault(request, `${peer} is this proxy itself`, 'Give the address of the real service.', 508);
      }
      if (upstream && isSecure(upstream))
        await once((socket = this.#secure(socket, upstream)), 'secureConnect', { signal });
      if (upstream && url.protocol !== 'http:') await tunnel(socket, request, upstream, signal);
      if (isSecure(url)) await once((socket = this.#secure(socket, url)), 'secureConnect', { signal });
      return socket;
    } catch (error) {
      socket.destroy();
      if (!timeout.aborted) throw explainSocketError(request, peer, error);
      const reason = `there was no connection to ${peer} after ${this.#settings.connectTimeout} ms`;
      throw new NetworkFault(request, reason, 'Stub the request, or raise proxy.connectTimeout.', 504);
    }
  }

  #secure(socket: net.Socket, { hostname }: URL): tls.TLSSocket {
    const host = plainAddress(hostname);
    if (this.#extraCas.length > 0) {
      // Naming any CA replaces Node's own, so those are named too.
      const { NODE_EXTRA_CA_CERTS: file } = this.#surroundings.env;
      const inherited = file && fs.existsSync(file) ? [fs.readFileSync(file, 'utf8')] : [];
      this.#context ??= tls.createSecureContext({ ca: [...tls.rootCertificates, ...inherited, ...this.#extraCas] });
    }
    const servername = net.isIP(host) ? undefined : host;
    return tls.connect({
      socket,
      host,
      servername,
      secureContext: this.#context,
      rejectUnauthorized: this.#settings.verifyTls,
    });
  }
}

export function credentialsOf({ username, password }: URL): Record<string, string> {
  const pair = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64');
  return username ? { 'proxy-authorization': `Basic ${pair}` } : {};
}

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

/** Browsers take every name under .localhost for loopback; the system's resolver may not. */
export const lookup: net.LookupFunction = (hostname, options, done) =>
  dns.lookup(isLoopback(hostname) ? 'localhost' : hostname, options, done);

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
