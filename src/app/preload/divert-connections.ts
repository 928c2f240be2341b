// Sends the connections that Node's HTTP clients open to the proxy, and leaves all others alone.
//
// Node's clients ignore HTTPS_PROXY, and SDKs bring agents and copies of undici of their own, so replacing the global
// agent is not enough. But they all end in `net.connect` or `tls.connect`. A call of those is diverted if an HTTP
// client makes it, which a database driver's is not.
import { subscribe } from 'node:diagnostics_channel';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import tls from 'node:tls';
import { hostForUrl, isLoopback } from '../../proxy/addresses';
import { DIVERTED, type PreloadSettings } from './handover';
import { wrapMethod } from './wrap-method';

type Options = tls.ConnectionOptions;

/** How many calls into `node:http`, `node:https` or `node:http2` are on the stack. */
let clientCalls = 0;
/** The port to which undici, which is behind `fetch`, has said that it is about to connect. */
let announcedPort: number | undefined;

/** `isProxied` is asked about each `host:port`. */
export function divertHttpConnections(settings: PreloadSettings, isProxied: (address: string) => boolean): void {
  const { connect } = net;
  watchClients();

  const divert = (options: Options): net.Socket | undefined => {
    const host = hostForUrl(options.host || 'localhost');
    const address = `${host}:${options.port}`;
    if (!isByClient(options) || options.path || options.socket || !isProxied(address)) return undefined;
    // A client that reads HTTP_PROXY is on its way to the proxy already.
    if (isLoopback(host) && (Number(options.port) === settings.port || hasOwnTls(options))) return undefined;
    const socket = connect({ host: '127.0.0.1', port: settings.port, noDelay: true });
    socket.write(`${DIVERTED}${address}\n`);
    return socket;
  };

  for (const name of ['connect', 'createConnection']) wrapMethod(net, name, connectPlain);
  // The agent has kept a reference to the original.
  wrapMethod(http.Agent.prototype, 'createConnection', (original, args) =>
    asClient(() => connectPlain(original, args)),
  );
  wrapMethod(tls, 'connect', (original, args) => {
    const { options, onConnect } = readArguments(args);
    const socket = divert(options);
    if (options.socket instanceof net.Socket && options.socket.remotePort === settings.port)
      putOffHandshake(options.socket);
    if (!socket) return original(...args);
    const trust = { ca: settings.certificate, secureContext: undefined };
    const secure = original({ ...options, ...trust, socket }, ...(onConnect ? [onConnect] : [])) as tls.TLSSocket;
    return options.timeout ? secure.setTimeout(options.timeout) : secure;
  });

  function connectPlain(original: (...args: unknown[]) => unknown, args: unknown[]): unknown {
    const { options, onConnect } = readArguments(args);
    const socket = divert(options);
    if (!socket) return original(...args);
    if (onConnect) socket.once('connect', onConnect);
    return options.timeout ? socket.setTimeout(options.timeout) : socket;
  }
}

function watchClients(): void {
  const entries = [
    [http, 'request'],
    [http, 'get'],
    [https, 'request'],
    [https, 'get'],
    [https.Agent.prototype, 'createConnection'],
    [http2, 'connect'],
  ] as const;
  for (const [owner, name] of entries) wrapMethod(owner, name, (original, args) => asClient(() => original(...args)));

  subscribe('undici:client:beforeConnect', (message) => {
    const { port, protocol } = (message as { connectParams: { port: string; protocol: string } }).connectParams;
    announcedPort = Number(port) || (protocol === 'https:' ? 443 : 80);
    queueMicrotask(() => (announcedPort = undefined));
  });
}

function asClient(call: () => unknown): unknown {
  clientCalls++;
  try {
    return call();
  } finally {
    clientCalls--;
  }
}

function isByClient({ port, ALPNProtocols: protocols }: Options): boolean {
  const offersHttp = Array.isArray(protocols) && protocols.some((name) => name === 'h2' || name === 'http/1.1');
  return clientCalls > 0 || Number(port) === announcedPort || offersHttp;
}

/**
 * For a client that has opened a tunnel to the proxy by itself, as axios does. Node 22 and 24 drop a socket that has
 * something to read when a request is given it, and the proxy can answer a handshake as quickly as that. TLS waits
 * while the socket under it is connecting.
 */
function putOffHandshake(tunnel: net.Socket): void {
  Reflect.set(tunnel, 'connecting', true);
  setImmediate(() => {
    Reflect.set(tunnel, 'connecting', false);
    if (!tunnel.destroyed) tunnel.emit('connect');
  });
}

/** The proxy could not reach a local service in the app's place if that takes the app's own CA or key. */
function hasOwnTls({ ca, cert, pfx, rejectUnauthorized }: Options): boolean {
  return Boolean(ca ?? cert ?? pfx) || rejectUnauthorized === false;
}

/** Reads `(options)`, `(port, host, options)` and `(path, options)`, each of which may end in a callback. */
function readArguments(args: unknown[]): { options: Options; onConnect?: () => void } {
  const [first, second] = args;
  const given = args.find((argument) => typeof argument === 'object') as Options | undefined;
  const onConnect = args.find((argument) => typeof argument === 'function') as (() => void) | undefined;
  if (typeof first === 'object') return { options: { ...given }, onConnect };
  const host = typeof second === 'string' ? second : undefined;
  const address = Number.isNaN(Number(first)) ? { path: first as string } : { port: Number(first), host };
  return { options: { ...address, ...given }, onConnect };
}
