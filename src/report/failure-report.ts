// What a failed scenario attaches to Cucumber's report.

import { messageOf } from '../errors';
import type { OutputRedactor } from '../output/output-redactor';
import type { ProxiedRequest } from '../proxy/traffic/proxied-request';
import { plainText } from '../text/plain-text';
import { plural, truncate } from '../text/quote';
import { LATE, within } from '../util/time-outs';
import { trafficTable } from './traffic-table';

export type Attach = (data: Buffer | string, options: { mediaType: string; fileName?: string }) => void;

export interface Evidence {
  requests: readonly ProxiedRequest[];
  /** The latest lines, and how many there were in all. */
  console: { lines: readonly { level: string; text: string }[]; count: number };
  /** What the app under test has printed. */
  appOutput?: string;
  screenshot(): Promise<Buffer>;
}

/** The one kind of text that Cucumber's HTML report shows unfolded. Cucumber 12 takes it for HTML. */
const UNFOLDED = 'text/x.cucumber.log+plain';
/** Without the charset, Cucumber 12 would print all of it in the terminal, above the failure. */
const FOLDED = 'text/plain; charset=utf-8';
const SCREENSHOT_TIMEOUT = 5000;
const REQUESTS_KEPT = 1000;
const LINES_KEPT = 200;
const LONGEST_LINE = 2000;

/** Attaches what is needed to understand a failure without running it again, secrets redacted. */
export async function reportFailure(evidence: Evidence, redactor: OutputRedactor, attach: Attach): Promise<void> {
  // A hung page never gives its picture.
  const picture = await within(SCREENSHOT_TIMEOUT, evidence.screenshot()).catch(() => undefined);
  if (picture && picture !== LATE) attach(picture, { mediaType: 'image/png', fileName: 'screenshot.png' });

  try {
    const requests = evidence.requests.slice(-REQUESTS_KEPT);
    const redact = redactor.forWholeLog();
    const har = redactor.har(requests);
    const traffic = heading('Traffic', 'request', evidence.requests.length, requests.length);
    attachText(attach, traffic, requests.length > 0 ? trafficTable(requests, redact) : '');

    const { lines, count } = evidence.console;
    const shown = lines.slice(-LINES_KEPT).map(({ level, text }) => `${level.padEnd(5)} ${text}`);
    const printable = shown.map((line) => truncate(redact(line), LONGEST_LINE));
    attachText(attach, heading('Console', 'line', count, shown.length), printable.join('\n'));

    if (evidence.appOutput?.trim()) attachText(attach, "The app's output", redact(evidence.appOutput));
    if (requests.length > 0) attach(Buffer.from(har), { mediaType: 'application/har+json', fileName: 'traffic.har' });
  } catch (error) {
    // The scenario's own failure matters more.
    attachText(attach, 'The traffic could not be attached', plainText(messageOf(error)));
  }
}

function heading(title: string, noun: string, count: number, kept: number): string {
  return `${title}: ${plural(count, noun)}${count > kept ? `, of which the last ${kept}` : ''}`;
}

/** Escaping markup would show on Cucumber 13, so text that HTML would change is attached folded. */
function attachText(attach: Attach, title: string, body: string): void {
  const text = body ? `${title}\n\n${body}` : title;
  attach(text, /[<&]/.test(text) ? { mediaType: FOLDED, fileName: title } : { mediaType: UNFOLDED });
}
