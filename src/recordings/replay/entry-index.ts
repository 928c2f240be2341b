// Finds the entries of a recording that a request may match, without comparing it with each of them.

import { obtain } from '../../util/collections';
import type { Entry } from '../entry';
import { hasSentPlaceholder } from '../placeholders';
import { isMasked, keyOf, type Mask, maskOf, type Part, type RequestParts } from './request-parts';

export interface IndexedEntry {
  entry: Entry;
  /** The parts that hold the page's own secrets or values that it made up. They are no part of the key. */
  slots: Part[];
}

/** The answers that one request got, in order, for each scenario that made it. */
export interface Sequences {
  mask: Mask;
  byScenario: Map<string, IndexedEntry[]>;
}

interface Table {
  open: Mask;
  /** By the key of a request, and then by what its slots hold. */
  rows: Map<string, Map<string, Sequences>>;
}

/** Entries by request. Those that leave the same parts open share a table, so a look-up is one for each table. */
export class EntryIndex {
  readonly #tables: Table[];
  readonly #addresses = new Set<string>();

  constructor(
    readonly entries: Entry[],
    readonly parts: RequestParts,
  ) {
    const tables = new Map<string, Table>();
    for (const entry of entries) {
      const all = parts.of(entry.request);
      const mask = maskOf(entry);
      const steady = (part: Part) => parts.withoutMadeUp(part, entry).value;
      const ids = new Set(
        all.filter((part) => hasSentPlaceholder(part.value) || steady(part) !== part.value).map(({ id }) => id),
      );
      const slots = all.filter((part) => ids.has(part.id) && !isMasked(part, mask));
      const open = [...mask, ...ids];
      const { rows } = obtain(tables, JSON.stringify(open), (): Table => ({ open, rows: new Map() }));
      const row = obtain(rows, keyOf(all, open), () => new Map<string, Sequences>());
      const { byScenario } = obtain(row, JSON.stringify(slots.map(steady)), (): Sequences => ({
        mask,
        byScenario: new Map(),
      }));
      for (const scenario of entry.scenarios ?? ['']) obtain(byScenario, scenario, () => []).push({ entry, slots });

      const { method } = entry.request;
      const url = new URL(entry.request.url);
      const hasOpenPath = slots.some(({ place }) => place === 'path');
      this.#addresses.add(hasOpenPath ? `${method} ${url.hostname}` : parts.address(method, url));
    }
    const looseness = ({ open }: { open: Mask }) => open.length + (open.includes('query') ? 100 : 0);
    this.#tables = [...tables.values()].sort((a, b) => looseness(a) - looseness(b));
  }

  /** Whether a request with this method and URL may match an entry. */
  hasAddress(method: string, url: URL): boolean {
    return this.#addresses.has(this.parts.address(method, url)) || this.#addresses.has(`${method} ${url.hostname}`);
  }

  /** What matches in all but its slots, the most exact first. */
  candidates(parts: Part[]): Sequences[] {
    return this.#tables.flatMap(({ open, rows }) => [...(rows.get(keyOf(parts, open))?.values() ?? [])]);
  }
}
