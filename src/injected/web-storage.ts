// Reading and writing a document's local and session storage.

export type StorageArea = 'localStorage' | 'sessionStorage';

export interface StorageItem {
  area: StorageArea;
  name: string;
  value: string;
}

/** The items of both areas. A document that may not have storage, such as a blank one, has none. */
export function readStorage(): StorageItem[] {
  try {
    return (['localStorage', 'sessionStorage'] as const).flatMap((area) => {
      const storage = window[area];
      // `Object.keys` would leave out an item that is named like a method, such as "key".
      const names = Array.from({ length: storage.length }, (_, n) => storage.key(n) ?? '');
      return names.map((name) => ({ area, name, value: storage.getItem(name) ?? '' }));
    });
  } catch {
    return [];
  }
}

/** Stores the items. */
export function writeStorage(items: StorageItem[]): void {
  for (const { area, name, value } of items) window[area].setItem(name, value);
}

/**
 * Stores the items if this is the first document of the origin. The steps remove this call as soon as they hear of
 * that document, but one that signs out and redirects at once can be quicker, and must not be signed in again.
 */
export function seedStorage(wanted: string, items: StorageItem[]): void {
  if (origin !== wanted) return;
  const { navigation } = window as { navigation?: { activation?: { from: unknown } } };
  const cameFromSameOrigin = Boolean(navigation?.activation?.from);
  const related = [window.opener as Window | null, parent === window ? null : parent, top === window ? null : top];
  if (!cameFromSameOrigin && !related.some(isSameOrigin)) writeStorage(items);
}

function isSameOrigin(other: Window | null): boolean {
  try {
    return other?.origin === origin;
  } catch {
    return false;
  }
}
