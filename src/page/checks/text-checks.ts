// Checks of the text that the page shows.
import { indent, StubbedError } from '../../errors';
import type { FrameText, TextReading } from '../../injected/dom/read-text';
import { normalize } from '../../injected/dom/spelling';
import { describeLookalike } from '../../text/lookalikes';
import { stepString, truncate } from '../../text/quote';
import { badSelector, mismatch } from '../failure';
import { pageCall } from '../page-call';
import { inPlace, lacksPlace } from '../things/explain-findings';
import { bestRank, situationOf } from '../things/frame-situation';
import { refuseEmptyPlace } from '../things/locate';
import type { PageCheck, Verdict } from '../waiting/check';
import type { View } from '../waiting/page-snapshot';

const NEAR_MISSES = {
  hidden: 'The text is in the page, but hidden.',
  case: 'The text is there in another letter case.',
  field: "The text is in a field, and a field's value is not part of the page's text.",
};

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

export function textCheck(text: string, visible: boolean, place?: string): PageCheck<FrameText> {
  const wanted = normalize(text);
  if (!wanted) throw new StubbedError('The text to look for is empty, so the step would check nothing.');
  refuseEmptyPlace(place);
  const expectation = `Expected ${visible ? '' : 'not '}to see ${stepString(wanted)}${inPlace(place)}`;
  const fails = (actual: string, ...lines: (string | false | undefined)[]) =>
    ({ holds: false, failure: () => mismatch({ actual, expected: wanted }, ...lines) }) as const;

  return {
    when: visible ? 'presence' : 'settled',
    read: pageCall('readText', wanted, visible, place),
    async judge(views) {
      const url = views[0]?.state.url ?? '';
      const selector = views[0]?.value.badSelector;
      if (selector !== undefined) throw badSelector(selector);
      if (!visible && isErrorPage(views)) return fails('', `${expectation}, but ${FAILED_TO_LOAD}`);
      const rank = bestRank(views.map(({ value }) => value));
      if (place !== undefined && rank === undefined) {
        // A mistyped place must not make an absence pass.
        const advice = !visible && 'If the place itself should be gone, leave out "in" and its name.';
        return fails('', `${expectation}, but ${lacksPlace(place, url)}`, advice);
      }

      const readings = (await Promise.all(views.map((view) => readingsOf(view, place, rank)))).flat();
      const isFound = readings.some(({ found }) => found);
      const lookalike = isFound ? undefined : readings.find((reading) => reading.lookalike)?.lookalike;
      const notification = !isFound && !lookalike && views.find(({ value }) => value.notification)?.value.notification;
      if (notification) return hidItself(expectation, notification, `I should see ${stepString(wanted)}`);
      if (visible ? isFound : !isFound && !lookalike) return { holds: true };

      const telling = visible ? readings : readings.filter((reading) => reading.found || reading.lookalike);
      const actual = telling.flatMap(({ excerpt }) => excerpt || []).join('\n');
      const nearMiss = visible ? readings.find((reading) => reading.nearMiss)?.nearMiss : undefined;
      const holder = place === undefined ? `the page at ${truncate(url)}` : 'it';
      const step = lookalike && `  Then I should ${visible ? '' : 'not '}see ${stepString(lookalike)}${inPlace(place)}`;
      return fails(
        actual,
        `${expectation}, but ${holder} shows${actual ? ':' : ' no text.'}`,
        indent(actual),
        lookalike
          ? `${describeLookalike(wanted, lookalike, 'the page')} Write the text as the page has it:\n${step}`
          : nearMiss && NEAR_MISSES[nearMiss],
      );
    },
  };
}

async function readingsOf({ frame, value }: View<FrameText>, place?: string, rank?: number): Promise<TextReading[]> {
  if (frame.parent && !value.whole.excerpt && !value.inPlace) return [];
  const { isShown, placeRank } = await situationOf(frame, place);
  const reading = place === undefined || placeRank === rank ? value.whole : value.placeRank === rank && value.inPlace;
  if (!reading) return [];
  return [isShown ? reading : { found: false, excerpt: '', nearMiss: reading.found ? 'hidden' : undefined }];
}
