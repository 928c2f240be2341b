import assert from 'node:assert/strict';
import { it } from 'node:test';
import { ROOT, startCucumber } from './support/project.mjs';

it('passes the features of the checkout, from the TypeScript source', async () => {
  const args = ['--profile', 'stubbed', '--parallel', '2'];
  const { code, output } = await startCucumber(ROOT, { args, env: { STUBBED_RECORD: 'none' } }).finished;
  assert.equal(code, 0, output);
  assert.match(output, /^([1-9]\d+) scenarios \(\1 passed\)/m);
});
