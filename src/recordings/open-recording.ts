// One of the library's own recordings while a scenario uses it: what it was answered, and what is being recorded.

import { StubbedError } from '../errors';
import type { ChainRequest, ChainResponse, Next } from '../http/messages';
import { Capture } from './saving/capture';
import { type Archive, type Entry, isSafeMethod, type RecordedRequest } from './entry';
import type { Match, EntryMatcher } from './replay/entry-matcher';
import type { Mode, RecordingSettings } from './recording-options';
import { placeholdersIn } from './placeholders';
import { revalidated } from './replay/replayed-response';
import type { RecordingFile } from './saving/recording-store';
import { SizeBudget, tooLarge } from './saving/size-budget';

/** One of the library's own recordings, as one scenario uses it. */
export class OpenRecording {
  /** What the scenario was answered, in the order of its requests. Kept only while it may record. */
  readonly served: (Entry | Capture)[] = [];
  readonly budget = new SizeBudget();
  readonly #changedHosts = new Set<string>();

  constructor(
    readonly location: RecordingFile,
    /** Who records into it, or empty when it is not shared. */
    readonly scenario: string,
    readonly opened: Archive | undefined,
    readonly matcher: EntryMatcher,
    readonly mayRecord: boolean,
  ) {}

  /** Whether to ask the service although an entry matches. After a write that was sent on, an answer from before it would be a lie. */
  prefersLive({ entry, repeated }: Match, { hostname }: URL): boolean {
    const isBorrowed = !(entry.scenarios ?? ['']).includes(this.scenario);
    return (
      this.mayRecord && (entry.problem !== undefined || (this.#changedHosts.has(hostname) && (repeated || isBorrowed)))
    );
  }

  /** Sends a request on, and keeps it with its answer. */
  async record(
    request: ChainRequest,
    sent: RecordedRequest,
    next: Next,
    settings: RecordingSettings,
  ): Promise<ChainResponse> {
    if (this.budget.isSpent) throw tooLarge(this.location.name);
    const capture = new Capture(sent, this.budget);
    this.served.push(capture);
    if (!isSafeMethod(sent.method)) this.#changedHosts.add(request.url.hostname);
    const response = await capture.send(request, next);
    if (response.status >= 400 && !capture.discarded) this.#judgeFailure(capture, response.status, settings);
    return revalidated(response, request);
  }

  #judgeFailure(capture: Capture, status: number, { unsuccessful }: RecordingSettings): void {
    const { method, url } = capture.request;
    const what = `${method} ${url.replace(/\?.*/s, '')} was answered with status ${status} while recording ${this.location.name}`;
    if ([400, 401, 403].includes(status) && placeholdersIn(capture.request).length > 0) {
      capture.discarded = true;
      throw new StubbedError(
        `${what}, probably because it carried a placeholder from a replayed answer instead of the real secret.`,
        'Record the whole scenario again with STUBBED_RECORD=all.',
      );
    }
    capture.discarded = unsuccessful === 'skip' || unsuccessful === 'fail';
    if (unsuccessful === 'warn') process.emitWarning(`${what}.`, 'StubbedWarning');
    if (unsuccessful === 'fail') {
      throw new StubbedError(
        `${what}.`,
        'Mend the request, or set recordings.unsuccessful to "record" to keep such answers.',
      );
    }
  }

  /** What to do about a request that it cannot answer. */
  advice(mode: Mode): string {
    const where = mode === 'none' ? ' where the service can be reached' : '';
    return this.opened
      ? `To add it, run the scenario with STUBBED_RECORD=missing${where}; to record it all again, with STUBBED_RECORD=all.`
      : `To record it, run the scenario with STUBBED_RECORD=once${where}, and commit the file.`;
  }
}
