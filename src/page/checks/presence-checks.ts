// Checks of whether a thing is visible, and how many times.
import { StubbedError } from '../../errors';
import { findLookalike, normalize } from '../../injected/dom/spelling';
import type { Survey, Thing } from '../../injected/dom/survey';
import { stepString } from '../../text/quote';
import { mismatch } from '../failure';
import { explainNotOne, type Lines, listOf, selectorAdvice, written } from '../things/explain-findings';
import { bestFitting, type Findings, locate, type Located, surveyOf } from '../things/locate';
import type { PageCheck, Verdict } from '../waiting/check';
import { isSlipOf } from './name-slips';
import { FAILED_TO_LOAD, hidItself, isErrorPage } from './text-checks';

export function visibleCheck(name: string, place?: string): PageCheck<Survey> {
  const thing: Thing = { kind: 'anything', name, place };
  return {
    when: 'presence',
    read: surveyOf(thing, { isExpected: true }),
    async judge(views) {
      const findings = await locate(thing, views);
      const [match] = visibleMatches(findings);
      if (match) return { holds: match.fit === 'partial' ? 'once settled' : true };
      return fails(
        false,
        true,
        `Expected ${written(thing)} to be visible.`,
        ...(explainNotOne(thing, findings, 'check') ?? []),
      );
    },
  };
}

export function notVisibleCheck(name: string, place?: string): PageCheck<Survey> {
  return amountCheck({ kind: 'anything', name, place }, 0, `Expected ${written({ name, place })} not to be visible`);
}

export function countCheck(count: number, name: string, place?: string): PageCheck<Survey> {
  if (!Number.isInteger(count) || count < 0) throw new StubbedError(`${count} is not a number of elements.`);
  return amountCheck(
    { kind: 'anything', name, place },
    count,
    `Expected to see ${count} of ${written({ name, place })}`,
  );
}

function amountCheck(thing: Thing, count: number, expectation: string): PageCheck<Survey> {
  return {
    when: 'settled',
    read: surveyOf(thing, { isExpected: count > 0 }),
    async judge(views) {
      if (isErrorPage(views)) return fails(0, count, `${expectation}, but ${FAILED_TO_LOAD}`);
      const findings = await locate(thing, views);
      const matches = visibleMatches(findings);
      const [first] = matches;
      if (!first) {
        const notification = views.find(({ value }) => value.notification)?.value.notification;
        if (notification) return hidItself(expectation, notification, `${written(thing)} should be visible`);
        const reason =
          count === 0 && findings.hasPlace ? nearMissOf(thing, findings) : explainNotOne(thing, findings, 'check');
        return reason ? fails(0, count, `${expectation}.`, ...reason) : { holds: true };
      }
      if (matches.length === count) return { holds: true };
      const advice =
        'Write the name as the page has it. If another element is meant, name it with "css=" and a selector.';
      return fails(
        matches.length,
        count,
        `${expectation}, but the page shows ${matches.length}${first.isExact ? '' : ' with nearly that name'}:`,
        listOf(matches),
        !first.isExact && advice,
      );
    },
  };
}

/** All that have the very name, be they controls or text. Failing those, the ones that come closest. */
function visibleMatches({ all, hidden }: Findings): Located[] {
  if (hidden) return [];
  const visible = all.filter(({ isVisible }) => isVisible);
  const exact = visible.filter(({ isExact, holdsAnother }) => isExact && !holdsAnother);
  return exact.length > 0 ? exact : bestFitting(visible);
}

/** Why an absence may hold only because of how the name was typed. */
function nearMissOf(thing: Thing, { all, hints }: Findings): Lines | undefined {
  if (all.length > 0) return undefined;
  if (hints.some(({ isBareSelector }) => isBareSelector)) {
    return ['No element has that name, but as a selector it matches one that is visible.', selectorAdvice(thing)];
  }
  const name = normalize(thing.name);
  const isMeant = (known: string) => findLookalike(known, name) === known || isSlipOf(name, known);
  const meant = hints.flatMap(({ names }) => names).find(isMeant);
  if (meant === undefined) return undefined;
  return [
    `No element has that name, but ${stepString(meant)} is visible. Did you mean that?`,
    'If not, name the element with "css=" and a selector.',
  ];
}

function fails(actual: unknown, expected: unknown, ...lines: Lines): Verdict {
  return { holds: false, failure: () => mismatch({ actual, expected }, ...lines) };
}
