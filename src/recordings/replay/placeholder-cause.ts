// Names a placeholder as the cause of a failure, when it has turned up where the page needed the real value.

import type { Entry } from '../entry';
import { NUMBER_PLACEHOLDER } from '../placeholders';
import { shortAddress } from '../redaction/redaction-summary';

/** An answer that the page was given, and the name of the recording that holds it. */
export interface ReplayedEntry {
  entry: Entry;
  source: string;
}

const SHOWN = 3;
/** Pages and their style sheets may change the letter case. */
const IN_ANY_CASE = /_REDACTED_(?:ISSUED|SENT)_\d+_/gi;

/** The placeholders in a text that a page has made. */
export function placeholdersShown(text: string): string[] {
  const found = [...(text.match(IN_ANY_CASE) ?? []), ...(text.match(NUMBER_PLACEHOLDER) ?? [])];
  return [...new Set(found.map((placeholder) => placeholder.toUpperCase()))];
}

/** For each placeholder, where the page got it and how to keep the real value. `undefined` if it got none of them. */
export function explainPlaceholders(placeholders: string[], replayed: ReplayedEntry[]): string | undefined {
  const causes = placeholders.slice(0, SHOWN).flatMap((placeholder) => {
    const holds = ({ entry: { response } }: ReplayedEntry) =>
      response.body.includes(placeholder) || JSON.stringify(response.headers).includes(placeholder);
    const given = replayed.find(holds);
    if (!given) return [];
    const name = nameOf(placeholder, given.entry);
    const option = name
      ? `set recordings: { redact: [${JSON.stringify(`!${name}`)}] }`
      : 'exempt its name in recordings.redact';
    return [
      `The page got the placeholder ${placeholder} instead of ${name ? `the value of ${name}` : 'a value'} in the answer to ` +
        `${shortAddress(given.entry.request)}, since ${given.source} is saved without secrets.\n` +
        `If that value is no secret, ${option} and record again with STUBBED_RECORD=all.`,
    ];
  });
  return causes.length > 0 ? causes.join('\n') : undefined;
}

/** The name of the field, parameter, cookie or header that holds just the placeholder. */
function nameOf(placeholder: string, { response: { headers, body } }: Entry): string | undefined {
  const at = body.indexOf(placeholder);
  const head = JSON.stringify(headers);
  const before = at < 0 ? head.slice(0, head.indexOf(placeholder)) : body.toString('utf8', Math.max(at - 100, 0), at);
  return /([\w-]{1,60})\\?["']?\s*[:=]\s*\[?\\?["']?(?:Bearer )?$/.exec(before.slice(-100))?.[1];
}
