// What the readers of all formats share: nothing in a file is taken to have the type or the size that it should.

import fs from 'node:fs/promises';
import { codeOf, messageOf, StubbedError } from '../../errors';
import { appendHeader } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { limits, megabytes } from '../../limits';
import { decodeText } from '../../text/decode';
import { isRecord } from '../../text/json';

export const asRecord = (value: unknown) => (isRecord(value) ? value : {});
export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export function asText(value: unknown): string {
  return typeof value === 'string' ? value : typeof value === 'number' ? String(value) : '';
}

export function asNumber(value: unknown): number {
  return asText(value).trim() === '' ? NaN : Number(value);
}

/** Text that Node lets into a header: one character a byte, and no control characters. */
export function headerSafe(text: string): string {
  const bytes = /[^\0-\xff]/.test(text) ? Buffer.from(text).toString('latin1') : text;
  return bytes.replace(/[^\t\x20-\x7e\x80-\xff]/g, '').trim();
}

/** Leaves out HTTP/2's pseudo headers, and splits the repeats that browsers join with line breaks. */
export function toHeaders(pairs: [name: string, value: string][]): HeaderMap {
  const headers: HeaderMap = {};
  for (const [name, value] of pairs) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || name.toLowerCase() === '__proto__') continue;
    for (const line of value.split('\n')) appendHeader(headers, name, headerSafe(line));
  }
  return headers;
}

/** The URL as a browser would request it, or `undefined` for one that never reaches a proxy, such as `data:`. */
export function requestUrl(written: string): string | undefined {
  const url = URL.parse(written);
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  url.hash = url.username = url.password = '';
  return url.href;
}

/** Why an answer cannot have this status, or `undefined` if it can. */
export function statusProblem(status: number): string | undefined {
  return Number.isInteger(status) && status >= 200 && status <= 999
    ? undefined
    : `its status, ${status}, is not that of an answer`;
}

/** The text of a file in UTF-8 or UTF-16. */
export function textOfFile(bytes: Buffer, name: string): string {
  const text = decodeText(bytes);
  if (text !== undefined) return text;
  throw new StubbedError(
    `${name} is neither UTF-8 nor UTF-16, so its accented letters cannot be told.`,
    'Export it again, or save it as UTF-8.',
  );
}

/** Counts the bytes that one recording puts in memory, attached and unpacked bodies included. */
export class Allowance {
  #spent = 0;
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  /** Whether the limit has been passed. */
  get isSpent(): boolean {
    return this.#spent > limits.recordingFile;
  }

  /** Counts more bytes, and fails once they pass the limit. */
  spend(bytes: number): void {
    this.#spent += bytes;
    if (!this.isSpent) return;
    throw new StubbedError(
      `${this.#name} is over the limit of ${megabytes(limits.recordingFile)} for one recording.`,
      'Split it, or leave out its largest bodies and serve those as fixtures.',
    );
  }

  /** Reads a file, unless it is too large. */
  async read(file: string): Promise<Buffer> {
    try {
      const stats = await fs.stat(file);
      if (!stats.isFile()) throw new Error('it is not a file');
      this.spend(stats.size);
      return await fs.readFile(file);
    } catch (error) {
      if (error instanceof StubbedError) throw error;
      throw new StubbedError(
        `${file} cannot be read: ${codeOf(error) === 'ENOENT' ? 'it is missing' : messageOf(error)}.`,
      );
    }
  }
}
