// The parameter types of the page steps.

import { defineParameterType } from '@cucumber/cucumber';
import { type Named, parseNamed, parseText } from '../src/locator/read-locator';

defineParameterType({
  name: 'stubWindowPath',
  // It ends before the first " should " outside quotes, or a value that holds a step's words would fit two steps.
  regexp: /window(?=[.[?])(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?! should )[^"'])+/,
  useForSnippets: false,
  transformer: (path: string) => path,
});

defineParameterType({
  name: 'stubValue',
  regexp: /\s*\S.*/,
  useForSnippets: false,
  transformer: (json: string) => json,
});

// Editors read only a literal regular expression, so these repeat each other and the kinds. A test keeps them alike.

defineParameterType({
  name: 'stubText',
  regexp: /(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+\/[a-z]*)/,
  useForSnippets: false,
  transformer: (text: string) => parseText(text),
});

defineParameterType({
  name: 'stubThing',
  regexp:
    /(?:the (?:(?:first|second|third|last|\d+(?:st|nd|rd|th)) )?(?:list|field|button|link|menu item|checkbox|radio button|option|tab|heading|image|cell|table|frame|row|item|dialog|form|section|text)(?: (?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+\/[a-z]*))?|(?:the (?:first|second|third|last|\d+(?:st|nd|rd|th)) )?(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+\/[a-z]*))/,
  useForSnippets: false,
  transformer: (thing: string) => parseNamed(thing),
});

defineParameterType({
  name: 'stubTable',
  regexp:
    /(?:the (?:(?:first|second|third|last|\d+(?:st|nd|rd|th)) )?table(?: (?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+\/[a-z]*))?)/,
  useForSnippets: false,
  transformer: (table: string) => parseNamed(table),
});

/** What follows `in` at the end of a step, if anything does. */
export type Place = Named | undefined;

defineParameterType({
  name: 'stubPlace',
  regexp:
    /(?: in (?:the (?:(?:first|second|third|last|\d+(?:st|nd|rd|th)) )?(?:list|field|button|link|menu item|checkbox|radio button|option|tab|heading|image|cell|table|frame|row|item|dialog|form|section|text)(?: (?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+\/[a-z]*))?|(?:the (?:first|second|third|last|\d+(?:st|nd|rd|th)) )?(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+\/[a-z]*))|)/,
  useForSnippets: false,
  transformer: (ending: string): Place => (ending ? parseNamed(ending.slice(' in '.length)) : undefined),
});

defineParameterType({
  name: 'stubState',
  regexp: /(?:visible|disabled|enabled|checked|focused)/,
  useForSnippets: false,
  transformer: (state: string) => state,
});
