// The parameter types of the page steps.

import { defineParameterType } from '@cucumber/cucumber';

defineParameterType({
  name: 'stubWindowPath',
  regexp: /window[.[?].*?/,
  useForSnippets: false,
  transformer: (path: string) => path,
});

defineParameterType({
  name: 'stubValue',
  regexp: /\s*\S.*/,
  useForSnippets: false,
  transformer: (json: string) => json,
});
