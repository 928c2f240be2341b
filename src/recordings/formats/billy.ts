// Reads the cache of Puffing Billy.

import { createHash } from 'node:crypto';
import path from 'node:path';
import { parseDocument, type ScalarTag } from 'yaml';
import { messageOf, StubbedError } from '../../errors';
import { NO_BYTES } from '../../http/body';
import type { HeaderMap } from '../../http/messages';
import { didYouMean } from '../../text/nearest';
import { stepString } from '../../text/quote';
import type { Entry } from '../entry';
import { groupBy } from '../../util/collections';
import { lastingHeaders } from '../content/response-headers';
import { unpacked } from './har-content';
import { type Allowance, asText, requestUrl, statusProblem, textOfFile, toHeaders } from './untrusted-input';

interface Cached {
  scope: string;
  entry: Entry;
}

const BINARY_TAGS = ['!binary', 'tag:yaml.org,2002:binary'].map((tag): ScalarTag => ({
  tag,
  resolve: (text) => Buffer.from(text, 'base64'),
}));

const text = (value: unknown) => (Buffer.isBuffer(value) ? value.toString() : asText(value));
const bytes = (value: unknown) => (Buffer.isBuffer(value) ? value : Buffer.from(asText(value)));

/** Reads Puffing Billy's cache, one YAML file a request. Without a `scope`, an unscoped answer comes first. */
export async function readBillyCache(
  files: string[],
  name: string,
  allowance: Allowance,
  scope?: string,
): Promise<Entry[]> {
  const all: Cached[] = [];
  for (const file of files) all.push(await readFile(file, allowance));
  if (scope !== undefined) {
    const chosen = all.filter((cached) => cached.scope === scope).map(({ entry }) => entry);
    if (chosen.length > 0) return chosen;
    const scopes = all.map((cached) => cached.scope).filter(Boolean);
    throw new StubbedError(
      `${name} holds no scope ${stepString(scope)}.`,
      didYouMean(scope, scopes) ?? `It has ${[...scopes].slice(0, 20).join(', ') || 'none'}.`,
    );
  }
  const sameRequest = ({ entry: { request } }: Cached) =>
    `${request.method} ${request.url} ${request.body.toString('latin1')}`;
  return [...groupBy(all, sameRequest).values()].map((group) => {
    const { entry, scope: first } = group.reduce((chosen, cached) => (chosen.scope && !cached.scope ? cached : chosen));
    const agrees = ({ entry: { response } }: Cached) =>
      response.status === entry.response.status && response.body.equals(entry.response.body);
    if (!first || group.every(agrees)) return entry;
    const scopes = group.map((cached) => stepString(cached.scope)).join(', ');
    return {
      ...entry,
      problem: `the scopes ${scopes} answer it differently; choose one, as in ${stepString(`${path.basename(name)}#${first}`)}`,
    };
  });
}

async function readFile(file: string, allowance: Allowance): Promise<Cached> {
  const cached = parse(textOfFile(await allowance.read(file), file), file);
  const written = text(cached.get('url'));
  const url = requestUrl(written);
  if (url === undefined) {
    throw new StubbedError(`${file} is not a Puffing Billy cache file: it has no :url.`, 'Move it out of the folder.');
  }
  const method = text(cached.get('method')).replace(/^:/, '').toUpperCase() || 'GET';
  const scope = text(cached.get('scope')).replace(/^(:|~$|null$)/, '');
  const status = Number(text(cached.get('status')));
  const headers = headersOf(cached.get('headers'));
  const entry: Entry = {
    request: { method, url, headers: headersOf(cached.get('request_headers')), body: bytes(cached.get('body')) },
    response: { status, statusText: '', headers: lastingHeaders(method, headers, NaN), body: NO_BYTES },
    unknown: ignoredParts(path.basename(file), scope, written),
    problem: cached.has('content') ? statusProblem(status) : `${path.basename(file)} has no :content`,
  };
  // Billy does not keep the content type of a request, so a multipart body has to show its own boundary.
  const boundary = /^--([\w'()+,./:=?-]+)\r\n/.exec(entry.request.body.toString('latin1', 0, 100))?.[1];
  if (boundary) entry.request.headers['content-type'] ??= `multipart/form-data; boundary=${boundary}`;
  try {
    const content = cached.get('content');
    entry.response.body = await unpacked(bytes(content), headers, allowance, !Buffer.isBuffer(content));
  } catch (error) {
    if (allowance.isSpent) throw error;
    entry.problem = messageOf(error).replace(/\.$/, '');
  }
  if (status === 304) entry.problem = 'it is a 304, which holds no body; delete that file and record it again';
  return { scope, entry };
}

/** The failsafe schema makes nothing but text, lists and maps, whatever a tag asks for. */
function parse(source: string, file: string): Map<string, unknown> {
  // Ruby puts the quote that ends text with a final line break at the margin, which YAML 1.2 forbids.
  const indented = source.replace(/^'(?=\r?$)/gm, "    '");
  try {
    const document = parseDocument(indented, { schema: 'failsafe', customTags: BINARY_TAGS, uniqueKeys: false });
    if (document.errors[0]) throw document.errors[0];
    const data: unknown = document.toJS({ mapAsMap: true });
    return new Map(pairsOf(data).map(([key, value]) => [key.replace(/^:/, ''), value]));
  } catch (error) {
    const [fault] = messageOf(error).split(/:?\n/);
    throw new StubbedError(`${file} is not valid YAML: ${fault}.`, 'Mend it, or move it out of the folder.');
  }
}

function pairsOf(map: unknown): [string, unknown][] {
  return map instanceof Map ? [...map].map(([key, value]): [string, unknown] => [text(key), value]) : [];
}

function headersOf(map: unknown): HeaderMap {
  return toHeaders(
    pairsOf(map).flatMap(([name, values]) => [values].flat().map((value): [string, string] => [name, text(value)])),
  );
}

/** That Billy ignored a query or a body shows only in the digests of the file's name. */
function ignoredParts(filename: string, scope: string, url: string): Entry['unknown'] {
  const [, host, urlDigest, bodyDigest] =
    /^[a-z]+_(?:(.+?)_)??([\da-f]{40})(?:_([\da-f]{40}))?\.ya?ml$/i.exec(filename) ?? [];
  const hasPort = /^[^/]*\/\/[^/?]*:\d+/.test(url);
  const ignored: Entry['unknown'] = hasPort ? ['callback'] : ['callback', 'port'];
  if (urlDigest === undefined) return ignored;
  const bare = url.replace(/[?#].*/s, '');
  const isDigestOf = (address: string) =>
    createHash('sha1')
      .update(scope + address)
      .digest('hex') === urlDigest;
  const queryWasLeftOut = bare !== url && [bare, bare.replace(/(?<=\/\/[^/]*):\d+/, '')].some(isDigestOf);
  if (host === undefined || queryWasLeftOut) ignored.push('query');
  if (bodyDigest === undefined) ignored.push('body');
  return ignored;
}
