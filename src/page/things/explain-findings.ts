// Words for a thing that is missing, hidden or ambiguous, with advice on what to write instead.
import { distance } from 'fastest-levenshtein';
import { indent } from '../../errors';
import type { Hints } from '../../injected/dom/hints';
import { KINDS, SOUGHT } from '../../locator/kinds';
import { inPlace, isBare, type Locator, type Thing, withNoun, written } from '../../locator/locator';
import { stepString, truncate } from '../../text/quote';
import type { Findings, Located } from './finder';

/** A failure's first line, and those below it. */
export type Lines = [string, ...(string | false | undefined)[]];

export const CUT_OFF = 'It lies where no scrolling leads, as the other slides of a carousel do.';

/** Why the findings do not come down to one visible match. `undefined` if they do. */
export function explainNotOne(
  thing: Thing,
  findings: Findings,
  url: string,
  purpose: 'action' | 'check' = 'check',
): Lines | undefined {
  const { best, hidden, counted, hints } = findings;
  if (thing.place && findings.otherPlaces) {
    const [first, ...rest] = lacksPlace(thing.place, findings, url);
    const lead = findings.placeCount > 1 && !thing.place.nth ? 'There is more than one place' : 'There is no place';
    return [`${lead} ${written(thing.place)}: ${first}`, ...rest];
  }
  if (hidden) {
    const others = best.length > 0 && `These match only in part:\n${listOf(best)}`;
    return [`The ${nounOf(thing)} is not visible: ${hidden.tag}`, hidden.isCutOff && CUT_OFF, others];
  }
  if (best.length === 0 && counted.length > 0) {
    return [`There is no ${nounOf(thing)}: the page shows only ${counted.length}.`, listOf(counted)];
  }
  if (best.length === 0) {
    return [
      `There is no ${nounOf(thing)}.`,
      adviceOn(thing, hints, purpose) ?? nearestOf(thing, hints, url),
      thing.place && whichPlace(findings.places),
    ];
  }
  return best.length > 1 ? explainAmbiguity(thing, best) : undefined;
}

export function explainAmbiguity(thing: Thing, matches: Located[]): Lines {
  const noun = /anything|stateful|table/.test(thing.sought) ? 'elements' : 'controls';
  const lead = `${written(thing)} matches ${matches.length} ${noun} equally well:`;
  return [lead, listOf(matches), `Say which one by ${wayToChoose(thing, matches)}`];
}

function wayToChoose(thing: Thing, matches: Located[]): string {
  const first = matches[0] as Located;
  // A part of a name has no exact form.
  const name = first.fit === 'partial' ? ({ type: 'whole', text: first.name } as const) : thing.name;
  if (first.fit === 'partial' && matches.some((match) => match.name !== first.name)) {
    return `its whole name, such as: ${written({ name })}`;
  }
  const kinds = matches.map(({ kind }) => kind);
  const kind = [kinds.find((one) => one === 'button'), ...kinds].find(
    (one) => one && one !== 'text' && kinds.indexOf(one) === kinds.lastIndexOf(one),
  );
  if (kind && !thing.kind) return `its kind, such as: ${written({ kind, name })}`;
  const place = thing.place ? undefined : matches.find(({ isOwnPlace }) => isOwnPlace)?.place;
  if (place !== undefined) return `ending the step with its place, such as: in ${stepString(place)}`;
  return `its position, such as: ${written({ ...thing, name, nth: 1 })}`;
}

