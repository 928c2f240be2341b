import { DocumentGone, ScriptError } from '../../browser/tab';
import { indent, messageOf, StubbedError } from '../../errors';
import type { PageContext } from '../page-context';
import { run, topFrame, unlessGone } from '../waiting/page-snapshot';
import type { Watcher } from '../in-page/types';
import { runAndCopy, snapshot } from '../../injected/copy-value';
import type { Journal } from '../page-log';
import { WATCHER } from '../preload';
import { LATE, within } from '../../util/time-outs';
import { callback, Script, script } from '../script';
import { Sightings } from '../waiting/first-seen';
import { STALLED_MS } from '../waiting/pending-work';
import { restore } from '../checks/expected-values';
import { READY, type Waiter } from '../waiting/wait-loop';

/** A development server may compile on its first request, however short the checks' time-out is. */
const MIN_DOCUMENT_WAIT_MS = 10_000;

const LOADED = script(async (watcher?: Watcher) => {
  await watcher?.loaded();
  return true;
}, WATCHER);

/** Loads documents, and runs scripts in them. */
export class Navigation {
  readonly #context: PageContext;
  readonly #journal: Journal;
  readonly #waiter: Waiter;

  constructor(context: PageContext, journal: Journal, waiter: Waiter) {
    this.#context = context;
    this.#journal = journal;
    this.#waiter = waiter;
  }

  visit(url: string): Promise<void> {
    return this.#load(`Opening ${url}`, url, () => this.#context.tab.navigate(url));
  }

  async reload(): Promise<void> {
    let url = '';
    await this.#waiter.until({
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
    this.#journal.opened = true;
    this.#journal.destination = url;
    const { refusalsToLeave } = this.#journal;
    const committed = navigate().catch((error: unknown) => {
      if (this.#journal.refusalsToLeave > refusalsToLeave) return;
      const reason = messageOf(error);
      const advice =
        reason.includes('ERR_HTTP_RESPONSE_CODE_FAILURE') &&
        'The answer has an error status and no body, which this browser replaces with its own page. Give it a body.';
      throw this.#journal.lost ?? new StubbedError(`${what} failed: ${reason}`, advice);
    });
    const patience = Math.max(timeout, MIN_DOCUMENT_WAIT_MS);
    const isHeld = () => this.#waiter.parkedDocument()?.parked === 'held';
    const arrived = this.#unless(isHeld, committed, began + patience).then((outcome) => outcome !== LATE);
    if (!(await this.#waiter.bounded(what, arrived, patience))) return;

    // What is still loading at the time-out is for the checks to wait for, and to name.
    const deadline = this.#waiter.deadline();
    const isStalled = this.#stallDetector();
    for (let loaded: unknown; !loaded && performance.now() < deadline;) {
      loaded = await this.#unless(isStalled, run(topFrame(tab), LOADED).catch(unlessGone), deadline);
    }
  }

  async runScript(body: string): Promise<unknown> {
    this.#journal.opened = true;
    await this.#waiter.until(READY);
    const code = script(
      runAndCopy,
      new Script<() => Promise<unknown>>(`async () => {\n${body}\n}`),
      callback(snapshot),
    );
    try {
      return restore(await this.#waiter.bounded('The script', run(topFrame(this.#context.tab), code)), String);
    } catch (error) {
      // A script may well end by leaving the page.
      if (error instanceof DocumentGone) return undefined;
      throw error instanceof ScriptError ? new StubbedError('The script failed:', indent(error.message)) : error;
    }
  }

  /** Makes a test of whether the loading has come to a halt, with only parked requests open. */
  #stallDetector(): () => boolean {
    const sightings = new Sightings();
    return () => {
      const open = this.#context.network.open();
      const ages = sightings.ages(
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
