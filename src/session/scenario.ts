// One scenario's time with the proxy and the browser, and the verdict at its end.

import type { AppInScenario } from '../app/app-under-test';
import type { Browser } from '../browser/browser';
import type { Tab } from '../browser/tab';
import { setProperties, StubbedError } from '../errors';
import { pageCall } from '../page/page-call';
import { shownText } from '../page/shown-page-text';
import type { ProxyCore } from '../proxy/proxy-core';
import type { StubProxy } from '../proxy/stub-proxy';
import { overflow } from '../proxy/traffic/traffic-log';
import { type Attach, reportFailure } from '../report/failure-report';
import type { ScenarioIdentity } from '../recordings/proxy-recordings';
import { plainText } from '../text/plain-text';
import { Causes } from './causes';
import { resolveUrl } from './resolve-url';
import { Stubbed } from './stubbed';

export interface Ending {
  /** How the steps went. */
  steps: 'passed' | 'failed' | 'unfinished';
  attach: Attach;
}

/** One scenario's time with the proxy and the browser. */
export class Scenario {
  readonly stubbed: Stubbed;
  readonly #tab: Tab;
  readonly #causes: Causes;
  readonly #stopWatching: () => void;
  #loss: Error | undefined;
  #wasReported = false;
  #place = '';
  readonly #core: ProxyCore;
  readonly #browser: Browser;
  readonly #app: AppInScenario | undefined;
  readonly #clean: (passed: boolean) => Promise<void>;

  constructor(
    core: ProxyCore,
    proxy: StubProxy,
    browser: Browser,
    clean: (passed: boolean) => Promise<void>,
    app?: AppInScenario,
  ) {
    this.#app = app;
    this.#core = core;
    this.#browser = browser;
    this.#clean = clean;
    const tab = (this.#tab = browser.tab);
    this.#causes = new Causes(core);
    this.#stopWatching = tab.onEvent((event) => {
      if (event.type === 'lost') this.#loss = event.error;
    });
    this.stubbed = new Stubbed(core, proxy, browser, {
      tab,
      network: core.traffic,
      cache: core.clientCache,
      timeout: core.settings.timeout,
      clock: core.settings.clock,
      onClockChange: (clock) => core.recordings.notePageClock(clock),
      excusedMs: app?.compiledMs,
      resolveUrl: (url) => resolveUrl(url, core.baseUrl),
      explain: async (failure) =>
        this.#causes.putBefore(failure, core.recordings.hasReplayed ? await shownText(tab) : ''),
    });
  }

  /** `place` is the step's `file:line`, which the stubs that it declares will remember. */
  atStep(place: string | undefined): void {
    const { warnings } = this.stubbed.nameLog();
    for (const warning of warnings) {
      process.emitWarning(plainText(this.#core.redactor.forWholeLog()(`${this.#place}: ${warning}`)), 'StubbedWarning');
    }
    warnings.clear();
    this.#place = place ?? this.#place;
    this.#core.enterStep(place);
  }

  /** Adds to a failure, the library's or the suite's own, the names that earlier steps took for something else. */
  ownUpTo(failure: unknown): void {
    const account = failure instanceof Error && this.stubbed.nameLog().takeAccount();
    if (!account) return;
    const message = `${failure.message}\n${account}`;
    setProperties(failure, { message, stack: failure.stack?.replace(failure.message, () => message) });
  }

  /** Says which scenario this is. With `isRecorded`, it gets a recording of its own. */
  async introduce(identify: () => ScenarioIdentity, isRecorded: boolean): Promise<void> {
    this.#core.recordings.begin(identify);
    const { testId } = this.#core.settings;
    if (testId) await this.#tab.setDocumentScript('test ids', pageCall('setTestIds', [testId].flat()).source);
    if (isRecorded) await this.#core.recordings.useForScenario(identify());
  }

  /** Judges the traffic, reports a failure, and cleans up. Rejects with what the steps have not already failed on. */
  async end({ steps, attach }: Ending): Promise<void> {
    let failure: Error | undefined;
    let passed = false;
    try {
      // Or an unstubbed request would fail the scenario only when it happened to come before the last step ended.
      const froze = steps === 'passed' ? await this.stubbed.settleAfterLastStep() : undefined;
      failure = this.#verdict(steps) ?? froze;
      this.ownUpTo(failure);
      // The secrets to hide are those of the traffic, which cleaning up forgets.
      if (failure) this.#core.makePrintable(failure);
      passed = steps === 'passed' && !failure;
      if (failure || steps === 'failed') {
        await this.report(attach);
        await this.#keepOpen();
      }
    } finally {
      this.#stopWatching();
      this.#app?.end();
      this.stubbed.detach();
      await this.#clean(passed);
    }
    if (failure) throw failure;
  }

  #verdict(steps: Ending['steps']): Error | undefined {
    const { findings, traffic } = this.#core;
    if (steps === 'unfinished') return undefined;
    if (steps === 'failed') return findings.takeFailure();
    // A step may have caught the failure that told of an unstubbed request.
    const swallowed = this.#causes.toldFailure && new StubbedError(this.#causes.toldFailure);
    return this.#loss ?? (traffic.isOverflowing ? overflow() : findings.takeFailure()) ?? (swallowed || undefined);
  }

  /** Attaches the evidence of a failure, once. */
  async report(attach: Attach): Promise<void> {
    if (this.#wasReported) return;
    this.#wasReported = true;
    const { redactor, traffic } = this.#core;
    const log = this.stubbed.consoleLog();
    const evidence = {
      requests: traffic.all,
      console: { lines: log.lines, count: log.count() },
      appOutput: this.#app?.output(),
      screenshot: () => this.#tab.screenshot(),
    };
    await reportFailure(evidence, redactor, attach);
  }

  async #keepOpen(): Promise<void> {
    if (!this.#core.settings.browser.keepOpen || this.#browser.lost) return;
    process.stderr.write('\nThe scenario failed. Its page and stubs stay as they are until you close the window.\n');
    await this.#browser.untilClosed();
  }
}
