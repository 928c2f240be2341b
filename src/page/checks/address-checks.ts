// Checks of the page's address and title.
import { normalize } from '../../text/spelling';
import { Subject } from '../../matching/subject';
import { parseUrlPattern } from '../../matching/url-pattern';
import { wildcards } from '../../matching/wildcards';
import { stepString, truncate } from '../../text/quote';
import { mismatch } from '../failure';
import { pageCall } from '../page-call';
import type { PageCheck } from '../waiting/check';

/** Judged on the settled page, or the address from before a redirect would pass. */
export function addressCheck(expected: string | RegExp): PageCheck {
  const { conditions } = parseUrlPattern(expected);
  // A request has no fragment, so a target ignores one. An app may keep its whole route there.
  const fragment =
    typeof expected === 'string' && !expected.startsWith('~') ? /#(.*)$/s.exec(expected)?.[1] : undefined;
  return {
    when: 'settled',
    judge([top]) {
      const actual = top?.state.url ?? '';
      const address = new Subject('GET', new URL(actual));
      const differences = conditions.filter((part) => !part.holds(address)).map((part) => part.difference(address));
      const [wanted, found] = [new URL(`#${fragment}`, 'http://any.invalid').hash, address.url.hash];
      if (fragment !== undefined && !wildcards(wanted, '/')(found)) {
        differences.push(`the fragment differs: ${found || 'none'}, not ${wanted || 'none'}`);
      }
      if (differences.length === 0) return { holds: true };
      const sentence = `Expected to be on ${stepString(String(expected))}, but the page is at ${truncate(actual, 500)}`;
      return {
        holds: false,
        failure: () => mismatch({ actual, expected }, sentence, ...differences.map((line) => `  ${line}`)),
      };
    },
  };
}

export function titleCheck(title: string): PageCheck<string> {
  const expected = normalize(title);
  return {
    when: expected ? 'presence' : 'settled',
    read: pageCall('readTitle'),
    topFrameOnly: true,
    judge([top]) {
      const actual = top?.value ?? '';
      if (actual === expected) return { holds: true };
      const sentence = `Expected the title to be ${stepString(expected)}, but it is ${stepString(truncate(actual))}.`;
      return { holds: false, failure: () => mismatch({ actual, expected }, sentence) };
    },
  };
}
