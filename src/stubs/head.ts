// Checks the status, headers and durations that a stub is given.
import { validateHeaderName } from 'node:http';
import { StubbedError } from '../errors';
import { appendHeader } from '../http/headers';
import type { HeaderMap } from '../http/messages';
import { stepString, truncate } from '../text/quote';
import type { HeadersInput } from './stub-types';

export function checkStatus(status: unknown): number {
  const code = typeof status === 'string' && /^\d+$/.test(status) ? Number(status) : status;
  if (typeof code === 'number' && Number.isInteger(code) && code >= 200 && code <= 599) return code;
  throw new StubbedError(
    `${stepString(truncate(String(status)))} is not a status that a response can have.`,
    code === 0 ? 'For a network error, use: … drops the connection' : 'Use a whole number from 200 to 599.',
  );
}

/** Text as it may stand on one line of a message's head. */
export function headText(text: string, what: string): string {
  if (/[^\t\x20-\x7e\x80-\uffff]/.test(text)) {
    throw new StubbedError(
      `${what} holds a line break or control character: ${JSON.stringify(truncate(text))}.`,
      'Remove it, or percent-encode it.',
    );
  }
  // A head holds bytes, so what Latin-1 cannot spell goes as UTF-8.
  return /[\u0100-\uffff]/.test(text) ? Buffer.from(text).toString('latin1') : text;
}

export function toHeaderMap(input: HeadersInput = {}): HeaderMap {
  const headers: HeaderMap = {};
  for (const [name, values] of Object.entries(input)) {
    try {
      validateHeaderName(name);
    } catch {
      throw new StubbedError(`${JSON.stringify(truncate(name))} is not a header name.`, 'Write one like Content-Type.');
    }
    for (const value of [values ?? []].flat())
      appendHeader(headers, name, headText(String(value), `The header ${name}`));
  }
  return headers;
}

export function checkDuration(ms: unknown, what: string): number {
  if (typeof ms === 'number' && ms >= 0 && ms < 2 ** 31) return ms;
  throw new StubbedError(`${what} is ${String(ms)}, which is no duration.`, 'Give it in ms, such as 300.');
}
