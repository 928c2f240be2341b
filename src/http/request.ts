// The request that users' functions are given.
import { type Content, withContent } from './content';
import type { HeaderMap } from './messages';

/** A request as users' functions see it. */
export interface StubRequest extends Content {
  method: string;
  url: string;
  /** Names are in lower case. */
  headers: HeaderMap;
  /** The parameters of `url`; of a repeated one, the last. */
  readonly query: Readonly<Record<string, string>>;
}

export function toStubRequest(method: string, url: URL, headers: HeaderMap, body: () => Buffer): StubRequest {
  const request = withContent({ method, url: url.href, headers: { ...headers } }, body);
  const query = () => Object.freeze(Object.fromEntries(new URL(request.url).searchParams));
  return Object.defineProperty(request, 'query', { get: query }) as StubRequest;
}
