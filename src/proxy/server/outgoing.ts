// Writes answers to clients, and cuts clients off.
import { once } from 'node:events';
import { type IncomingMessage, ServerResponse } from 'node:http';
import { constants, type Http2ServerResponse } from 'node:http2';
import type { Socket } from 'node:net';
import { NO_BYTES } from '../../http/body';
import { HOP_BY_HOP } from '../../http/headers';
import type { ChainResponse, HeaderMap } from '../../http/messages';
import { limits } from '../../limits';
import { isFromBrowser } from './incoming';
import type { ProxiedRequest } from '../traffic/proxied-request';

// An HTTP/2 session refuses new streams while too much is queued on it.
const PIECE = 64 * 1024;

export function plainResponse(status: number, text: string): ChainResponse {
  const headers = {
    'content-type': 'text/plain; charset=utf-8',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  };
  return { status, headers, body: Buffer.from(text) };
}

/** Writes a response at the client's pace. */
export function writeResponse(
  out: ServerResponse,
  response: ChainResponse,
  proxied: ProxiedRequest,
): Promise<void> | undefined {
  const { status, body } = response;
  const isHttp2 = out.req.httpVersionMajor === 2;
  const headers = headersToWrite(response.headers, isHttp2);
  const isBodiless = status === 204 || status === 205 || status === 304;
  if (isBodiless) delete headers['content-length'];
  else if (Buffer.isBuffer(body) && (proxied.method !== 'HEAD' || body.length > 0))
    headers['content-length'] = String(body.length);
  if (response.statusText && !isHttp2) out.statusMessage = response.statusText;
  out.writeHead(status, headers);
  proxied.status = status;
  proxied.responseHeaders = headers;

  if (isBodiless || proxied.method === 'HEAD') {
    proxied.responseBody = NO_BYTES;
    return void out.end();
  }
  if (!Buffer.isBuffer(body)) {
    // flushHeaders() would encode the head as UTF-8, which changes its bytes above 127.
    if (!isHttp2) out.write('', 'latin1');
    return writeChunks(out, body, proxied);
  }
  if (body.length > PIECE) return writeChunks(out, [body], proxied);
  proxied.responseBody = body;
  return void out.end(body);
}

async function writeChunks(
  out: ServerResponse,
  chunks: AsyncIterable<Buffer> | Buffer[],
  proxied: ProxiedRequest,
): Promise<void> {
  const kept: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size <= limits.loggedStream) kept.push(chunk);
    else kept.length = 0;
    for (let at = 0; at < chunk.length; at += PIECE) {
      if (!out.write(chunk.subarray(at, at + PIECE))) await once(out, 'drain', { signal: proxied.signal });
    }
    if (proxied.isOver) return;
    proxied.touch();
  }
  if (size <= limits.loggedStream) proxied.responseBody = kept.length === 1 ? kept[0] : Buffer.concat(kept);
  out.end();
}

function headersToWrite(given: HeaderMap, isHttp2: boolean): HeaderMap {
  const headers: HeaderMap = {};
  for (const name in given) {
    const value = given[name] ?? '';
    if (HOP_BY_HOP.includes(name)) continue;
    // Node refuses to repeat some headers over HTTP/2. Browsers join all but cookies anyway.
    headers[name] = isHttp2 && Array.isArray(value) && name !== 'set-cookie' ? value.join(', ') : value;
  }
  return headers;
}

/** Ends an exchange with a network error at the client. */
export function cutOff(out: ServerResponse, headers: HeaderMap): void {
  // A browser quietly sends a request again that ends without a byte, unless it ends in the ways chosen here.
  const wouldResend = !out.headersSent && isFromBrowser(headers);
  if (out.req.httpVersionMajor === 2) {
    const { stream } = out as unknown as Http2ServerResponse;
    return stream.close(wouldResend ? constants.NGHTTP2_CANCEL : constants.NGHTTP2_INTERNAL_ERROR);
  }
  const { socket } = out.req;
  if (wouldResend) socket.write('HTTP/1.1 502 Dropped\r\ncontent-length: 1\r\ncontent-length: 2\r\n\r\n');
  // What is already written still goes out, but not to a client that has stopped reading.
  if (socket.writableLength > PIECE) socket.destroy();
  else socket.destroySoon();
}

/** For answering a WebSocket's handshake with an ordinary response. */
export function responseOn(message: IncomingMessage, socket: Socket): ServerResponse {
  const out = new ServerResponse(message);
  out.shouldKeepAlive = false;
  out.assignSocket(socket);
  socket.on('drain', () => out.emit('drain'));
  return out.on('finish', () => socket.destroySoon());
}
