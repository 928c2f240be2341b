// Tells a step what one document has for the thing that it names.
import type { Kind } from '../../locator/kinds';
import { type Fit, isBare, type Thing } from '../../locator/locator';
import { loosen, normalize } from '../../text/spelling';
import { markSeen, unseenNotification } from '../tracking/notifications';
import { type Searched, searchDocument } from './document-search';
import { type Aspect, readAspect, type Reading } from './element-state';
import { type Hints, hintsFor } from './hints';
import { findMatches, kindOf } from './kind-search';
import { type Purpose, purposeOf } from './link-purpose';
import type { Match } from './match';
import { isBehindModal } from './modals';
import { inOneLook } from './one-look';
import { findPlaces, placeNameOf, type Places } from './places';
import { PAGE, type Scope, scopeOf } from './scope';
import { readTable, type TableContent } from './table-rows';
import { describe, holdersOf, isWithin, orderOf } from './tree';
import { isVisible } from './visibility';
import { visibleText } from './visible-text';

export interface SurveyOptions {
  /** What to read of the matches, at the same instant. */
  aspects?: Aspect[];
  /** Whether a check wants the thing to be there. It is left out for an action. */
  isExpected?: boolean;
  /** Whether the step is content with any number of matches, and so needs no way to tell them apart. */
  isCounting?: boolean;
  /** Whether only the positions of the matches are wanted. */
  isBrief?: boolean;
}

export interface Details {
  tag: string;
  kind: Kind;
  /** A text that names its row, dialog or card, and whether a step that says so finds none of its rivals. */
  place?: string;
  isOwnPlace?: boolean;
  /** It is hidden only by lying where no scrolling leads. */
  isCutOff?: boolean;
  readings?: Reading[];
  table?: TableContent;
}

/** Details are given only for the first few candidates that are alike. */
export interface Candidate extends Partial<Details>, Purpose {
  /** Its position among the document's matches. */
  index: number;
  /** Its position in the document. Given only for a thing that has no bare name. */
  order?: number;
  fit: Fit;
  name: string;
  /** Whether the name is the very one in the step. */
  isExact: boolean;
  isVisible: boolean;
  isBehindModal?: boolean;
  /** Whether another exact match lies within it, so that a count leaves it out. */
  holdsAnother?: boolean;
}

export interface Survey extends Searched {
  candidates?: Candidate[];
  /** Given only where no match is visible. */
  hints?: Hints;
  /** A notification with just that text that has hidden itself, unseen by any step. */
  notification?: string;
}

const IN_DETAIL = 10;
const isTop = window === top;
let last: { key: string; matches: Match[] } | undefined;

export function survey(thing: Thing, options: SurveyOptions = {}): Survey {
  const search = (places: Places | undefined) => {
    const { scope, matches } = searchIn(thing, places);
    last = { key: JSON.stringify(thing), matches };
    const isAbsence = options.isExpected === false;
    const wantsHints = !options.isBrief && !matches.some(({ surface }) => surface) && (!isAbsence || isBare(thing));
    if (options.isExpected) matches.slice(0, IN_DETAIL).forEach(markTextSeen);
    return {
      candidates: candidatesOf(matches, thing, options),
      hints: scope && wantsHints ? hintsFor(thing, scope) : undefined,
      notification: isAbsence && !thing.place ? notificationNamed(thing) : undefined,
    };
  };
  return inOneLook(() => searchDocument(thing, search));
}

/** The details of a candidate of the last survey. */
export function inspectCandidate(thing: Thing, index: number, options: SurveyOptions = {}): Details | undefined {
  const match = lastMatches(thing)[index];
  return match && inOneLook(() => detailsOf(match, thing, options, []));
}

/** Gives the way to the match behind a candidate of the last survey or, once the page has replaced it, to its successor. */
export function followMatch(thing: Thing, index: number): (() => Match | undefined) | undefined {
  const known = lastMatches(thing)[index];
  if (!known) return undefined;
  const alike = (matches: Match[]) => matches.filter(({ fit, surface }) => fit === known.fit && surface);
  const before = alike(lastMatches(thing));
  const findAgain = () => {
    const now = alike(searchIn(thing, thing.place && findPlaces(thing.place)).matches);
    if (now.length === before.length) return now[before.indexOf(known)];
    const reachable = now.filter(({ element }) => !isBehindModal(element));
    return reachable.length === 1 && before.length === 1 ? reachable[0] : undefined;
  };
  return () => (known.element.isConnected ? known : inOneLook(findAgain));
}

