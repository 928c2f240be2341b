// Loading a page, going back and forward, and running a user's script.
import { DocumentGone, type Frame, ScriptError } from '../../browser/tab';
import { indent, messageOf, StubbedError } from '../../errors';
import { LATE, within } from '../../util/time-outs';
import { restore } from '../checks/expected-values';
import { PageCall, pageCall, run, unlessGone } from '../page-call';
import type { PageContext } from '../page-context';
import type { PageLog } from '../page-log';
import { READY } from '../waiting/check';
import { FirstSeen } from '../waiting/first-seen';
import { topFrame, type View } from '../waiting/page-snapshot';
import { STALLED } from '../../thresholds';
import type { WaitLoop } from '../waiting/wait-loop';

/** A development server may compile on its first request, however short the checks' time-out is. */
const MIN_DOCUMENT_WAIT_MS = 10_000;
/** How often a wait for the browser looks whether there is still a point in it. */
const RECHECK_MS = 25;

/** What to add to the browser's own name for a failure. */
const ADVICE: [RegExp, string][] = [
  [
    /ERR_HTTP_RESPONSE_CODE_FAILURE/,
    'The answer has an error status and no body, which this browser replaces with its own page. Give it a body.',
  ],
  [
    /ERR_INTERNET_DISCONNECTED|NS_ERROR_OFFLINE/,
    'The browser is offline. Open the page first, or:\n  When the browser goes online',
  ],
  [
    /ERR_ABORTED|NS_BINDING_ABORTED/,
    'The answer may have status 204, or be a download. For a page, give it the Content-Type text/html. For a download, click its link.',
  ],
];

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

  /** Opens an absolute URL in the current window. */
  async visit(url: string): Promise<void> {
    await this.#loop.untilSent();
    await this.#load(`Opening ${url}`, url, () => this.#context.tab.navigate(url));
  }

  /** Loads the current page again. */
  async reload(): Promise<void> {
    await this.#loop.untilSent();
    const url = (await this.#untilReady())[0]?.state.url ?? '';
    await this.#load(`Reloading ${url}`, url, () => this.#context.tab.reload());
  }

  /** Goes one step through the history. That may bring a new document, or only tell one frame's script of the move. */
  async traverseHistory(direction: 'back' | 'forward'): Promise<void> {
    const { tab } = this.#context;
    const what = `Going ${direction}`;
    const nowhere = () => new StubbedError(`There is no page to go ${direction} to.`);
    const frames = (await this.#untilReady(pageCall('expectTraversal'))).map(({ frame }) => frame);
    let hasEntry = true;
    const hasArrived = await this.#load(what, undefined, async () => {
      hasEntry = await tab.traverseHistory(direction === 'back' ? -1 : 1);
      if (hasEntry) await Promise.race(frames.map((frame) => run(frame, pageCall('untilTraversed')).catch(unlessGone)));
    });
    if (!hasEntry) throw nowhere();
    if (!hasArrived) return;
    const shown = await this.#loop.bounded(what, documentAddress(topFrame(tab)));
    // Every window begins on a blank page, on which each check for an absence would hold.
    if (shown === 'about:blank') throw nowhere();
    if (!/^(chrome-error:|about:)/.test(shown)) return;
    throw new StubbedError(
      `${what} failed: the browser shows an error page.`,
      'The page could not be loaded again, or it was the answer to a form, which the browser does not send twice.',
    );
  }

  /** Runs the body of an async function in the top frame, and gives a copy of what it returns. */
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

  /** Waits until the page can be acted on, and gives its frames. `read` runs in each of them. */
  async #untilReady(read?: PageCall): Promise<View[]> {
    let seen: View[] = [];
    await this.#loop.until({ when: 'ready', read, judge: (views) => ((seen = views), { holds: true }) });
    return seen;
  }

  /**
   * Waits for the page to load, unless that waits for a request which is kept open on purpose. False if no document
   * came, because it is held or because the question before leaving was answered with no.
   */
  async #load(what: string, url: string | undefined, navigate: () => Promise<void>): Promise<boolean> {
    const { tab, timeout } = this.#context;
    const log = this.#log;
    log.opened = true;
    log.destination = url;
    const { refusalsToLeave } = log;
    const wasRefused = () => log.refusalsToLeave > refusalsToLeave;
    const committed = navigate().catch((error: unknown) => {
      if (wasRefused()) return;
      const reason = messageOf(error);
      throw log.lost ?? new StubbedError(`${what} failed: ${reason}`, ADVICE.find(([sign]) => sign.test(reason))?.[1]);
    });
    let isLate = false;
    const isHeld = () => this.#loop.parkedDocument()?.parked === 'held';
    const arrived = unless(() => isHeld() || wasRefused() || isLate, committed).then((outcome) => outcome !== LATE);
    const patience = Math.max(timeout, MIN_DOCUMENT_WAIT_MS);
    const hasArrived = await this.#loop.bounded(what, arrived, patience).finally(() => (isLate = true));
    if (!hasArrived || wasRefused()) return false;

    // What is still loading at the time-out is for the checks to wait for, and to name.
    const deadline = this.#loop.deadline();
    const isOver = () => this.#loop.isPast(deadline);
    const isStalled = this.#stallDetector();
    for (let loaded: unknown; !loaded && !isOver();) {
      loaded = await unless(
        () => isStalled() || isOver(),
        run(topFrame(tab), pageCall('untilLoaded')).catch(unlessGone),
      );
    }
    return true;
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
      return nothingElse && [...ages.values()].some((age) => age >= STALLED);
    };
  }
}

/** The promise's outcome, or `LATE` once there is no point in waiting for it. */
async function unless<T>(isPointless: () => boolean, promise: Promise<T>): Promise<T | typeof LATE> {
  for (;;) {
    const result = await within(RECHECK_MS, promise);
    if (result !== LATE || isPointless()) return result;
  }
}

/** Unlike `location`, this tells an error page in Firefox. It is empty if the page has moved on by itself. */
async function documentAddress(frame: Frame): Promise<string> {
  return ((await frame.evaluate('document.documentURI').catch(unlessGone)) as string | undefined) ?? '';
}
