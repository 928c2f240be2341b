// Checks of whether a thing is visible, and how many times.
import { StubbedError } from '../../errors';
import type { Survey } from '../../injected/dom/survey';
import type { Kind } from '../../locator/kinds';
import { isBare, type Thing, written } from '../../locator/locator';
import { patternMeantBy } from '../../text/find-text';
import { stepString } from '../../text/quote';
import { findLookalike, normalize } from '../../text/spelling';
import { mismatch } from '../failure';
import { run } from '../page-call';
import { explainNotOne, type Lines, listOf, selectorAdvice } from '../things/explain-findings';
import { Finder, type Findings, type Located } from '../things/finder';
import { NameLog } from '../things/name-log';
import type { PageCheck, Verdict } from '../waiting/check';
import type { View } from '../waiting/page-snapshot';
import { isSlipOf } from './name-slips';
import { FAILED_TO_LOAD, hidItself, isErrorPage, NO_PATTERN } from './text-checks';

export function visibleCheck(names: NameLog, thing: Thing): PageCheck<Survey> {
  const finder = new Finder(thing, names, { isExpected: true, isCounting: true });
  return {
    when: 'presence',
    read: finder.read,
    async judge(views) {
      const findings = await finder.find(views);
      const [match] = visibleMatches(thing, findings);
      if (match) return finder.take(match, findings);
      const reason = explainNotOne(thing, findings, views[0]?.state.url ?? '') ?? [];
      return fails(false, true, `Expected ${written(thing)} to be visible.`, ...reason);
    },
  };
}

export function notVisibleCheck(names: NameLog, thing: Thing): PageCheck<Survey> {
  const step = (named: string) => `${named} should not be visible`;
  return amountCheck(names, thing, 0, `Expected ${written(thing)} not to be visible`, step);
}

export function countCheck(names: NameLog, count: number, thing: Thing): PageCheck<Survey> {
  if (!Number.isInteger(count) || count < 0) throw new StubbedError(`${count} is not a number of elements.`);
  const step = (named: string) => `I should see ${count} of ${named}`;
  return amountCheck(names, thing, count, `Expected to see ${count} of ${written(thing)}`, step);
}

/** `step` words the step for another name. */
function amountCheck(
  names: NameLog,
  thing: Thing,
  count: number,
  expectation: string,
  step: (named: string) => string,
): PageCheck<Survey> {
  const finder = new Finder(thing, names, { isExpected: count > 0, isCounting: true });
  const stepFor = (other: Partial<Thing>) =>
    `  Then ${step(written({ ...thing, ...other, place: undefined }))}${thing.place ? ` in ${written(thing.place)}` : ''}`;
  const exactly = (kind: Kind = 'text') => `If that is another thing, name yours exactly:\n${stepFor({ kind })}`;
  return {
    when: 'settled',
    read: finder.read,
    async judge(views) {
      if (isErrorPage(views)) return fails(0, count, `${expectation}, but ${FAILED_TO_LOAD}`);
      const findings = await finder.find(views);
      const matches = visibleMatches(thing, findings);
      const [first] = matches;
      if (!first) {
        const notification = views.find(({ value }) => value.notification)?.value.notification;
        if (notification) return hidItself(expectation, notification, `${written(thing)} should be visible`);
        const reason =
          count > 0 || findings.otherPlaces
            ? explainNotOne(thing, findings, views[0]?.state.url ?? '')
            : (nearMissOf(thing, findings, exactly) ?? (await patternMissOf(thing, views, stepFor)));
        return reason ? fails(0, count, `${expectation}.`, ...reason) : { holds: true };
      }
      if (matches.length === count) return finder.take(first, findings);
      return fails(
        matches.length,
        count,
        `${expectation}, but the page shows ${matches.length}${first.isExact ? '' : ' with nearly that name'}:`,
        listOf(matches),
        !first.isExact && `Write the name as the page has it. ${exactly(first.kind)}`,
      );
    },
  };
}

function visibleMatches({ nth }: Thing, { counted, best, hidden }: Findings): Located[] {
  return hidden ? [] : nth ? best : counted;
}

/** Why an absence may hold only because of how a bare name was typed. */
function nearMissOf(thing: Thing, { all, hints }: Findings, exactly: (kind: Kind) => string): Lines | undefined {
  if (all.length > 0 || !isBare(thing) || thing.name?.type !== 'bare') return undefined;
  if (hints.some(({ isBareSelector }) => isBareSelector)) {
    return ['No element has that name, but as a selector it matches one that is visible.', selectorAdvice(thing)];
  }
  const typed = normalize(thing.name.text);
  const meant = hints
    .flatMap(({ names }) => names)
    .find(({ name }) => findLookalike(name, typed) === name || isSlipOf(typed, name));
  return (
    meant && [
      `No element has that name, but ${stepString(meant.name)} is visible. Did you mean that?`,
      exactly(meant.kind),
    ]
  );
}

/** Why an absence holds only because a pattern was put between quotes. */
async function patternMissOf(
  thing: Thing,
  views: View[],
  stepFor: (other: Partial<Thing>) => string,
): Promise<Lines | undefined> {
  const pattern = thing.name && 'text' in thing.name ? patternMeantBy(thing.name.text) : undefined;
  if (!pattern) return undefined;
  const name = { type: 'pattern', ...pattern } as const;
  const finder = new Finder({ ...thing, name }, new NameLog(), { isCounting: true });
  const read = await Promise.all(views.map(async ({ frame }) => ({ frame, value: await run(frame, finder.read) })));
  const [match] = visibleMatches(thing, await finder.find(read));
  return match && [`As a pattern it matches ${stepString(match.name)}. ${NO_PATTERN}`, stepFor({ name })];
}

function fails(actual: unknown, expected: unknown, ...lines: Lines): Verdict {
  return { holds: false, failure: () => mismatch({ actual, expected }, ...lines) };
}
