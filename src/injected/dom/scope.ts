// Where a search looks: in the whole document, or in a place.
import { ANY } from '../../locator/selectors';
import { perLook } from './one-look';
import { elementsIn, queryAll } from './tree';

export interface Scope {
  all(selector: string): HTMLElement[];
  has(element: HTMLElement): boolean;
}

export const PAGE: Scope = { all: perLook((selector: string) => queryAll(selector)), has: () => true };

/** The nodes, and all that is drawn in them. */
export function scopeOf(nodes: Node[]): Scope {
  const elements = new Set(nodes.flatMap((node) => elementsIn(node)));
  return {
    all: (selector) => [...elements].filter((element) => selector === ANY || element.matches(selector)),
    has: (element) => elements.has(element),
  };
}