/** A clause for a place that is not there, or not only once, and the lines below it. */
export function lacksPlace(
  place: Locator,
  { placeCount, otherPlaces = [] }: Pick<Findings, 'placeCount' | 'otherPlaces'>,
  url: string,
): Lines {
  const page = `the page at ${truncate(url)}`;
  if (placeCount > 0 && place.nth) return [`${page} shows only ${placeCount}.`];
  if (placeCount > 0) {
    const advice = `Say which one by its position, such as:${inPlace({ ...place, nth: 1 })}`;
    return [`${page} shows ${placeCount} such places:`, indent(otherPlaces.join('\n')), advice];
  }
  const { name, kind } = place;
  if (kind) return [`${page} shows no ${kind}${name ? ' that has that name or holds just that text' : ''}.`];
  if (name?.type === 'selector' || (name?.type === 'bare' && /^[.#[]|^[a-z\d-]+[.#[:]\S/.test(name.text))) {
    return [`no element of ${page} matches that selector.`];
  }
  const orSelector = isBare(place) ? ', and no element matches that selector' : '';
  return [`no row, list item, dialog, form, section or card of ${page} has that name or text${orSelector}.`];
}

/** Says what a place was taken for, since the step may have meant another part. */
export function whichPlace(described: string[]): string | undefined {
  return described.length > 0 ? `The place begins with ${described.join(', or with ')}.` : undefined;
}

export function describeMatch({ name, tag = '', frame }: Located): string {
  return `${name ? `${stepString(truncate(name, 80))} ` : ''}${tag}${frame.parent ? ' in a frame' : ''}`;
}

export function listOf(matches: Located[]): string {
  const lines = matches
    .slice(0, 10)
    .map((match) => `${describeMatch(match)}${match.place === undefined ? '' : ` in ${stepString(match.place)}`}`);
  return indent(lines.join('\n'));
}

export function selectorAdvice({ name }: Thing): string {
  const text = name && 'text' in name ? name.text : '';
  return `A selector needs "css=" before it: ${stepString(`css=${text}`)}`;
}

/** Such as `field "Email"`, or `2nd button "Remove"`. */
function nounOf(thing: Thing): string {
  const isElement = thing.name?.type === 'selector' && thing.sought === 'clickable';
  return withNoun(thing, isElement ? 'element' : SOUGHT[thing.sought].nouns[0]);
}

function adviceOn(thing: Thing, hints: Hints[], purpose: 'action' | 'check'): string | undefined {
  const other = hints.find((hint) => hint.other)?.other;
  if (other && thing.kind && thing.kind !== 'table') {
    return `There is ${written({ ...thing, kind: other.kind, nth: undefined })}.`;
  }
  const use = other && useOf(other, written({ name: thing.name }));
  if (!use) return hints.some(({ isBareSelector }) => isBareSelector) ? selectorAdvice(thing) : undefined;
  const [what, step] = use;
  if (purpose === 'check') return `It is ${what}.${other.isCheckable ? ' Check it with "should be checked".' : ''}`;
  return `It is ${what}:\n  When ${step}${inPlace(thing.place)}`;
}

/** What a control is, and the step that uses it. */
function useOf({ kind, isFile, isCheckable }: NonNullable<Hints['other']>, name: string): [string, string] | undefined {
  if (kind === 'list') return ['a list', `I select "…" from ${name}`];
  if (isCheckable) return [kind === 'radio button' ? 'a radio button' : 'a checkbox', `I check ${name}`];
  if (isFile) return ['a file input', `I attach fixture "…" to ${name}`];
  if (kind === 'field') return ['a field', `I fill in ${name} with "…"`];
  return kind === 'button' || kind === 'link' ? ['a button or link', `I click ${name}`] : undefined;
}

function nearestOf({ sought, kind, name, place }: Thing, hints: Hints[], url: string): string | undefined {
  if (name?.type === 'selector') return undefined;
  const many = kind && kind !== 'table' ? KINDS[kind].plural : SOUGHT[kind ?? sought].nouns[1];
  const names = [...new Set(hints.flatMap((hint) => hint.names.map((known) => truncate(known.name, 80))))];
  const unnamed = hints.reduce((sum, hint) => sum + hint.unnamed, 0);
  const byPosition =
    unnamed > 0 && `${unnamed} of them with no name. To see how to name each:\n  When I list the controls`;
  const where = place ? 'That place' : `The page at ${truncate(url)}`;
  if (names.length === 0) return `${where} shows ${byPosition ? `${many}, ${byPosition}` : `no ${many}.`}`;
  const text = name && 'text' in name ? name.text.toLowerCase() : '';
  const apart = (known: string) => distance(known.toLowerCase(), text) / Math.max(known.length, text.length);
  // A name that begins with the step's is nearer than its length makes it look.
  const rank = (known: string) =>
    text && known.toLowerCase().startsWith(text) ? Math.min(apart(known), 0.5) : apart(known);
  const nearest = names.sort((a, b) => rank(a) - rank(b)).slice(0, 5);
  const title =
    rank(nearest[0] ?? '') <= 0.5
      ? `The nearest ${many}`
      : `Among the ${many} ${place ? 'there' : `at ${truncate(url)}`} are`;
  return `${title}:\n${indent(nearest.map(stepString).join('\n'))}`;
}
