// The check that a file has been downloaded.
import fs from 'node:fs';
import type { Download } from '../../browser/download-list';
import { indent, StubbedError } from '../../errors';
import { limits, megabytes } from '../../limits';
import { wildcards } from '../../matching/wildcards';
import { decodeText } from '../../text/decode';
import { stepString, truncate } from '../../text/quote';
import { obtain } from '../../util/collections';
import { mismatch } from '../failure';
import type { PageTools } from '../page-tools';
import type { Verdict } from '../waiting/check';
import { untilBrowserReports } from './browser-reports';

const STATES: Record<Download['state'], string> = {
  done: '',
  running: ' (it has not finished)',
  failed: ' (it failed)',
  'too large': ` (it is over the limit of ${megabytes(limits.download)} for a download)`,
};

/** Waits for a finished download of that name, in which `*` stands for any text, and with `text` in it if given. */
export async function shouldHaveDownloaded(tools: PageTools, name: string, text: string | undefined): Promise<void> {
  const { tab } = tools.context;
  if (!tab.downloads()) {
    throw new StubbedError(
      'Downloads cannot be checked on a Selenium Grid, because the files would be on another machine.',
      'Run this scenario in a local browser, or check the request for the file.',
    );
  }
  const fits = wildcards(name, '/');
  const named = () => (tab.downloads() ?? []).filter((download) => fits(download.name));
  const contents = new Map<string, string>();
  const contentOf = (file: string) => obtain(contents, file, () => readText(file));

  const probe = (): Verdict => {
    const files = named().flatMap((download) => (download.state === 'done' ? download.file : []));
    if (files.some((file) => text === undefined || contentOf(file).includes(text))) return { holds: true };
    const newest = files.at(-1);
    const failure = () =>
      newest ? lacksText(name, text ?? '', contentOf(newest)) : notDownloaded(name, tab.downloads() ?? []);
    return { holds: false, failure };
  };
  await untilBrowserReports(tools, probe, () => named().some(({ state }) => state === 'running'));
}

/** Exports for spreadsheets are often in UTF-16 or in the Western code page of Windows. */
function readText(file: string): string {
  const bytes = fs.readFileSync(file);
  return decodeText(bytes) ?? new TextDecoder('windows-1252').decode(bytes);
}

function notDownloaded(name: string, downloads: Download[]): Error {
  const lines = downloads.slice(-20).map((download) => stepString(download.name) + STATES[download.state]);
  return mismatch(
    { actual: downloads.map((download) => download.name), expected: name },
    `Expected the file ${stepString(name)} to have been downloaded.`,
    lines.length === 0 ? 'Nothing was downloaded.' : `The downloads are:\n${indent(lines.join('\n'))}`,
  );
}

function lacksText(name: string, text: string, content: string): Error {
  const isBinary = content.includes('\0') || content.startsWith('%PDF');
  return mismatch(
    { actual: truncate(content, 500), expected: text },
    `The file ${stepString(name)} was downloaded, but does not have the text ${stepString(text)}.`,
    isBinary && 'It is not a text file, and formats such as PDF, XLSX and ZIP hide their text.',
    !isBinary && (content ? `It has:\n${indent(truncate(content, 500))}` : 'It is empty.'),
  );
}
