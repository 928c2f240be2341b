// What a worker knows of its browser, and what the browser needs to be launched.
import type { WebDriver } from 'selenium-webdriver';
import type { HeaderMap } from '../http/messages';
import type { BrowserSettings } from './browser-options';
import type { Tab } from './tab';

/** How a browser reaches and trusts the proxy. */
export interface ProxyRoute {
  /** The name under which the browser's machine knows the proxy. */
  host: string;
  port: number;
  /** The CA's public key, hashed as Chromium wants it. Known at once, so that the launch need not wait. */
  spkiFingerprint: string;
  /** The CA certificate as PEM. */
  certificate(): Promise<string>;
  /**
   * A secret `http:` address that the proxy answers itself with a blank page. Loading it proves that the browser
   * reaches the proxy, and admits the browser's machine when the proxy listens beyond loopback.
   */
  greetingUrl: string;
  /** Whether `greetingUrl` has been requested. */
  wasGreeted(): boolean;
}

export interface LaunchPlan {
  settings: BrowserSettings;
  proxy: ProxyRoute;
  /** The source of a `(send: (data: string) => void) => void`, run in every document before its first script. */
  preload: string;
  /** Gives the same for every worker, where the protocol reaches those. */
  workerPreload?: () => string;
  env: NodeJS.ProcessEnv;
}

/** What the proxy saw of a scenario, which tells the reset what there is to undo. */
export interface Footprint {
  exchanges: { method: string; url: string; requestHeaders: HeaderMap; status?: number; responseHeaders?: HeaderMap }[];
}

export interface Browser {
  /** Points at the current window of `tab`. */
  readonly driver: WebDriver;
  /** The current scenario's. Read it again after `reset`. */
  readonly tab: Tab;
  /** Why the browser can serve no further scenario, once that is so. */
  readonly lost: Error | undefined;
  /**
   * Leaves the page and removes every trace of it. Once it resolves, no request of that page can arrive any more.
   * `footprint` is read after the page is left. If it rejects, close the browser and launch another.
   */
  reset(footprint: () => Footprint): Promise<void>;
  /** Resolves once someone has closed the scenario's window, or the browser. */
  untilClosed(): Promise<void>;
  /** Ends the browser, and removes its files. */
  close(): Promise<void>;
}
