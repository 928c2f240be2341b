// Reads a cookie as a `Set-Cookie` header or a script writes it. The code in the page imports this file too.

export interface WrittenCookie {
  name: string;
  value: string;
  /** As written, where they are. */
  domain?: string;
  path?: string;
  /** In ms. `undefined` for one that lasts as long as the browser. */
  lifetime?: number;
}

/** `now` is the date by the writer's clock, in ms since 1970. https://www.rfc-editor.org/rfc/rfc6265#section-5.2 */
export function parseSetCookie(line: string, now: number): WrittenCookie {
  const [pair = '', ...rest] = line.split(';');
  const attributes = new Map(rest.map(split).map(([name, value]) => [name.toLowerCase(), value]));
  const [name, value] = pair.includes('=') ? split(pair) : ['', pair.trim()];
  const maxAge = attributes.get('max-age') ?? '';
  const lifetime = /^-?\d{1,15}$/.test(maxAge) ? Number(maxAge) * 1000 : cookieDate(attributes.get('expires')) - now;
  const path = attributes.get('path');
  return {
    ...{ name, value },
    domain: attributes.get('domain')?.replace(/^\./, '').toLowerCase() || undefined,
    path: path?.startsWith('/') ? path : undefined,
    lifetime: Number.isNaN(lifetime) ? undefined : lifetime,
  };
}

function split(pair: string): [string, string] {
  const [name = '', ...value] = pair.split('=');
  return [name.trim(), value.join('=').trim()];
}

/** A browser takes only a date with a time and the name of a month, and so no ISO date or number of days. */
function cookieDate(written = ''): number {
  const isDate = /\d:\d+:\d/.test(written) && /\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i.test(written);
  return isDate ? Date.parse(written) : NaN;
}
