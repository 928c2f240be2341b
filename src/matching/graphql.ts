// Finds the GraphQL operations in a request.
import { isRecord } from '../text/json';
import type { Subject } from './subject';

/** The names of the GraphQL operations that a request runs, whether sent as JSON, in a batch, in the query or bare. */
export function operationNames({ json, text, url }: Subject): string[] {
  const calls = json === undefined ? [{ query: text }] : [json].flat();
  return [...calls, Object.fromEntries(url.searchParams)].filter(isRecord).flatMap(({ operationName, query }) => {
    if (typeof operationName === 'string' && operationName) return operationName;
    const code = typeof query === 'string' ? query.replace(/#.*/g, '') : '';
    return /(?:^|\})\s*(?:query|mutation|subscription)\s+(\w+)/.exec(code)?.[1] ?? [];
  });
}
