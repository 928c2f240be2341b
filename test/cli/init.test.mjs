import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { appCommandFor } from '../../src/cli/init-app.ts';
import { assertAllPassed, cli, cucumber, folder, project } from '../support/project.mjs';

/** A project with the packages installed, and with nothing but `files`. */
function bare(files) {
  const dir = project();
  for (const name of ['cucumber.js', 'features', 'fixtures']) fs.rmSync(path.join(dir, name), { recursive: true });
  return folder(files, dir);
}

it("writes an example that passes, and keeps the suite's own steps loaded", async () => {
  const dir = bare({
    'features/own.feature': '@stubbed\nFeature: Own\nScenario: Own\nGiven my own step',
    'features/a.mjs': `import { Before, Given } from '@cucumber/cucumber';
      Before(function () { this.port = this.stubbed.proxy.port; });
      Given('my own step', () => {});`,
  });
  assert.match((await cli(dir, ['init'])).output, /Wrote cucumber\.js[^]*Run the example: npx cucumber-js/);
  const run = await cucumber(dir);
  assertAllPassed(run);
  assert.equal(run.scenarios.length, 3);
});

it('overwrites nothing', async () => {
  const mine = { 'cucumber.cjs': 'module.exports = {}', 'fixtures/remote.json': 'mine', 'features/ticker.feature': '' };
  const dir = bare(mine);
  assert.match((await cli(dir, ['init'])).output, /Kept your fixtures\/remote\.json/);
  for (const [name, text] of Object.entries(mine)) assert.equal(fs.readFileSync(path.join(dir, name), 'utf8'), text);
  assert.ok(!fs.existsSync(path.join(dir, 'cucumber.js')));
});

const CONFIGS = {
  'cucumber.js': (lines) => `module.exports = { default: {\n${lines}} };`,
  'cucumber.json': (lines) => `{ "default": {\n${lines} "strict": true } }`,
  'cucumber.yaml': (lines) => `default:\n${lines}`,
};
for (const [name, around] of Object.entries(CONFIGS)) {
  it(`prints lines that work when they are pasted into ${name}`, async () => {
    const dir = bare({ [name]: around('') });
    const { output } = await cli(dir, ['init']);
    folder({ [name]: around(output.match(/^ {2}.*\n/gm).join('')) }, dir);
    assertAllPassed(await cucumber(dir));
  });
}

it('suggests a command that gives the app its port', () => {
  const cases = [
    [{ dev: 'next dev', start: 'next start' }, 'npm run dev'],
    [{ start: 'node server.js' }, 'npm run start'],
    [{ dev: 'vite' }, 'npm run dev -- --port {port}'],
    [{ dev: 'prisma generate && astro dev' }, 'npm run dev -- --port {port}'],
    [{ dev: 'next dev -p 4000' }, 'npm run dev -- --port {port}'],
    [{ test: 'vitest' }, undefined],
  ];
  for (const [scripts, command] of cases) assert.equal(appCommandFor({ scripts }), command);
});
