// Answers a GraphQL batch one operation at a time, so that each can have a stub of its own.
import { withoutHeaders } from '../http/headers';
import type { ChainRequest, ChainResponse, Next } from '../http/messages';
import { WholeUpload } from '../http/upload';
import { tryParseJson } from '../text/json';
import { itemsOf } from '../text/json-spans';
import { readablyEncoded, toFetchedResponse } from './fetched-response';

/** The request as a batch that holds only one of its operations. */
export function batchOfOne(request: ChainRequest, operation: string): ChainRequest {
  const bytes = Buffer.from(`[${operation}]`);
  const headers = withoutHeaders(request.headers, ['content-encoding', 'transfer-encoding']);
  return readablyEncoded({
    ...request,
    headers: { ...headers, 'content-length': String(bytes.length) },
    body: new WholeUpload(bytes),
  });
}

/**
 * Has each part answered, and lists the results in order. The part at `first` is asked first, and gives the headers.
 * An answer that is not one result, such as a 500 or a list that was written for the whole batch, is the whole answer.
 */
export async function answerInParts(parts: ChainRequest[], first: number, answer: Next): Promise<ChainResponse> {
  const results: string[] = [];
  let whole: ChainResponse | undefined;
  let answeredBy;
  for (const [index, part] of [...parts.entries()].sort(([a], [b]) => Number(b === first) - Number(a === first))) {
    const fetched = await toFetchedResponse(await answer(part), part);
    const response = { status: fetched.status, headers: fetched.headers, body: fetched.body };
    const result = fetched.status < 300 && Buffer.isBuffer(fetched.body) ? oneResultIn(fetched.body) : undefined;
    if (result === undefined) return response;
    results[index] = result;
    whole ??= response;
    answeredBy ??= part.exchange.answeredBy;
    part.exchange.answeredBy = answeredBy;
  }
  const headers = { ...withoutHeaders(whole?.headers ?? {}, ['etag']), 'content-type': 'application/json' };
  return { status: whole?.status ?? 200, headers, body: Buffer.from(`[${results.join(',')}]`) };
}

function oneResultIn(body: Buffer): string | undefined {
  const text = new TextDecoder().decode(body);
  const json = tryParseJson(text);
  if (Array.isArray(json)) return json.length === 1 ? itemsOf(text)[0] : undefined;
  return json === undefined ? undefined : text;
}
