// The rows of `with changes:`.
import { StubbedError } from '../errors';
import { HOP_BY_HOP, withoutHeaders } from '../http/headers';
import type { ChainHandler, HeaderMap } from '../http/messages';
import { parseJsonPath } from '../matching/json-path';
import { splitLabel, unknownRow } from '../matching/row-labels';
import type { Row } from '../matching/target';
import { parseJson, tryParseJson } from '../text/json';
import { withValueAt } from '../text/json-spans';
import { readablyEncoded, toFetchedResponse } from './fetched-response';
import { checkStatus, toHeaderMap } from './head';
import type { Head } from './serve-content';

interface JsonChange {
  path: string;
  keys: string[];
  /** As JSON text. */
  value: string;
}

export interface Changes {
  status?: number;
  /** An empty value removes the header. */
  headers: HeaderMap;
  requestHeaders: HeaderMap;
  json: JsonChange[];
}

const RESPONSE_ROWS = ['status', 'header NAME', 'json PATH'];
const SET_BY_PROXY = [...HOP_BY_HOP, 'host', 'content-length'];

/** Reads the rows. Only a request that `isSentOn` can have its own headers changed. */
export function parseChanges(rows: Row[], { isSentOn }: { isSentOn: boolean }): Changes {
  const changes: Changes = { headers: {}, requestHeaders: {}, json: [] };
  const known = isSentOn ? [...RESPONSE_ROWS, 'request header NAME'] : RESPONSE_ROWS;
  for (const [label, value] of rows) {
    const { row, name } = splitLabel(label, known);
    if (!row) throw unknownRow('A response cannot be changed by', label, known);
    if (row === 'status') changes.status = checkStatus(value);
    else if (row === 'json PATH') changes.json.push({ path: name, keys: parseJsonPath(name), value: asJson(value) });
    else {
      const headers = row === 'header NAME' ? changes.headers : changes.requestHeaders;
      Object.assign(headers, toHeaderMap({ [name]: value as string }));
    }
  }
  const fixed = SET_BY_PROXY.find((name) => name in changes.requestHeaders);
  if (fixed) {
    throw new StubbedError(
      `The request header ${fixed} cannot be changed: it belongs to the connection.`,
      'Remove its row.',
    );
  }
  return changes;
}

/** Sends a request on, with the changes made to it and to its answer. */
export function changingHandler(changes: Changes): ChainHandler {
  return async (received, next) => {
    const request = { ...received, headers: withChangedHeaders(received.headers, changes.requestHeaders) };
    const changesBody = changes.json.length > 0 && request.method !== 'HEAD';
    const response = await next(changesBody ? readablyEncoded(request) : request);
    if (!changesBody) return withChangedHead(response, changes);
    const fetched = await toFetchedResponse(response, request);
    const source = `The answer to ${request.url.href} (status ${response.status})`;
    // Reading the text of an answer that could not be gathered fails with the reason.
    const body = withChangedJson(
      Buffer.isBuffer(fetched.body) ? fetched.body : Buffer.from(fetched.text),
      changes,
      source,
    );
    return withChangedHead({ ...response, headers: withoutHeaders(fetched.headers, ['etag']), body }, changes);
  };
}

/** Applies the rows `status` and `header NAME`. */
export function withChangedHead<Response extends Head>(response: Response, { status, headers }: Changes): Response {
  const changed = { ...response, headers: withChangedHeaders(response.headers, headers) };
  return status === undefined ? changed : { ...changed, status, statusText: undefined };
}

/** Applies the rows `json PATH`. `source` names the body in errors. */
export function withChangedJson(body: Buffer, { json }: Changes, source: string): Buffer {
  const hasByteOrderMark = body.toString('utf8', 0, 3) === '\uFEFF';
  return json.reduce(
    (before, { path, keys, value }) => {
      const after = withValueAt(before, keys, value);
      if (Buffer.isBuffer(after)) return after;
      // It throws the error that points at the fault.
      if (after === 'not JSON') parseJson(before.toString(), source, `So the value at ${path} cannot be changed.`);
      throw new StubbedError(
        `${source} has no place for a change at ${path}.`,
        `It is: ${before.toString('utf8', 0, 300)}`,
      );
    },
    body.subarray(hasByteOrderMark ? 3 : 0),
  );
}

function withChangedHeaders(headers: HeaderMap, changes: HeaderMap): HeaderMap {
  const removed = Object.keys(changes).filter((name) => changes[name] === '');
  return withoutHeaders({ ...headers, ...changes }, removed);
}

function asJson(value: unknown): string {
  return typeof value === 'string' && tryParseJson(value) !== undefined ? value : JSON.stringify(value);
}
