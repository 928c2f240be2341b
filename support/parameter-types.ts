// The parameter type of a target.

import { defineParameterType } from '@cucumber/cucumber';
import type { StubbedWorld } from './world';

defineParameterType({
  name: 'stubTarget',
  regexp: /the remote \S+|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/,
  useForSnippets: false,
  transformer(this: StubbedWorld, text: string) {
    const isQuoted = !text.startsWith('the remote ');
    return this.stubbed.resolveTarget(isQuoted ? text.slice(1, -1).replace(/\\(["'])/g, '$1') : text);
  },
});
