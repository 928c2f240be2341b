// The steps that choose the window in which all others act.
import type { WindowInfo } from '../../browser/tab';
import { ignore, StubbedError } from '../../errors';
import { plural } from '../../text/quote';
import type { PageTools } from '../page-tools';
import { SETTLED, type Verdict } from '../waiting/check';
import { untilBrowserReports } from './browser-reports';

export class WindowSwitcher {
  /** The windows that a step has switched to, which are no longer new. */
  readonly #visited = new Set<string>();
  readonly #tools: PageTools;

  constructor(tools: PageTools) {
    this.#tools = tools;
  }

  /** Waits for a window that no step has been in. Where none comes, it goes back to the newest of the others. */
  async switchToNew(): Promise<void> {
    const { context, loop } = this.#tools;
    const others = () => context.tab.windows().filter(({ isOpen, isCurrent }, n) => n > 0 && isOpen && !isCurrent);
    const unvisited = () => others().filter(({ id }) => !this.#visited.has(id));
    // The last step may be about to open one, which must win over one that is there already.
    if (others().length > 0 && unvisited().length === 0) await loop.until(SETTLED).catch(ignore);
    const probe = (): Verdict =>
      others().length > 0 ? { holds: true } : { holds: false, failure: () => noNewWindow(context.tab.windows()) };
    await untilBrowserReports(this.#tools, probe);
    const window = unvisited().at(-1) ?? others().at(-1);
    if (!window) throw noNewWindow(context.tab.windows());
    await this.#switchTo(window);
  }

  /** Returns to the window in which the scenario began. */
  switchToFirst(): Promise<void> {
    return this.#switchTo(this.#tools.context.tab.windows()[0] as WindowInfo);
  }

  async #switchTo({ id }: WindowInfo): Promise<void> {
    const { context, loop } = this.#tools;
    this.#visited.add(id);
    await loop.bounded('Switching windows', context.tab.switchToWindow(id));
  }
}

function noNewWindow(windows: WindowInfo[]): Error {
  const closed = windows.filter(({ isOpen }) => !isOpen).length;
  return new StubbedError(
    'There is no new window to switch to.',
    windows.length === 1 && 'The page has opened no window or tab.',
    closed > 0 && `The page has opened and closed ${plural(closed, 'window')}.`,
    windows.some(({ isCurrent }, n) => n > 0 && isCurrent) && 'The steps are already in the only new one that is open.',
  );
}
