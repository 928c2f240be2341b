// Cookies over DevTools.
import type { Cookie, StoredCookie } from '../tab';
import type { DevToolsSession } from './devtools-session';

/** See `Tab.setCookie`. */
export async function writeCookie(page: DevToolsSession, origin: string, cookie: Cookie): Promise<void> {
  const forOtherSites = origin.startsWith('https:') && ({ secure: true, sameSite: 'None' } as const);
  const { success } = await page.send('Network.setCookie', { ...cookie, url: `${origin}/`, ...forOtherSites });
  if (!success) throw new Error('The browser refused it.');
}

/** See `Tab.cookies`. */
export async function readCookies(page: DevToolsSession, url: string): Promise<Cookie[]> {
  const { cookies } = await page.send('Network.getCookies', { urls: [url] });
  return cookies.map(({ name, value }) => ({ name, value }));
}

/** See `Tab.removeCookie`. It asks the browser and not a page, which may be between two documents. */
export async function removeCookie(root: DevToolsSession, browserContextId: string, cookie: StoredCookie) {
  const { cookies } = await root.send('Storage.getCookies', { browserContextId });
  const fields = ['name', 'value', 'domain', 'path'] as const;
  const expired = cookies
    .filter((stored) => fields.every((field) => stored[field] === cookie[field]))
    .map((stored) => ({ ...stored, expires: 1 }));
  if (expired.length > 0) await root.send('Storage.setCookies', { cookies: expired, browserContextId });
}
