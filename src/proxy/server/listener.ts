// The proxy's listening socket.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { codeOf, messageOf, StubbedError } from '../../errors';
import type { Settings } from '../../options/schema';
import { addressRange, hostForUrl, isLoopback, plainAddress } from '../addresses';

/** The proxy's port, and who may use it. */
export class Listener {
  /** Whoever requests this knows a secret that only the library's own browser was given. */
  readonly greetingUrl = `http://cucumber-stubbed.invalid/${randomUUID()}`;
  #port = 0;
  readonly #server = net.createServer({ noDelay: true, allowHalfOpen: true }, (socket) => this.#screen(socket));
  readonly #sockets = new Set<net.Socket>();
  readonly #admitted = new Set(['127.0.0.1', '::1']);
  readonly #clients: ((address: string) => boolean)[];
  /** The address that it listens on, whichever way `proxy.host` spells it. */
  #address = '';
  readonly #settings: Settings['proxy'];
  readonly #accept: (socket: net.Socket) => void;

  constructor(settings: Settings['proxy'], accept: (socket: net.Socket) => void) {
    this.#settings = settings;
    this.#accept = accept;
    this.#clients = settings.clients.map((client) => {
      const range = addressRange(client);
      if (range) return range;
      throw new StubbedError(
        `"${client}" in proxy.clients is no IP address.`,
        'Write one like 10.0.0.5 or 10.0.0.0/8.',
      );
    });
  }

  /** The port that it listens on, once it does. */
  get port(): number {
    return this.#port;
  }

  /** The address under which this machine reaches it. */
  get localHost(): string {
    return this.#isEverywhere ? '127.0.0.1' : this.#settings.host;
  }

  get #isEverywhere(): boolean {
    return this.#address === '0.0.0.0' || this.#address === '::';
  }

  get #isPrivate(): boolean {
    return !this.#isEverywhere && isLoopback(hostForUrl(this.#address));
  }

  /** Opens the port. */
  async listen(): Promise<void> {
    const { host, port } = this.#settings;
    try {
      await once(this.#server.listen({ host, port }), 'listening');
    } catch (error) {
      throw new StubbedError(
        `The proxy cannot listen on ${hostForUrl(host)}:${port}: ${messageOf(error)}`,
        ['EADDRINUSE', 'EACCES'].includes(codeOf(error) ?? '')
          ? 'Choose another proxy.port, or leave it out to get a free one.'
          : 'proxy.host must be an address of this machine, or "0.0.0.0" for all of them.',
      );
    }
    const bound = this.#server.address() as net.AddressInfo;
    this.#port = bound.port;
    this.#address = plainAddress(bound.address);
  }

  /** Whether an outgoing connection has arrived back here. */
  isOwnEnd({ remotePort, remoteAddress, localAddress }: net.Socket): boolean {
    if (remotePort !== this.#port || !this.#server.listening) return false;
    const remote = plainAddress(remoteAddress);
    const isThisMachine = remote === plainAddress(localAddress) || isLoopback(hostForUrl(remote));
    return this.#isEverywhere ? isThisMachine : remote === this.#address;
  }

  /** Closes the port and every connection to it. */
  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    for (const socket of this.#sockets) socket.destroy();
    await closed;
  }

  #screen(socket: net.Socket): void {
    this.#sockets.add(socket);
    socket.on('close', () => this.#sockets.delete(socket)).on('error', () => socket.destroy());
    const address = plainAddress(socket.remoteAddress);
    const isKnown = () => this.#admitted.has(address) || this.#clients.some((includes) => includes(address));
    if (isKnown() || this.#isPrivate) return this.#accept(socket);

    socket.once('readable', () => {
      const start = socket.read() as Buffer | null;
      if (start?.toString('latin1').split(' ')[1] === this.greetingUrl) this.#admitted.add(address);
      if (start && isKnown()) {
        socket.unshift(start);
        return this.#accept(socket);
      }
      const text = `This proxy does not serve ${address}. To let it in, add it to the option proxy.clients.\n`;
      socket
        .resume()
        .end(`HTTP/1.1 403 Forbidden\r\nconnection: close\r\ncontent-length: ${text.length}\r\n\r\n${text}`);
    });
  }
}
