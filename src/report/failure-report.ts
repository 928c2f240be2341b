import { messageOf } from '../errors';
import type { ProxiedRequest } from '../proxy/traffic/proxied-request';
import type { RecordingSettings } from '../recordings/recording-options';
import { redactTraffic } from '../recordings/redaction/redact-traffic';
import { plural, truncate } from '../text/quote';
import { trafficTable } from './traffic-table';

export type Attach = (data: Buffer | string, options: { mediaType: string; fileName?: string }) => void;

export interface Evidence {
  visits: ProxiedRequest[];
  console: { level: string; text: string }[];
  screenshot(): Promise<Buffer>;
}

// The one kind of text that Cucumber's HTML report shows unfolded.
const SHOWN = { mediaType: 'text/x.cucumber.log+plain' };
const SCREENSHOT_TIMEOUT = 5000;
const REQUESTS_KEPT = 1000;
const LINES_KEPT = 200;
const BODY_KEPT = 1024 * 1024;

/** Attaches what is needed to understand a failure without running it again, secrets redacted. */
export async function reportFailure(evidence: Evidence, settings: RecordingSettings, attach: Attach): Promise<void> {
  // A hung page never gives its picture.
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, SCREENSHOT_TIMEOUT, undefined).unref());
  const picture = await Promise.race([evidence.screenshot().catch(() => undefined), late]);
  if (picture) attach(picture, { mediaType: 'image/png', fileName: 'screenshot.png' });

  const visits = evidence.visits.slice(-REQUESTS_KEPT);
  try {
    const { har, redact } = await redactTraffic(visits.map(forHar), settings);
    const lines = evidence.console.map(({ level, text }) => `${level.padEnd(5)} ${truncate(redact(text), 2000)}`);
    attach(section('Traffic', 'request', evidence.visits.length, visits.length, trafficTable(visits, redact)), SHOWN);
    attach(section('Console', 'line', lines.length, LINES_KEPT, lines.slice(-LINES_KEPT).join('\n')), SHOWN);
    if (visits.length > 0) attach(Buffer.from(har), { mediaType: 'application/har+json', fileName: 'traffic.har' });
  } catch (error) {
    // The scenario's own failure matters more.
    attach(`The traffic could not be attached: ${messageOf(error)}`, SHOWN);
  }
}

function section(title: string, noun: string, count: number, kept: number, body: string): string {
  const heading = `${title}: ${plural(count, noun)}${count > kept ? `, of which the last ${kept}` : ''}`;
  // The report would take a page's escape codes for colours.
  return count === 0 ? heading : `${heading}\n\n${body.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')}`;
}

function forHar(visit: ProxiedRequest) {
  const { method, url, headers, upload, status, responseHeaders, responseBody } = visit;
  const isKept = responseBody !== undefined && responseBody.length <= BODY_KEPT;
  return {
    ...{ method, status, responseHeaders },
    url: url.href,
    requestHeaders: headers,
    requestBody: upload.bytes.length <= BODY_KEPT ? upload.bytes : Buffer.alloc(0),
    responseBody: isKept ? responseBody : undefined,
    comment: visit.outcome(),
  };
}
