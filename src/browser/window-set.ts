// The windows of a browser context, and which of them the steps act on.
import type { BrowserWindow } from './context';
import type { WindowInfo } from './tab';

/** Its first window is always there: when that closes, the whole context is lost. */
export class WindowSet<W extends BrowserWindow> {
  readonly #open = new Map<string, W>();
  /** Every window so far, with the one that opened it. */
  readonly #openers = new Map<string, string | undefined>();
  #current: W;

  constructor(readonly first: W) {
    this.#current = first;
    this.add(first, undefined);
  }

  /** The one that steps act on. */
  get current(): W {
    return this.#current;
  }

  /** The open ones, oldest first. */
  get all(): W[] {
    return [...this.#open.values()];
  }

  /** The open window with that id. */
  get(id: string): W | undefined {
    return this.#open.get(id);
  }

  /** Where the browser names no opener, it is taken to be the current window. */
  add(window: W, openerId: string | undefined): void {
    this.#open.set(window.id, window);
    this.#openers.set(window.id, window === this.first ? undefined : (openerId ?? this.#current.id));
  }

  /** If it was the current one, its opener takes over, or else that one's opener. */
  remove(id: string): void {
    if (id === this.first.id || !this.#open.delete(id) || this.#current.id !== id) return;
    let opener = this.#openers.get(id);
    while (opener !== undefined && !this.#open.has(opener)) opener = this.#openers.get(opener);
    this.#current = this.#open.get(opener ?? '') ?? this.first;
  }

  /** Does nothing for a window that has closed. */
  switchTo(id: string): void {
    this.#current = this.#open.get(id) ?? this.#current;
  }

  /** Every window so far, oldest first. */
  describe(): WindowInfo[] {
    return [...this.#openers.keys()].map((id) => ({
      id,
      isOpen: this.#open.has(id),
      isCurrent: id === this.#current.id,
    }));
  }
}
