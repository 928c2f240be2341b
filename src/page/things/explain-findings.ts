// Words for a thing that is missing, hidden or ambiguous, with advice on what to write instead.
import { distance } from 'fastest-levenshtein';
import { indent } from '../../errors';
import type { Kind } from '../../injected/dom/kinds';
import type { Hints, Thing } from '../../injected/dom/survey';
import { stepString, truncate } from '../../text/quote';
import type { Findings, Located } from './locate';

/** A failure's first line, and those below it. */
export type Lines = [string, ...(string | false | undefined)[]];

const NOUNS: Record<Kind, [one: string, many: string]> = {
  clickable: ['button or link', 'buttons and links'],
  anything: ['element', 'names and texts'],
  field: ['field', 'fields'],
  list: ['list', 'lists'],
  checkbox: ['checkbox or radio button', 'checkboxes and radio buttons'],
  valued: ['field or list', 'fields and lists'],
  file: ['file input or button', 'buttons and inputs'],
  table: ['table', 'tables with a name'],
};

/** What a control of each kind is, and the step that uses it. */
const USES: Record<NonNullable<Hints['otherKind']>, [what: string, step: (name: string) => string]> = {
  list: ['a list', (name) => `I select "…" from ${name}`],
  checkbox: ['a checkbox', (name) => `I check ${name}`],
  file: ['a file input', (name) => `I attach fixture "…" to ${name}`],
  field: ['a field', (name) => `I fill in ${name} with "…"`],
  clickable: ['a button or link', (name) => `I click ${name}`],
};

/** The thing as the step wrote it, such as `"Delete" in "Ada"`. */
export function written({ name, place }: Pick<Thing, 'name' | 'place'>): string {
  return `${stepString(name)}${inPlace(place)}`;
}

export function inPlace(place: string | undefined): string {
  return place === undefined ? '' : ` in ${stepString(place)}`;
}

/** Why the findings do not come down to one visible match. `undefined` if they do. */
export function explainNotOne(thing: Thing, findings: Findings, purpose: 'action' | 'check'): Lines | undefined {
  const { best, hidden, hasPlace, hints, url } = findings;
  if (!hasPlace) return [`There is no place ${stepString(thing.place ?? '')}: ${lacksPlace(thing.place ?? '', url)}`];
  if (hidden) {
    const others = best.length > 0 && `These match only in part:\n${listOf(best)}`;
    return [`The ${nounOf(thing)} is not visible: ${hidden.tag}`, others];
  }
  if (best.length === 0)
    return [`There is no ${nounOf(thing)}.`, adviceOn(thing, hints, purpose) ?? nearestOf(thing, findings)];
  return best.length > 1 ? explainAmbiguity(thing, best) : undefined;
}

export function explainAmbiguity(thing: Thing, matches: Located[]): Lines {
  const places = matches.map((match) => match.place);
  const place = places.find((one) => one !== undefined && places.indexOf(one) === places.lastIndexOf(one));
  const noun = thing.kind === 'anything' || thing.kind === 'table' ? 'elements' : 'controls';
  return [
    `${written(thing)} matches ${matches.length} ${noun} equally well:`,
    listOf(matches),
    place === undefined
      ? 'Name one by its id, or with "css=" and a selector.'
      : `Say which one by ending the step with its place, such as:${inPlace(place)}`,
  ];
}

/** A clause for a place that is not there. */
export function lacksPlace(place: string, url: string): string {
  const page = `the page at ${truncate(url)}`;
  return /^(css=|[.#[])|^[a-z\d-]+[.#[:]\S/.test(place)
    ? `no element of ${page} matches that selector.`
    : `no row, list item, dialog, form, section or card of ${page} has that name or text, and no element matches that selector.`;
}

export function describeMatch({ name, tag = '', frame }: Located): string {
  return `${name ? `${stepString(truncate(name, 80))} ` : ''}${tag}${frame.parent ? ' in a frame' : ''}`;
}

export function listOf(matches: Located[]): string {
  const lines = matches.slice(0, 10).map((match) => `${describeMatch(match)}${inPlace(match.place)}`);
  return indent(lines.join('\n'));
}

export function selectorAdvice({ name }: Thing): string {
  return `A selector needs "css=" before it: ${stepString(`css=${name}`)}`;
}

function nounOf(thing: Thing): string {
  const isElement = thing.name.startsWith('css=') && thing.kind === 'clickable';
  return `${isElement ? 'element' : NOUNS[thing.kind][0]} ${written(thing)}`;
}

function adviceOn(thing: Thing, hints: Hints[], purpose: 'action' | 'check'): string | undefined {
  const kind = hints.find(({ otherKind }) => otherKind)?.otherKind;
  if (kind) {
    const [what, step] = USES[kind];
    if (purpose === 'check') return `It is ${what}.${kind === 'checkbox' ? ' Check it with "should be checked".' : ''}`;
    return `It is ${what}:\n  When ${step(stepString(thing.name))}${inPlace(thing.place)}`;
  }
  return hints.some(({ isBareSelector }) => isBareSelector) ? selectorAdvice(thing) : undefined;
}

function nearestOf({ kind, name, place }: Thing, { hints, url }: Findings): string | undefined {
  if (name.startsWith('css=')) return undefined;
  const names = [...new Set(hints.flatMap((hint) => hint.names))].map((known) => truncate(known, 80));
  const where = place === undefined ? `The page at ${truncate(url)}` : 'That place';
  if (names.length === 0) return `${where} shows no ${NOUNS[kind][1]}.`;
  const apart = (known: string) =>
    distance(known.toLowerCase(), name.toLowerCase()) / Math.max(known.length, name.length);
  const nearest = names.sort((a, b) => apart(a) - apart(b)).slice(0, 5);
  const title = apart(nearest[0] ?? '') <= 0.5 ? `The nearest ${NOUNS[kind][1]}` : `Among the ${NOUNS[kind][1]} are`;
  return `${title}:\n${indent(nearest.map(stepString).join('\n'))}`;
}
