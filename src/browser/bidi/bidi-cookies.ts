// Cookies over BiDi, which knows them by domain and not by URL.
import type { Network } from 'webdriver-bidi-protocol';
import type { Cookie, StoredCookie } from '../tab';
import type { Send } from './bidi-commands';

/** See `Tab.setCookie`. */
export async function writeCookie(send: Send, userContext: string, origin: string, { name, value }: Cookie) {
  const { hostname: domain, protocol } = new URL(origin);
  const forOtherSites = protocol === 'https:' && { secure: true, sameSite: 'none' as Network.SameSite };
  await send('storage.setCookie', {
    cookie: { name, value: { type: 'string', value }, domain, path: '/', ...forOtherSites },
    partition: { type: 'storageKey', userContext },
  });
}

/** See `Tab.cookies`. */
export async function readCookies(send: Send, userContext: string, url: string): Promise<Cookie[]> {
  const { cookies } = await send('storage.getCookies', { partition: { type: 'storageKey', userContext } });
  return cookies
    .filter((cookie) => belongsTo(new URL(url), cookie))
    .map(({ name, value: { type, value } }) => ({
      name,
      value: type === 'base64' ? Buffer.from(value, 'base64').toString() : value,
    }));
}

/** See `Tab.removeCookie`. */
export async function removeCookie(send: Send, userContext: string, { value, ...cookie }: StoredCookie): Promise<void> {
  await send('storage.deleteCookies', {
    filter: { ...cookie, value: { type: 'string', value } },
    partition: { type: 'storageKey', userContext },
  });
}

/** A domain that starts with a dot takes in its subdomains. Loopback counts as secure. */
function belongsTo({ protocol, hostname, pathname }: URL, { domain, path, secure }: Network.Cookie): boolean {
  return (
    (domain.startsWith('.') ? `.${hostname}`.endsWith(domain) : hostname === domain) &&
    `${pathname}/`.startsWith(path.replace(/\/?$/, '/')) &&
    (!secure || protocol === 'https:' || /(^|\.)localhost$|^127\.|^\[::1]$/.test(hostname))
  );
}
