import type { Entry } from '../entry';
import { obtain } from '../../util/collections';
import { hasSentPlaceholder } from '../placeholders';
import { isMasked, keyOf, type Mask, maskOf, type Part, type RequestParts } from './request-parts';

/** The answers that one request got, in order, for each scenario that made it. */
export interface Sequences {
  /** The parts that hold secrets of the page's own, and so are no part of the key. */
  slots: Part[];
  mask: Mask;
  byScenario: Map<string, Entry[]>;
}

interface Table {
  open: Mask;
  /** By the key of a request, and then by the placeholders in its slots. */
  rows: Map<string, Map<string, Sequences>>;
}

/** Entries by request. Those that leave the same parts open share a table, so a look-up is one for each table. */
export class Catalog {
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
      const ids = new Set(all.filter((part) => hasSentPlaceholder(part.value)).map(({ id }) => id));
      const slots = all.filter((part) => ids.has(part.id) && !isMasked(part, mask));
      const open = [...mask, ...ids];
      const { rows } = obtain(tables, JSON.stringify(open), (): Table => ({ open, rows: new Map() }));
      const row = obtain(rows, keyOf(all, open), () => new Map<string, Sequences>());
      const secrets = JSON.stringify(slots.map(({ value }) => value));
      const { byScenario } = obtain(row, secrets, (): Sequences => ({ slots, mask, byScenario: new Map() }));
      for (const scenario of entry.scenarios ?? ['']) obtain(byScenario, scenario, (): Entry[] => []).push(entry);

      const { method } = entry.request;
      const url = new URL(entry.request.url);
      this.#addresses.add(hasSentPlaceholder(url.pathname) ? `${method} ${url.hostname}` : parts.address(method, url));
    }
    const looseness = ({ open }: { open: Mask }) => open.length + (open.includes('query') ? 100 : 0);
    this.#tables = [...tables.values()].sort((a, b) => looseness(a) - looseness(b));
  }

  hasAddress(method: string, url: URL): boolean {
    return this.#addresses.has(this.parts.address(method, url)) || this.#addresses.has(`${method} ${url.hostname}`);
  }

  /** What matches in all but its slots, the most exact first. */
  candidates(parts: Part[]): Sequences[] {
    return this.#tables.flatMap(({ open, rows }) => [...(rows.get(keyOf(parts, open))?.values() ?? [])]);
  }
}
