// One window over DevTools: its frames, its navigations and its input.
import type { Conditions } from '../../util/conditions';
import type { BrowserWindow } from '../context';
import type { InputAction } from '../input-actions';
import type { Frame } from '../tab';
import { FrameTree } from './devtools-frames';
import { DevToolsInput } from './devtools-input';
import type { DevToolsRequests } from './devtools-requests';
import { whenActive, type DevToolsSession } from './devtools-session';

export class DevToolsWindow implements BrowserWindow {
  readonly tree: FrameTree;
  readonly input: DevToolsInput;
  readonly #conditions: Conditions;
  readonly #requests: DevToolsRequests;
  /** How many documents the top frame has begun to show, and how often it has stopped loading. */
  #commits = 0;
  #stops = 0;
  #showsErrorPage = false;

  /** `changed` must recheck the `conditions`. */
  constructor(
    readonly id: string,
    readonly page: DevToolsSession,
    context: { requests: DevToolsRequests; conditions: Conditions; changed: () => void },
  ) {
    this.#requests = context.requests;
    this.#conditions = context.conditions;
    this.tree = new FrameTree(id, context.changed);
    this.input = new DevToolsInput(page);
    page.on('Page.frameNavigated', ({ frame }) => {
      if (frame.parentId) return;
      this.#commits++;
      this.#showsErrorPage = Boolean(frame.unreachableUrl);
    });
    page.on('Page.frameStoppedLoading', ({ frameId }) => {
      if (frameId === id) this.#stops++;
      context.changed();
    });
  }

  async navigate(url: string): Promise<void> {
    const before = this.#commits;
    const { errorText, loaderId } = await this.page.send('Page.navigate', { url });
    if (errorText) throw new Error(errorText);
    // Without a loader only the fragment changed.
    if (loaderId) await this.#conditions.until(() => this.#commits > before);
  }

  async reload(): Promise<void> {
    const before = this.#commits;
    await whenActive(() => this.page.send('Page.reload'));
    const stops = this.#stops;
    await this.#conditions.until(() => this.#commits > before || (this.#stops > stops && !this.#requests.unanswered()));
    if (this.#commits === before) throw new Error('net::ERR_ABORTED');
    if (this.#showsErrorPage) throw new Error(this.#requests.navigationError);
  }

  async traverseHistory(delta: number): Promise<boolean> {
    const { currentIndex, entries } = await whenActive(() => this.page.send('Page.getNavigationHistory'));
    const entry = entries[currentIndex + delta];
    if (entry) await this.page.send('Page.navigateToHistoryEntry', { entryId: entry.id });
    return entry !== undefined;
  }

  frames(): Frame[] {
    return this.tree.list();
  }

  perform(actions: InputAction[]): Promise<void> {
    return this.input.perform(actions);
  }

  async screenshot(): Promise<Buffer> {
    const { data } = await whenActive(() => this.page.send('Page.captureScreenshot', { format: 'png' }));
    return Buffer.from(data, 'base64');
  }

  activate(): Promise<void> {
    return this.page.send('Page.bringToFront');
  }
}
