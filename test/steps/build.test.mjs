import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { assertAllPassed, cucumber, project } from '../support/project.mjs';

const scenario = 'Scenario: S\nGiven "/a" returns fixture "built.txt"\n';

function building(code) {
  const files = { 'features/a.feature': `@stubbed\nFeature: F\n${scenario.repeat(4)}`, 'build.js': code };
  return project(files, { build: 'node build.js' });
}

for (const args of [[], ['--parallel', '2']]) {
  it(`builds once, before any scenario ${args.join(' ')}`, async () => {
    const dir = building(`require('fs').appendFileSync('fixtures/built.txt', 'once')`);
    assertAllPassed(await cucumber(dir, { args }));
    assert.equal(fs.readFileSync(path.join(dir, 'fixtures/built.txt'), 'utf8'), 'once');
  });

  it(`runs no scenario after a failed build, and shows its output ${args.join(' ')}`, async () => {
    const { code, scenarios } = await cucumber(building(`console.error('No such module'); process.exit(3)`), { args });
    assert.equal(code, 1);
    assert.equal(scenarios.length, 4);
    for (const { message, steps } of scenarios) {
      assert.match(message, /The build command failed \(exit code 3\).*node build\.js\s+No such module/);
      assert.equal(steps.find(({ hidden }) => !hidden).result.status, 'skipped');
    }
  });
}
