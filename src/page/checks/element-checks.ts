// Checks of one element: its state, value, text, classes, attributes and style.
import { StubbedError } from '../../errors';
import type { Aspect, Reading } from '../../injected/dom/element-state';
import { normalize } from '../../text/spelling';
import type { Survey } from '../../injected/dom/survey';
import { type Thing, written } from '../../locator/locator';
import { type Named, thingOf } from '../../locator/read-locator';
import { splitLabel, unknownRow } from '../../matching/row-labels';
import { expectation as readCell } from '../../matching/rows';
import { plural, stepString, truncate } from '../../text/quote';
import { mismatch, withDetails } from '../failure';
import { describeMatch, explainAmbiguity, explainNotOne, type Lines } from '../things/explain-findings';
import { bestFitting, Finder, type Located } from '../things/finder';
import type { NameLog } from '../things/name-log';
import type { PageCheck } from '../waiting/check';

const STATES = ['visible', 'disabled', 'enabled', 'checked', 'focused'] as const;

export type ElementState = (typeof STATES)[number];

/** The rows of `should have:`, such as `{ text: 'Help', 'attribute href': /help$/ }`. */
export type ElementRows = Record<string, string | RegExp> | [label: string, value: string | RegExp][];

/** What is wrong with the one element that a check has found. */
export interface Fault {
  actual: unknown;
  expected: unknown;
  lines: Lines;
}

interface Requirement {
  aspect: Aspect;
  /** Such as `the attribute href`. */
  noun: string;
  expected: string | RegExp;
}

const ROWS = ['text', 'value', 'class', 'attribute NAME', 'style NAME'] as const;

/**
 * The frame of every check of one element. It fails unless there is exactly one, and otherwise asks `findFault`.
 * `expectation` is the start of the failure's first sentence.
 */
export function oneElementCheck(
  names: NameLog,
  {
    thing,
    when,
    aspects,
    expectation,
  }: { thing: Thing; when: 'presence' | 'settled'; aspects?: Aspect[]; expectation: string },
  findFault: (element: Located) => Fault | undefined,
): PageCheck<Survey> {
  const fails = ({ actual, expected, lines }: Fault) =>
    ({ holds: false, failure: () => mismatch({ actual, expected }, ...lines) }) as const;
  const finder = new Finder(thing, names, { aspects, isExpected: true });
  return {
    when,
    read: finder.read,
    async judge(views) {
      const findings = await finder.find(views);
      // A selector or an id says exactly which element is meant, so it may be one that is hidden or empty.
      const isExplicit =
        !thing.nth && (thing.name?.type === 'selector' || /attribute|named|test id/.test(findings.hidden?.fit ?? ''));
      const matches = findings.hidden && isExplicit ? bestFitting(findings.all) : findings.best;
      const [element] = matches;
      let problem = explainNotOne(thing, findings, views[0]?.state.url ?? '');
      if (findings.hidden && isExplicit) problem = matches.length > 1 ? explainAmbiguity(thing, matches) : undefined;
      if (problem || !element)
        return fails({ actual: undefined, expected: written(thing), lines: [`${expectation}.`, ...(problem ?? [])] });

      const objection = element.readings?.find((reading) => reading.objection)?.objection;
      if (objection) {
        return fails({
          actual: undefined,
          expected: written(thing),
          lines: [`${expectation}, but ${describeMatch(element)} ${objection}.`],
        });
      }
      const fault = findFault(element);
      return fault ? fails(fault) : finder.take(element, findings);
    },
  };
}

export function stateCheck(
  names: NameLog,
  name: Named,
  state: ElementState,
  isWanted: boolean,
  place?: Named,
): PageCheck<Survey> {
  if (!STATES.includes(state))
    throw new StubbedError(`There is no state "${state}".`, `The states are: ${STATES.join(', ')}.`);
  const thing = thingOf(state === 'checked' ? 'checkbox' : 'stateful', name, place);
  const what = state === 'checked' || state === 'focused' ? state : 'disabled';
  const expected = String(isWanted !== (state === 'enabled'));
  const expectation = `Expected ${written(thing)} ${isWanted ? '' : 'not '}to be ${state}`;
  return oneElementCheck(names, { thing, when: 'settled', aspects: [{ what }], expectation }, (element) => {
    const actual = element.readings?.[0]?.values[0];
    if (actual === expected || (actual === 'mixed' && !isWanted)) return undefined;
    const opposite = what === 'disabled' ? 'enabled' : `not ${what}`;
    const is = actual === 'mixed' ? 'partly checked' : actual === 'true' ? what : opposite;
    return { actual: is, expected: state, lines: [`${expectation}, but ${describeMatch(element)} is ${is}.`] };
  });
}

