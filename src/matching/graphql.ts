// Finds the GraphQL operations in a request.
import { isRecord, tryParseExactJson } from '../text/json';
import { itemsOf } from '../text/json-spans';
import type { Subject } from './subject';

/** The names of the operations that a request runs: sent as JSON, in a batch, with files, in the query or bare. */
export function operationNames(subject: Subject): string[] {
  const sent = subject.json ?? operationsOfUpload(subject);
  const calls = sent === undefined ? [{ query: subject.text }] : [sent].flat();
  return [...calls, Object.fromEntries(subject.url.searchParams)]
    .filter(isRecord)
    .flatMap(({ operationName, query }) => {
      if (typeof operationName === 'string' && operationName) return operationName;
      const code = typeof query === 'string' ? query.replace(/#.*/g, '') : '';
      return /(?:^|\})\s*(?:query|mutation|subscription)\s+(\w+)/.exec(code)?.[1] ?? [];
    });
}

/** The JSON text of each operation of a batch, as it was sent. Empty for any other request. */
export function batchedOperations({ json, text }: Subject): string[] {
  return Array.isArray(json) && json.every(isRecord) ? itemsOf(text) : [];
}

/** The JSON text of each operation that is not the whole body: those of a batch, or of an upload. */
export function embeddedOperations(subject: Subject): string[] {
  const upload = operationsOfUpload(subject);
  return upload === undefined ? batchedOperations(subject) : [upload].flat().map((call) => JSON.stringify(call));
}

/** A request with files is a multipart form, and has its JSON in the field `operations`. */
function operationsOfUpload({ form }: Subject): unknown {
  const field = form.find(([name]) => name === 'operations');
  return field && tryParseExactJson(field[1]);
}
