// Reads the table of `the browser has:` and of `the browser should have:`.
import type { Cookie, Emulation, Login } from '../../browser/tab';
import { StubbedError } from '../../errors';
import type { StorageItem } from '../../injected/web-storage';
import { splitLabel, unknownRow } from '../../matching/row-labels';
import { parseColorScheme, parseCookie, parseLanguage, parseLogin, parsePosition, parseTimeZone } from './state-values';

/** Rows as a table gives them, or as an object such as `{ 'cookie session': 'abc', language: 'de-DE' }`. */
export type BrowserRows = Record<string, string> | string[][];

export interface BrowserState {
  cookies: Cookie[];
  storage: StorageItem[];
  login?: Login;
  emulation: Emulation;
}

/** The rows that name something which the browser keeps for a page. */
const STORES = ['cookie', 'local storage', 'session storage'] as const;
export type Store = (typeof STORES)[number];
export const AREAS = { 'local storage': 'localStorage', 'session storage': 'sessionStorage' } as const;

export interface StoredRow {
  store: Store;
  name: string;
  /** `undefined` in a table of one column. */
  value: string | undefined;
}

const SETTINGS = new Map<string, (value: string) => Emulation>([
  ['language', (value) => ({ language: parseLanguage(value) })],
  ['time zone', (value) => ({ timeZone: parseTimeZone(value) })],
  ['color scheme', (value) => ({ colorScheme: parseColorScheme(value) })],
  ['position', (value) => ({ position: parsePosition(value) })],
]);
const STORE_ROWS = STORES.map((store) => `${store} NAME`);

/** What `the browser has:` asks for. Every row is checked here, so that a bad one leaves the browser as it was. */
export function parseState(rows: BrowserRows): BrowserState {
  const state: BrowserState = { cookies: [], storage: [], emulation: {} };
  for (const [label, value] of pairsOf(rows)) {
    if (value === undefined) throw wrongShape();
    const stored = storedRow(label, value);
    const word = label.toLowerCase().replace(/\s+/g, ' ').replace('colour', 'color');
    const setting = SETTINGS.get(word);
    if (stored?.store === 'cookie') state.cookies.push(parseCookie(stored.name, value));
    else if (stored) state.storage.push({ area: AREAS[stored.store], name: stored.name, value });
    else if (word === 'login') state.login = parseLogin(value);
    else if (setting) Object.assign(state.emulation, setting(value.trim()));
    else throw unknownRow('The browser cannot be given', label, [...STORE_ROWS, 'login', ...SETTINGS.keys()]);
  }
  return state;
}

/** What `the browser should have:` or `should not have:` asks about. */
export function parseStoredRows(rows: BrowserRows): StoredRow[] {
  return pairsOf(rows).map(([label, value]) => {
    const stored = storedRow(label, value);
    if (!stored) throw unknownRow('The browser cannot be checked for', label, STORE_ROWS);
    return stored;
  });
}

function pairsOf(rows: BrowserRows): [string, string | undefined][] {
  const cells = Array.isArray(rows) ? rows : Object.entries(rows);
  const isPair = (row: unknown[]) => row.length <= 2 && row.every((cell) => typeof cell === 'string');
  if (cells.length === 0 || !cells.every(isPair)) throw wrongShape();
  return cells.map(([label = '', value]) => [label.trim(), value]);
}

function storedRow(label: string, value: string | undefined): StoredRow | undefined {
  const { row, name } = splitLabel(label, STORE_ROWS);
  const store = STORES.find((known) => row?.startsWith(known));
  return store && { store, name, value };
}

function wrongShape(): Error {
  return new StubbedError(
    'Each row needs two cells of text, what to look at and its value:',
    '  | cookie session | abc |',
  );
}
