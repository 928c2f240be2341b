// One app for all the workers of a parallel run, for an app whose port is fixed.
//
// The first worker to listen on a local socket becomes the host, and runs the app. Every worker asks there before each
// scenario, and stays connected until it ends. The host ends the app when the last one has left.
import { once } from 'node:events';
import net from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, ignore, messageOf, StubbedError } from '../../errors';
import { Conditions } from '../../util/conditions';
import { OutputFile } from '../output-file';
import type { AppProcess } from './app-process';

const RETRY_MS = 50;
const ATTEMPTS = 200;

type Reply = { output: string } | { failure: string };

/** Stands in for an `AppProcess` that may be running in another worker. */
export class SharedApp {
  readonly #app: AppProcess;
  readonly #address: string;
  readonly #guests = new Set<net.Socket>();
  readonly #conditions = new Conditions();
  #server: net.Server | undefined;
  #isClosing = false;
  #host: { socket: net.Socket; replies: AsyncIterator<string> } | undefined;

  /** `app` is run only if this worker becomes the host. `meetingPoint` is a path that all workers know. */
  constructor(app: AppProcess, meetingPoint: string) {
    this.#app = app;
    this.#address = process.platform === 'win32' ? `\\\\?\\pipe\\${meetingPoint}` : meetingPoint;
  }

  /** Waits until the app runs, in whichever worker. Gives the file that it prints to. */
  async ensureRunning(): Promise<OutputFile> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const reply = await this.#ask();
      if (reply && 'failure' in reply) throw new StubbedError(reply.failure);
      if (reply) return new OutputFile(reply.output);
      // The host was just leaving, and this worker may take its place.
      this.#host = undefined;
      await sleep(RETRY_MS);
    }
    throw new StubbedError('The worker that runs the app does not answer.', 'Run without --parallel.');
  }

  /** Always fails, since the other workers are in the middle of their scenarios. */
  restart(): Promise<never> {
    const what = '@clean cannot restart the app, because a fixed "app.url" makes all workers share it.';
    return Promise.reject(new StubbedError(what, 'Leave "app.url" out, or run this scenario without --parallel.'));
  }

  /** Leaves. In the host, it waits for the others to leave, and ends the app. */
  async stop(): Promise<void> {
    this.#host?.socket.destroy();
    if (!this.#server) return;
    await this.#conditions.until(() => (this.#isClosing = this.#guests.size === 0));
    await this.#app.stop();
    await once(this.#server.close(), 'close');
  }

  async #ask(): Promise<Reply | undefined> {
    if (!this.#host) {
      this.#server ??= await this.#becomeHost();
      const socket = net.connect(this.#address).on('error', ignore);
      const lines = createInterface(socket).on('error', ignore);
      socket.on('close', () => lines.close());
      this.#host = { socket, replies: lines[Symbol.asyncIterator]() };
    }
    this.#host.socket.write('?');
    const line = await this.#host.replies.next().catch(ignore);
    return line && !line.done ? (JSON.parse(line.value) as Reply) : undefined;
  }

  async #becomeHost(): Promise<net.Server | undefined> {
    const server = net.createServer((guest) => this.#serve(guest));
    try {
      await once(server.listen(this.#address), 'listening');
      return server;
    } catch (error) {
      if (codeOf(error) === 'EADDRINUSE') return undefined;
      throw error;
    }
  }

  #serve(guest: net.Socket): void {
    if (this.#isClosing) return void guest.destroy();
    this.#guests.add(guest);
    const reply = (value: Reply) => guest.write(`${JSON.stringify(value)}\n`);
    guest.on('error', ignore).on('data', () => {
      this.#app.ensureRunning().then(
        (output) => reply({ output: output.path }),
        (error) => reply({ failure: messageOf(error) }),
      );
    });
    guest.on('close', () => {
      this.#guests.delete(guest);
      this.#conditions.recheck();
    });
  }
}
