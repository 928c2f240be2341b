// The proxy and the browser of one Cucumber worker.

import path from 'node:path';
import type { AppUnderTest } from '../app/app-under-test';
import type { Browser, Footprint, LaunchPlan } from '../browser/browser';
import { BrowserChoice } from '../browser/launch/browser-choice';
import { launchBrowser } from '../browser/managed-browser';
import type { Settings } from '../options/schema';
import { preloadSource, workerPreloadSource } from '../page/preload';
import { ProxyCore, type Environment } from '../proxy/proxy-core';
import { StubProxy } from '../proxy/stub-proxy';
import { buildOnce } from './build';
import { meetingPoint } from './run-folder';
import { Scenario } from './scenario';

/** The proxy and the browser of one worker. They start with its first scenario and serve all that follow. */
export class WorkerRuntime {
  readonly #core: ProxyCore;
  readonly #proxy: StubProxy;
  readonly #browserChoice: BrowserChoice;
  #app: AppUnderTest | undefined;
  #listening: Promise<void> | undefined;
  #built: Promise<void> | undefined;
  #browser: Browser | undefined;

  constructor(settings: Settings, place: Environment, browserChoice = new BrowserChoice()) {
    this.#browserChoice = browserChoice;
    this.#core = new ProxyCore(forWorker(settings, Number(place.env.CUCUMBER_WORKER_ID ?? 0)), place);
    this.#proxy = new StubProxy(this.#core);
  }

  /** Starts what is not running yet, and gives the next scenario. `isClean` asks for a new browser and a restarted app. */
  async begin({ isClean = false } = {}): Promise<Scenario> {
    const core = this.#core;
    const { build, buildTimeout } = core.settings;
    const app = (this.#app ??= openApp(core));
    if (build) await (this.#built ??= buildOnce(build, buildTimeout, core.environment));
    await (this.#listening ??= core.listener.listen());
    if (isClean || this.#browser?.lost) await this.#closeBrowser();
    // The app starts while the browser does. Both are waited for, so that `close` finds whichever has come up.
    const starting = [this.#ensureBrowser(), app?.prepare(isClean) ?? Promise.resolve(undefined)] as const;
    await Promise.allSettled(starting);
    const [browser, appUrl] = await Promise.all(starting);
    const { tab } = browser;
    await core.beginScenario({
      isIconRequest: (url) => tab.isIconRequest(url.href),
      isFrameRequest: (url) => tab.isFrameRequest(url.href),
      dropCache: () => tab.dropCache(),
    });
    return new Scenario(
      core,
      this.#proxy,
      browser,
      (passed) => this.#clean(browser, passed),
      appUrl && app?.beginScenario(appUrl),
    );
  }

  /** Takes the secrets and control characters out of an error that is on its way to Cucumber. */
  makePrintable(error: unknown): void {
    this.#core.makePrintable(error);
  }

  /** Ends the browser, the app and the proxy. */
  async close(): Promise<void> {
    await Promise.all([this.#closeBrowser(), this.#app?.close()]);
    await this.#core.stop(false);
  }

  async #ensureBrowser(): Promise<Browser> {
    return (this.#browser ??= await this.#launch());
  }

  async #launch(): Promise<Browser> {
    const { settings, listener, authority, environment } = this.#core;
    const plan: LaunchPlan = {
      settings: settings.browser,
      env: environment.env,
      preload: preloadSource(),
      workerPreload: workerPreloadSource,
      proxy: {
        host: (settings.browser.remoteUrl && settings.proxy.advertisedHost) || listener.localHost,
        port: listener.port,
        spkiFingerprint: authority.spkiFingerprint,
        certificate: () => authority.certificate(),
        greetingUrl: listener.greetingUrl,
        wasGreeted: this.#core.watchForGreeting(),
      },
    };
    const launching = launchBrowser(plan, this.#browserChoice);
    // The proxy's heavy modules load while the browser starts.
    const [launched, loaded] = await Promise.allSettled([launching, this.#core.load()]);
    if (loaded.status === 'fulfilled') return launching;
    if (launched.status === 'fulfilled') await launched.value.close();
    throw loaded.reason;
  }

  async #clean(browser: Browser, passed: boolean): Promise<void> {
    const { traffic } = this.#core;
    this.#core.stopAnswering();
    const footprint = (): Footprint => ({
      exchanges: traffic.all
        .filter(({ fromServer }) => !fromServer)
        .map(({ method, url, headers, status, responseHeaders }) => ({
          ...{ method, status, responseHeaders },
          url: url.href,
          requestHeaders: headers,
        })),
    });
    // With a full log, what the scenario touched is not known.
    if (traffic.isOverflowing) await this.#closeBrowser();
    else await browser.reset(footprint).catch(() => this.#closeBrowser());
    await this.#core.reset(passed);
  }

  async #closeBrowser(): Promise<void> {
    const browser = this.#browser;
    this.#browser = undefined;
    await browser?.close();
  }
}

/** A suite with no app does not pay for loading its modules. */
function openApp(core: ProxyCore): AppUnderTest | undefined {
  const { settings, environment } = core;
  if (!settings.app) return undefined;
  const { AppUnderTest } = require('../app/app-under-test') as typeof import('../app/app-under-test');
  const isAlone = environment.env.CUCUMBER_TOTAL_WORKERS === '1';
  return new AppUnderTest(core, settings.app, isAlone ? undefined : meetingPoint(environment.env, 'app'));
}

/** Parallel workers cannot share a fixed port or the file of a CA. */
function forWorker(settings: Settings, worker: number): Settings {
  if (!worker) return settings;
  const { port, caFile } = settings.proxy;
  const file = caFile === undefined ? undefined : path.parse(caFile);
  const ownFile = file && path.join(file.dir, `${file.name}-${worker}${file.ext}`);
  return { ...settings, proxy: { ...settings.proxy, port: port && port + worker, caFile: ownFile } };
}
