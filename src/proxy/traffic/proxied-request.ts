// One request and what became of it.
import type { Parked } from '../../http/activity';
import type { Answerer, Exchange, FromServer, HeaderMap, Upload } from '../../http/messages';
import { type StubRequest, toStubRequest } from '../../http/request';
import { NO_UPLOAD } from '../../http/upload';
import { Subject } from '../../matching/subject';
import { isNavigation } from '../server/incoming';
import type { Target } from '../../matching/target';

/** A request in the log. */
export interface LoggedRequest extends StubRequest {
  /** Whether the server of the app under test made it, and not the page. */
  isFromServer: boolean;
  /** Unset until something has taken it on. */
  answeredBy?: Answerer;
  /** Unset until it is answered. */
  status?: number;
  responseHeaders?: HeaderMap;
}

/** One request's way through the proxy. */
export class ProxiedRequest implements Exchange {
  readonly startedAt = Date.now();
  readonly hints: string[] = [];
  upload: Upload = NO_UPLOAD;
  fromServer?: FromServer;
  answeredBy?: Answerer;
  takenBy?: object[];
  stepToAdd?: string;
  suspicion?: string;
  parked?: Parked;
  /** The browser has said that it is for a frame inside the page. */
  isFrame = false;
  isLive = false;
  isDelayed = false;
  rawHeaders?: string[];
  /** The targets of `is a long poll`. The log shares its own list, so a later step counts too. */
  longPolls: readonly Target[] = [];
  status?: number;
  responseHeaders?: HeaderMap;
  /** As sent, if the log had room for it. */
  responseBody?: Buffer;
  /** Why it got no answer, or only part of one. */
  fault?: string;
  isOver = false;
  /** The client left before all of the answer had been sent. */
  wasAborted = false;
  /** Cuts the client off. */
  hangUp = () => {};
  #controller?: AbortController;

  constructor(
    readonly method: string,
    readonly url: URL,
    readonly headers: HeaderMap,
    readonly touch: () => void,
  ) {}

  /** Made on demand, since a controller costs more than all the rest of a stubbed answer. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.isOver) this.#controller.abort();
    return this.#controller.signal;
  }

  /** See `Exchange`. */
  get isLongPoll(): boolean {
    return this.longPolls.some((target) => target.matches(this.subject()));
  }

  /** Whether it is for the document of a whole window. */
  get isForPage(): boolean {
    return isNavigation(this.headers) && !this.isFrame;
  }

  /** See `Exchange`. */
  park(reason?: Parked): void {
    this.parked = reason;
    this.touch();
  }

  /** Marks it as over, and stops whatever is still working on it. */
  end(): void {
    this.isOver = true;
    this.hangUp = noMore;
    this.#controller?.abort();
  }

  /** It, as targets read it. */
  subject(): Subject {
    return new Subject(this.method, this.url, this.headers, this.upload);
  }

  /** It, as users see it. */
  logged(): LoggedRequest {
    const { answeredBy, status, responseHeaders } = this;
    const request = toStubRequest(this.method, this.url, this.headers, () => this.upload.bytes);
    return Object.assign(request, { answeredBy, status, responseHeaders, isFromServer: Boolean(this.fromServer) });
  }

  /** Who answered, and how. */
  outcome(): string {
    const { kind, name, declaredAt } = this.answeredBy ?? {};
    const who = [kind && ANSWERERS[kind], name, declaredAt && `(${declaredAt})`].filter(Boolean).join(' ');
    const status = kind === 'blocked' ? undefined : (this.status ?? this.parked ?? (this.fault ? '' : 'no answer'));
    const notes = [this.fault, this.wasAborted && 'aborted', this.fromServer && 'made by the server'];
    return [status, who, ...notes].filter(Boolean).join(', ');
  }
}

const noMore = () => {};

const ANSWERERS: Record<Answerer['kind'], string> = {
  stub: 'stub',
  recording: 'recording',
  network: 'network',
  preflight: 'preflight answered by the library',
  blocked: 'blocked',
};
