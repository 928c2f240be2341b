import { indent, StubbedError } from '../../errors';
import { stepString, truncate } from '../../text/quote';
import { badSelector, mismatch } from '../failure';
import { placeOf, type View } from '../waiting/page-snapshot';
import { normalize } from '../../injected/dom/dom';
import { type FrameText, type TextReading } from '../../injected/dom/read-text';
import { pageCall } from '../page-call';
import type { PageCheck } from '../waiting/check';

const NEAR_MISSES = {
  hidden: 'The text is in the page, but hidden.',
  case: 'The text is there in another letter case.',
  field: "The text is in a field, and a field's value is not part of the page's text.",
};

export function textCheck(text: string, visible: boolean, selector?: string): PageCheck<FrameText> {
  const wanted = normalize(text);
  if (!wanted) throw new StubbedError('The text to look for is empty, so the step would check nothing.');
  const expectation = `Expected ${visible ? '' : 'not '}to see ${stepString(wanted)}${selector === undefined ? '' : ` in ${stepString(selector)}`}`;
  return {
    when: visible ? 'presence' : 'settled',
    read: pageCall('readText', wanted, selector),
    async judge(views) {
      const [top] = views;
      if (top?.value.badSelector) throw badSelector(selector ?? '');
      if (!visible && top?.state.url.startsWith('chrome-error:')) {
        const why = `${expectation}, but the page failed to load, and the browser shows its own error page.`;
        return { holds: false, failure: () => mismatch({ actual: '', expected: wanted }, why) };
      }
      const readings = (await Promise.all(views.map((view) => readingsOf(view, selector)))).flat();
      const found = readings.filter((reading) => reading.found);
      const page = `the page at ${truncate(top?.state.url ?? '')}`;
      if (readings.length === 0) {
        // A mistyped selector must not make an absence pass.
        const advice = !visible && 'If the element itself should be gone, leave out "in" and the selector.';
        return {
          holds: false,
          failure: () =>
            mismatch(
              { actual: '', expected: wanted },
              `${expectation}, but no element of ${page} matches that selector.`,
              advice,
            ),
        };
      }
      if (found.length > 0 === visible) return { holds: true };
      const actual = (visible ? readings : found)
        .map(({ excerpt }) => excerpt)
        .filter(Boolean)
        .join('\n');
      const nearMiss = visible ? readings.find((reading) => reading.nearMiss)?.nearMiss : undefined;
      const shows = `${expectation}, but ${selector === undefined ? page : 'it'} shows${actual ? ':' : ' no text.'}`;
      return {
        holds: false,
        failure: () => mismatch({ actual, expected: wanted }, shows, indent(actual), nearMiss && NEAR_MISSES[nearMiss]),
      };
    },
  };
}

async function readingsOf(
  { frame, value: { whole, scoped } }: View<FrameText>,
  selector?: string,
): Promise<TextReading[]> {
  if (frame.parent && !whole.excerpt && !scoped) return [];
  const { shown, inScope } = await placeOf(frame, selector);
  const reading = selector === undefined || inScope ? whole : scoped;
  if (!reading) return [];
  return [shown ? reading : { found: false, excerpt: '', nearMiss: reading.found ? 'hidden' : undefined }];
}
