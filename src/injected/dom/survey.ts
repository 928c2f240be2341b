// Tells a step what one document has for the thing that it names.
import { markSeen, unseenNotification } from '../tracking/notifications';
import { type Aspect, readAspect, type Reading } from './element-state';
import { CHECKBOX, FIELD, FILE_INPUT, type Kind, LIST, takesAnyElement } from './kinds';
import { behindModalTest } from './modals';
import { findPlaces, placeNameOf } from './places';
import { type Fit, type Match, Search } from './search';
import { loosen, normalize } from './spelling';
import { readTable, type TableContent } from './table-rows';
import { describe, isSelector, isWithin, queryAll } from './tree';
import { isVisible } from './visibility';
import { visibleText } from './visible-text';

/** What a step looks for. */
export interface Thing {
  kind: Kind;
  /** A name, or `css=` and a selector. */
  name: string;
  place?: string;
}

export interface SurveyOptions {
  /** What to read of the matches, at the same instant. */
  aspects?: Aspect[];
  /** Whether a check wants the thing to be there. It is left out for an action. */
  isExpected?: boolean;
}

export interface Candidate {
  /** Its position among the document's matches. */
  index: number;
  fit: Fit;
  name: string;
  /** Whether the name is the very one in the step. */
  isExact: boolean;
  isVisible: boolean;
  isBehindModal: boolean;
  /** Whether another exact match lies within it, so that a count leaves it out. */
  holdsAnother: boolean;
  /** This and the rest are given only for the first few candidates that are alike. */
  tag?: string;
  /** A text that names its row, dialog or card. */
  place?: string;
  readings?: Reading[];
  table?: TableContent;
}

export interface Survey {
  candidates: Candidate[];
  /** How well the place matched here, if it did. Lower is better. */
  placeRank?: number;
  badSelector?: string;
  /** Given only where no match is visible. */
  hints?: Hints;
  /** A notification with just that text that has hidden itself, unseen by any step. */
  notification?: string;
}

export interface Hints {
  names: string[];
  /** The name is a selector, and matches something visible. */
  isBareSelector: boolean;
  /** The kind of a visible control that has the name. */
  otherKind?: 'list' | 'checkbox' | 'file' | 'field' | 'clickable';
}

const IN_DETAIL = 10;
const isTop = window === top;
/** The names that have matched exactly at some time. Once such a thing has gone, its name is no slip for another. */
const provenNames = new Set<string>();
let last: { key: string; matches: Match[] } | undefined;

export function survey(thing: Thing, { aspects = [], isExpected }: SurveyOptions = {}): Survey {
  const selectors = [thing.name, thing.place ?? ''].filter((name) => name.startsWith('css='));
  const badSelector = selectors.map((name) => name.slice(4)).find((selector) => !isSelector(selector));
  if (badSelector !== undefined) return { candidates: [], badSelector };

  const { search, placeRank } = searchFor(thing);
  const isProvenGone = isExpected === false && provenNames.has(thing.name);
  const matches = (search?.find(thing.name) ?? []).filter(({ fit }) => !isProvenGone || fit !== 'partial');
  if (matches.some(({ name }) => name === normalize(thing.name))) provenNames.add(thing.name);
  last = { key: keyOf(thing), matches };
  const hints =
    search && !isProvenGone && !matches.some(({ surface }) => surface) ? hintsFor(thing, search) : undefined;
  const seen = isExpected ? matches.slice(0, IN_DETAIL).map(({ element }) => visibleText(element)) : [];
  seen.filter(Boolean).forEach(markSeen);
  const notification = isExpected === false && thing.place === undefined ? notificationNamed(thing.name) : undefined;
  return { candidates: candidatesOf(matches, thing, aspects), placeRank, hints, notification };
}

