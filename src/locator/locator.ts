// What a step has named, as data: the page resolves it, and a message prints it.
import { stepString } from '../text/quote';
import type { Kind, Sought } from './kinds';

export interface Pattern {
  type: 'pattern';
  source: string;
  flags: string;
}

export type Name =
  /** A `bare` name is forgiving. A `whole` one is exact, but for letter case. */
  { type: 'bare' | 'whole'; text: string } | { type: 'selector'; text: string } | Pattern;

export interface Locator {
  kind?: Kind;
  name?: Name;
  nth?: number | 'last';
  place?: Locator;
}

/** A locator, with what its step takes. */
export interface Thing extends Locator {
  sought: Sought;
}

/** How well an element fits a name, best first. docs/naming.md explains each. */
export const FITS = [
  'label',
  'attribute',
  'loose',
  'named',
  'beside',
  'text',
  'tooltip',
  'transparent',
  'partial',
  'heading',
  'other test id',
] as const;

export type Fit = (typeof FITS)[number];

/** Whether an action can take such a match at once. For a weaker one, a better one may be about to appear. */
export function isStrong(fit: Fit): boolean {
  return fit === 'label' || fit === 'attribute' || fit === 'loose';
}

/** The items whose fit is the best among them. */
export function bestByFit<Item extends { fit: Fit }>(items: Item[]): Item[] {
  const best = FITS.find((fit) => items.some((item) => item.fit === fit));
  return items.filter(({ fit }) => fit === best);
}

/** Whether it says no more than a quoted string does, which is the forgiving form. */
export function isBare({ kind, name, nth }: Locator): boolean {
  return !kind && !nth && (name?.type === 'bare' || name?.type === 'selector');
}

/** The item that an ordinal picks. */
export function nthOf<Item>(items: Item[], nth: number | 'last'): Item | undefined {
  return nth === 'last' ? items.at(-1) : items[nth - 1];
}

/** As a step writes it, such as `the 2nd button "Delete" in the row "Ada"`. */
export function written({ kind, name, nth, place }: Locator): string {
  const words = [(kind || nth) && 'the', nth && ordinal(nth), kind, name && writtenName(name)];
  return words.filter(Boolean).join(' ') + inPlace(place);
}

/** To follow "the" or "no". A name that says no kind gets the noun, as in `field "Email"`. */
export function withNoun(locator: Locator, noun: string): string {
  return locator.kind || locator.nth ? written(locator).slice('the '.length) : `${noun} ${written(locator)}`;
}

export function inPlace(place: Locator | undefined): string {
  return place ? ` in ${written(place)}` : '';
}

function writtenName(name: Name): string {
  if (name.type === 'pattern') return `/${name.source}/${name.flags}`;
  return stepString(name.type === 'selector' ? `css=${name.text}` : name.text);
}

function ordinal(nth: number | 'last'): string {
  if (nth === 'last') return nth;
  const isTeen = Math.floor(nth / 10) % 10 === 1;
  return `${nth}${(!isTeen && ['th', 'st', 'nd', 'rd'][nth % 10]) || 'th'}`;
}
