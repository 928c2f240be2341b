import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { assertAllPassed, cucumber, project, scenarios } from '../support/project.mjs';
import { FULL_CHROMIUM, installed } from './support/rig.mjs';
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

  it('over BiDi', async () => assertAllPassed(await cucumber(roundsProject(2, '', { browser: { protocol: 'bidi' } }))));

  it('in Firefox', { skip: !installed({ name: 'firefox' }) && 'It is not installed' }, async () =>
    assertAllPassed(await cucumber(roundsProject(2, '', { browser: { name: 'firefox' } }))),
  );
});

const background = 'Given the site "https://app.test" is served from "blank"';
const WORKS = 'When I visit "/"\nThen I should see "Blank page"';

scenarios(
  'A browser that is lost',
  { background, files: { 'features/support/steps.js': STEPS } },
  {
    'fails its scenario': {
      steps: 'When I visit "/"\nAnd the browser crashes\nThen I should see "more"',
      fails: /The browser was lost.*The next scenario gets a new browser/s,
    },
    'is replaced for the next': WORKS,
    'may have been quit through the driver': 'When I visit "/"\nAnd the driver is quit',
    'is replaced after that too': WORKS,
  },
);

const FORM = `<!doctype html><title>Sign up</title><form method="post" action="/in">
  <label>Name <input name="name" autocomplete="name"></label><label>Email <input name="email" type="email"></label>
  <label>City <input name="city"></label><label>Password <input name="password" type="password"></label>
  <button>Sign up</button></form>`;
const ICON_PAGE = `<!doctype html><link rel="icon" href="https://cdn.test/icon.png"><body><script>
  // The browser's request for the icon shows here once it has ended.
  new PerformanceObserver(() => (document.body.innerText = 'Icon asked for')).observe({ type: 'resource' });
  </script>`;
const OWN_HOSTS = ['content-autofill.googleapis.com', 'accounts.google.com', 'update.googleapis.com'];

scenarios(
  "Full Chromium's own calls",
  {
    background,
    options: { browser: FULL_CHROMIUM },
    files: { 'fixtures/blank/form.html': FORM, 'fixtures/blank/icon.html': ICON_PAGE },
  },
  {
    'fail nothing and are not logged': `
    Given "POST https://app.test/in" returns text "Welcome"
    When I visit "/form.html"
    And I fill in "Email" with "a@example.test"
    And I fill in "Password" with "secret"
    And I click "Sign up"
    Then I should see "Welcome"
    And "~." should have been requested 2 times`,
    "are told from the page's calls to the same hosts": `
    ${OWN_HOSTS.map((host) => `Given "https://${host}/**" returns text "stubbed"`).join('\n')}
    When I visit "/form.html"
    And I run the script:
      """
      for (const host of ${JSON.stringify(OWN_HOSTS)}) await fetch('https://' + host + '/v1');
      """
    Then "~google" should have been requested ${OWN_HOSTS.length} times`,
    'include the icon that a page declares': `
    When I visit "/icon.html"
    Then I should see "Icon asked for"
    And "https://cdn.test/**" should not have been requested`,
    'do not include an image with the address of an icon': {
      steps: `When I visit "/icon.html"\nAnd I run the script:\n"""\nawait Object.assign(new Image(), { src: 'https://cdn.test/icon.png' }).decode().catch(() => {});\n"""`,
      fails: /nothing answers.*cdn\.test\/icon\.png/s,
    },
    "do not excuse the page's": {
      steps: `When I visit "/"\nAnd I run the script:\n"""\nawait fetch('https://${OWN_HOSTS[0]}/v1').catch(() => {});\n"""`,
      fails: /nothing answers.*content-autofill/s,
    },
  },
);
