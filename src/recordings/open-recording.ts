import { StubbedError } from '../errors';
import type { ChainRequest, ChainResponse, Next } from '../http/messages';
import { limits } from '../limits';
import { Capture } from './saving/capture';
import { type Archive, type Entry, isSafeMethod, type RecordedRequest } from './entry';
import type { Match, Player } from './replay/entry-matcher';
import type { Mode, RecordingSettings } from './recording-options';
import { placeholdersIn } from './placeholders';
import { revalidated } from './replay/replayed-response';
import { type Location, tooLarge } from './saving/recording-store';

/** One of the library's own recordings, as one scenario uses it. */
export class Scope {
  /** What the scenario was answered, in the order of its requests. Kept only while it may record. */
  readonly served: (Entry | Capture)[] = [];
  readonly #changedHosts = new Set<string>();
  #size = 0;

  constructor(
    readonly location: Location,
    /** Who records into it, or nothing when it is not shared. */
    readonly scenario: string,
    readonly opened: Archive | undefined,
    readonly player: Player,
    readonly mayRecord: boolean,
  ) {}

  /** After a write that was sent on, an answer from before it would be a lie. */
  prefersLive({ entry, repeated }: Match, { hostname }: URL): boolean {
    const isBorrowed = !(entry.scenarios ?? ['']).includes(this.scenario);
    return (
      this.mayRecord && (entry.problem !== undefined || (this.#changedHosts.has(hostname) && (repeated || isBorrowed)))
    );
  }

  async record(
    request: ChainRequest,
    sent: RecordedRequest,
    next: Next,
    settings: RecordingSettings,
  ): Promise<ChainResponse> {
    if (this.#size > limits.recordingFile) throw tooLarge(this.location.name);
    const capture = new Capture(sent);
    this.served.push(capture);
    if (!isSafeMethod(sent.method)) this.#changedHosts.add(request.url.hostname);
    const response = await capture.send(request, next);
    this.#size += capture.size + sent.body.length;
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
