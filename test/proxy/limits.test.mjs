import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { start } from '../support/project.mjs';

const HEAP_MB = 200;
// Buffers lie outside the heap, so the whole process is watched too.
const PROCESS_MB = 700;

/** Runs one trial of over-limits.mjs in a process of its own, under the memory cap. */
async function attempt(name, limitMb = PROCESS_MB) {
  const args = [`--max-old-space-size=${HEAP_MB}`, path.join(import.meta.dirname, 'over-limits.mjs'), name];
  const { code, output } = await start(process.execPath, args).finished;
  assert.equal(code, 0, output);
  const { outcome, peakMb, answersAfterwards } = JSON.parse(output);
  assert.ok(peakMb < limitMb, `It took ${peakMb} MB`);
  assert.equal(answersAfterwards, true);
  return outcome;
}

const EXPECTED = {
  'an endless upload that a stub must read': /over the limit of 64 MB/,
  'an endless answer that a step must change': /over the limit of 64 MB/,
  'an answer that unpacks to 2 GB': /limit of 128 MB/,
  'JSON nested 100,000 deep': /500 levels/,
  'more requests than the log holds': /The traffic log is full: its limit is 100000 requests/,
  'more bodies than the log holds': /the log did not keep all of it/,
};
for (const [name, message] of Object.entries(EXPECTED)) {
  it(`refuses ${name}`, async () => assert.match(await attempt(name), message));
}

it('changes one field of a 50 MB answer in under 500 MB', async () => {
  assert.equal(await attempt('one field of a 50 MB answer', 500), 'Nothing was refused.');
});
