// The option `app`, as one worker sees it: the app's process, its requests, and what a scenario asks about it.
import { StubbedError } from '../errors';
import type { AppSettings } from '../options/schema';
import type { ProxyCore } from '../proxy/proxy-core';
import type { OutputFile } from './output-file';
import { machineTime } from './preload/handover';
import { AppTraffic } from './requests/app-traffic';
import type { ServerPort } from './requests/server-port';
import type { Exit } from './shell-command';
import { chooseUrl, hasFixedUrl } from './start/app-address';
import { AppProcess } from './start/app-process';
import { SharedApp } from './start/shared-app';
import { notRunning } from './start/start-failures';
import { waitUntilUp } from './start/wait-until-up';

/** The app during one scenario. */
export interface AppInScenario {
  /** The ms that it has spent compiling, which no step's time-out counts. */
  compiledMs: () => number;
  /** What it has printed. `undefined` if the library did not start it. */
  output(): string | undefined;
  /** From here on, the server's requests belong to no scenario. */
  end(): void;
}

/** Has the app running for each of a worker's scenarios. */
export class AppUnderTest {
  readonly #core: ProxyCore;
  readonly #settings: AppSettings;
  readonly #meetingPoint: string | undefined;
  #setUp: Promise<URL> | undefined;
  #process: AppProcess | SharedApp | undefined;
  #port: ServerPort | undefined;
  #output: OutputFile | undefined;
  #scenario: { began: number; traffic: AppTraffic; outputPosition: number } | undefined;
  #isUsed = false;
  #wasCutOff = false;

  /** `meetingPoint` is a path that all workers know, in a run that has several. */
  constructor(core: ProxyCore, settings: AppSettings, meetingPoint: string | undefined) {
    this.#core = core;
    this.#settings = settings;
    this.#meetingPoint = hasFixedUrl(settings) ? meetingPoint : undefined;
    if (!this.#meetingPoint || settings.command === undefined || !settings.stubbed) return;
    throw new StubbedError(
      'With --parallel and a fixed "app.url", all workers share one app, and nothing tells whose request it makes.',
      'Leave "app.url" out, so that each worker starts the app on a port of its own, or set "app.stubbed" to false.',
    );
  }

  /** Resolves with the app's address once it answers. With `isClean`, it is one that no scenario has used. */
  async prepare(isClean: boolean): Promise<URL> {
    const url = await (this.#setUp ??= this.#setUpOnce());
    const app = this.#process;
    // Many an app crashes when a request of its own breaks off, and that must not fail the next scenario.
    const hasCrashed = this.#wasCutOff && app instanceof AppProcess && !(await app.isAnswering());
    this.#wasCutOff = false;
    const needsRestart = hasCrashed || (isClean && (this.#isUsed || app instanceof SharedApp));
    this.#output = await (needsRestart ? app?.restart() : app?.ensureRunning());
    return url;
  }

  /** From here on, the server's requests are the scenario's. */
  beginScenario(url: URL): AppInScenario {
    const { traffic: log, settings } = this.#core;
    const output = this.#output;
    const outputPosition = output?.size ?? 0;
    const traffic = new AppTraffic({ traffic: log, url, output, timeout: settings.timeout });
    this.#scenario = { began: machineTime(), traffic, outputPosition };
    this.#isUsed = true;
    return {
      compiledMs: () => traffic.compiledMs(),
      output: () => output?.since(outputPosition),
      end: () => {
        this.#wasCutOff = traffic.isServerWaiting;
        this.#scenario = undefined;
        traffic.stop();
      },
    };
  }

  /** Ends the app. */
  async close(): Promise<void> {
    await this.#process?.stop();
    await this.#port?.close();
  }

  #failScenario({ how }: Exit): void {
    if (!this.#scenario) return;
    const output = this.#output?.quote(this.#scenario.outputPosition);
    const next = 'It is started again for the next scenario.';
    this.#core.findings.addError(new StubbedError(`The app ended (${how}) during the scenario.`, output, next));
  }

  async #setUpOnce(): Promise<URL> {
    const core = this.#core;
    const { command, stubbed, timeout } = this.#settings;
    const url = await chooseUrl(this.#settings);
    core.useApp(url);
    if (command === undefined) {
      if ((await waitUntilUp(url, { goal: 'answered', timeout })) !== 'answered') throw notRunning(url, timeout);
      return url;
    }
    if (stubbed) {
      // It loads mockttp, which is slow, so the browser has been set going by now.
      const { ServerPort } = require('./requests/server-port') as typeof import('./requests/server-port');
      this.#port = new ServerPort(core, () => this.#scenario);
      await this.#port.listen();
    }
    const app = new AppProcess({
      settings: { ...this.#settings, command },
      url,
      environment: core.environment,
      proxy: this.#port,
      onDeath: (exit) => this.#failScenario(exit),
    });
    this.#process = this.#meetingPoint ? new SharedApp(app, this.#meetingPoint) : app;
    return url;
  }
}
