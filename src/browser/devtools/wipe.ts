// The commands of a wipe, the reset that keeps the browser context.
import type { Footprint } from '../browser';
import { ignore } from '../../errors';
import type { DevToolsSession } from './devtools-session';

/** Response headers that a browser remembers, or acts on later, where no command reaches. */
const REMEMBERED = [
  'www-authenticate',
  'accept-ch',
  'origin-agent-cluster',
  'nel',
  'report-to',
  'reporting-endpoints',
  'set-login',
  'use-as-dictionary',
  'secure-session-registration',
];

/** The permissions that a page can ask for. */
const ASKED_FOR = [
  { name: 'camera' },
  { name: 'clipboard-read' },
  { name: 'geolocation' },
  { name: 'idle-detection' },
  { name: 'local-fonts' },
  { name: 'microphone' },
  { name: 'midi' },
  { name: 'midi', sysex: true },
  { name: 'notifications' },
  { name: 'window-management' },
];

/**
 * With nobody to ask, Chromium refuses a permission and remembers that. Pinned, it refuses and remembers nothing.
 * Copying after a click needs no permission in a user's browser, but the headless shell would refuse that too.
 */
export function pinPermissions(root: DevToolsSession, browserContextId: string): Promise<unknown> {
  const pin = (permission: { name: string }, setting: PermissionState = 'prompt') =>
    root.send('Browser.setPermission', { permission, setting, browserContextId });
  // A browser that does not know one of them cannot be asked for it.
  return Promise.allSettled([...ASKED_FOR.map((asked) => pin(asked)), pin({ name: 'clipboard-write' }, 'granted')]);
}

/** Where the window is and how large, which a page can change. */
export async function windowBounds(page: DevToolsSession): Promise<string> {
  return JSON.stringify((await page.send('Browser.getWindowForTarget', {})).bounds);
}

/** Enlarges the window until its viewport has the size, if one is given. Gives the window's bounds after that. */
export async function fitViewport(page: DevToolsSession, size?: { width: number; height: number }): Promise<string> {
  if (size) {
    const { windowId } = await page.send('Browser.getWindowForTarget', {});
    // Older browsers lack the command.
    await page.send('Browser.setContentsSize', { windowId, ...size }).catch(ignore);
  }
  return windowBounds(page);
}

/** Whether the traffic may have left something that only a new context is sure to be without. */
export function leavesLastingTraces({ exchanges }: Footprint): boolean {
  return exchanges.some(
    ({ requestHeaders, responseHeaders = {} }) =>
      // The browser fetches these ahead on the page's behalf, out of the tab's sight.
      'sec-purpose' in requestHeaders || REMEMBERED.some((name) => name in responseHeaders),
  );
}

/** Stops or resumes a target's scripts and requests. Stopped, a page cannot act on being left. */
export function setStopped(session: DevToolsSession, stopped: boolean): Promise<unknown> {
  return Promise.all([
    session.send('Network.setBlockedURLs', { urls: stopped ? ['*'] : [] }),
    session.send('Emulation.setScriptExecutionDisabled', { value: stopped }),
  ]);
}

/** False if the page has put something of its own in the place of `window.name`. */
export async function clearName(page: DevToolsSession): Promise<boolean> {
  const expression = `window.name = ''; String(Object.getOwnPropertyDescriptor(window, 'name').set)`;
  const { result } = await page.send('Runtime.evaluate', { expression });
  return result.value === 'function set name() { [native code] }';
}

/** Needs a document of the origin, so it is done before the page is left. Any later write is reported from then on. */
export function clearWebStorage(page: DevToolsSession, origin: string): Promise<unknown> {
  const clear = (isLocalStorage: boolean) =>
    page.send('DOMStorage.clear', { storageId: { storageKey: `${origin}/`, isLocalStorage } });
  return Promise.all([clear(false), clear(true), page.send('DOMStorage.enable')]);
}

/** Clears what the context keeps. The commands go out together, since each waits on another process. */
export function clearData(page: DevToolsSession, origin: string | undefined): Promise<unknown> {
  return Promise.all([
    page.send('Network.clearBrowserCookies'),
    origin && page.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' }),
    // With the HTTP cache go cached redirects and preflights, and HSTS.
    page.send('Network.clearBrowserCache'),
  ]);
}

/** Empties what a page's own process holds of scripts, styles and images. Switching the cache off does that. */
export function emptyMemoryCache(session: DevToolsSession): Promise<unknown> {
  return Promise.all([
    session.send('Network.setCacheDisabled', { cacheDisabled: true }),
    session.send('Network.setCacheDisabled', { cacheDisabled: false }),
  ]);
}

/**
 * Clears what the page's own process keeps, and lets it run again. Only the last command is waited for. The browser
 * answers that one sooner than the others, and its answer shows that they have all reached the page's process, which
 * handles them before any next document.
 */
export function resumePage(page: DevToolsSession): Promise<unknown> {
  Promise.all([
    emptyMemoryCache(page),
    page.send('DOMStorage.disable'),
    page.send('Network.setBlockedURLs', { urls: [] }),
  ]).catch(ignore);
  return page.send('Emulation.setScriptExecutionDisabled', { value: false });
}
