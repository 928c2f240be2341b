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
