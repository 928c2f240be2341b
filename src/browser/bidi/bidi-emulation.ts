// The BiDi commands behind each emulated setting.
import { setFirefoxColorScheme } from '../launch/firefox-settings';
import type { Emulation } from '../tab';
import type { Send } from './bidi-commands';

/** The settings of one user context, which end with it. */
export class BidiEmulation {
  #hasPosition = false;
  #changedFirefox = false;
  readonly #send: Send;
  readonly #userContext: string;
  readonly #isFirefox: boolean;

  constructor(send: Send, userContext: string, isFirefox: boolean) {
    this.#send = send;
    this.#userContext = userContext;
    this.#isFirefox = isFirefox;
  }

  /** Changes the settings that are given. */
  async set({ viewport, language, timeZone, colorScheme, position, offline }: Emulation): Promise<void> {
    const send = this.#send;
    const userContexts: [string] = [this.#userContext];
    const networkConditions = offline ? ({ type: 'offline' } as const) : null;
    this.#hasPosition ||= position !== undefined;
    await Promise.all([
      viewport && send('browsingContext.setViewport', { viewport, userContexts }),
      language && send('emulation.setLocaleOverride', { locale: language, userContexts }),
      timeZone && send('emulation.setTimezoneOverride', { timezone: timeZone, userContexts }),
      colorScheme && this.#setColorScheme(colorScheme),
      position && send('emulation.setGeolocationOverride', { coordinates: position, userContexts }),
      offline !== undefined && send('emulation.setNetworkConditions', { networkConditions, userContexts }),
    ]);
  }

  /**
   * Lets the pages at a URL read the position, if there is one, and copy after a click, which the headless shell would
   * refuse. BiDi cannot grant a permission to all origins at once.
   */
  async grantPermissionsAt(url: string | undefined): Promise<void> {
    if (!url?.startsWith('http')) return;
    const granted = { state: 'granted', origin: new URL(url).origin, userContext: this.#userContext } as const;
    const grant = (name: string) => this.#send('permissions.setPermission', { ...granted, descriptor: { name } });
    await Promise.all([this.#hasPosition && grant('geolocation'), !this.#isFirefox && grant('clipboard-write')]);
  }

  /** Undoes the one setting that would outlast the user context. */
  async restoreBrowser(): Promise<void> {
    if (this.#changedFirefox) await setFirefoxColorScheme(this.#send, undefined);
  }

  /** Firefox lacks the standard command, and has only a preference for the whole browser. */
  #setColorScheme(scheme: 'light' | 'dark'): Promise<unknown> {
    this.#changedFirefox = this.#isFirefox;
    if (this.#isFirefox) return setFirefoxColorScheme(this.#send, scheme);
    const features = { 'prefers-color-scheme': scheme };
    return this.#send('emulation.setMediaFeaturesOverride', { features, userContexts: [this.#userContext] });
  }
}
