// Finds the targets that fit a request without trying them all.
import type { Subject } from './subject';
import type { Target } from './target';

interface Entry<Item> {
  item: Item;
  age: number;
}

/** Files items by the literal part of their target, so that a lookup costs the same however many there are. */
export class TargetIndex<Item extends { target: Target }> {
  #all: Item[] = [];
  readonly #byHost = new Map<string, Map<string, Entry<Item>[]>>();

  /** Oldest first. */
  get all(): readonly Item[] {
    return this.#all;
  }

  /** Files an item as the newest. */
  add(item: Item): void {
    const { host, path, isWholePath, pairs } = item.target.pattern.literal;
    const buckets = this.#byHost.get(host) ?? new Map<string, Entry<Item>[]>();
    const keys = !isWholePath ? [`${path}*`] : pairs.length > 0 ? pairs.map((pair) => `${path}?${pair}`) : [path];
    // Any of its parameters would find it. The emptiest bucket belongs to the one that tells it from the rest.
    const size = (key: string) => buckets.get(key)?.length ?? 0;
    const key = keys.reduce((best, other) => (size(other) < size(best) ? other : best));
    const bucket = buckets.get(key) ?? [];
    bucket.push({ item, age: this.#all.length });
    this.#byHost.set(host, buckets.set(key, bucket));
    this.#all.push(item);
  }

  /** Returns the ones that it removed. */
  remove(isUnwanted: (item: Item) => boolean): Item[] {
    const before = this.#all;
    const removed = new Set(before.filter(isUnwanted));
    this.#all = [];
    this.#byHost.clear();
    for (const item of before) if (!removed.has(item)) this.add(item);
    return [...removed];
  }

  /** The items whose target fits the request's method and URL, newest first. */
  at(subject: Subject): Item[] {
    const { path, pairs, url } = subject;
    const found: Entry<Item>[] = [];
    for (const host of [url.hostname, '']) {
      const buckets = this.#byHost.get(host);
      if (!buckets) continue;
      const keys = new Set([path, ...pairs.map((pair) => `${path}?${pair}`)]);
      for (let at = 0; at >= 0; at = path.indexOf('/', at + 1)) keys.add(`${path.slice(0, at + 1)}*`);
      for (const key of keys) {
        for (const entry of buckets.get(key) ?? []) if (entry.item.target.fitsAddressOf(subject)) found.push(entry);
      }
    }
    return found.sort((a, b) => b.age - a.age).map(({ item }) => item);
  }
}
