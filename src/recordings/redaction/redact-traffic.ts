// Redaction for what a run prints or attaches, as opposed to what it saves as a recording.

import { NO_BYTES } from '../../http/body';
import { headerText, withoutHeaders } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
import { unpack } from '../content/unpack';
import type { Entry } from '../entry';
import { writeHar } from '../formats/har-writer';
import type { RecordingSettings } from '../recording-options';
import { Redactor } from './redactor';
import { SecretNames } from './secret-names';

export interface LoggedTraffic {
  method: string;
  url: string;
  requestHeaders: HeaderMap;
  requestBody: Buffer;
  status?: number;
  responseHeaders?: HeaderMap;
  /** As sent, so it may be compressed. */
  responseBody?: Buffer;
  comment?: string;
}

/** Learns the secrets of a scenario's traffic. It never waits, since an error is redacted while it is being thrown. */
export class ReportRedactor {
  readonly #names: SecretNames;
  readonly #redactor: Redactor;

  constructor(settings: Pick<RecordingSettings, 'redact'>) {
    this.#names = new SecretNames(settings.redact);
    this.#redactor = new Redactor(this.#names);
  }

  /** Adds the secrets of more requests to those that it knows. */
  learn(traffic: LoggedTraffic[]): void {
    this.#redactor.learn(traffic.map(toEntry));
  }

  /** The text with a placeholder for each secret. */
  text(text: string): string {
    return this.#redactor.text(text);
  }

  /** The traffic as a HAR file without its secrets. */
  har(traffic: LoggedTraffic[]): string {
    const entries = traffic.map(toEntry);
    const redactor = this.#redactor.learn(entries);
    return writeHar(
      entries.map((entry) => ({ ...redactor.entry(entry), comment: entry.comment && this.text(entry.comment) })),
    );
  }

  /** Whether this name alone makes its value a secret. */
  isSecretName(name: string): boolean {
    return !this.#names.isExempt([name]) && this.#names.isCertain(name);
  }

  /** The secrets that it knows. */
  secrets(): string[] {
    return this.#redactor.secrets();
  }
}

/** A scenario's traffic as a HAR without its secrets, and the way to take the same secrets out of any other text. */
export function redactTraffic(
  traffic: LoggedTraffic[],
  settings: Pick<RecordingSettings, 'redact'>,
): { har: string; redact: (text: string) => string } {
  const redactor = new ReportRedactor(settings);
  return { har: redactor.har(traffic), redact: (text) => redactor.text(text) };
}

function toEntry(logged: LoggedTraffic): Entry {
  const { method, url, requestHeaders, requestBody, status = 0, responseHeaders = {}, responseBody, comment } = logged;
  const plain = (body: Buffer, headers: HeaderMap) => ({
    headers: withoutHeaders(headers, ['content-encoding', 'content-length']),
    body: unpack(body, headerText(headers, 'content-encoding')),
  });
  return {
    request: { method, url, ...plain(requestBody, requestHeaders) },
    response: { status, statusText: '', ...plain(responseBody ?? NO_BYTES, responseHeaders) },
    comment,
  };
}
