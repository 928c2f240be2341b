import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { assertAllPassed, cucumber, project, scenarios } from '../support/project.mjs';
import { installed } from './support/rig.mjs';
import { rounds } from './support/rounds.mjs';

const STEPS = `
  const fs = require('node:fs');
  const { Then } = require('@cucumber/cucumber');
  Then('the workers meet', { timeout: 60000 }, async function () {
    fs.writeFileSync('port-' + this.stubbed.proxy.port, '');
    while (fs.readdirSync('.').filter((name) => name.startsWith('port-')).length < 2) await new Promise((next) => setTimeout(next, 10));
  });
  let attempts = 0;
  Then('the first attempt fails', () => {
    if (++attempts === 1) throw new Error('The first attempt');
  });
  Then('the browser crashes', { timeout: 60000 }, async function () {
    await this.stubbed.driver.sendDevToolsCommand('Browser.crash', {}).catch(() => {});
  });
  Then('the browser freezes', async function () {
    const children = fs.readFileSync('/proc/self/task/' + process.pid + '/children', 'utf8').match(/\\d+/g);
    const isBrowser = (pid) => fs.readFileSync('/proc/' + pid + '/cmdline', 'utf8').includes('--user-data-dir');
    process.kill(-children.find(isBrowser), 'SIGSTOP');
  });
  Then('it fails, and the window is closed once that is announced', function () {
    const { write } = process.stderr;
    process.stderr.write = (text) => {
      if (!String(text).includes('until you close the window')) return write.call(process.stderr, text);
      process.stderr.write = write;
      this.stubbed.runScript('return (await fetch("/")).status').then((status) => {
        console.log('Still stubbed: ' + status);
        this.stubbed.driver.close().catch(() => {});
      });
    };
    throw new Error('It fails');
  });
  Then('the driver is quit', function () {
    return this.stubbed.driver.quit();
  });`;

const roundsProject = (count, lastStep, options) =>
  project({ 'features/rounds.feature': rounds(count, lastStep), 'features/support/steps.js': STEPS }, options);

describe('Cucumber runs', () => {
  it('in parallel, with a proxy and a browser for each worker', async () => {
    const dir = roundsProject(8, 'And the workers meet');
    assertAllPassed(await cucumber(dir, { args: ['--parallel', '2', '--order', 'random'] }));
    assert.equal(fs.readdirSync(dir).filter((name) => path.basename(name).startsWith('port-')).length, 2);
  });

  it('again with --retry, without the traces of the failed attempt', async () => {
    const run = await cucumber(roundsProject(1, 'And the first attempt fails'), { args: ['--retry', '1'] });
    assertAllPassed(run);
    assert.match(run.output, /attempt 1, retried/);
  });

  it('in shards, side by side', async () => {
    const runs = await Promise.all(
      ['1/2', '2/2'].map((shard) => cucumber(roundsProject(4), { args: ['--shard', shard] })),
    );
    runs.forEach(assertAllPassed);
    const names = runs.flatMap((run) => run.scenarios.map(({ name }) => name));
    assert.deepEqual(names.sort(), ['Round 1', 'Round 2', 'Round 3', 'Round 4']);
  });

  it('on after a failure once its kept-open window is closed', { skip: process.platform !== 'linux' }, async () => {
    const browser = { args: ['--ozone-platform=headless'] };
    const dir = roundsProject(2, 'And it fails, and the window is closed once that is announced', { browser });
    const { output, scenarios } = await cucumber(dir, { env: { STUBBED_KEEP_OPEN: '1' } });
    assert.equal(output.match(/Still stubbed: 200/g).length, 2, output);
    assert.deepEqual(
      scenarios.map(({ message }) => message.split('\n')[0]),
      ['Error: It fails', 'Error: It fails'],
    );
  });

  it('over BiDi', async () => assertAllPassed(await cucumber(roundsProject(2, '', { browser: { protocol: 'bidi' } }))));

  it('in Firefox', { skip: !installed({ name: 'firefox' }) && 'It is not installed' }, async () =>
    assertAllPassed(await cucumber(roundsProject(2, '', { browser: { name: 'firefox' } }))),
  );
});

const background = 'Given the site "https://app.test" is served from "blank"';
const WORKS = 'When I visit "/"\nThen I should see "Blank page"';

scenarios(
  'A browser that is lost',
  { background, files: { 'features/support/steps.js': STEPS }, options: { timeout: 3000 } },
  {
    'fails its scenario': {
      steps: 'When I visit "/"\nAnd the browser crashes\nThen I should see "more"',
      fails: /The browser was lost.*The next scenario gets a new browser/s,
    },
    'is replaced for the next': WORKS,
    'may have been quit through the driver': 'When I visit "/"\nAnd the driver is quit',
    'is replaced after that too': WORKS,
    ...(process.platform === 'linux' && {
      'may have frozen': {
        steps: 'When I visit "/"\nAnd the browser freezes\nThen I should see "more"',
        fails: /The page did not answer within 3000 ms/,
      },
      'is replaced after it froze': WORKS,
    }),
  },
);
