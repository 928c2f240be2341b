// Puts items into an origin's storage, whether or not a page of it is open yet.
import type { Tab } from '../../browser/tab';
import { ignore } from '../../errors';
import type { StorageItem } from '../../injected/web-storage';
import { pageCall, run } from '../page-call';

/** Storage can be written only by a document of its origin, so the items wait for the first one. */
export class StorageSeeds {
  readonly #waiting = new Map<string, StorageItem[]>();
  #stopListening: (() => void) | undefined;
  readonly #tab: Tab;

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  /** Stores the items once. What the app does with them afterwards stands. */
  async add(origin: string, items: StorageItem[]): Promise<void> {
    const open = this.#frameAt(origin);
    if (open) return run(open, pageCall('writeStorage', items));
    const all = [...(this.#waiting.get(origin) ?? []), ...items];
    this.#waiting.set(origin, all);
    this.#stopListening ??= this.#tab.onEvent(({ type }) => type === 'change' && this.#dropUsedSeeds());
    await this.#tab.setDocumentScript(scriptKey(origin), pageCall('seedStorage', origin, all).source);
  }

  #dropUsedSeeds(): void {
    for (const origin of this.#waiting.keys()) {
      if (!this.#frameAt(origin)) continue;
      this.#waiting.delete(origin);
      // It fails only when the scenario is over.
      this.#tab.setDocumentScript(scriptKey(origin), undefined).catch(ignore);
    }
    if (this.#waiting.size > 0) return;
    this.#stopListening?.();
    this.#stopListening = undefined;
  }

  #frameAt(origin: string) {
    return [...this.#tab.frames(), ...this.#tab.framesOfOtherWindows()].find((frame) => frame.origin === origin);
  }
}

function scriptKey(origin: string): string {
  return `storage of ${origin}`;
}
