// Tells the encoding of a text file.
import { isUtf8 } from 'node:buffer';

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'unknown';

/** What a file's own bytes say of its encoding. A legacy code page cannot be told from another, so it is `unknown`. */
export function detectEncoding(bytes: Buffer): TextEncoding {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero half of its first, ASCII, characters.
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    if (first && second === 0 && !bytes[3]) return 'utf-16le';
    if (first === 0 && second && !bytes[2]) return 'utf-16be';
  }
  return isUtf8(bytes) ? 'utf-8' : 'unknown';
}

/** The text without its byte-order mark, or `undefined` when the encoding is unknown. */
export function decodeText(bytes: Buffer): string | undefined {
  const encoding = detectEncoding(bytes);
  return encoding === 'unknown' ? undefined : new TextDecoder(encoding).decode(bytes);
}