/** `should have the value` and `should have the text`, whose quoted text is never a regular expression. */
export function contentCheck(
  names: NameLog,
  name: Named,
  what: 'value' | 'text',
  expected: string,
  place?: Named,
): PageCheck<Survey> {
  const thing = thingOf('anything', name, place);
  const sought = what === 'value' && thing.name?.type !== 'selector' ? 'valued' : 'anything';
  return requirementsCheck(names, { ...thing, sought }, [{ aspect: { what }, noun: `the ${what}`, expected }], true);
}

export function rowsCheck(
  names: NameLog,
  name: Named,
  rows: ElementRows,
  isWanted: boolean,
  place?: Named,
): PageCheck<Survey> {
  const requirements = (Array.isArray(rows) ? rows : Object.entries(rows)).map(parseRequirement);
  if (requirements.length === 0) throw new StubbedError('The table has no rows, so the step would check nothing.');
  const sought = requirements.some(({ aspect }) => aspect.what === 'value') ? 'stateful' : 'anything';
  return requirementsCheck(names, thingOf(sought, name, place), requirements, isWanted);
}

/** Whether one way of writing what the page has is the expected one. White space counts only in a field's value. */
export function fits(values: string[], expected: string | RegExp, isExact = false): boolean {
  if (expected instanceof RegExp) return values.some((value) => value.search(expected) >= 0);
  return values.some((value) => (isExact ? value === expected : normalize(value) === normalize(expected)));
}

function requirementsCheck(
  names: NameLog,
  thing: Thing,
  requirements: Requirement[],
  isWanted: boolean,
): PageCheck<Survey> {
  const wording = ({ noun, expected }: Requirement) =>
    `${noun} ${expected instanceof RegExp ? `matching ${String(expected)}` : stepString(expected)}`;
  const lead = `Expected ${written(thing)} ${isWanted ? '' : 'not '}to have`;
  // Everything is empty at first, so that is an absence.
  const isAbsence = !isWanted || requirements.some(({ expected }) => expected === '');
  const aspects = requirements.map(({ aspect }) => aspect);
  const expectation = `${lead} ${requirements.map(wording).join(isWanted ? ' and ' : ' or ')}`;

  return oneElementCheck(
    names,
    { thing, when: isAbsence ? 'settled' : 'presence', aspects, expectation },
    (element) => {
      const unmet = requirements
        .map((requirement, at) => ({ ...requirement, reading: element.readings?.[at] as Reading }))
        .filter(
          ({ aspect, expected, reading }) => fits(reading.values, expected, aspect.what === 'value') !== isWanted,
        );
      const [first] = unmet;
      if (!first) return undefined;
      const lines = unmet.map(
        (row) => `${lead} ${wording(row)}, but it has ${describeReading(row.aspect, row.reading)}.`,
      );
      return {
        actual: first.reading.isSecret ? undefined : first.reading.values[0],
        expected: first.expected,
        lines: [lines.join('\n'), `It is ${describeMatch(element)}.`],
      };
    },
  );
}

function describeReading({ what }: Aspect, { values, isSecret }: Reading): string {
  if (isSecret) return `a password of ${plural(values[0]?.length ?? 0, 'character')}`;
  if (values.length === 0) return what === 'class' ? 'no class' : 'no such attribute';
  return stepString(truncate(what === 'class' ? values.join(' ') : (values[0] ?? ''), 500));
}

function parseRequirement([label, value]: [string, string | RegExp]): Requirement {
  const { row, name } = splitLabel(label, ROWS);
  if (!row) {
    const isAttribute = /^(href|src|alt|title|type|placeholder|target|(aria|data)-[\w-]+)$/.test(label.trim());
    throw withDetails(
      unknownRow('An element cannot be checked by', label, ROWS),
      isAttribute && `Write "attribute ${label.trim()}".`,
    );
  }
  const expected = readCell(value) as string | RegExp;
  const text = typeof expected === 'string' ? expected : undefined;
  if (row === 'class' && !/^[^\s.]\S*$/.test(text ?? 'any')) {
    throw new StubbedError(
      `${stepString(text ?? '')} is not the name of one class.`,
      'Write each class in a row of its own, without a dot.',
    );
  }
  const noun = `the ${row.replace('NAME', () => name)}`;
  if (row === 'attribute NAME') return { aspect: { what: 'attribute', name }, noun, expected };
  if (row === 'style NAME') return { aspect: { what: 'style', name, written: text }, noun, expected };
  return { aspect: { what: row }, noun, expected };
}
