// The socket that Node's HTTP client reads from, with each answer repaired on the way.
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { AnswerRepair } from './answer-repair';

/** A connection to an HTTP/1 server, with the parts of a socket that `http.Agent` uses. */
export class TolerantSocket extends Duplex {
  readonly #socket: Socket;
  #repair = new AnswerRepair();

  constructor(socket: Socket) {
    super({ allowHalfOpen: false });
    this.#socket = socket;
    socket.on('data', (chunk: Buffer) => {
      const bytes = this.#repair.feed(chunk);
      if (bytes.length > 0 && !this.push(bytes)) socket.pause();
    });
    socket.on('error', (error) => this.destroy(error));
    socket.on('end', () => this.push(null));
    socket.on('close', () => socket.readableEnded || this.destroy());
  }

  /** Call it for each request, before its answer can arrive. */
  expectAnswer(): void {
    this.#repair = new AnswerRepair();
  }

  /** As on a socket. */
  setKeepAlive(enable: boolean, delay: number): void {
    this.#socket.setKeepAlive(enable, delay);
  }

  /** Does nothing, since silence is watched for each request. */
  setTimeout(): void {}

  /** As on a socket. */
  ref(): void {
    this.#socket.ref();
  }

  /** As on a socket. */
  unref(): void {
    this.#socket.unref();
  }

  /** See `Duplex`. */
  override _read(): void {
    this.#socket.resume();
  }

  /** See `Duplex`. */
  override _write(chunk: Buffer, _: string, done: (error?: Error | null) => void): void {
    this.#socket.write(chunk, done);
  }

  /** See `Duplex`. */
  override _final(done: () => void): void {
    this.#socket.end();
    done();
  }

  /** See `Duplex`. */
  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#socket.destroy();
    done(error);
  }
}
