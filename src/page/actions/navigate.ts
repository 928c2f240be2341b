import { DocumentGone, ScriptError } from '../../browser/tab';
import { indent, messageOf, StubbedError } from '../../errors';
import type { PageContext } from '../page-context';
import { topFrame } from '../waiting/page-snapshot';
import type { PageLog } from '../page-log';
import { LATE, within } from '../../util/time-outs';
import { PageCall, pageCall, run, unlessGone } from '../page-call';
import { FirstSeen } from '../waiting/first-seen';
import { STALLED_MS } from '../waiting/pending-work';
import { restore } from '../checks/expected-values';
import { READY } from '../waiting/check';
import type { WaitLoop } from '../waiting/wait-loop';

/** A development server may compile on its first request, however short the checks' time-out is. */
const MIN_DOCUMENT_WAIT_MS = 10_000;

/** Loads documents, and runs scripts in them. */
export class Navigation {
  readonly #context: PageContext;
  readonly #log: PageLog;
  readonly #loop: WaitLoop;

  constructor(context: PageContext, log: PageLog, loop: WaitLoop) {
    this.#context = context;
    this.#log = log;
    this.#loop = loop;
  }

  visit(url: string): Promise<void> {
    return this.#load(`Opening ${url}`, url, () => this.#context.tab.navigate(url));
  }

  async reload(): Promise<void> {
    let url = '';
    await this.#loop.until({
      when: 'ready',
      judge([top]) {
        url = top?.state.url ?? '';
        return { holds: true };
      },
    });
    await this.#load(`Reloading ${url}`, url, () => this.#context.tab.reload());
  }

  /** Waits for the page to load, unless that waits for a request which is kept open on purpose. */
  async #load(what: string, url: string, navigate: () => Promise<void>): Promise<void> {
    const { tab, timeout } = this.#context;
    const began = performance.now();
    this.#log.opened = true;
    this.#log.destination = url;
    const { refusalsToLeave } = this.#log;
    const committed = navigate().catch((error: unknown) => {
      if (this.#log.refusalsToLeave > refusalsToLeave) return;
      const reason = messageOf(error);
      const advice =
        reason.includes('ERR_HTTP_RESPONSE_CODE_FAILURE') &&
        'The answer has an error status and no body, which this browser replaces with its own page. Give it a body.';
      throw this.#log.lost ?? new StubbedError(`${what} failed: ${reason}`, advice);
    });
    const patience = Math.max(timeout, MIN_DOCUMENT_WAIT_MS);
    const isHeld = () => this.#loop.parkedDocument()?.parked === 'held';
    const arrived = this.#unless(isHeld, committed, began + patience).then((outcome) => outcome !== LATE);
    if (!(await this.#loop.bounded(what, arrived, patience))) return;

    // What is still loading at the time-out is for the checks to wait for, and to name.
    const deadline = this.#loop.deadline();
    const isStalled = this.#stallDetector();
    for (let loaded: unknown; !loaded && performance.now() < deadline;) {
      loaded = await this.#unless(isStalled, run(topFrame(tab), pageCall('untilLoaded')).catch(unlessGone), deadline);
    }
  }

  async runScript(body: string): Promise<unknown> {
    this.#log.opened = true;
    await this.#loop.until(READY);
    const code = pageCall('runAndCopy', new PageCall<() => Promise<unknown>>(`async () => {\n${body}\n}`));
    try {
      return restore(await this.#loop.bounded('The script', run(topFrame(this.#context.tab), code)), String);
    } catch (error) {
      // A script may well end by leaving the page.
      if (error instanceof DocumentGone) return undefined;
      throw error instanceof ScriptError ? new StubbedError('The script failed:', indent(error.message)) : error;
    }
  }

  /** Makes a test of whether the loading has come to a halt, with only parked requests open. */
  #stallDetector(): () => boolean {
    const firstSeen = new FirstSeen();
    return () => {
      const open = this.#context.network.open();
      const ages = firstSeen.ages(
        open.filter(({ parked }) => parked).map(({ url }) => url),
        performance.now(),
      );
      const nothingElse =
        open.every(({ parked }) => parked) && this.#context.tab.pendingRequests().length <= open.length;
      return nothingElse && [...ages.values()].some((age) => age >= STALLED_MS);
    };
  }

  async #unless<T>(pointless: () => boolean, promise: Promise<T>, deadline: number): Promise<T | typeof LATE> {
    for (;;) {
      const result = await within(25, promise);
      if (result !== LATE || pointless() || performance.now() > deadline + 100) return result;
    }
  }
}
