// The rows of `with changes:`.
import { StubbedError } from '../errors';
import { withoutHeaders } from '../http/headers';
import type { ChainHandler, HeaderMap } from '../http/messages';
import { parseJsonPath } from '../matching/json-path';
import { parseJson, tryParseJson } from '../text/json';
import { didYouMean } from '../text/nearest';
import { stepString } from '../text/quote';
import { valueAt } from '../util/object-paths';
import { checkStatus, toHeaderMap } from './head';
import { readablyEncoded, toFetchedResponse } from './user-function';

interface JsonChange {
  path: string;
  keys: string[];
  /** As JSON text. */
  value: string;
}

/** Sends a request on and applies the rows of `passes through with changes:` to its answer. */
export function changingHandler(rows: [string, unknown][]): ChainHandler {
  let status: number | undefined;
  const headers: HeaderMap = {};
  const edits: JsonChange[] = [];
  for (const [label, value] of rows) {
    const [, word = '', name = ''] = /^(\S*)\s*(.*)$/s.exec(label.trim()) ?? [];
    const kind = word.toLowerCase();
    if (kind === 'status' && !name) status = checkStatus(value);
    else if (kind === 'header' && name) Object.assign(headers, toHeaderMap({ [name]: value as string }));
    else if (kind === 'json' && name) edits.push({ path: name, keys: parseJsonPath(name), value: asJson(value) });
    else {
      const meant = didYouMean(label, ['status', `header ${name || 'NAME'}`, `json ${name || 'PATH'}`]);
      throw new StubbedError(`A response cannot be changed by a row ${stepString(label)}.`, meant, ROWS);
    }
  }
  const removed = Object.keys(headers).filter((name) => headers[name] === '');

  return async (request, next) => {
    const changesBody = edits.length > 0 && request.method !== 'HEAD';
    let response = await next(changesBody ? readablyEncoded(request) : request);
    if (changesBody) {
      const fetched = await toFetchedResponse(response, request);
      const source = `The answer to ${request.url.href} (status ${response.status})`;
      const text = edits.reduce((json, edit) => applyEdit(json, edit, source), fetched.text.replace(/^\uFEFF/, ''));
      response = { ...response, headers: withoutHeaders(fetched.headers, ['etag']), body: Buffer.from(text) };
    }
    const changed = { ...response, headers: withoutHeaders({ ...response.headers, ...headers }, removed) };
    return status === undefined ? changed : { ...changed, status, statusText: undefined };
  };
}

const ROWS = 'The rows are: status, header NAME, json PATH.';

function asJson(value: unknown): string {
  return typeof value === 'string' && tryParseJson(value) !== undefined ? value : JSON.stringify(value);
}

// The text is edited in place, so that numbers too big for JavaScript survive elsewhere in it.
function applyEdit(text: string, { path, keys, value }: JsonChange, source: string): string {
  const document = parseJson(text, source, `So it has nothing at ${path} to change.`);
  if (keys.length === 0) return value;
  const parent = valueAt(document, keys.slice(0, -1));
  const isPastTheEnd = Array.isArray(parent) && !(Number(keys.at(-1)) <= parent.length);
  if (typeof parent !== 'object' || parent === null || isPastTheEnd) {
    throw new StubbedError(`${source} has no place for a change at ${path}.`, `It is: ${text.slice(0, 300)}`);
  }
  const { modify, applyEdits } = require('jsonc-parser') as typeof import('jsonc-parser');
  const typed = keys.map((key, depth) => (Array.isArray(valueAt(document, keys.slice(0, depth))) ? Number(key) : key));
  const marker = '\0new value\0';
  return applyEdits(text, modify(text, typed, marker, {})).replace(JSON.stringify(marker), () => value);
}
