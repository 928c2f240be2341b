// The bodies of requests.
import { StubbedError } from '../errors';
import { limits, megabytes } from '../limits';
import { NO_BYTES } from './body';
import type { Upload } from './messages';

/** A body that is all there. */
export class WholeUpload implements Upload {
  constructor(readonly bytes: Buffer) {}

  /** Gives it at once. */
  read(): Promise<Buffer> {
    return Promise.resolve(this.bytes);
  }

  /** There is nothing to wait for. */
  drain(): Promise<void> {
    return Promise.resolve();
  }

  /** Gives it as one chunk. */
  // eslint-disable-next-line @typescript-eslint/require-await -- the interface is asynchronous
  async *stream(): AsyncIterable<Buffer> {
    yield this.bytes;
  }
}

export const NO_UPLOAD = new WholeUpload(NO_BYTES);

/** A body that is pulled from the client only as fast as it is used. */
export class ArrivingUpload implements Upload {
  /** Whether `bytes` lacks a part that has arrived. */
  isPartial = false;
  readonly #source: AsyncIterator<Buffer>;
  #kept: Buffer[] = [];
  #size = 0;
  #reading: Promise<Buffer | undefined> = Promise.resolve(undefined);
  readonly #onEnd: () => void;

  constructor(source: AsyncIterable<Buffer>, onEnd: () => void) {
    this.#onEnd = onEnd;
    this.#source = source[Symbol.asyncIterator]();
  }

  /** See `Upload`. */
  get bytes(): Buffer {
    if (this.#kept.length > 1) this.#kept = [Buffer.concat(this.#kept)];
    return this.#kept[0] ?? NO_BYTES;
  }

  /** Reads ahead up to the limit, losing nothing. Returns the first chunk that did not fit. */
  readAhead(): Promise<Buffer | undefined> {
    return (this.#reading = this.#reading.then(async (unkept) => {
      while (!unkept) {
        const chunk = await this.#next();
        if (!chunk) break;
        if (!this.#keep(chunk, limits.bufferedBody)) unkept = chunk;
      }
      return unkept;
    }));
  }

  /** See `Upload`. */
  async read(): Promise<Buffer> {
    await this.readAhead();
    if (!this.isPartial) return this.bytes;
    throw new StubbedError(
      `A request's body is over the limit of ${megabytes(limits.bufferedBody)} for one that is read whole.`,
      'Match it by URL and headers alone, and answer it with a fixed response or pass it through.',
    );
  }

  /** See `Upload`. */
  async drain(): Promise<void> {
    if (await this.readAhead()) while (await this.#next());
  }

  /** What has been read ahead, then the rest as it arrives. */
  async *stream(): AsyncIterable<Buffer> {
    const unkept = await this.#reading;
    yield* [...this.#kept, ...(unkept ? [unkept] : [])];
    for (let chunk; (chunk = await this.#next());) {
      this.#keep(chunk, limits.loggedStream);
      yield chunk;
    }
  }

  /** Frees the memory. */
  forget(): void {
    this.isPartial ||= this.#size > 0;
    this.#kept = [];
  }

  async #next(): Promise<Buffer | undefined> {
    const step = await this.#source.next();
    if (step.done) this.#onEnd();
    return step.done ? undefined : step.value;
  }

  #keep(chunk: Buffer, limit: number): boolean {
    this.#size += chunk.length;
    this.isPartial ||= this.#size > limit;
    if (!this.isPartial) this.#kept.push(chunk);
    return !this.isPartial;
  }
}