/** The match behind a candidate of the last survey or, if the page has replaced it, the only one that fits as well. */
export function matchOf(thing: Thing, { index, fit }: Pick<Candidate, 'index' | 'fit'>): Match | undefined {
  const known = last?.key === keyOf(thing) ? last.matches[index] : undefined;
  if (known?.element.isConnected) return known;
  const matches = searchFor(thing).search?.find(thing.name) ?? [];
  const alike = matches.filter((match) => match.fit === fit && match.surface);
  const isBehindModal = behindModalTest();
  const [match, rival] = alike.length > 1 ? alike.filter(({ element }) => !isBehindModal(element)) : alike;
  return rival ? undefined : match;
}

/** "Milk" is gone although "Milk was deleted" has shown. A sign for closing does not belong to the text. */
function notificationNamed(name: string): string | undefined {
  const bare = (text: string) => loosen(normalize(text)).replace(/^\P{L}+|\P{L}+$/gu, '');
  const text = unseenNotification(name);
  return text !== undefined && bare(text) === bare(name) ? text : undefined;
}

function keyOf({ kind, name, place }: Thing): string {
  return [kind, name, place].join('\n');
}

/** A frame without the place is searched whole, since the frame itself may lie in the place. Only its parent can tell. */
function searchFor({ kind, place }: Thing): { search?: Search; placeRank?: number } {
  const places = place === undefined ? undefined : findPlaces(place);
  if (place !== undefined && !places && isTop) return {};
  return { search: new Search(kind, places?.elements), placeRank: places?.rank };
}

function candidatesOf(matches: Match[], thing: Thing, aspects: Aspect[]): Candidate[] {
  const isSelected = thing.name.startsWith('css=');
  const isExact = ({ fit, name }: Match) => isSelected || fit === 'attribute' || name === normalize(thing.name);
  const isBehindModal = matches.length > 0 ? behindModalTest() : () => false;
  const exact = isSelected ? [] : matches.filter((match) => match.surface && isExact(match));
  const isMixed = exact.some(({ fit }) => fit !== exact[0]?.fit);
  const alike = new Map<string, number>();

  return matches.map((match, index) => {
    const { element, surface, fit, name } = match;
    const holds = (other: Match, at: number) =>
      other.element === element ? at < exact.indexOf(match) : isWithin(other.element, element);
    const candidate: Candidate = {
      index,
      fit,
      name,
      isExact: isExact(match),
      isVisible: !!surface,
      isBehindModal: !!surface && isBehindModal(surface),
      holdsAnother: isMixed && exact.some(holds),
    };
    const group = [fit, candidate.isExact, candidate.isVisible, candidate.isBehindModal].join();
    alike.set(group, (alike.get(group) ?? 0) + 1);
    if ((alike.get(group) ?? 0) > IN_DETAIL) return candidate;
    const readings = aspects.map((aspect) => readAspect(element, aspect));
    const place = matches.length > 1 && surface ? placeNameOf(element) : undefined;
    const table = thing.kind === 'table' ? readTable(element) : undefined;
    return { ...candidate, tag: describe(element), place, readings, table };
  });
}

function hintsFor(thing: Thing, search: Search): Hints {
  const { kind, name } = thing;
  if (name.startsWith('css=') && takesAnyElement(kind)) return { names: [], isBareSelector: false };
  // "Menu" is a selector too, but nobody who means it as one writes a capital.
  const readsAsSelector = !/^\p{Lu}/u.test(name) && isSelector(name);
  const other = takesAnyElement(kind) ? undefined : searchFor({ ...thing, kind: 'clickable' }).search?.find(name);
  const control = other?.find(({ surface, fit }) => surface && /label|attribute|loose/.test(fit))?.element;
  const kinds = { list: LIST, checkbox: CHECKBOX, file: FILE_INPUT, field: FIELD, clickable: 'a,button' } as const;
  return {
    names: [...search.controlNames(), ...(kind === 'anything' ? search.otherNames() : [])],
    isBareSelector: readsAsSelector && queryAll(name).some((element) => isVisible(element)),
    otherKind: (Object.keys(kinds) as (keyof typeof kinds)[]).find((key) => control?.matches(kinds[key])),
  };
}
