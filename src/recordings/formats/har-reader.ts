// Reads a HAR file, whichever tool wrote it.

import { StubbedError } from '../../errors';
import { NO_BYTES } from '../../http/body';
import { mediaType } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { isRecord, parseJson } from '../../text/json';
import { truncate } from '../../text/quote';
import type { Archive, Entry, MadeUpValue } from '../entry';
import { lastingHeaders } from '../content/response-headers';
import { requestBody, responseBody, type BodySource } from './har-content';
import { FORMAT_VERSION } from './har-writer';
import { type Draft, mendGaps } from './mend-gaps';
import {
  asList,
  asNumber,
  asRecord,
  asText,
  headerSafe,
  requestUrl,
  statusProblem,
  toHeaders,
} from './untrusted-input';

/** The entries of a HAR. `name` stands for the file in errors. */
export async function readHar(text: string, name: string, from: Omit<BodySource, 'own'>): Promise<Archive> {
  const log = asRecord(asRecord(parseJson(text, name, 'Mend it, or delete it and record or export it again.')).log);
  const version = log._formatVersion;
  if (version !== undefined && version !== 1 && version !== FORMAT_VERSION) {
    throw new StubbedError(
      `${name} has format version ${truncate(JSON.stringify(version), 20)}, and this release of cucumber-stubbed reads up to version ${FORMAT_VERSION}.`,
      'Update cucumber-stubbed. The file was left as it is.',
    );
  }
  if (!Array.isArray(log.entries)) {
    throw new StubbedError(
      `${name} is JSON, but not a HAR: it has no list at log.entries.`,
      'Export the traffic as HAR.',
    );
  }
  const source = { ...from, own: version !== undefined };
  const drafts: Draft[] = [];
  for (const [index, raw] of log.entries.entries()) {
    if (!isRecord(raw) || typeof asRecord(raw.request).url !== 'string') {
      throw new StubbedError(`Entry ${index + 1} of ${name} has no request.url.`, 'Mend or remove that entry.');
    }
    const draft = await readEntry(raw, source);
    if (draft) drafts.push(draft);
  }
  return { own: source.own, entries: source.own ? drafts.map(({ entry }) => entry) : mendGaps(drafts) };
}

function headersOf(message: Record<string, unknown>): HeaderMap {
  return toHeaders(
    asList(message.headers).map((header) => [asText(asRecord(header).name), asText(asRecord(header).value)]),
  );
}

async function readEntry(raw: Record<string, unknown>, source: BodySource): Promise<Draft | undefined> {
  const [request, response] = [asRecord(raw.request), asRecord(raw.response)];
  const url = requestUrl(asText(request.url));
  const method = asText(request.method).trim().toUpperCase() || 'GET';
  if (url === undefined || method === 'CONNECT') return undefined;

  const requestHeaders = headersOf(request);
  const sent = await requestBody(request, requestHeaders, source);
  const content = asRecord(response.content);
  const headers = headersOf(response);
  if (!source.own) completeHeaders(headers, response);
  const status = asNumber(response.status) || 0;
  const entry: Entry = {
    request: { method, url, headers: requestHeaders, body: sent ?? NO_BYTES },
    response: { status, statusText: headerSafe(asText(response.statusText)), headers, body: NO_BYTES },
  };
  const draft: Draft = { entry, startedAt: Date.parse(asText(raw.startedDateTime)) };
  if (!sent) entry.unknown = ['body'];
  // Browsers leave the content of uploaded files out.
  else if (!source.own && mediaType(requestHeaders).startsWith('multipart/')) entry.unknown = ['upload'];
  if (source.own) {
    if (raw._unfinished === true) entry.unfinished = true;
    if (asList(raw._scenarios).length > 0) entry.scenarios = asList(raw._scenarios).map(asText);
    if (asText(raw._fingerprint)) entry.fingerprint = asText(raw._fingerprint);
    const madeUp = asList(raw._madeUp).flatMap(readMadeUp);
    if (madeUp.length > 0) entry.madeUp = madeUp;
    if (asText(raw.comment)) entry.comment = asText(raw.comment);
  }

  if (status <= 0 && !entry.unfinished) {
    const cause = truncate(asText(response._error) || asText(response._failureText));
    entry.problem = `it was aborted or failed before an answer came (status 0${cause && `, ${cause}`})`;
    draft.gap = 'answer';
  } else if (status !== 0 && statusProblem(status)) {
    entry.problem = statusProblem(status);
  } else {
    try {
      const body = await responseBody(content, headers, source);
      if (body) entry.response.body = body;
      else if (status === 304 || !isEmptyByRight(entry, response)) {
        entry.problem = `the file holds its status, ${status}, but not its body; export it again with content and the cache disabled`;
        draft.gap = 'body';
      }
    } catch (error) {
      if (!(error instanceof StubbedError) || source.allowance.isSpent) throw error;
      entry.problem = error.message.replace(/\.$/, '');
    }
  }
  entry.response.headers = source.own ? headers : lastingHeaders(method, headers, draft.startedAt);
  return draft;
}

/** An item that makes no sense is left out, so that its value has to match exactly. */
function readMadeUp(item: unknown): MadeUpValue[] {
  const raw = asRecord(item);
  const value = asText(raw.value);
  const kind = (['random', 'sign-in', 'time', 'secret'] as const).find((known) => known === raw.kind);
  if (!kind || !/^[\w+/=.:~ -]{4,2000}$/.test(value)) return [];
  const [isKept, isChallenge] = [raw.kept === true, raw.challenge === true];
  return [
    { value, kind, isKept, isChallenge, offset: asNumber(raw.offset) || 0, clock: asText(raw.clock) || undefined },
  ];
}

/** Answers from a browser's cache have next to no headers. */
function completeHeaders(headers: HeaderMap, response: Record<string, unknown>): void {
  const type = headerSafe(asText(asRecord(response.content).mimeType));
  if (type.includes('/')) headers['content-type'] ??= type;
  const location = headerSafe(asText(response.redirectURL));
  if (location) headers.location ??= location;
  // Safari joins cookies with commas.
  const cookies = headers['set-cookie'];
  if (cookies) headers['set-cookie'] = [cookies].flat().flatMap((joined) => joined.split(/, (?=[^\s;,=]+=)/));
}

/** Whether an answer had no body, as opposed to one that was not saved. */
function isEmptyByRight(
  { request: { method }, response: { status, headers } }: Entry,
  raw: Record<string, unknown>,
): boolean {
  if (method === 'HEAD' || method === 'OPTIONS' || status === 204 || status === 205) return true;
  if (status >= 300 && status < 400 && headers.location !== undefined) return true;
  const content = asRecord(raw.content);
  const [size, length] = [asNumber(content.size), asNumber(headers['content-length'])];
  if (size > 0 || (length > 0 && !(size === 0 && content.text === '' && headers['content-encoding']))) return false;
  if (length === 0) return true;
  if (/not included/i.test(asText(content.comment))) return false;
  return content.text === '' || (size === 0 && (method !== 'GET' || status !== 200));
}
