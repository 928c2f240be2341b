// What every search of a document has in common: its place, and what keeps it from being made.
import { limits } from '../../limits';
import type { Locator } from '../../locator/locator';
import { findPlaces, type PlaceReport, type Places } from './places';
import { hasUnaskedHosts } from './shadow-roots';
import { elementCount, isSelector } from './tree';

export interface Searched {
  /** Given where the document has the place. */
  place?: PlaceReport;
  badSelector?: string;
  /** Given where the document has too many to be searched. */
  elements?: number;
  /** Whether the browser has yet to be asked for closed shadow roots, which the search would have missed. */
  mayHaveHiddenRoots?: boolean;
}

/** Finds the place, and has `search` do the rest. `named` is the thing that it looks for, if it is one. */
export function searchDocument<Result>(
  named: Locator,
  search: (places: Places | undefined) => Result,
): Searched & Partial<Result> {
  const selectors = [named.name, named.place?.name].flatMap((name) => (name?.type === 'selector' ? name.text : []));
  const badSelector = selectors.find((selector) => !isSelector(selector));
  if (badSelector !== undefined) return { badSelector } as Searched & Partial<Result>;
  const elements = elementCount();
  if (elements > limits.pageElements) return { elements } as Searched & Partial<Result>;
  const places = named.place && findPlaces(named.place);
  return { ...search(places), place: places?.report, mayHaveHiddenRoots: hasUnaskedHosts() };
}
