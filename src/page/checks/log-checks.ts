// Checks of what the page has dispatched, logged, thrown and asked.
import { indent, StubbedError } from '../../errors';
import { didYouMean } from '../../text/nearest';
import { plural, stepString, truncate } from '../../text/quote';
import type { Check, PageCheck } from '../waiting/check';
import { mismatch } from '../failure';
import { normalize } from '../../text/spelling';
import { type PageLog, PAGE_ERROR } from '../page-log';
import { pageCall } from '../page-call';

export function eventCheck(log: PageLog, name: string): PageCheck<string[]> {
  return {
    when: 'presence',
    read: pageCall('firedEvents', name),
    judge(views) {
      const dispatched = [...log.events];
      const actual = [...new Set([...dispatched, ...views.flatMap(({ value }) => value)])];
      if (actual.includes(name)) return { holds: true };
      const failure = () =>
        mismatch(
          { actual, expected: name },
          `Expected the event ${stepString(name)} to have fired, but the page's scripts ${listed('dispatched', dispatched, 'dispatched none')}`,
          didYouMean(name, dispatched),
        );
      return { holds: false, failure };
    },
  };
}

export function consoleCheck(log: PageLog, text: string): Check {
  const lines = () => log.console.lines.map((line) => line.text);
  const expectation = `Expected the console to contain ${stepString(text)}, but it`;
  const gaps = () =>
    log.console.hasGaps && 'The page has logged more than is kept, so the text may have been dropped. Check it sooner.';
  return mentionCheck(text, lines, expectation, 'holds', 'is empty', gaps);
}

export function dialogCheck(log: PageLog, text: string): Check {
  const expectation = `Expected a dialog to have shown ${stepString(text)}, but`;
  return mentionCheck(text, () => log.dialogs, expectation, 'the dialogs showed', 'none was opened');
}

/** Fails on uncaught exceptions and unhandled rejections. */
export function errorsCheck(log: PageLog): PageCheck {
  return noLinesCheck(log, 'the page', [PAGE_ERROR]);
}

/** Fails on those, and on what the page has logged as an error. */
export function consoleErrorsCheck(log: PageLog): PageCheck {
  return noLinesCheck(log, 'the console', [PAGE_ERROR, 'error', 'assert']);
}

function noLinesCheck(log: PageLog, holder: string, levels: string[]): PageCheck {
  return {
    when: 'settled',
    judge() {
      const actual = log.console.lines.filter(({ level }) => levels.includes(level)).map(({ text }) => text);
      if (actual.length === 0) return { holds: true };
      const count = levels.reduce((sum, level) => sum + log.console.count(level), 0);
      const errors = actual.slice(0, 10).map((text) => truncate(text, 1000));
      const sentence = `Expected ${holder} to have no errors, but it has ${plural(count, 'error')}:`;
      const failure = () => mismatch({ actual, expected: [] }, sentence, indent(errors.join('\n')));
      return { holds: false, final: true, failure };
    },
  };
}

function mentionCheck(
  text: string,
  read: () => string[],
  expectation: string,
  some: string,
  none: string,
  note?: () => string | false,
): Check {
  const wanted = normalize(text);
  if (!wanted) throw new StubbedError('The text to look for is empty, so the step would check nothing.');
  return {
    when: 'presence',
    probe() {
      const actual = read();
      if (actual.some((line) => normalize(line).includes(wanted))) return { holds: true };
      return {
        holds: false,
        failure: () => mismatch({ actual, expected: text }, `${expectation} ${listed(some, actual, none)}`, note?.()),
      };
    },
  };
}

function listed(lead: string, lines: string[], none: string): string {
  if (lines.length === 0) return `${none}.`;
  const shown = lines.slice(-20).map((line) => truncate(line, 300));
  return `${lead}${lines.length > 20 ? `, after ${lines.length - 20} more` : ''}:\n${indent(shown.join('\n'))}`;
}
