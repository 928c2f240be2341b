import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { installedDriver } from '../../src/browser/launch/find-browser.ts';
import { project, startCucumber } from '../support/project.mjs';
import { NEEDS_PROC, isolatedRun } from './support/processes.mjs';
import { FULL_CHROMIUM, installed, until } from './support/rig.mjs';

const FILES = {
  'features/end.feature': `
    @stubbed
    Feature: Ending
      Scenario: It ends
        Given the site "https://app.test" is served from "blank"
        When I visit "/"
        And the run ends`,
  'features/support/steps.js': `
    const fs = require('node:fs');
    require('@cucumber/cucumber').When('the run ends', { timeout: -1 }, async function () {
      await this.stubbed.driver.getTitle();
      fs.writeFileSync('running', '');
      while (!fs.existsSync('go')) await new Promise((next) => setTimeout(next, 10));
      await eval(fs.readFileSync('go', 'utf8'));
    });`,
  // It does not exec, so ending it would leave the browser running.
  'launcher.sh': `#!/bin/sh\n"${FULL_CHROMIUM.binary}" "$@"\nexit $?`,
};

const ENDINGS = {
  'success, behind a launcher script that does not exec': {
    code: '0',
    browser: { binary: './launcher.sh' },
    isOrderly: true,
  },
  'a failure': { code: 'throw new Error("failed")', isOrderly: true },
  'an uncaught error': {
    code: 'process.removeAllListeners("uncaughtException"); new Promise(() => setTimeout(() => { throw new Error("uncaught") }))',
  },
  'process.exit': { code: 'process.exit(3)', browser: { protocol: 'bidi' } },
  'Ctrl-C': { signal: 'SIGINT' },
  'SIGTERM to a parallel run': { signal: 'SIGTERM', args: ['--parallel', '2'] },
  SIGKILL: { signal: 'SIGKILL' },
};

describe('No browser, driver or profile is left after', NEEDS_PROC, () => {
  for (const [name, { code, signal, browser, args, isOrderly }] of Object.entries(ENDINGS)) {
    it(name, async () => {
      const dir = project(FILES, { browser });
      fs.chmodSync(path.join(dir, 'launcher.sh'), 0o755);
      const run = isolatedRun();
      const { child, finished } = startCucumber(dir, { args, env: run.env });
      await Promise.race([
        until(() => fs.existsSync(path.join(dir, 'running'))),
        finished.then(({ output }) => assert.fail(output)),
      ]);
      const running = run.processes().map(({ command }) => command);
      for (const program of ['--type=renderer', installedDriver(installed())]) {
        assert.ok(
          running.some((command) => command.includes(program)),
          `The test cannot see ${program}`,
        );
      }

      if (signal) child.kill(signal);
      else {
        fs.writeFileSync(path.join(dir, 'next'), code);
        fs.renameSync(path.join(dir, 'next'), path.join(dir, 'go'));
      }
      await finished;
      // After an orderly end the files are gone at once. Processes that were killed may take a moment to vanish.
      if (isOrderly) assert.deepEqual(fs.readdirSync(run.env.TMPDIR), []);
      await until(() => run.leftovers().length === 0).catch(() => assert.deepEqual(run.leftovers(), []));
    });
  }
});
