// Sends a recorded request again, and tells how the live answer differs.

import { headerText, withoutHeaders } from '../../http/headers';
import type { Entry, RecordedRequest } from '../entry';
import { bodyFields, type Field, losslessText, replaceFields, urlencodedFields } from '../content/fields';
import { hasPlaceholder, PLACEHOLDER } from '../placeholders';
import { mapHeaders } from '../content/response-headers';
import { dataOf, shapeDrift } from './json-shape';

export interface Prepared {
  request: RecordedRequest;
  /** The names of the secrets that it was given, and of those that it still lacks. */
  filled: string[];
  lacking: string[];
}

const NOT_SENT = ['host', 'content-length', 'if-none-match', 'if-modified-since', 'accept-encoding'];

/** A recorded request as it can be sent again. `secrets` maps names in lower case to real values. */
export function prepare(recorded: RecordedRequest, secrets: Map<string, string>): Prepared {
  const [filled, lacking] = [new Set<string>(), new Set<string>()];
  const fill = (name: string, value: string) => {
    if (!hasPlaceholder(value)) return value;
    const secret = secrets.get(name.toLowerCase());
    (secret === undefined ? lacking : filled).add(name);
    if (secret === undefined) return value;
    // "Bearer " may be given or left out.
    const scheme = /^[\w-]+ /.exec(value)?.[0] ?? '';
    return secret.includes(' ') ? secret : scheme + secret;
  };
  const fillField = ({ path, value }: Field) => fill(path.at(-1) ?? '', value);

  const url = new URL(recorded.url);
  url.pathname = url.pathname.replace(PLACEHOLDER, (placeholder) => fill('path', placeholder));
  if (url.search) url.search = replaceFields(url.search, urlencodedFields(url.search.slice(1), 1), fillField);
  const { text, encoding } = losslessText(recorded.body);
  const body = Buffer.from(replaceFields(text, bodyFields(text, recorded.headers) ?? [], fillField), encoding);
  const all = mapHeaders(withoutHeaders(recorded.headers, NOT_SENT), (value, name) => fill(name, value));
  const headers = withoutHeaders(
    all,
    Object.keys(all).filter((name) => hasPlaceholder(headerText(all, name) ?? '')),
  );
  return {
    request: { method: recorded.method, url: url.href, headers, body },
    filled: [...filled],
    lacking: [...lacking],
  };
}

/** How a live answer differs from the nearest of those that one request got. */
export function drift(recorded: Entry[], live: { status: number; body: Buffer }): string[] {
  const data = dataOf(live.body);
  const differences = recorded
    .filter(({ response }) => response.status === live.status)
    .map(({ response }) => {
      const before = dataOf(response.body);
      if (before === undefined) return [];
      return data === undefined ? ['the body is no longer JSON'] : shapeDrift(before, data);
    });
  const statuses = [...new Set(recorded.map(({ response }) => response.status))].join(' or ');
  return differences.sort((a, b) => a.length - b.length)[0] ?? [`the status is ${live.status}, and was ${statuses}`];
}
