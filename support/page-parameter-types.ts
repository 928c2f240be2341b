// The parameter types of the page steps.

import { defineParameterType } from '@cucumber/cucumber';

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

/** What follows `in` at the end of a step, if anything does. */
export type Place = string | undefined;

defineParameterType({
  name: 'stubPlace',
  regexp: /(?: in "(?:[^"\\]|\\.)*"| in '(?:[^'\\]|\\.)*'|)/,
  useForSnippets: false,
  transformer: (ending: string): Place =>
    ending ? ending.slice(' in "'.length, -1).replace(/\\(["'])/g, '$1') : undefined,
});

defineParameterType({
  name: 'stubState',
  regexp: /(?:visible|disabled|enabled|checked|focused)/,
  useForSnippets: false,
  transformer: (state: string) => state,
});
