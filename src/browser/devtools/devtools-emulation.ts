// The DevTools commands behind each emulated setting.
import { acceptedLanguages } from '../languages';
import type { Emulation } from '../tab';
import type { DevToolsSession } from './devtools-session';

/** A frame is a target only if it has a process of its own. */
export type TargetKind = 'window' | 'frame' | 'worker';

/** Sends a target the settings that `changes` has a key for. One that is `undefined` goes back to its default. */
export function sendEmulation(session: DevToolsSession, kind: TargetKind, changes: Emulation): Promise<unknown> {
  const { viewport, language, timeZone, colorScheme, position, offline = false } = changes;
  const isDocument = kind !== 'worker';
  const unthrottled = { latency: 0, downloadThroughput: -1, uploadThroughput: -1 };
  return Promise.all([
    'viewport' in changes &&
      kind === 'window' &&
      (viewport
        ? session.send('Emulation.setDeviceMetricsOverride', { ...viewport, deviceScaleFactor: 0, mobile: false })
        : session.send('Emulation.clearDeviceMetricsOverride')),
    // An empty user agent leaves the browser's own.
    'language' in changes &&
      session.send('Network.setUserAgentOverride', {
        userAgent: '',
        acceptLanguage: acceptedLanguages(language ?? ''),
      }),
    'language' in changes && isDocument && session.send('Emulation.setLocaleOverride', { locale: language }),
    'timeZone' in changes &&
      isDocument &&
      session.send('Emulation.setTimezoneOverride', { timezoneId: timeZone ?? '' }),
    'colorScheme' in changes &&
      isDocument &&
      session.send('Emulation.setEmulatedMedia', {
        features: [{ name: 'prefers-color-scheme', value: colorScheme ?? '' }],
      }),
    'position' in changes &&
      kind === 'window' &&
      (position
        ? session.send('Emulation.setGeolocationOverride', { ...position, accuracy: 1 })
        : session.send('Emulation.clearGeolocationOverride')),
    'offline' in changes && session.send('Network.emulateNetworkConditions', { offline, ...unthrottled }),
  ]);
}

/** The changes that undo the settings. */
export function defaultsFor(settings: Emulation): Emulation {
  return Object.fromEntries(Object.keys(settings).map((name) => [name, undefined]));
}
