// Gives up on a real server that stays silent.
import type { Readable } from 'node:stream';

/** Counts only the time spent waiting for the server, so that a slow client is not blamed on it. */
export class InactivityWatch {
  #timer: NodeJS.Timeout | undefined;
  readonly #ms: number;
  readonly #fault: () => Error | undefined;

  /** `fault` is asked when the time is up. It gives `undefined` to let the server stay silent after all. */
  constructor(ms: number, fault: () => Error | undefined) {
    this.#ms = ms;
    this.#fault = fault;
  }

  /** Destroys the stream with the fault, unless `stop` comes first. */
  start(stream: { destroy(error: Error): unknown }): void {
    this.stop();
    this.#timer = setTimeout(() => {
      const fault = this.#fault();
      if (fault) stream.destroy(fault);
    }, this.#ms).unref();
  }

  /** The server has been heard, or is no longer waited for. */
  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Passes on the chunks of an upload. A server that is still taking them is not silent. */
  async *refreshedBy(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    for await (const chunk of chunks) {
      this.#timer?.refresh();
      yield chunk;
    }
  }

  /** Passes on the chunks of an answer, and limits the wait for each. `explain` rewords whatever ends it early. */
  async *guard(body: Readable, explain: (error: unknown) => Error): AsyncIterable<Buffer> {
    try {
      this.start(body);
      for await (const chunk of body) {
        this.stop();
        yield chunk;
        this.start(body);
      }
    } catch (error) {
      throw explain(error);
    } finally {
      this.stop();
    }
  }
}
