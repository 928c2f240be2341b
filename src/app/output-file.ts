// Reads what a command has printed.
import fs from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { indent } from '../errors';

const BYTES_READ = 64 * 1024;
const LINES_QUOTED = 30;

/**
 * The file that a command prints to. Unlike a pipe, it holds all that was printed before an answer was sent, and
 * other workers can read it too.
 */
export class OutputFile {
  constructor(readonly path: string) {}

  /** How many bytes have been printed. */
  get size(): number {
    return fs.statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
  }

  /** What was printed since `size` had this value, or the last whole lines of it, without colours. */
  since(position = 0): string {
    const { size } = this;
    // A command that opens /dev/stdout anew empties the file.
    const from = position <= size ? position : 0;
    if (from === size) return '';
    const bytes = Buffer.alloc(Math.min(size - from, BYTES_READ));
    const file = fs.openSync(this.path, 'r');
    fs.readSync(file, bytes, 0, bytes.length, size - bytes.length);
    fs.closeSync(file);
    const start = bytes.length < size - from ? bytes.indexOf('\n') + 1 : 0;
    return stripVTControlCharacters(bytes.toString('utf8', start)).replace(/\r\n?/g, '\n').trim();
  }

  /** The last lines since `position`, for a message. */
  quote(position = 0): string {
    const lines = this.since(position).split('\n').filter(Boolean).slice(-LINES_QUOTED);
    return lines.length === 0 ? 'It printed nothing.' : `Its last output:\n${indent(lines.join('\n'))}`;
  }
}
