// One window over BiDi: its frames, its navigations and its input.
import type { Script } from 'webdriver-bidi-protocol';
import { Conditions } from '../../util/conditions';
import { ProtocolError } from '../channel';
import type { BrowserWindow } from '../context';
import { FrameSet } from '../frame-set';
import type { InputAction } from '../input-actions';
import type { Frame } from '../tab';
import type { BidiEvent, Send } from './bidi-commands';
import { BidiFrame } from './bidi-frame';
import { sourceActions } from './bidi-input';

/** BiDi has no event for a crash. In Chromium it shows as a document that goes, with none after it for this long. */
const CRASH_SILENCE_MS = 3000;

export class BidiWindow implements BrowserWindow {
  readonly tree: FrameSet<BidiFrame>;
  readonly #conditions = new Conditions();
  #commits = 0;
  #hadInput = false;
  #crashTimer: NodeJS.Timeout | undefined;
  #navigationError: string | undefined;
  readonly #send: Send;
  readonly #onCrash: () => void;

  constructor(
    send: Send,
    readonly id: string,
    onCrash: () => void,
  ) {
    this.#send = send;
    this.#onCrash = onCrash;
    this.tree = new FrameSet(new BidiFrame(send, id, undefined));
  }

  navigate(url: string): Promise<void> {
    return this.#untilCommitted(this.#send('browsingContext.navigate', { context: this.id, url, wait: 'interactive' }));
  }

  reload(): Promise<void> {
    return this.#untilCommitted(this.#send('browsingContext.reload', { context: this.id, wait: 'interactive' }));
  }

  async traverseHistory(delta: number): Promise<boolean> {
    try {
      await this.#send('browsingContext.traverseHistory', { context: this.id, delta });
      return true;
    } catch (error) {
      if (error instanceof ProtocolError && error.code === 'no such history entry') return false;
      throw error;
    }
  }

  frames(): Frame[] {
    return this.tree.list();
  }

  async perform(actions: InputAction[]): Promise<void> {
    this.#hadInput = true;
    await this.#send('input.performActions', { context: this.id, actions: sourceActions(actions) });
  }

  /** Lets go of every button and key. Firefox has one mouse for all its windows, and would go on with a drag. */
  async releaseInput(): Promise<void> {
    if (this.#hadInput) await this.#send('input.releaseActions', { context: this.id });
  }

  async screenshot(): Promise<Buffer> {
    const { data } = await this.#send('browsingContext.captureScreenshot', { context: this.id });
    return Buffer.from(data, 'base64');
  }

  async activate(): Promise<void> {
    await this.#send('browsingContext.activate', { context: this.id });
  }

  /** Asks for the documents that began before their events were listened to. */
  async findRealms(): Promise<void> {
    for (const realm of (await this.#send('script.getRealms', { context: this.id })).realms) this.#addRealm(realm);
  }

  /** Takes any event of the browser, and follows those that are about this window. */
  handleEvent(event: BidiEvent): void {
    this.#track(event);
    this.#conditions.recheck();
  }

  #track({ method, params }: BidiEvent): void {
    switch (method) {
      case 'browsingContext.contextCreated': {
        const parent = this.tree.get(params.parent ?? '');
        if (parent) this.tree.add(new BidiFrame(this.#send, params.context, parent));
        return;
      }
      case 'browsingContext.contextDestroyed':
        if (params.context !== this.id) return this.tree.remove((frame) => frame.id === params.context);
        clearTimeout(this.#crashTimer);
        return this.tree.removeAll();
      case 'browsingContext.navigationCommitted':
        if (params.context === this.id) this.#noteCommit(params.url);
        return this.tree.remove((frame) => frame.parent?.id === params.context);
      case 'script.realmCreated':
        return this.#addRealm(params);
      case 'script.realmDestroyed':
        return this.#removeRealm(params.realm);
      case 'network.fetchError':
        if (params.navigation && params.context === this.id) this.#navigationError = params.errorText;
    }
  }

  #noteCommit(url: string): void {
    this.#commits++;
    clearTimeout(this.#crashTimer);
    if (url.startsWith('about:tabcrashed')) this.#onCrash();
  }

  #addRealm(info: Script.RealmInfo): void {
    if (info.type !== 'window' || info.sandbox) return;
    const frame = this.tree.get(info.context);
    if (frame?.world !== info.realm) frame?.enter(info.realm, info.origin);
  }

  #removeRealm(realm: string): void {
    const frame = this.tree.list().find(({ world }) => world === realm);
    frame?.enter(undefined);
    if (frame !== this.tree.top) return;
    const check = () => frame.world ?? this.#onCrash();
    clearTimeout(this.#crashTimer);
    // The check lets events that have arrived meanwhile go first.
    this.#crashTimer = setTimeout(() => setImmediate(check), CRASH_SILENCE_MS).unref();
  }

  /** The command tells of failure, but of success only once the document is parsed, which a held script prevents. */
  async #untilCommitted(command: Promise<unknown>): Promise<void> {
    const before = this.#commits;
    this.#navigationError = undefined;
    const answered = command.catch(async (error: Error) => {
      // Firefox now and then starts a navigation over, as on an upgrade to HTTPS, and fails the command for it.
      if (!error.message.includes('A new navigation interrupted')) throw error;
      await this.#conditions.until(() => this.#commits > before || this.#navigationError !== undefined);
      if (this.#navigationError) throw error;
    });
    await Promise.race([
      answered,
      this.#conditions.until(() => this.#commits > before && !this.#navigationError),
    ]).catch((error: Error) => {
      throw new Error(this.#navigationError ?? error.message.replace(/^unknown error: (Error: )?/, ''));
    });
  }
}
