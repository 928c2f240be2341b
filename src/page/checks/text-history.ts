// The check that a text has never been on the screen.
import { StubbedError } from '../../errors';
import { normalize } from '../../injected/dom/spelling';
import { stepString, truncate } from '../../text/quote';
import { mismatch } from '../failure';
import { pageCall, run, unlessGone } from '../page-call';
import type { PageContext } from '../page-context';
import type { PageLog } from '../page-log';
import type { PageCheck } from '../waiting/check';

/** The texts that a scenario watches for. Reading the page after every change is too slow to do it for all text. */
export class TextHistory {
  readonly #context: PageContext;
  readonly #log: PageLog;
  readonly #watched = new Set<string>();

  constructor(context: PageContext, log: PageLog) {
    this.#context = context;
    this.#log = log;
  }

  /** Watches for the text from now on, in the open documents and in all that follow. */
  async watchFor(text: string): Promise<void> {
    if (!normalize(text) || this.#watched.has(text)) return;
    const { tab } = this.#context;
    const call = pageCall('watchForTexts', [...this.#watched.add(text)]);
    await tab.setDocumentScript('watched texts', call.source);
    await Promise.all(tab.frames().map((frame) => run(frame, call).catch(unlessGone)));
  }

  /** Holds on the settled page unless the text has been shown. */
  neverShown(text: string): PageCheck {
    if (!normalize(text)) throw new StubbedError('The text to look for is empty, so the step would check nothing.');
    if (!this.#watched.has(text)) {
      throw new StubbedError(
        `Nothing has been watching for ${stepString(text)}, so it is not known whether the page has shown it.`,
        `In a step of your own, call this.stubbed.watchForText(${JSON.stringify(text)}) before the page is opened.`,
      );
    }
    return {
      when: 'settled',
      judge: () => {
        const shown = this.#log.shownTexts.get(text);
        if (!shown) return { holds: true };
        const failure = () =>
          mismatch(
            { actual: shown.spelling, expected: undefined },
            `Expected never to have seen ${stepString(text)}, but the page at ${truncate(shown.url)} has shown it.`,
            shown.spelling !== normalize(text) && `It is spelt ${stepString(shown.spelling)} there.`,
          );
        return { holds: false, final: true, failure };
      },
    };
  }
}
