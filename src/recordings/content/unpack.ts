// Decompresses a body from the traffic log at once, for code that cannot wait.

import zlib from 'node:zlib';
import { NO_BYTES } from '../../http/body';
import { limits } from '../../limits';

/** The plain bytes of a body. Empty if they cannot be had, since what cannot be unpacked cannot be searched. */
export function unpack(body: Buffer, encoding = 'identity'): Buffer {
  if (/^identity$/i.test(encoding)) return body;
  try {
    const decode = /^br$/i.test(encoding) ? zlib.brotliDecompressSync : zlib.unzipSync;
    return encoding.includes(',') ? NO_BYTES : decode(body, { maxOutputLength: limits.loggedStream });
  } catch {
    return NO_BYTES;
  }
}
