// Finds the elements of one document that are of a kind, and have just the name if one is given.
import { type Kind, KIND_NAMES, KINDS } from '../../locator/kinds';
import type { Fit, Thing } from '../../locator/locator';
import { INPUT, SECTION } from '../../locator/selectors';
import { type Match, matchFor, withoutDoubles } from './match';
import { type Spelling, type Wanted, wantedBy } from './name-match';
import { givenNamesOf, mayBeCalled, namesOf } from './names';
import {
  innermostParts,
  namedParts,
  ownNamesOfPart,
  type Part,
  partAround,
  withPinnedCells,
  withSpannedRows,
} from './parts';
import { isTitle } from './plain-boxes';
import type { Scope } from './scope';
import { findByName } from './search';
import { isHeadRow, wholeTableOf } from './table-rows';
import { identifiersOf, otherTestIdsOf, testIdsOf } from './test-ids';
import { textsBeside } from './text-beside';
import { elementsWithText, ownTextOf } from './text-matches';
import { closest, orderOf } from './tree';
import { visibleText } from './visible-text';

const NO_NAME: Spelling = { name: '', isExact: true };

/** The matches of a thing, hidden ones included. Its ordinal and its place are for the caller to apply. */
export function findMatches(thing: Thing, scope: Scope): Match[] {
  const { kind, name, sought } = thing;
  if (name && (!kind || kind === 'table')) return findByName(kind ?? sought, name, scope, !!thing.nth);
  if (!kind) return [];
  const matches =
    name && name.type !== 'selector' ? named(thing, kind, wantedBy(name), scope) : all(thing, kind, scope);
  return kind === 'row' ? asDrawn(matches, !name || !!thing.nth) : matches;
}

export function kindOf(element: HTMLElement): Kind {
  return KIND_NAMES.find((kind) => element.matches(KINDS[kind].selector)) ?? 'text';
}

/** The names that an element has of its own as one of the kind, the best first. */
export function namesAs(kind: Kind, element: HTMLElement): string[] {
  if (kind === 'text') return [visibleText(element)];
  if (kind === 'row' || kind === 'item' || kind === 'frame') return givenNamesOf(element);
  return KINDS[kind].group === 'part' ? ownNamesOfPart(element) : namesOf(element).own;
}

/** A library hides from screen readers the input that only carries the value of its widget. */
function elementsOf(kind: Kind, scope: Scope): HTMLElement[] {
  return scope.all(KINDS[kind].selector).filter((element) => element.ariaHidden !== 'true' || !element.matches(INPUT));
}

function all({ name, sought }: Thing, kind: Kind, scope: Scope): Match[] {
  const isOfKind = (element: HTMLElement) => {
    if (name?.type === 'selector') return element.matches(name.text);
    if (kind === 'text') return !!ownTextOf(element).trim();
    return kind !== 'section' || ownNamesOfPart(element).length > 0;
  };
  const elements = elementsOf(kind, scope).filter(isOfKind);
  const distinct = kind === 'table' ? [...new Set(elements.map(wholeTableOf))] : elements;
  const matches = distinct.map((element) => matchFor(sought, element, 'label', NO_NAME));
  return kind === 'list' ? withoutDoubles(matches) : matches;
}

/** Tries one way of naming after another, until one has a visible match. */
function named({ sought }: Thing, kind: Kind, wanted: Wanted, scope: Scope): Match[] {
  if (kind === 'text') {
    return elementsWithText(wanted, scope).map(({ element, isShown, ...spelling }) => {
      return { element, ...spelling, fit: 'label', surface: isShown ? element : undefined };
    });
  }
  const { selector, group } = KINDS[kind];
  const elements = elementsOf(kind, scope);
  const by = (fit: Fit, test: (element: HTMLElement) => Spelling | false | undefined, among = elements) =>
    among.flatMap((element) => {
      const spelling = test(element);
      return spelling ? [matchFor(sought, element, fit, spelling)] : [];
    });
  const byOwnName = (among: HTMLElement[]) => by('label', (at) => wanted.among(namesAs(kind, at)), among);
  const asMatches = (fit: Fit, parts: Part[]) =>
    innermostParts(parts.filter(([first]) => scope.has(first))).map((nodes) => {
      return { ...matchFor(sought, nodes[0], fit, { ...NO_NAME, name: wanted.text ?? '' }), nodes };
    });
  const texts = () => elementsWithText(wanted, scope).flatMap(({ element, isShown }) => (isShown ? element : []));
  const around = (among: HTMLElement[]) =>
    among.flatMap((text): Part[] => {
      const element = kind === 'section' ? undefined : closest(text, selector);
      const part = kind === 'section' ? partAround(text, SECTION) : element && withSpannedRows(element, text);
      return part ? [part] : [];
    });
  const sections = () => {
    const declared = namedParts(wanted, scope, selector).filter((at) => /^(section|text)$/.test(kindOf(at)));
    return asMatches('label', [...declared.map((at): Part => [at]), ...around(texts().filter(isInTitle))]);
  };

  const ways: (() => Match[])[] = [
    kind === 'section'
      ? sections
      : kind === 'row' || kind === 'item'
        ? () => [...byOwnName(elements), ...asMatches('label', around(texts()))]
        : () => byOwnName(elements.filter(mayBeCalled(wanted.text))),
    // The quick test does not know the words that a style sheet adds.
    () => (group === 'control' ? byOwnName(elements) : []),
    () => by('attribute', (at) => wanted.amongIds(wanted.text === undefined ? testIdsOf(at) : identifiersOf(at))),
    () => (group === 'control' ? by('beside', (at) => at.matches(INPUT) && wanted.among(textsBeside(at))) : []),
    () => (group === 'part' ? asMatches('text', around(texts())) : []),
    () => by('other test id', (at) => wanted.amongIds(otherTestIdsOf(at))),
  ];
  let hidden: Match[] = [];
  for (const way of ways) {
    const matches = way();
    if (matches.some(({ surface }) => surface)) return withoutDoubles(matches);
    if (hidden.length === 0) hidden = matches;
  }
  return hidden;
}

function isInTitle(text: HTMLElement): boolean {
  return isTitle(text) || !!closest(text, KINDS.heading.selector);
}

/** A data grid reuses its row elements in any order, and has several for a row with pinned cells. */
function asDrawn(matches: Match[], isCounted: boolean): Match[] {
  const seen = new Set<Node | undefined>();
  const rows = matches
    .filter(({ element }) => !isCounted || !isHeadRow(element))
    .map((match) => ({ ...match, nodes: withPinnedCells((match.nodes as Part | undefined) ?? [match.element]) }))
    .filter(({ nodes, surface }) => !surface || (!seen.has(nodes[0]) && seen.add(nodes[0])));
  return rows.map((match) => {
    const index = Number(match.element.getAttribute('aria-rowindex'));
    const grid = index > 0 && closest(match.element, KINDS.table.selector);
    return grid ? { ...match, order: orderOf(grid) + index / (index + 1) } : match;
  });
}
