// Turns what a step or a method was given into a locator, and refuses what names nothing.
import { types } from 'node:util';
import { messageOf, StubbedError } from '../errors';
import { didYouMean } from '../text/nearest';
import { normalize } from '../text/spelling';
import { type Kind, KIND_NAMES, type Sought } from './kinds';
import type { Locator, Name, Pattern, Thing } from './locator';

/** An exact name, such as `{ kind: 'button', name: 'Remove', nth: 2 }`. It needs a kind or a name. */
export interface ExactName {
  kind?: Kind;
  /** The whole name in any letter case, a regular expression, or `css=` and a selector. */
  name?: string | RegExp;
  /** Counts the visible matches in document order, from 1. */
  nth?: number | 'last';
  /** Where to look, in place of the method's last argument. */
  place?: Named;
}

/** A thing or a place. A string is forgiving, and the other forms are exact. */
export type Named = string | RegExp | ExactName;

const KEYS = ['kind', 'name', 'nth', 'place'];
const ORDINAL_WORDS: Record<string, number | 'last'> = { first: 1, second: 2, third: 3, last: 'last' };
const EXACT_FORM = /^the(?: (first|second|third|last|\d+)(?:st|nd|rd|th)?)?(?: ([a-z][a-z ]*))?(?: (["'/].*))?$/s;

export function thingOf(sought: Sought, named: Named, place?: Named): Thing {
  const locator = locatorOf(named, 'name of the control');
  if (locator.place && place !== undefined) {
    throw new StubbedError('The thing has two places: one in its object, and one as the last argument.', 'Give one.');
  }
  return { ...locator, sought, place: locator.place ?? placeOf(place) };
}

export function placeOf(named: Named | undefined): Locator | undefined {
  if (named === undefined) return undefined;
  const place = locatorOf(named, 'place after "in"');
  if (!place.place) return place;
  throw new StubbedError('A place cannot have a place of its own.', 'Name the inner one by an ordinal or a selector.');
}

/** What `I should see` looks for. */
export function soughtTextOf(text: string | RegExp): string | Pattern {
  const isEmpty = types.isRegExp(text) ? ''.search(text) === 0 : !normalize(text);
  if (!isEmpty) return types.isRegExp(text) ? patternOf(text) : normalize(text);
  const what = types.isRegExp(text)
    ? `The pattern ${String(text)} matches even no text`
    : 'The text to look for is empty';
  throw new StubbedError(`${what}, so the step would check nothing.`);
}

/** Reads a thing or a place as a step writes it. */
export function parseNamed(text: string): Named {
  const [isExact, ordinal, kind, name] = EXACT_FORM.exec(text) ?? [];
  if (!isExact) return parseText(text);
  return {
    ...(kind && { kind: kind as Kind }),
    ...(name && { name: parseText(name) }),
    ...(ordinal && { nth: ORDINAL_WORDS[ordinal] ?? Number(ordinal) }),
  };
}

/** Reads quoted text as Cucumber's `{string}` does, or a regular expression between slashes. */
export function parseText(text: string): string | RegExp {
  if (!text.startsWith('/')) return text.slice(1, -1).replace(/\\(["'])/g, '$1');
  const end = text.lastIndexOf('/');
  try {
    return new RegExp(text.slice(1, end), text.slice(end + 1));
  } catch (error) {
    throw new StubbedError(
      `${text} is not a regular expression. ${messageOf(error)}`,
      'Mend it, or put plain text between quotes.',
    );
  }
}

export function patternOf({ source, flags }: RegExp): Pattern {
  // With these two, a match would depend on the one before.
  return { type: 'pattern', source, flags: flags.replace(/[gy]/g, '') };
}

function locatorOf(named: Named, what: string): Locator {
  if (typeof named === 'string' || types.isRegExp(named)) return { name: nameOf(named, 'bare', what) };
  const { kind, name, nth, place } = checked(named, what);
  // A table goes by so many names that its own step has always been forgiving.
  const type = kind === 'table' && !nth ? 'bare' : 'whole';
  return { kind, nth, name: name === undefined ? undefined : nameOf(name, type, what), place: placeOf(place) };
}

function nameOf(name: string | RegExp, type: 'bare' | 'whole', what: string): Name {
  if (types.isRegExp(name)) return patternOf(name);
  if (name.startsWith('css=')) return { type: 'selector', text: name.slice('css='.length) };
  if (normalize(name)) return { type, text: name };
  throw new StubbedError(`The ${what} is empty.`, 'Give its label or text, or "css=" and a selector.');
}

/** A suite in JavaScript has no compiler to check the object. */
function checked(named: ExactName, what: string): ExactName {
  const { kind, name, nth } = named ?? {};
  const strangeKey = typeof named === 'object' && Object.keys(named ?? {}).find((key) => !KEYS.includes(key));
  if (strangeKey) {
    throw new StubbedError(`An exact name has no "${strangeKey}".`, `It has: ${KEYS.join(', ')}.`);
  }
  if (name === undefined ? kind === undefined : typeof name !== 'string' && !types.isRegExp(name)) {
    throw new StubbedError(
      `The ${what} must be a string, a regular expression, or an object with a kind or a name.`,
      "For example: { kind: 'button', name: 'Save' }",
    );
  }
  if (kind !== undefined && !KIND_NAMES.includes(kind)) {
    const advice = didYouMean(String(kind), KIND_NAMES);
    throw new StubbedError(`There is no kind "${kind}".`, advice ?? `The kinds are: ${KIND_NAMES.join(', ')}.`);
  }
  if (nth !== undefined && nth !== 'last' && !(Number.isInteger(nth) && nth > 0)) {
    throw new StubbedError(`${nth} is not an ordinal.`, 'Count from 1, or say "last".');
  }
  return named;
}
