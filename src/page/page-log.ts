// What has happened in one scenario's page so far: console lines, events, dialogs and changes.

import type { Dialog, TabEvent } from '../browser/tab';
import { headerText } from '../http/headers';
import { isRecord, tryParseJson } from '../text/json';
import { ConsoleLog } from './console-log';
import type { PageContext } from './page-context';
import { NameLog } from './things/name-log';
import { CookieLifetimes } from './time/cookie-lifetimes';
import { ChangeSignal } from './waiting/change-signal';
import { BIG_PAGE } from '../thresholds';

export const PAGE_ERROR = 'page error';
/** The lines of a stack that are in the library's script, which has no address. */
const OWN_FRAMES = /\n +at (\S+ \()?<anonymous>:\d+:\d+\)?(?=\n|$)/g;

/** What the tab and the proxy have told of one scenario, across all its documents. */
export class PageLog {
  readonly changes = new ChangeSignal();
  readonly console = new ConsoleLog();
  readonly names = new NameLog();
  readonly cookies = new CookieLifetimes();
  /** The `Refresh` header of the latest answer for each address that had one. */
  readonly refreshes = new Map<string, string>();
  /** The ids of the workers that are blocked until another thread wakes them. */
  readonly sleepingWorkers = new Set<string>();
  readonly events = new Set<string>();
  /** Where each text that a step watches for was first shown, and how it was spelt there. */
  readonly shownTexts = new Map<string, { url: string; spelling: string }>();
  readonly dialogs: string[] = [];
  dialogAnswer: { accept: boolean; text?: string } = { accept: true };
  /** How often the question before leaving a page was answered with no. */
  refusalsToLeave = 0;
  /** How many clicks have reached the control they were meant for. */
  clicks = 0;
  /** How long a look may take beyond its usual limit, because a document is big. */
  readingMs = 0;
  /** How often a frame, document, request or worker has come or gone, or a step has turned the wheel. */
  tabChanges = 0;
  networkChangedAt = -Infinity;
  /** Whether a socket or a stream has been open, over which a message may be on its way. */
  hasHadConnection = false;
  /** Whether a step has loaded a page or run a script in the blank one. */
  opened = false;
  /** Where the top frame is on its way to. */
  destination: string | undefined;
  /** Whether a form has been sent since the last action began, and no document has come since. */
  isSendingForm = false;
  lost: Error | undefined;
  readonly #subscriptions: (() => void)[];

  constructor({ tab, network }: PageContext) {
    this.#subscriptions = [
      tab.onEvent((event) => {
        this.#note(event);
        this.changes.notify();
      }),
      network.onAnswer(({ url, responseHeaders = {} }) => {
        this.cookies.noteAnswer(url, responseHeaders);
        const refresh = headerText(responseHeaders, 'refresh');
        if (refresh === undefined) this.refreshes.delete(url.href);
        else this.refreshes.set(url.href, refresh);
      }),
      network.onChange(() => {
        this.networkChangedAt = performance.now();
        this.hasHadConnection ||= network.open().some(({ parked }) => parked === 'scripted' || parked === 'streaming');
        this.changes.notify();
      }),
    ];
  }

  /** The page may scroll with no change that it could tell of, so a waiting step must look again. */
  noteWheel(): void {
    this.tabChanges++;
    this.changes.notify();
  }

  /** Stops listening. */
  close(): void {
    for (const stop of this.#subscriptions.splice(0)) stop();
  }

  #note(event: TabEvent): void {
    if (event.type === 'change') this.tabChanges++;
    else if (event.type === 'console') this.console.add(event.level, event.text);
    else if (event.type === 'error') this.console.add(PAGE_ERROR, event.text.replace(OWN_FRAMES, ''));
    else if (event.type === 'dialog') this.#answer(event.dialog);
    else if (event.type === 'lost') this.lost = event.error;
    else this.#read(tryParseJson(event.data), event);
  }

  #read(message: unknown, { frameId, inCurrentWindow }: TabEvent & { type: 'message' }): void {
    if (!isRecord(message)) return;
    if (message.type === 'big') this.readingMs = Math.max(this.readingMs, Number(message.elements) * BIG_PAGE.msEach);
    if (message.type === 'clicked') this.clicks++;
    if (message.type === 'leaving' && inCurrentWindow) this.destination = String(message.url);
    if (message.type === 'arrived' && inCurrentWindow) [this.destination, this.isSendingForm] = [undefined, false];
    if (message.type === 'submitted' && inCurrentWindow) this.isSendingForm = true;
    if (message.type === 'asleep') this.sleepingWorkers.add(frameId);
    if (message.type === 'awake') this.sleepingWorkers.delete(frameId);
    if (message.type === 'cookie')
      this.cookies.noteScript(String(message.url), String(message.line), Number(message.skipped));
    if (message.type === 'event') this.events.add(String(message.name));
    if (message.type === 'shown' && !this.shownTexts.has(String(message.text))) {
      this.shownTexts.set(String(message.text), { url: String(message.url), spelling: String(message.spelling) });
    }
  }

  #answer(dialog: Dialog): void {
    const { accept, text = dialog.defaultText } = this.dialogAnswer;
    this.dialogs.push(dialog.kind === 'beforeunload' ? 'Leave site?' : dialog.message);
    if (dialog.kind === 'beforeunload' && !accept) this.refusalsToLeave++;
    // It fails only when the dialog has gone with its page.
    dialog.answer(accept, dialog.kind === 'prompt' ? text : undefined).catch(() => {});
  }
}
