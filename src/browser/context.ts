import type { Footprint } from './browser';
import type { Tab, TabEvent } from './tab';

/** A window in a browser context of its own. It may serve one scenario after another. */
export interface BrowserContext extends Omit<Tab, 'onEvent' | 'click' | 'type' | 'press'> {
  /** Its WebDriver window handle. */
  readonly handle: string;
  /** Set by the tab of the scenario that it serves. */
  report: (event: TabEvent) => void;
  /** The handles of all windows in its context. */
  windowHandles(): Promise<string[]>;
  /** Opens a blank window in its context, and returns the handle. */
  openWindow(type: 'tab' | 'window'): Promise<string>;
  setPermission(origin: string, descriptor: { name: string }, state: PermissionState): Promise<void>;
  /** Leaves the page and undoes all that it did. False where that is not sure, and the stage must be discarded. */
  wipe(footprint: () => Footprint): Promise<boolean>;
  /** Destroys the context with all its windows, workers, connections and data. */
  discard(): Promise<void>;
  /** Evaluates in the top frame, with the rights that a click gives. */
  runAsUser(expression: string): Promise<void>;
  /** Makes one request to the proxy, and leaves the page as it is. */
  ping(url: string): Promise<void>;
}

/** What a browser protocol provides. */
export interface BrowserProtocol {
  openContext(): Promise<BrowserContext>;
}

/** What becomes of a stage's events while no scenario listens. */
export function unheard(event: TabEvent): void {
  if (event.type === 'dialog') void event.dialog.answer(true, event.dialog.defaultText);
}
