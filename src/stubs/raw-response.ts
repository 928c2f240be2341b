// Responses that are written in a doc string.
import { StubbedError } from '../errors';
import { parseJson } from '../text/json';
import { stepString, truncate } from '../text/quote';
import { checkStatus } from './head';
import type { StubResponse } from './stub-types';

const SHAPE = 'Write a status such as 200, then header lines, an empty line, and the body.';

/** Reads the doc string of `returns:`. A response pasted from curl or a network panel is such a text. */
export function parseRawResponse(raw: string): StubResponse {
  const text = raw.trimStart();
  const gap = /\r?\n[ \t]*(\r?\n|$)/.exec(text);
  const [statusLine = '', ...lines] = text.slice(0, gap?.index).split(/\r?\n/);
  const [, status, statusText] = /^(?:HTTP\/[\d.]+\s+)?(\d+)(?:\s+(\S.*))?$/i.exec(statusLine.trim()) ?? [];
  if (!status)
    throw new StubbedError(`The response starts with ${stepString(truncate(statusLine))}, not a status.`, SHAPE);

  const headers = new Map<string, string[]>();
  for (const [index, line] of lines.entries()) {
    const [, name, value = ''] = /^([\w!#$%&'*+.^`|~-]+)\s*:(.*)$/.exec(line.trim()) ?? [];
    if (!name) {
      throw new StubbedError(`Line ${index + 2} of the response is not a header: ${truncate(line.trim())}`, SHAPE);
    }
    headers.set(name.toLowerCase(), [...(headers.get(name.toLowerCase()) ?? []), value.trim()]);
  }
  const body = gap ? text.slice(gap.index + gap[0].length) : '';
  // A doc string is never compressed, whatever the pasted head says.
  if (body) headers.delete('content-encoding');
  const type = headers.get('content-type')?.[0];
  if (type?.startsWith('text/') && !/charset/i.test(type) && /[^\0-\x7f]/.test(body)) {
    headers.set('content-type', [`${type}; charset=utf-8`]);
  }
  return { status: checkStatus(status), statusText, headers: Object.fromEntries(headers), body };
}

/** Reads the doc string of `returns JSON:`. It is checked but not rewritten, so big numbers and key order survive. */
export function jsonAsWritten(json: string, source = 'The doc string'): StubResponse {
  parseJson(json, source, 'Mend it. To send broken JSON on purpose, use "returns:" or a fixture.');
  return { body: json, headers: { 'content-type': 'application/json' } };
}
