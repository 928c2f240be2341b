// Finds the part of a page that `in …` names.
import { bestByFit, FITS, isBare, type Locator, type Name, nthOf } from '../../locator/locator';
import { CONTROL } from '../../locator/selectors';
import { hasWords, loosen } from '../../text/spelling';
import { findMatches } from './kind-search';
import { isBehindModal } from './modals';
import { type Wanted, wantedBy } from './name-match';
import { givenNamesOf } from './names';
import { perLook } from './one-look';
import { declaredAround, innermostParts, namedParts, type Part, partAround, withPinnedCells } from './parts';
import { plainBoxOf } from './plain-boxes';
import { PAGE } from './scope';
import { identified, otherTestIdsOf } from './test-ids';
import { elementsHolding, elementsWithText } from './text-matches';
import { closest, describe, innermost, isSelector, orderOf } from './tree';
import { isVisible } from './visibility';
import { textsOf, visibleBlocks, visibleText } from './visible-text';

/** What a document tells the step of a place that it has. */
export interface PlaceReport {
  /** How good the match is, to compare with another frame's. Lower is better. */
  rank: number;
  /** For an exact place: where each match stands in the document. */
  orders: number[];
  /** What the first few matches are. */
  described: string[];
  /** The longer text of which a bare name was taken as a part. */
  takenFor?: string;
}

export interface Places {
  /** Empty if the ordinal is beyond this document's matches. */
  nodes: Node[];
  /** For a place that is a field's label: the form or section around it, where an action looks next. */
  wider?: Node[];
  report: PlaceReport;
}

interface Found {
  parts: { nodes: Node[]; element: HTMLElement; order?: number }[];
  rank: number;
  takenFor?: string;
  wider?: Node[];
}

/** A name that is also a tag means that tag only if the tag is a part of the page. */
const TAG_OF_A_PART = /^(header|footer|main|nav|aside|article|section|form|fieldset|dialog|table|body)$/i;
const DESCRIBED = 10;

/** `undefined` where nothing matches. An ordinal of 0 says that the place is in another frame. */
export function findPlaces(place: Locator): Places | undefined {
  return place.nth === 0 ? undefined : resolve(JSON.stringify(place));
}

/** How a step could name the place that an element is in: by the place's label, or by the first other text in it. */
export function placeNameOf(element: HTMLElement): string | undefined {
  const part = partAround(element);
  if (!part || part[0].textContent.length > 2000) return undefined;
  const own = visibleText(element);
  return [...givenNamesOf(part[0]), ...visibleBlocks(part, { skip: 'button,select' })].find(
    (text) => text !== own && text.length <= 60,
  );
}

const resolve = perLook((key: string): Places | undefined => {
  const place = JSON.parse(key) as Locator;
  const found = place.kind || !place.name ? ofKind(place) : called(place.name);
  if (!found) return undefined;
  const { rank, takenFor, wider } = found;
  if (isBare(place)) {
    const described = found.parts.slice(0, 3).map(({ element }) => describe(element));
    return {
      nodes: found.parts.flatMap(({ nodes }) => nodes),
      wider,
      report: { rank, takenFor, orders: [], described },
    };
  }
  const visible = found.parts.filter(({ element }) => isVisible(element));
  const reachable = place.nth ? visible : visible.filter(({ element }) => !isBehindModal(element));
  const parts = (reachable.length > 0 ? reachable : visible)
    .map((part) => ({ ...part, order: part.order ?? orderOf(part.element) }))
    .sort((a, b) => a.order - b.order);
  if (parts.length === 0) return undefined;
  const described = place.nth ? [] : parts.slice(0, DESCRIBED);
  const beginning = (nodes: Node[]) => (parts.length > 1 ? ` ${visibleText(nodes).slice(0, 60)}` : '');
  return {
    nodes: nthOf(parts, place.nth ?? 1)?.nodes ?? [],
    report: {
      rank,
      orders: parts.map(({ order }) => order),
      described: described.map(({ element, nodes }) => describe(element) + beginning(nodes)),
    },
  };
});

function ofKind(place: Locator): Found | undefined {
  const matches = bestByFit(findMatches({ ...place, sought: 'anything' }, PAGE).filter(({ surface }) => surface));
  const parts = matches.map(({ element, nodes = [element], order }) => ({ element, nodes, order }));
  return matches[0] && { parts, rank: FITS.indexOf(matches[0].fit) };
}

function called(name: Name): Found | undefined {
  const selected = (selector: string) => (isSelector(selector) ? PAGE.all(selector).map((at): Part => [at]) : []);
  if (name.type === 'selector') return firstFound([() => selected(name.text)]);
  const wanted = wantedBy(name);
  let takenFor: string | undefined;
  const showing = () => {
    const holders = wanted.isBare ? holdersOfWords(wanted.text ?? '') : [];
    const parts = around(holders);
    takenFor = parts.length > 0 && holders[0] ? visibleText(holders[0]).slice(0, 80) : undefined;
    return parts;
  };
  let wider: Node[] | undefined;
  const withJustThatText = () => {
    const texts = textsCalled(wanted);
    const areLabels = texts.length > 0 && texts.every((text) => closest(text, 'label'));
    wider = areLabels ? texts.flatMap((text) => declaredAround(text) ?? []) : undefined;
    return around(texts);
  };
  const byName = [
    () => namedParts(wanted, PAGE).map((at): Part => [at]),
    withJustThatText,
    showing,
    () =>
      PAGE.all(identified()).flatMap((at): Part[] =>
        wanted.amongIds(otherTestIdsOf(at)) && isVisible(at) ? [[at]] : [],
      ),
  ];
  const plain = () => {
    const boxes = textsCalled(wanted).flatMap((text) => (closest(text, CONTROL) ? [] : [plainBoxOf(text)]));
    return innermostParts(boxes.filter((nodes): nodes is Part => nodes.length > 0));
  };
  const text = name.type === 'bare' ? name.text : '';
  // "Input" and "Details" are selectors too, but whoever writes a capital means a name.
  const readsAsName = /^\p{Lu}[\p{L}\d ]*$/u.test(wanted.text ?? '');
  const asSelector = () => (readsAsName && !TAG_OF_A_PART.test(text) ? [] : selected(text));
  const found = firstFound(readsAsName ? [...byName, asSelector, plain] : [asSelector, ...byName, plain]);
  return found && { ...found, takenFor, wider };
}

function firstFound(searches: (() => Part[])[]): Found | undefined {
  for (const [rank, search] of searches.entries()) {
    const parts = new Map(search().map((part) => [withPinnedCells(part)[0], part]));
    if (parts.size > 0) {
      return { rank, parts: [...parts.values()].map((part) => ({ element: part[0], nodes: withPinnedCells(part) })) };
    }
  }
  return undefined;
}

function textsCalled(wanted: Wanted): HTMLElement[] {
  const matches = elementsWithText(wanted, PAGE).filter(({ isShown }) => isShown);
  const exact = matches.filter(({ isExact }) => isExact);
  return (exact.length > 0 ? exact : matches).map(({ element }) => element);
}

function holdersOfWords(text: string): HTMLElement[] {
  const words = loosen(text);
  const shows = (element: HTMLElement) => textsOf(element).some((shown) => hasWords(loosen(shown), words, true));
  return innermost([...new Set(elementsHolding(words.split(' ')[0] ?? '', PAGE))].filter(shows));
}

function around(texts: HTMLElement[]): Part[] {
  return innermostParts(texts.map((text) => partAround(text)).filter((part) => !!part));
}