function lastMatches(thing: Thing): Match[] {
  return last?.key === JSON.stringify(thing) ? last.matches : [];
}

function searchIn(thing: Thing, places: Places | undefined): { scope?: Scope; matches: Match[] } {
  // A frame without the place is searched whole, since the frame itself may lie in the place. Only its parent can tell.
  if (!places && thing.place && isTop) return { matches: [] };
  const scope = places ? scopeOf(places.nodes) : PAGE;
  const matches = findMatches(thing, scope);
  // `I click "Save" in "Email"` means the form with that field, but a check is about the field alone.
  const isAboutShown = thing.sought === 'anything' || matches.some(({ surface }) => surface);
  return places?.wider?.length && !isAboutShown
    ? searchIn(thing, { ...places, nodes: places.wider, wider: [] })
    : { scope, matches };
}

function markTextSeen({ element }: Match): void {
  // A notification is short, and a table may take long to read.
  const text = element.textContent.length < 2000 && visibleText(element);
  if (text) markSeen(text);
}

/** "Milk" is gone although "Milk was deleted" has shown. A sign for closing does not belong to the text. */
function notificationNamed({ name, kind }: Thing): string | undefined {
  if (!name || name.type === 'selector' || (kind && kind !== 'text')) return undefined;
  if (name.type === 'pattern') return unseenNotification(name);
  const bare = (text: string) => loosen(normalize(text)).replace(/^\P{L}+|\P{L}+$/gu, '');
  const text = unseenNotification(name.text);
  return text !== undefined && bare(text) === bare(name.text) ? text : undefined;
}

function candidatesOf(matches: Match[], thing: Thing, options: SurveyOptions): Candidate[] {
  const visible = matches.filter(({ surface }) => surface);
  const exact = thing.name?.type === 'selector' || !thing.name ? [] : visible.filter(({ isExact }) => isExact);
  const holders = holdersOf(exact.map(({ element }) => element));
  const counted = new Set<HTMLElement>();
  const alike = new Map<string, number>();
  const mayRival = !options.isCounting && visible.length > 1;

  return matches.map((match, index) => {
    const { element, surface, fit, name, isExact } = match;
    const isCounted = !!surface && isExact;
    const candidate: Candidate = {
      ...{ index, fit, name, isExact, isVisible: !!surface },
      ...((!isBare(thing) || options.isBrief) && { order: match.order ?? orderOf(element) }),
      ...(surface && !options.isCounting && { isBehindModal: isBehindModal(surface) }),
      ...(isCounted && (holders.has(element) || counted.has(element)) && { holdsAnother: true }),
      ...(surface && thing.sought === 'clickable' && !options.isBrief && purposeOf(element)),
    };
    if (isCounted) counted.add(element);
    const group = [fit, isExact, candidate.isVisible, candidate.isBehindModal].join();
    alike.set(group, (alike.get(group) ?? 0) + 1);
    if (options.isBrief || (alike.get(group) ?? 0) > IN_DETAIL) return candidate;
    const place = surface && visible.length > 1 && !thing.nth ? placeNameOf(element) : undefined;
    return { ...candidate, ...detailsOf(match, thing, options, mayRival ? visible : [], place) };
  });
}

function detailsOf(
  match: Match,
  thing: Thing,
  { aspects = [] }: SurveyOptions,
  rivals: Match[],
  place?: string,
): Details {
  const { element, surface } = match;
  const nodes = place && rivals.length > 0 ? findPlaces({ name: { type: 'bare', text: place } })?.nodes : undefined;
  const isInPlace = (other: Match) =>
    !!nodes && nodes.length <= IN_DETAIL && nodes.some((node) => isWithin(other.element, node));
  return {
    tag: describe(element),
    kind: kindOf(element),
    place,
    isOwnPlace: isInPlace(match) && !rivals.some((other) => other !== match && isInPlace(other)),
    isCutOff: !surface && isVisible(element, 'position'),
    readings: aspects.map((aspect) => readAspect(element, aspect)),
    table: thing.sought === 'table' ? readTable(element) : undefined,
  };
}
