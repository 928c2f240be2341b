// mockttp's public server listens on every interface and scans its rules one by one. So only its protocol layer is
// used, which tells HTTP/1, HTTP/2, TLS and CONNECT apart on one port. All that reaches past its public API is here;
// the build compiles it in (scripts/build/vendor.mjs), and test/proxy/protocols.test.mjs pins each assumption.
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import tls from 'node:tls';
import { createComboServer } from 'mockttp/dist/server/http-combo-server';
import { LastTunnelAddress, ListenerTlsServer } from 'mockttp/dist/util/socket-extensions';
import { ignore } from '../../errors';
import { limits } from '../../limits';
import type { Authority } from './authority';

export interface ProtocolHandlers {
  request(message: IncomingMessage, response: ServerResponse): void;
  webSocket(message: IncomingMessage, socket: Duplex, head: Buffer): void;
}

export interface ProtocolServer {
  /** With `tunnel`, it is treated as if it had begun with a CONNECT to that `host:port`. */
  accept(socket: Socket, tunnel?: string): void;
  /** The `host:port` of the CONNECT that a request came through, if it did. */
  tunnelOf(message: IncomingMessage): string | undefined;
}

export async function createProtocolServer(authority: Authority, handlers: ProtocolHandlers): Promise<ProtocolServer> {
  const server = await createComboServer({
    debug: false,
    // Its own certificates cost an RSA key at start-up, and cover neither IP addresses nor all names with "_".
    https: undefined,
    http2: true,
    socks: false,
    passthroughUnknownProtocols: false,
    keyLogStream: undefined,
    requestListener(message, response) {
      if (message.headers.expect?.toLowerCase() === '100-continue') response.writeContinue();
      handlers.request(message, response);
    },
    tlsClientErrorListener: ignore,
    tlsPassthroughListener: ignore,
    rawPassthroughListener: ignore,
  });
  const { _httpServer: http1, _tlsServer: afterHandshake } = server as unknown as Record<
    '_httpServer' | '_tlsServer',
    Server
  >;
  // An idle connection that is closed just as the client reuses it would lose a request.
  Object.assign(http1, { keepAliveTimeout: 0, maxHeaderSize: limits.head });

  server.on('upgrade', (message: IncomingMessage, socket: Duplex, head: Buffer) => {
    socket.on('error', ignore);
    if (message.headers.upgrade?.toLowerCase() === 'websocket') return handlers.webSocket(message, socket, head);
    socket.unshift(Buffer.concat([headWithoutUpgrade(message), head]));
    http1.emit('connection', socket);
  });

  const tlsServers = new Map<string, Promise<tls.Server>>();
  async function terminateTls(socket: Socket): Promise<void> {
    const tunnel = socket[LastTunnelAddress];
    const host = tunnel?.replace(/:\d+$/, '').replace(/^\[|\]$/g, '') ?? 'localhost';
    const tlsServer =
      tlsServers.get(host) ??
      authority.credentialsFor(host).then((credentials) =>
        tls.createServer({ ...credentials, ALPNProtocols: ['h2', 'http/1.1'] }, (secure) => {
          afterHandshake.emit('secureConnection', secure.on('error', ignore));
        }),
      );
    tlsServers.set(host, tlsServer);
    const ready = await tlsServer;
    if (!socket.destroyed) ready.emit('connection', socket);
  }
  const terminator = { emit: (_: string, socket: Socket) => void terminateTls(socket).catch(() => socket.destroy()) };

  return {
    accept(socket, tunnel) {
      socket[LastTunnelAddress] = tunnel;
      socket[ListenerTlsServer] = terminator as unknown as tls.Server;
      server.emit('connection', socket);
    },
    tunnelOf: (message) => message.socket[LastTunnelAddress],
  };
}

/** A server may ignore an offer to upgrade, such as Java's of h2c, but Node has already stopped parsing. */
function headWithoutUpgrade({ method, url, httpVersion, headersDistinct }: IncomingMessage): Buffer {
  const lines = Object.entries(headersDistinct)
    .filter(([name]) => name !== 'upgrade')
    .flatMap(([name, values = []]) => values.map((value) => `${name}: ${value}\r\n`));
  return Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1');
}
