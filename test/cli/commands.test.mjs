import assert from 'node:assert/strict';
import { it } from 'node:test';
import { cli, project } from '../support/project.mjs';

it('doctor tries an HTTPS stub in the browser', async () => {
  const { code, output } = await cli(project(), ['doctor']);
  assert.match(output, /✓ Node[^]*✓ Browser: \w+ \d+[^]*Driver[^]*✓ HTTPS stub[^]*Ready to run/);
  assert.equal(code, 0);
});

it('doctor says how to mend a wrong option and a missing browser', async () => {
  const env = { STUBBED_BROWSER_BINARY: '/no/such/browser' };
  const { code, output } = await cli(project({}, { timeot: 1 }), ['doctor'], { env });
  assert.match(output, /✗ Options:\s+There is no option "timeot"\.\s+Did you mean "timeout"/);
  assert.match(output, /✗ Browser:.*\s+.*\/no\/such\/browser/);
  assert.equal(code, 1);
});

it('steps lists all, or those with a word, or suggests a word', async () => {
  const dir = project();
  assert.match((await cli(dir, ['steps'])).output, /^Stubs\n[^]*\nRecordings\n[^]*Then I should see "/);
  const { output } = await cli(dir, ['steps', 'HELD']);
  assert.match(output, /Given the remote ticker is held/);
  assert.doesNotMatch(output, /I visit/);
  const none = await cli(dir, ['steps', 'fixtrue']);
  assert.match(none.output, /No step mentions "fixtrue"\. Did you mean "fixture"\?/);
  assert.equal(none.code, 1);
});

it('refuses an unknown command or flag, with the usage', async () => {
  const dir = project();
  const command = await cli(dir, ['docter']);
  assert.match(command.output, /no command "docter"\.\s+Did you mean "doctor"\?[^]*Usage/);
  const flag = await cli(dir, ['init', '--force']);
  assert.match(flag.output, /Unknown option '--force'[^]*Usage/);
  assert.deepEqual([command.code, flag.code], [2, 2]);
});
