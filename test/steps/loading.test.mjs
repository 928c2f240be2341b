import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { assertAllPassed, cucumber, folder, project, ROOT, start } from '../support/project.mjs';
import { gives, ON_BLANK_PAGE } from '../support/gherkin.mjs';

const REGISTER = 'features/support/register.js';
const tagged = (steps) => `@stubbed\nFeature: F\nScenario: S\n${steps}`;
const support = (code) => `const assert = require('node:assert/strict');
  const { After, AfterAll, Before, Given, setDefaultTimeout, setWorldConstructor } = require('@cucumber/cucumber');
  ${code}`;

it("lives beside a suite's own World, hooks and time-out", async () => {
  const run = await cucumber(
    project({
      'features/a.feature': `Feature: F
        @stubbed
        Scenario: Tagged
          ${ON_BLANK_PAGE}
          And "/slow" returns text "late"
          And "/slow" is delayed by 300 ms
          ${gives(`Promise.all([text('/slow'), text('/from-hook')])`, ['late', 'hook'])}
          Then my World has both
        Scenario: Untagged
          Then my World has only its own`,
      'features/support/world.js': support(`
        setDefaultTimeout(100);
        setWorldConstructor(class Own { mine = 1; });
        Before(function () { this.stubbed?.proxy.stub('/from-hook', { text: 'hook' }); });
        After(function ({ pickle }) { assert.equal(Boolean(this.stubbed), pickle.name === 'Tagged'); });
        Given('my World has both', { timeout: -1 }, async function () {
          assert.equal(this.mine, 1);
          assert.equal(await this.stubbed.driver.getTitle(), 'Blank');
        });
        Given('my World has only its own', function () { assert.deepEqual({ ...this }, { mine: 1 }); });`),
    }),
  );
  assertAllPassed(run);
});

it('reads the options, and keeps a failure whole, in a World with no parameters and no attach', async () => {
  const { scenarios } = await cucumber(
    project(
      {
        'features/a.feature': tagged(`${ON_BLANK_PAGE}\nAnd the remote own is held\nThen I should see "absent"`),
        'features/support/world.js': support('setWorldConstructor(class Bare {});'),
      },
      { remotes: { own: '/own' } },
    ),
  );
  assert.match(scenarios[0].message, /Expected to see "absent"/);
  assert.doesNotMatch(scenarios[0].message, /attach/);
});

it('starts and loads nothing for untagged scenarios, and tells their steps to add the tag', async () => {
  const { scenarios, output } = await cucumber(
    project(
      {
        'features/a.feature': `Feature: F
          Scenario: A stub\nGiven "/a" returns status 200
          Scenario: A page step\nWhen I visit "https://app.test/"`,
        'features/support/spy.js': support(`AfterAll(() => console.log('Loaded:',
          Object.keys(require.cache).filter((file) => /mockttp|selenium|session\\.js/.test(file)).length))`),
      },
      { build: 'exit 1', browser: { binary: 'no-such-browser' } },
    ),
  );
  assert.equal(scenarios.length, 2);
  for (const { message } of scenarios) assert.match(message, /Add the tag @stubbed/);
  assert.match(output, /Loaded: 0/);
});

it('registers nothing twice, by require or by import', async () => {
  const entries = ['register/hooks', 'register/network', 'register', 'register'].map(
    (name) => `'cucumber-stubbed/${name}'`,
  );
  const dir = project({
    [REGISTER]: entries.map((entry) => `require(${entry});`).join(''),
    'again.mjs': entries.map((entry) => `import ${entry};`).join(''),
    'features/a.feature': tagged(ON_BLANK_PAGE),
  });
  const run = await cucumber(dir, { args: ['--import', 'again.mjs'] });
  assertAllPassed(run);
  assert.equal(run.scenarios[0].steps.filter(({ hidden }) => hidden).length, 2);
});

