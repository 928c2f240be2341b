// Checks of a value on `window`.
import { isDeepStrictEqual } from 'node:util';
import { nearest } from '../../text/nearest';
import { mismatch } from '../failure';
import { type PathValue } from '../../injected/copy-value';
import { pageCall } from '../page-call';
import { formatValuePath, parseValuePath } from './value-path';
import { contains, formatValue, restore } from './expected-values';
import type { PageCheck } from '../waiting/check';

export function valueCheck(path: string, relation: 'equal' | 'contain', expected: unknown): PageCheck<PathValue> {
  const keys = parseValuePath(path);
  const holds = relation === 'equal' ? isDeepStrictEqual : contains;
  return {
    // Everything is undefined at first, so that is an absence.
    when: relation === 'equal' && expected === undefined ? 'settled' : 'presence',
    read: pageCall('readPath', keys),
    topFrameOnly: true,
    judge([top]) {
      const { snapshot, missing } = top?.value as PathValue;
      const actual = restore(snapshot);
      if (holds(actual, expected)) return { holds: true };
      const failure = () =>
        mismatch(
          { actual: restore(snapshot, String), expected, showDiff: relation === 'equal' },
          `Expected ${formatValuePath(keys)} to ${relation}`,
          `  ${formatValue(expected)}`,
          'but it is',
          `  ${formatValue(actual)}`,
          missing && describeMissing(keys, missing),
          relation === 'contain' &&
            isPartOfItem(actual, expected) &&
            'An item has that text in it, but a list contains only whole items.',
        );
      return { holds: false, failure };
    },
  };
}

function describeMissing(
  keys: string[],
  { depth, keys: present }: NonNullable<PathValue['missing']>,
): string | undefined {
  const holder = keys.slice(0, depth);
  const wanted = keys[depth] ?? '';
  if (present.includes(wanted)) return undefined;
  const other = nearest(wanted, present);
  const hint = other === undefined ? '' : ` The nearest is ${formatValuePath([...holder, other])}.`;
  return `${formatValuePath(holder)} has no "${wanted}".${hint}`;
}

function isPartOfItem(list: unknown, text: unknown): boolean {
  return Array.isArray(list) && list.some((item) => typeof item === 'string' && contains(item, text));
}
