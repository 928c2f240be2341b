// The one redaction of all that the library prints or attaches: failure messages, log lines and the report.

import { NO_BYTES } from '../http/body';
import { mediaType } from '../http/headers';
import type { HeaderMap, Upload } from '../http/messages';
import type { RecordingSettings } from '../recordings/recording-options';
import { type LoggedTraffic, ReportRedactor } from '../recordings/redaction/redact-traffic';
import { plainText } from '../text/plain-text';
import { obtain } from '../util/collections';
import { hideCutSecrets, hideNamedValues, hideQuotedSecrets } from './secrets-in-prose';
import { keepStepsPasteable } from './pasteable-steps';

/** What the redaction reads of a request in the traffic log. */
export interface RequestInLog {
  method: string;
  url: URL;
  headers: HeaderMap;
  upload: Upload;
  status?: number;
  responseHeaders?: HeaderMap;
  responseBody?: Buffer;
  isOver: boolean;
  outcome(): string;
}

/** Of a longer log, so many requests are searched from its start, where the sign-in is, and so many from its end. */
const REQUESTS_SEARCHED = 1000;
const LARGEST_BODY = 1024 * 1024;
/** A shorter value, such as "test", would be found in ordinary words. */
const SHORTEST_VARIABLE = 8;
/** Searching these is slow, and a secret of theirs shows in the request that sends it. */
const STATIC_TYPE = /^(image|font|audio|video)\/|script|css|wasm/;

/** Hides the secrets of one scenario's traffic in any text. A secret gets the same placeholder each time. */
export class OutputRedactor {
  readonly #redactor: ReportRedactor;
  readonly #log: () => readonly RequestInLog[];
  readonly #searched = new WeakSet<RequestInLog>();
  /** For the values that only a name in the text shows to be secrets. */
  readonly #placeholders = new Map<string, string>();
  readonly #secretVariables: string[];

  /** Those of the app's `variables` that have a secret's name are hidden too, though no request may hold them. */
  constructor(
    settings: Pick<RecordingSettings, 'redact'>,
    log: () => readonly RequestInLog[],
    variables: Record<string, unknown> = {},
  ) {
    this.#redactor = new ReportRedactor(settings);
    this.#secretVariables = Object.entries(variables).flatMap(([name, value]) =>
      typeof value === 'string' && value.length >= SHORTEST_VARIABLE && this.#redactor.isSecretName(name) ? value : [],
    );
    this.#log = log;
  }

  /** Searches the traffic log for secrets, and returns a function that makes a text safe to print. */
  forWholeLog(): (text: string) => string {
    const log = this.#log();
    const rest = log.slice(REQUESTS_SEARCHED);
    return this.#after([...log.slice(0, REQUESTS_SEARCHED), ...rest.slice(-REQUESTS_SEARCHED)]);
  }

  /** A line about one request, safe to print. Only that request is searched, since the earlier ones had their lines. */
  line(request: RequestInLog, text: string): string {
    return this.#after([request])(text);
  }

  /** The requests as a HAR file with no secrets. */
  har(requests: readonly RequestInLog[]): string {
    return this.#redactor.har(requests.map(toTraffic));
  }

  #after(requests: RequestInLog[]): (text: string) => string {
    const fresh = requests.filter((request) => !this.#searched.has(request));
    this.#redactor.learn(fresh.map(toTraffic).map(withoutStaticBody));
    // An open request is searched again once it has its answer.
    for (const request of fresh) if (request.isOver) this.#searched.add(request);
    return (text) => plainText(keepStepsPasteable(this.#hide(text)));
  }

  #hide(text: string): string {
    const redactor = this.#redactor;
    const rules = {
      knownSecrets: () => redactor.secrets(),
      isSecretName: (name: string) => redactor.isSecretName(name),
      placeholderFor: (value: string) =>
        obtain(this.#placeholders, value, () => `_REDACTED_${this.#placeholders.size + 1}_`),
    };
    const hidden = hideQuotedSecrets(hideNamedValues(redactor.text(hideCutSecrets(text, rules)), rules), rules);
    return this.#secretVariables.reduce(
      (rest, value) => rest.replaceAll(value, () => rules.placeholderFor(value)),
      hidden,
    );
  }
}

function toTraffic(request: RequestInLog): LoggedTraffic {
  const { method, url, headers, upload, status, responseHeaders, responseBody = NO_BYTES } = request;
  const unlessLarge = (body: Buffer) => (body.length <= LARGEST_BODY ? body : NO_BYTES);
  return {
    method,
    url: url.href,
    requestHeaders: headers,
    requestBody: unlessLarge(upload.bytes),
    status,
    responseHeaders,
    responseBody: unlessLarge(responseBody),
    comment: request.outcome(),
  };
}

function withoutStaticBody(traffic: LoggedTraffic): LoggedTraffic {
  const isStatic = STATIC_TYPE.test(mediaType(traffic.responseHeaders ?? {}) ?? '');
  return isStatic ? { ...traffic, responseBody: undefined } : traffic;
}
