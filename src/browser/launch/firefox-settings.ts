// The command line and the preferences that Firefox is started with, and what only its privileged code can set.
import { StubbedError, indent, messageOf } from '../../errors';
import type { Send } from '../bidi/bidi-commands';
import { resultOf } from '../bidi/bidi-values';
import type { BrowserSettings } from '../browser-options';
import { windowSize } from './launch-plan';

/** Firefox refuses to look up an onion name, so the calls of its own profile go nowhere. */
const NOWHERE = 'nowhere.onion';

export const FIREFOX_PREFS = {
  'network.proxy.type': 1,
  'network.proxy.http': NOWHERE,
  'network.proxy.http_port': 1,
  'network.proxy.ssl': NOWHERE,
  'network.proxy.ssl_port': 1,
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.dns.blockDotOnion': true,
  // Loopback goes through the proxy too, and is still a secure context.
  'network.proxy.allow_hijacking_localhost': true,
  'network.proxy.testing_localhost_is_secure_when_hijacked': true,
  'media.peerconnection.ice.proxy_only': true,
  'network.lna.blocking': false,
  'permissions.isolateBy.userContext': true,
  // Input that is sent to a window never reaches a frame in another process.
  'fission.webContentIsolationStrategy': 0,
  // Without a display, Firefox tells pages that there is no mouse. 6 stands for one that is precise and can hover.
  'ui.primaryPointerCapabilities': 6,
  'ui.allPointerCapabilities': 6,
  // A PDF is downloaded, as in Chromium.
  'pdfjs.disabled': true,
  'browser.download.alwaysOpenPanel': false,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'dom.security.https_first': false,
  'dom.disable_open_during_load': false,
  'browser.chrome.site_icons': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.page': 0,
  'browser.newtabpage.enabled': false,
  'browser.sessionhistory.max_total_viewers': 0,
  'datareporting.policy.dataSubmissionEnabled': false,
  'app.update.disabledForTesting': true,
};

/** The command line, without the profile and the port. */
export function firefoxArgs(settings: BrowserSettings): string[] {
  const { width, height } = windowSize(settings);
  return [
    settings.headless ? '--headless' : '--devtools',
    `--width=${width}`,
    `--height=${height}`,
    ...settings.args.filter((arg) => !arg.includes('window-size=')),
  ];
}

/** Adds the CA to the throwaway profile. Firefox has no switch for that, so its own privileged code is asked. */
export async function trustInFirefox(send: Send, pem: string): Promise<void> {
  const base64 = pem.replace(/-----[^-]+-----|\s/g, '');
  const store = `Cc['@mozilla.org/security/x509certdb;1'].getService(Ci.nsIX509CertDB)`;
  try {
    await runPrivileged(send, `${store}.addCertFromBase64(${JSON.stringify(base64)}, 'C,,')`);
  } catch (error) {
    throw new StubbedError(
      "Firefox could not be made to trust the proxy's certificate:",
      indent(messageOf(error)),
      'Use Firefox 153 or later. On a Grid, start the node with MOZ_REMOTE_ALLOW_SYSTEM_ACCESS=1.',
    );
  }
}

/** Firefox shares HSTS between its user contexts. */
export function forgetHsts(send: Send): Promise<void> {
  return runPrivileged(send, `Cc['@mozilla.org/ssservice;1'].getService(Ci.nsISiteSecurityService).clearAll()`);
}

/** Sets `prefers-color-scheme` for every page of the browser. `undefined` brings back the default. */
export function setFirefoxColorScheme(send: Send, scheme: 'light' | 'dark' | undefined): Promise<void> {
  const name = `'layout.css.prefers-color-scheme.content-override'`;
  const call = scheme ? `setIntPref(${name}, ${scheme === 'dark' ? 0 : 1})` : `clearUserPref(${name})`;
  return runPrivileged(send, `Services.prefs.${call}`);
}

async function runPrivileged(send: Send, call: string): Promise<void> {
  const { contexts } = await send('browsingContext.getTree', { 'moz:scope': 'chrome' } as object);
  const target = { context: contexts[0]?.context ?? '' };
  resultOf(await send('script.evaluate', { expression: `void ${call}`, target, awaitPromise: false }));
}
