import assert from 'node:assert/strict';
import { it } from 'node:test';
import { promiseApis } from '../../scripts/promise-apis.mjs';
import { PROMISE_APIS } from '../../src/injected/tracking/promise-apis.ts';
import { scenarios } from '../support/project.mjs';
import { FINDS_AN_UNWATCHED_ONE, WATCHED_IN_PAGE, WATCHED_IN_WORKER } from './support/promise-methods.mjs';

it('lists the methods that Web IDL says give a promise', async () => {
  assert.deepEqual(PROMISE_APIS, await promiseApis(), 'Run: node scripts/promise-apis.mjs');
});

// When a new browser fails this, add its method to BEYOND_STANDARDS or HARMLESS in promise-kinds.ts.
scenarios(
  'Each method of the browser that gives a promise is watched or harmless',
  {},
  {
    'in a page': WATCHED_IN_PAGE,
    'in a worker': WATCHED_IN_WORKER,
    'by a search that finds one that is not watched': FINDS_AN_UNWATCHED_ONE,
  },
);