it('leaves the page steps to the suite with register/network, and all steps with register/hooks', async () => {
  const visit = support(`Given('I visit {string}', function (url) { return this.stubbed.visit(url); });`);
  const serve = `Given('the site {string} is served from {string}', function (site, from) { this.stubbed.proxy.serve(site, from); });`;
  for (const [entry, steps] of Object.entries({ network: visit, hooks: visit + serve })) {
    const files = { [REGISTER]: `require('cucumber-stubbed/register/${entry}');${steps}` };
    assertAllPassed(await cucumber(project({ ...files, 'features/a.feature': tagged(ON_BLANK_PAGE) })));
  }
});

it('takes functions from configure(), and keeps the message of a failure that a step swallowed', async () => {
  const { scenarios, output } = await cucumber(
    project({
      'features/a.feature': tagged(`${ON_BLANK_PAGE}
        And "/new" returns text "rewritten"
        ${gives(`Promise.all([text('/old'), text('/unstubbed').then(() => 'asked')])`, ['rewritten', 'asked'])}
        And I ignore a failure`),
      'features/support/own.js': support(`require('cucumber-stubbed').configure({
          beforeRequest: ({ url }) => ({ url: url.replace('/old', '/new') }),
          log: (line) => console.log('LOG', line),
        });
        Given('I ignore a failure', function () { return this.stubbed.shouldSee('absent').catch(() => {}); });`),
    }),
  );
  assert.match(output, /LOG GET https:\/\/app\.test\/old → 200, stub \/new \(features\/a\.feature:6\)/);
  assert.match(scenarios[0].message, /nothing answers:\s+GET https:\/\/app\.test\/unstubbed/);
});

it('refuses an unknown option with the nearest name', async () => {
  const { scenarios } = await cucumber(project({ 'features/a.feature': tagged(ON_BLANK_PAGE) }, { fixture: 'x' }));
  assert.match(scenarios[0].message, /There is no option "fixture"\.\s+Did you mean "fixtures"\?/);
});

it('says so when two copies of Cucumber are installed', async () => {
  const dir = project({ 'features/a.feature': tagged(ON_BLANK_PAGE) });
  const other = folder();
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(other, 'node_modules'), 'junction');
  const copy = path.join(other, '@cucumber/cucumber');
  fs.cpSync(fs.realpathSync(path.join(ROOT, 'node_modules/@cucumber/cucumber')), copy, { recursive: true });
  const { code, output } = await start(process.execPath, [path.join(copy, 'bin/cucumber.js')], { cwd: dir }).finished;
  assert.notEqual(code, 0);
  assert.match(output, /Two copies of @cucumber\/cucumber are installed[^]*npm dedupe/);
});

it('suggests the step that an undefined one was meant to be, and only a close one', async () => {
  const typed = {
    'Given the remote ticker return fixture "a.json"': /Given the remote ticker returns fixture "a\.json"/,
    'Given https://api.test/a returns status 404': /Given "https:\/\/api\.test\/a" returns status 404/,
    'Then I should see “Saved”': /Then I should see "Saved"/,
    'Given "/a" returns json:': /returns JSON:/,
    'Given "/a" returns JSON {"a": 1}': /returns JSON:\s+"""/,
    'Given my basket holds three cucumbers': /^$/,
  };
  const cases = Object.keys(typed).map((step) => `Scenario: S\nGiven "/b" returns status 200\n${step}`);
  const { scenarios } = await cucumber(project({ 'features/a.feature': `@stubbed\nFeature: F\n${cases.join('\n')}` }));
  Object.values(typed).forEach((expected, index) => assert.match(scenarios[index].message, expected));
});

it('reuses the browser, and launches a new one for @clean', async () => {
  const scenario = 'Scenario: S\nGiven I print the session\n';
  const { output } = await cucumber(
    project({
      'features/a.feature': `@stubbed\nFeature: F\n${scenario}${scenario}@clean\n${scenario}`,
      'features/support/own.js': support(`Given('I print the session', { timeout: -1 }, async function () {
        console.log('session:' + (await this.stubbed.driver.getSession()).getId());
      });`),
    }),
  );
  const [first, second, clean] = output.match(/session:\w+/g);
  assert.equal(second, first);
  assert.ok(clean && clean !== first, output);
});
