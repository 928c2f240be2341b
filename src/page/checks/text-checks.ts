// Checks of the text that the page shows.
import { indent } from '../../errors';
import type { FrameText, TextReading } from '../../injected/dom/read-text';
import { inPlace, type Locator } from '../../locator/locator';
import { patternMeantBy, type SoughtText } from '../../text/find-text';
import { describeLookalike } from '../../text/lookalikes';
import { stepString, truncate } from '../../text/quote';
import { mismatch } from '../failure';
import { pageCall } from '../page-call';
import { CUT_OFF, lacksPlace, whichPlace } from '../things/explain-findings';
import type { NameLog } from '../things/name-log';
import { searchFrames } from '../things/search-frames';
import type { PageCheck, Verdict } from '../waiting/check';
import type { View } from '../waiting/page-snapshot';

const NEAR_MISSES = {
  hidden: 'The text is in the page, but hidden.',
  'cut off': `The text is in the page, but cut off. ${CUT_OFF}`,
  case: 'The text is there in another letter case.',
  field: "The text is in a field, and a field's value is not part of the page's text.",
};

export const NO_PATTERN = 'Quoted text is never a pattern, so write it between slashes:';
export const FAILED_TO_LOAD = 'the page failed to load, and the browser shows its own error page.';

/** Nothing is absent from the browser's error page, which a step did not mean to look at. */
export function isErrorPage(views: View[]): boolean {
  return !!views[0]?.state.isErrorPage;
}

/** The verdict on an absence that holds only because a notification has gone. `step` is the check that it came. */
export function hidItself(expectation: string, notification: string, step: string): Verdict {
  const failure = () =>
    mismatch(
      { actual: notification, expected: '' },
      `${expectation}, but a notification showed ${stepString(truncate(notification))} and then hid itself.`,
      'To check that it goes away, first check that it came:',
      `  Then ${step}`,
    );
  return { holds: false, final: true, failure };
}

/** As a step writes it. */
export function writtenText(text: SoughtText): string {
  return typeof text === 'string' ? stepString(text) : `/${text.source}/${text.flags}`;
}

export function textCheck(names: NameLog, wanted: SoughtText, visible: boolean, place?: Locator): PageCheck<FrameText> {
  const stepFor = (text: SoughtText) => `I should ${visible ? '' : 'not '}see ${writtenText(text)}${inPlace(place)}`;
  const expectation = `Expected ${visible ? '' : 'not '}to see ${writtenText(wanted)}${inPlace(place)}`;
  const expected = typeof wanted === 'string' ? wanted : writtenText(wanted);
  const fails = (actual: string, ...lines: (string | false | undefined)[]) =>
    ({ holds: false, failure: () => mismatch({ actual, expected }, ...lines) }) as const;
  const read = (at: Locator | undefined) => pageCall('readText', wanted, visible, at);

  /** Why a text that is not there may still be the one that the step means. */
  const doubtOf = ({ lookalike, asPattern }: TextReading) => {
    const pattern = asPattern && patternMeantBy(expected);
    if (pattern) return `${NO_PATTERN}\n  Then ${stepFor(pattern)}`;
    if (!lookalike) return undefined;
    return `${describeLookalike(expected, lookalike, 'the page')} Write the text as the page has it:\n  Then ${stepFor(lookalike)}`;
  };

  const check: PageCheck<FrameText> = {
    when: visible ? 'presence' : 'settled',
    read: read(place),
    async judge(views) {
      const url = views[0]?.state.url ?? '';
      const searched = await searchFrames(views, {
        place,
        read,
        isEmpty: ({ reading }) => !reading?.excerpt && !reading?.nearMiss,
      });
      if (!visible && isErrorPage(views)) return fails('', `${expectation}, but ${FAILED_TO_LOAD}`);
      if (place && searched.otherPlaces) {
        // A mistyped place must not make an absence pass.
        const advice =
          !visible && searched.placeCount === 0 && 'If the place itself should be gone, leave out "in" and its name.';
        const [clause, ...more] = lacksPlace(place, searched, url);
        return fails('', `${expectation}, but ${clause}`, ...more, advice);
      }

      const readings = searched.frames.flatMap(({ isShown, value: { reading } }): TextReading[] => {
        if (!reading) return [];
        return [isShown ? reading : { excerpt: '', nearMiss: reading.found === undefined ? undefined : 'hidden' }];
      });
      const found = readings.filter((reading) => reading.found !== undefined);
      const doubt = found.length > 0 ? undefined : readings.map(doubtOf).find(Boolean);
      const notification =
        found.length === 0 && !doubt && views.find(({ value }) => value.notification)?.value.notification;
      if (notification) return hidItself(expectation, notification, `I should see ${writtenText(wanted)}`);
      if (visible ? found.length > 0 : found.length === 0 && !doubt) {
        names.noteTaken(check, { place }, { placeTakenFor: searched.holders[0]?.place?.takenFor });
        const inNumber = found.every((reading) => reading.inNumber) && found[0]?.inNumber;
        if (inNumber) names.noteNumber(check, expected, inNumber);
        return { holds: place?.nth ? 'once settled' : true };
      }

      const telling = visible ? readings : readings.filter((reading) => found.includes(reading) || doubtOf(reading));
      const actual = telling.flatMap(({ excerpt }) => excerpt || []).join('\n');
      const nearMiss = visible ? readings.find((reading) => reading.nearMiss)?.nearMiss : undefined;
      const holder = place ? 'it' : `the page at ${truncate(url)}`;
      return fails(
        actual,
        `${expectation}, but ${holder} shows${actual ? ':' : ' no text.'}`,
        indent(actual),
        doubt ?? (nearMiss && NEAR_MISSES[nearMiss]),
        whichPlace(searched.holders.flatMap((value) => value.place?.described ?? [])),
      );
    },
  };
  return check;
}
