// Ranges and validators for stubbed content.
import fs from 'node:fs';
import parseRange from 'range-parser';
import type { FileOnDisk } from '../fixtures/file';
import { NO_BYTES } from '../http/body';
import { headerText } from '../http/headers';
import type { ChainRequest, ChainResponse } from '../http/messages';

export type Head = Omit<ChainResponse, 'body'>;

/** Answers as a file server would: with a part for a range, and with 304 for a validator that still holds. */
export function serveContent(request: ChainRequest, head: Head, content: Buffer | FileOnDisk): ChainResponse {
  const headers = { ...head.headers };
  const size = Buffer.isBuffer(content) ? content.length : content.size;
  const part = (status: number, start: number, end: number): ChainResponse => {
    const statusText = status === head.status ? head.statusText : undefined;
    if (Buffer.isBuffer(content)) return { status, statusText, headers, body: content.subarray(start, end + 1) };
    headers['content-length'] = String(end + 1 - start);
    return { status, statusText, headers, body: readPart(content.path, start, end) };
  };
  if (head.status !== 200 || !['GET', 'HEAD'].includes(request.method)) return part(head.status, 0, size - 1);

  const etag = headerText(headers, 'etag');
  if (etag && headerText(request.headers, 'if-none-match')?.includes(etag))
    return { status: 304, headers, body: NO_BYTES };

  const range = headerText(request.headers, 'range');
  const condition = headerText(request.headers, 'if-range');
  if (!range?.startsWith('bytes=') || headers['accept-ranges'] === 'none') return part(200, 0, size - 1);
  if (condition && condition !== etag && condition !== headers['last-modified']) return part(200, 0, size - 1);
  const ranges = parseRange(size, range, { combine: true });
  if (ranges === -1) return { status: 416, headers: { 'content-range': `bytes */${size}` }, body: NO_BYTES };
  const [only, another] = ranges === -2 ? [] : ranges;
  if (!only || another) return part(200, 0, size - 1);
  headers['content-range'] = `bytes ${only.start}-${only.end}/${size}`;
  return part(206, only.start, only.end);
}

// A generator opens the file only once it is read, which an answer to HEAD never is.
async function* readPart(path: string, start: number, end: number): AsyncIterable<Buffer> {
  yield* fs.createReadStream(path, { start, end });
}
