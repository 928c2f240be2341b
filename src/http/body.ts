// Gathers and decompresses bodies, within the limits.
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { codeOf, messageOf, StubbedError } from '../errors';
import { limits, megabytes } from '../limits';
import type { ChainResponse } from './messages';

export const NO_BYTES: Buffer = Buffer.alloc(0);

/** Gathers a body. One that outgrows the buffering limit comes back as a stream again, with nothing lost. */
export async function gather(body: ChainResponse['body']): Promise<ChainResponse['body']> {
  if (Buffer.isBuffer(body)) return body;
  const source = body[Symbol.asyncIterator]();
  const chunks: Buffer[] = [];
  for (let size = 0; size <= limits.bufferedBody;) {
    const step = await source.next();
    if (step.done) return Buffer.concat(chunks);
    chunks.push(step.value);
    size += step.value.length;
  }
  return (async function* () {
    yield* chunks.splice(0);
    yield* { [Symbol.asyncIterator]: () => source };
  })();
}

type Decoder = (bytes: Buffer, options: { maxOutputLength: number; finishFlush?: number }) => Promise<Buffer>;

const gunzip = promisify(zlib.gunzip);
const DECODERS = new Map<string, Decoder>([
  ['gzip', gunzip],
  ['x-gzip', gunzip],
  ['br', promisify(zlib.brotliDecompress)],
  // Servers disagree on whether "deflate" has a zlib header.
  [
    'deflate',
    (bytes, options) => promisify((bytes[0] ?? 0) % 16 === 8 ? zlib.inflate : zlib.inflateRaw)(bytes, options),
  ],
]);

/** Narrows an `accept-encoding` header to what `decompress` can undo. */
export function readableEncodings(accepted: string): string {
  const readable = accepted.split(',').filter((coding) => DECODERS.has(coding.replace(/;.*/, '').trim()));
  return readable.join(',').trim() || 'identity';
}

/** A body that is compressed as it claims, but would outgrow the limit. */
export class TooLargeDecompressed extends StubbedError {}

/** Undoes a `content-encoding`. `source` names the body in errors. Of a partial body, it gives what has come. */
export async function decompress(
  bytes: Buffer,
  encoding: string | undefined,
  source: string,
  { isPartial = false } = {},
): Promise<Buffer> {
  // zlib takes the same number for a flush that does not end the stream.
  const finishFlush = isPartial ? zlib.constants.BROTLI_OPERATION_FLUSH : undefined;
  const codings = (encoding ?? '').toLowerCase().match(/[^\s,]+/g) ?? [];
  for (const coding of codings.reverse()) {
    if (coding === 'identity' || bytes.length === 0) continue;
    const decode = DECODERS.get(coding);
    if (!decode)
      throw new StubbedError(`${source} is compressed with "${coding}"; only gzip, deflate and br can be read.`);
    bytes = await decode(bytes, { maxOutputLength: limits.decompressedBody, finishFlush }).catch((error: unknown) => {
      if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') {
        throw new TooLargeDecompressed(
          `${source} is over the limit of ${megabytes(limits.decompressedBody)} when decompressed.`,
        );
      }
      throw new StubbedError(`${source} claims to be ${coding}, but is not: ${messageOf(error)}.`);
    });
  }
  return bytes;
}
