// What saving a recording prints about its secrets: places and names, never values.

import { indent } from '../../errors';
import { plural, truncate } from '../../text/quote';
import { groupBy } from '../../util/collections';
import type { RecordedRequest } from '../entry';
import type { RedactionNote } from './redactor';

/** A note, with the redacted request of the entry that it is about. */
export interface EntryNote extends RedactionNote {
  request: RecordedRequest;
}

const LINES_SHOWN = 20;

const HEADINGS: [RedactionNote['outcome'], heading: string][] = [
  ['redacted', 'Redacted. To keep one, add the name in brackets to the option recordings.redact:'],
  [
    'static',
    'Changed a static file, since it holds a secret. An integrity check of it will fail on replay. To keep the file as it is, add the name in brackets to recordings.redact:',
  ],
  ['doubtful', 'Left, although it may be a secret. To redact one, add the name in brackets to recordings.redact:'],
  ['key', 'Left, although it is a secret, since the keys of JSON never change. Edit the file, or stub that request:'],
];

/** `GET api.test/me`: a request without its query, which may hold anything. */
export function shortAddress({ method, url }: RecordedRequest): string {
  return `${method} ${truncate(url.replace(/^\w+:\/\/|\?.*/gs, ''), 80)}`;
}

/** The first of some addresses, and how many others there are. */
export function firstOf(addresses: string[]): string {
  const [first, ...others] = new Set(addresses);
  return `${first}${others.length > 0 ? ` and ${plural(others.length, 'other')}` : ''}`;
}

/** A heading and its lines, of which a long list shows the first. Empty if there are none. */
export function section(heading: string, lines: string[]): string[] {
  if (lines.length === 0) return [];
  const more = lines.length > LINES_SHOWN ? [`and ${lines.length - LINES_SHOWN} more`] : [];
  return [heading, ...[...lines.slice(0, LINES_SHOWN), ...more].map(indent)];
}

/** The lines that tell what was redacted, and what was doubtful and left. */
export function summarizeRedaction(notes: EntryNote[]): string[] {
  return HEADINGS.flatMap(([outcome, heading]) => {
    const own = notes.filter((note) => note.outcome === outcome);
    // One line tells of a secret and all its repeats, at the place where it has its own name.
    const lines = [
      ...groupBy(own, (note) => (outcome === 'static' ? shortAddress(note.request) : '') + note.foundAs).values(),
    ].map((same) => {
      const first = (same.find(({ name, foundAs }) => name === foundAs) ?? same[0]) as EntryNote;
      const addresses = [first, ...same].map(({ request }) => shortAddress(request));
      return `${placeOf(first)} ${firstOf(addresses)}${optionFor(first)}`;
    });
    return section(heading, lines);
  });
}

function placeOf({ outcome, side, site, name }: RedactionNote): string {
  const message = side === 'request' ? 'in the request' : 'in the answer to';
  if (outcome === 'key') return `a key ${message}`;
  if (!name) return `${site === 'path' ? 'a part of the URL' : 'a value'} ${message}`;
  return `the ${site === 'text' ? 'value of' : site} ${shown(name)} ${message}`;
}

function optionFor({ outcome, foundAs }: RedactionNote): string {
  if (outcome === 'key') return '';
  // A secret that has no name, such as a JSON Web Token, is exempted as a token.
  return ` [${JSON.stringify(`${outcome === 'doubtful' ? '' : '!'}${shown(foundAs || 'token')}`)}]`;
}

function shown(name: string): string {
  return truncate(name.replace(/\s/g, ' '), 60);
}
