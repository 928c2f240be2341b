// The checks on the cookies and storage of the current page.
import type { Tab } from '../../browser/tab';
import { indent } from '../../errors';
import type { StorageItem } from '../../injected/web-storage';
import { expectation } from '../../matching/rows';
import { didYouMean } from '../../text/nearest';
import { stepString, truncate } from '../../text/quote';
import { mismatch, noPage } from '../failure';
import { pageCall } from '../page-call';
import type { PageCheck } from '../waiting/check';
import { AREAS, type BrowserRows, parseStoredRows, type Store, type StoredRow } from './state-rows';

interface Item {
  name: string;
  value: string;
}

/** `the browser should have:` if `isWanted`, and else `should not have:`, where each row must be absent. */
export function storedCheck(tab: Tab, table: BrowserRows, isWanted: boolean): PageCheck<StorageItem[]> {
  const rows = parseStoredRows(table).map((row) => ({ ...row, fits: valueTest(row.value, isWanted) }));
  return {
    when: isWanted ? 'presence' : 'settled',
    read: pageCall('readStorage'),
    topFrameOnly: true,
    async judge([top]) {
      // A blank page or an error page has nothing, and any absence would hold on it.
      if (!top?.state.url.startsWith('http')) return { holds: false, failure: noPage };
      const { url } = top.state;
      const cookies = rows.some(({ store }) => store === 'cookie') ? await tab.cookies(url) : [];
      const itemsOf = (store: Store) =>
        store === 'cookie' ? cookies : top.value.filter(({ area }) => area === AREAS[store]);
      const isThere = ({ store, name, fits }: (typeof rows)[number]) =>
        itemsOf(store).some((item) => item.name === name && fits(item.value));
      const wrong = rows.filter((row) => isThere(row) !== isWanted);
      if (wrong.length === 0) return { holds: true };
      const failure = () =>
        mismatch(
          { actual: undefined, expected: undefined },
          `At ${truncate(url)} the browser ${isWanted ? 'lacks what it should have' : 'has what it should not'}:`,
          ...wrong.map((row) => indent(describe(row, itemsOf(row.store), isWanted))),
        );
      return { holds: false, failure };
    },
  };
}

/** A row without a value stands for any. So does an empty cell in a check for absence, which is the stricter reading. */
function valueTest(cell: string | undefined, isWanted: boolean): (value: string) => boolean {
  if (cell === undefined || (cell === '' && !isWanted)) return () => true;
  const expected = expectation(cell);
  return (value) => (expected instanceof RegExp ? expected.test(value) : value === expected);
}

function describe({ store, name, value = '' }: StoredRow, items: Item[], isWanted: boolean): string {
  const show = (text: string) => stepString(truncate(text));
  const found = items.filter((item) => item.name === name).map((item) => show(item.value));
  if (found.length > 0) return `${store} ${name} is ${found.join(' and ')}${isWanted ? `, not ${show(value)}` : ''}`;
  const names = items.map((item) => item.name);
  const others = names.length > 0 ? `There are: ${truncate(names.join(', '), 500)}.` : 'There are none.';
  return [`${store} ${name} is not set.`, didYouMean(name, names) ?? others].join(' ');
}
