// The command line and the preferences that Chromium, Chrome and Edge are started with.
import type { LaunchPlan } from '../browser';
import { acceptedLanguages } from '../languages';
import { isHeadlessShell } from './install-paths';
import { windowSize } from './launch-plan';

/** Without this, Chromium goes to loopback hosts directly. */
export const PROXY_LOOPBACK_TOO = '<-loopback>';

/** The proxy of the browser's own profile: a name that is made to fail unasked, so its own calls go nowhere. */
const NOWHERE = 'nowhere.invalid';

/** WebRTC would go past the proxy. The headless shell knows the switch by the second name. */
const NO_DIRECT_UDP = ['--webrtc-ip-handling-policy', '--force-webrtc-ip-handling-policy'].map(
  (name) => `${name}=disable_non_proxied_udp`,
);

export const CHROMIUM_PREFS = {
  // A scenario's context is an incognito one, which unlike a user's own window would block third-party cookies.
  profile: { cookie_controls_mode: 0 },
  // The headless shell has no viewer for a PDF, and downloads it.
  plugins: { always_open_pdf_externally: true },
};

/** Without a display, Chromium tells pages that there is no mouse. These numbers say "can hover" and "is precise". */
const HAS_MOUSE =
  '--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4';

const QUIET = [
  '--no-first-run',
  '--no-default-browser-check',
  '--no-service-autorun',
  '--disable-background-networking',
  '--disable-breakpad',
  '--disable-crash-reporter',
  '--disable-client-side-phishing-detection',
  '--disable-component-extensions-with-background-pages',
  '--disable-component-update',
  '--disable-default-apps',
  '--disable-domain-reliability',
  '--disable-field-trial-config',
  '--disable-search-engine-choice-screen',
  '--disable-sync',
  '--metrics-recording-only',
  '--password-store=basic',
  '--use-mock-keychain',
  // On Windows, Edge may start itself anew, and the second process does not print its address to us.
  '--edge-skip-compat-layer-relaunch',
];

/** A page under test runs at full speed, and is never asked about. */
const ATTENTIVE = [
  '--enable-automation',
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
  '--disable-hang-monitor',
  '--disable-ipc-flooding-protection',
  '--disable-popup-blocking',
  '--disable-prompt-on-repost',
  '--allow-pre-commit-input',
];

const FEATURES_OFF = [
  // These call home.
  'AutofillServerCommunication',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'Translate',
  // These would change the URL that a step visits, or ask before a stubbed page may call the app under test.
  'HttpsUpgrades',
  'HttpsFirstBalancedModeAutoEnable',
  'LocalNetworkAccessChecks',
  // With this, a request fails that is redirected to another origin and needs a preflight there.
  'AvoidCorsURLLoaderRestartOnRedirect',
  // On macOS, Chrome would copy itself at its start, and leave the copy behind when it is killed.
  'MacAppCodeSignClone',
  // These keep pages alive out of sight.
  'BackForwardCache',
  'Prerender2',
  // These cost time at every document or window, and no page can tell whether they are on.
  'RenderDocument',
  'InitialWebUI',
  'WebUIReloadButton',
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
];

/**
 * The browser does its networking in its main process, which saves about 5% of a run. That has crashed desktop Chrome,
 * so it is kept for the headless shell on Linux, on which the whole test suite runs.
 */
const NETWORK_IN_PROCESS = [
  '--enable-features=NetworkServiceInProcess2',
  '--disable-features=NetworkServiceDedicatedThread',
];

/** Chromium refuses to start as root with its sandbox on. */
export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** The command line for the browser at `binary`, which on a Grid need not be known. */
export function chromiumArgs({ settings, proxy }: LaunchPlan, binary = ''): string[] {
  const { width, height } = windowSize(settings);
  const isLocal = settings.remoteUrl === undefined;
  // A browser on a Grid may well run as root, and has a container for a sandbox.
  const cannotSandbox = !isLocal || isRoot();
  return mergeLists([
    ...QUIET,
    ...ATTENTIVE,
    `--disable-features=${FEATURES_OFF.join(',')}`,
    ...(isLocal && process.platform === 'linux' && isHeadlessShell(binary) ? NETWORK_IN_PROCESS : []),
    `--proxy-server=${NOWHERE}:1`,
    `--proxy-bypass-list=${PROXY_LOOPBACK_TOO}`,
    `--host-resolver-rules=MAP ${NOWHERE} ~NOTFOUND`,
    `--ignore-certificate-errors-spki-list=${proxy.spkiFingerprint}`,
    ...NO_DIRECT_UDP,
    HAS_MOUSE,
    `--accept-lang=${languageOf(settings.args)}`,
    `--window-size=${width},${height}`,
    ...(settings.headless
      ? ['--headless', '--mute-audio', `--screen-info={${width}x${height}}`]
      : ['--auto-open-devtools-for-tabs']),
    ...(cannotSandbox ? ['--no-sandbox'] : []),
    // Selenium takes arguments without their dashes too.
    ...settings.args.map((arg) => (arg.startsWith('-') ? arg : `--${arg}`)),
  ]);
}

/** Left alone, the headless shell sends no language, and full Chromium that of the machine. */
function languageOf(args: string[]): string {
  const [, language = 'en-US'] = /.*(?:^|[ -])(?<!accept-)lang=([\w-]+)/s.exec(args.join(' ')) ?? [];
  return acceptedLanguages(language);
}

/** Chromium heeds only the last of a repeated switch, so a user's list would displace the library's. */
function mergeLists(args: string[]): string[] {
  const lists = [
    '--blink-settings=',
    '--enable-features=',
    '--disable-features=',
    '--host-resolver-rules=',
    '--ignore-certificate-errors-spki-list=',
  ];
  const valuesOf = (list: string) => args.filter((arg) => arg.startsWith(list)).map((arg) => arg.slice(list.length));
  return [
    ...args.filter((arg) => !lists.some((list) => arg.startsWith(list))),
    ...lists.filter((list) => valuesOf(list).length > 0).map((list) => list + valuesOf(list).join(',')),
  ];
}
