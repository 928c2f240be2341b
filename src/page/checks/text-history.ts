// The check that a text has never been on the screen.
import { StubbedError } from '../../errors';
import type { FrameText } from '../../injected/dom/read-text';
import { soughtTextOf } from '../../locator/read-locator';
import { patternMeantBy, type SoughtText } from '../../text/find-text';
import { stepString, truncate } from '../../text/quote';
import { mismatch } from '../failure';
import { pageCall, run, unlessGone } from '../page-call';
import type { PageContext } from '../page-context';
import type { PageLog } from '../page-log';
import { searchFrames } from '../things/search-frames';
import type { PageCheck } from '../waiting/check';
import { NO_PATTERN, writtenText } from './text-checks';

/** The texts that a scenario watches for. Reading the page after every change is too slow to do it for all text. */
export class TextHistory {
  readonly #context: PageContext;
  readonly #log: PageLog;
  /** By how a step writes each. */
  readonly #watched = new Map<string, SoughtText>();

  constructor(context: PageContext, log: PageLog) {
    this.#context = context;
    this.#log = log;
  }

  /** Watches for the text from now on, in the open documents and in all that follow. */
  async watchFor(text: string | RegExp): Promise<void> {
    let readings: SoughtText[];
    try {
      readings = readingsOf(text);
    } catch {
      // The step that asks about it says what is wrong with it.
      return;
    }
    if (readings.every((reading) => this.#watched.has(writtenText(reading)))) return;
    for (const reading of readings) this.#watched.set(writtenText(reading), reading);
    const { tab } = this.#context;
    const call = pageCall('watchForTexts', [...this.#watched]);
    await tab.setDocumentScript('watched texts', call.source);
    await Promise.all(tab.frames().map((frame) => run(frame, call).catch(unlessGone)));
  }

  /** Holds on the settled page unless the text has been shown. */
  neverShown(text: string | RegExp): PageCheck<FrameText> {
    const [wanted, asPattern] = readingsOf(text);
    const key = writtenText(wanted);
    if (!this.#watched.has(key)) {
      const argument = typeof text === 'string' ? JSON.stringify(text) : key;
      throw new StubbedError(
        `Nothing has been watching for ${key}, so it is not known whether the page has shown it.`,
        `In a step of your own, call this.stubbed.watchForText(${argument}) before the page is opened.`,
      );
    }
    const read = pageCall('readText', wanted, false);
    return {
      when: 'settled',
      read,
      judge: async (views) => {
        // This reveals the closed shadow roots that came with the HTML, which the watching then takes in.
        await searchFrames(views, { place: undefined, read: () => read, isEmpty: () => true });
        const own = this.#log.shownTexts.get(key);
        const shown = own ?? (asPattern && this.#log.shownTexts.get(writtenText(asPattern)));
        if (!shown) return { holds: true };
        const failure = () =>
          mismatch(
            { actual: shown.spelling, expected: undefined },
            `Expected never to have seen ${key}, but the page at ${truncate(shown.url)} has shown it.`,
            shown.spelling !== wanted && `It is spelt ${stepString(shown.spelling)} there.`,
            !own && asPattern && `${NO_PATTERN}\n  Then I should never have seen ${writtenText(asPattern)}`,
          );
        return { holds: false, final: true, failure };
      },
    };
  }
}

/** The text, and the pattern that it may have been meant as. */
function readingsOf(text: string | RegExp): [SoughtText, ...SoughtText[]] {
  const wanted = soughtTextOf(text);
  const pattern = typeof wanted === 'string' && patternMeantBy(wanted);
  return pattern ? [wanted, pattern] : [wanted];
}
