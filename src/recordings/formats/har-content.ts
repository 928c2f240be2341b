// Reads the bodies of a HAR's entries, in each of the ways in which tools save them.

import { isAscii } from 'node:buffer';
import { StubbedError } from '../../errors';
import { decompress, NO_BYTES, TooLargeDecompressed } from '../../http/body';
import { headerText, mediaType } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { tryParseJson } from '../../text/json';
import { type Allowance, asList, asNumber, asRecord, asText } from './untrusted-input';

/** Where a HAR's bodies come from. */
export interface BodySource {
  own: boolean;
  allowance: Allowance;
  /** The bytes of a body that is kept in a file of its own. */
  attachment(name: string): Promise<Buffer>;
}

type Json = Record<string, unknown>;

const BINARY_TYPE = /^(image\/(?!svg)|font\/|audio\/|video\/|application\/(pdf|zip|wasm|x-protobuf|font-|x-font-))/;
const FIREFOX_BODY_LIMIT = 1024 * 1024;

/**
 * The body of a response as the page gets it, or `undefined` if the file does not hold it. Text that is no longer in the
 * charset that `headers` name gets them corrected. What it throws is a clause on why the body is of no use.
 */
export async function responseBody(content: Json, headers: HeaderMap, source: BodySource): Promise<Buffer | undefined> {
  const file = asText(content._file);
  const text = typeof content.text === 'string' ? content.text : undefined;
  if (source.own)
    return text === undefined ? undefined : Buffer.from(text, content.encoding === 'base64' ? 'base64' : 'utf8');
  if (!file && !text) return undefined;

  const bytes = file ? await source.attachment(file) : encodedBytes(text ?? '', content);
  const body = bytes ?? textBytes(text ?? '', headers);
  const wasCut = [text?.length, body.length].includes(FIREFOX_BODY_LIMIT) && asNumber(content.size) > body.length;
  if (wasCut)
    throw new StubbedError('its body was cut off at 1 MB (in Firefox, raise devtools.netmonitor.responseBodyLimit)');
  // Only Polly.js gives the size of what is still compressed.
  const isPlain = !bytes || (asNumber(content.size) === bytes.length && !text?.startsWith('[') && !content._isBinary);
  return unpacked(body, headers, source.allowance, isPlain);
}

/** Most tools save the plain body under the `content-encoding` that it came with, and a few the compressed one. */
export async function unpacked(
  bytes: Buffer,
  headers: HeaderMap,
  allowance: Allowance,
  seemsPlain = false,
): Promise<Buffer> {
  const encoding = headerText(headers, 'content-encoding');
  const isMarked = /^(1f8b08|28b52ffd)/.test(bytes.toString('hex', 0, 4));
  if (!encoding || (seemsPlain && !isMarked)) return bytes;
  let plain: Buffer;
  try {
    plain = await decompress(bytes, encoding, 'its body');
  } catch (error) {
    if (isMarked || error instanceof TooLargeDecompressed) throw error;
    return bytes;
  }
  // Brotli has no signature, and some plain bytes read as an empty stream.
  if (plain.length === 0 && !isMarked && bytes.length > 8) return bytes;
  allowance.spend(plain.length);
  return plain;
}

function encodedBytes(text: string, content: Json): Buffer | undefined {
  const encoding = content._isBinary === true ? 'hex' : asText(content.encoding).toLowerCase();
  if (encoding !== 'hex' && encoding !== 'base64') return undefined;
  // Polly.js saves a list of chunks.
  const chunks = text.startsWith('["') ? asList(tryParseJson(text)).map(asText) : [text];
  const stray = encoding === 'hex' ? /[^\da-f]/i : /[^\w+/=\r\n-]/;
  // Firefox has labelled plain text as base64.
  if (chunks.length === 0 || chunks.some((chunk) => stray.test(chunk))) return undefined;
  return Buffer.concat(chunks.map((chunk) => Buffer.from(chunk, encoding)));
}

function textBytes(text: string, headers: HeaderMap): Buffer {
  if (BINARY_TYPE.test(mediaType(headers))) {
    if (/[^\0-\xff]/.test(text)) throw new StubbedError('its binary body was saved as text, which damaged it');
    return Buffer.from(text, 'latin1');
  }
  const bytes = Buffer.from(text);
  const type = headerText(headers, 'content-type') ?? '';
  const mayBeMisread = /charset=/i.test(type) ? !/charset="?utf-?8/i.test(type) : /^text\/|script|xml/i.test(type);
  if (mayBeMisread && (!isAscii(bytes) || /utf-16/i.test(type))) {
    headers['content-type'] = `${type.replace(/;\s*charset=[^;]*/i, '')}; charset=utf-8`;
  }
  return bytes;
}

/** The body of a request, or `undefined` if there was one that the file does not hold. */
export async function requestBody(request: Json, headers: HeaderMap, source: BodySource): Promise<Buffer | undefined> {
  const data = asRecord(request.postData);
  if (asText(data._file)) return source.attachment(asText(data._file)).catch(() => undefined);
  const text = asText(data.text);
  const type = asText(data.mimeType);
  if (type && !headers['content-type']) headers['content-type'] = type;
  if (text) return Buffer.from(text, (data._encoding ?? data.encoding) === 'base64' ? 'base64' : 'utf8');
  const params = asList(data.params).map(asRecord);
  if (params.length > 0 && !mediaType(headers).startsWith('multipart/')) {
    const pairs = params.map(({ name, value }) => [asText(name), asText(value)]);
    return Buffer.from(new URLSearchParams(pairs).toString());
  }
  const hadBody = params.length > 0 || asNumber(request.bodySize) > 0 || asNumber(headers['content-length']) > 0;
  return hadBody && !/^(GET|HEAD)$/i.test(asText(request.method)) ? undefined : NO_BYTES;
}
