import { decompress, NO_BYTES } from '../../http/body';
import { headerText, withoutHeaders } from '../../http/headers';
import type { HeaderMap } from '../../http/messages';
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

/** A scenario's traffic as a HAR without its secrets, and the way to take the same secrets out of any other text. */
export async function redactTraffic(
  traffic: LoggedTraffic[],
  settings: Pick<RecordingSettings, 'redact'>,
): Promise<{ har: string; redact: (text: string) => string }> {
  const entries: Entry[] = [];
  for (const logged of traffic) entries.push(await toEntry(logged));
  const redactor = new Redactor(new SecretNames(settings.redact)).learn(entries);
  const redact = (text: string) => redactor.text(text);
  const safe = entries.map((entry) => ({ ...redactor.entry(entry), comment: entry.comment && redact(entry.comment) }));
  return { har: writeHar(safe), redact };
}

async function toEntry(logged: LoggedTraffic): Promise<Entry> {
  const {
    method,
    url,
    requestHeaders,
    requestBody,
    status = 0,
    responseHeaders = {},
    responseBody = NO_BYTES,
    comment,
  } = logged;
  // What cannot be unpacked cannot be searched for secrets, so it is left out.
  const plain = async (body: Buffer, headers: HeaderMap) => ({
    headers: withoutHeaders(headers, ['content-encoding', 'content-length']),
    body: await decompress(body, headerText(headers, 'content-encoding'), url).catch(() => NO_BYTES),
  });
  return {
    request: { method, url, ...(await plain(requestBody, requestHeaders)) },
    response: { status, statusText: '', ...(await plain(responseBody, responseHeaders)) },
    comment,
  };
}
