// Pins what support/cucumber-internals.ts assumes of Cucumber. `npm run test:package` runs this file on Cucumber 13.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { before, describe, it } from 'node:test';
import { cucumber, folder, project, start } from '../support/project.mjs';

const OWN = 'features/support/own.js';
const feature = (cases, tag = '@stubbed') =>
  `${tag}\nFeature: F\n${Object.entries(cases)
    .map(([name, steps]) => `Scenario: ${name}\n${steps}`)
    .join('\n')}`;
const support = (code) => `const assert = require('node:assert/strict');
  const { After, Before, Given, defineParameterType, supportCodeLibraryBuilder } = require('@cucumber/cucumber');
  ${code}`;
const statuses = ({ steps }) => steps.filter(({ hidden }) => !hidden).map(({ result }) => result.status);

describe("a suite's own step", () => {
  // With no tag, a shipped step fails. So these pass only where the suite's definition runs, and start no browser.
  const files = {
    'features/a.feature': feature(
      {
        'the same pattern': 'When I visit "/"',
        'a regular expression': 'When I click "Own button"',
        'a parameter type of its own': 'Given "/own" returns status 404',
        'a text that it does not match': 'When I click "Save"',
        'two of its own': 'When I reload the page',
      },
      '',
    ),
    // One file loads before the library, and one after it.
    'features/support/early.js': support(`Given('I visit {string}', (url) => assert.equal(url, '/'));`),
    'features/support/zlate.js': support(`
      Given(/^I click "Own (.*)"$/, (rest) => assert.equal(rest, 'button'));
      defineParameterType({ name: 'target', regexp: /"\\/own"/ });
      Given('{target} returns status {int}', (target, status) => assert.equal(status, 404));
      Given('I reload the page', () => {});
      Given(/^I reload/, () => {});`),
  };

  for (const args of [[], ['--parallel', '2']]) {
    it(`wins over a shipped one ${args.length > 0 ? 'with' : 'without'} --parallel`, async () => {
      const { scenarios, output } = await cucumber(project(files), { args });
      const byName = Object.fromEntries(scenarios.map((scenario) => [scenario.name, scenario]));
      assert.deepEqual(
        Object.fromEntries(scenarios.map((scenario) => [scenario.name, statuses(scenario)[0]])),
        {
          'the same pattern': 'passed',
          'a regular expression': 'passed',
          'a parameter type of its own': 'passed',
          'a text that it does not match': 'failed',
          'two of its own': 'ambiguous',
        },
        output,
      );
      assert.match(byName['a text that it does not match'].message, /Add the tag @stubbed/);
    });
  }

  it('is ambiguous, with the way out, on a Cucumber that has another shape', async () => {
    const { scenarios } = await cucumber(
      project({
        'features/a.feature': feature({ S: 'When I visit "/"' }),
        [OWN]: support(`Given('I visit {string}', (url) => url);
          const { finalize } = supportCodeLibraryBuilder;
          Object.defineProperty(supportCodeLibraryBuilder, 'finalize', { value: finalize, writable: false });`),
      }),
    );
    assert.match(scenarios[0].message, /defines this step too: I visit "\/"\s+.*"cucumber-stubbed\/register\/network"/);
  });
});

// Left to Cucumber as they are, the long ones of these errors would keep it busy for hours.
describe('an error on its way to Cucumber', () => {
  const JSON_LINE = JSON.stringify(Array.from({ length: 200 }, (_, id) => ({ id, name: 'Ada' })));
  let run;
  const messageOf = (name) => run.scenarios.find((scenario) => scenario.name === name).message;

  before(async () => {
    const files = {
      'features/a.feature': feature({
        step: `Given "/a" returns JSON:\n"""\n${JSON_LINE.slice(0, -1)}\n"""`,
        check: `When I run the script:\n"""\nthrow new Error('${JSON_LINE}');\n"""`,
        transformer: 'Given a transformer throws JSON',
        callback: 'Given a callback gets JSON',
        hook: 'Given the After hook will throw JSON',
        'stack lines': 'Given a message holds stack lines',
        cause: 'Given the cause is JSON',
        diff: 'Given two long lists differ',
        own: 'Given my own code fails',
        pending: 'Given a pending step\nWhen I visit "/"\nAnd my basket holds three cucumbers',
        'pending, then a slip': 'Given a pending step\nWhen I visit "/"\nAnd I clik "Save"',
        skipped: 'When I visit "/"\nAnd my basket holds three cucumbers',
      }),
      [OWN]: support(`
        const frameless = () => Object.assign(new Error(${JSON.stringify(JSON_LINE)}), { stack: ${JSON.stringify(JSON_LINE)} });
        defineParameterType({ name: 'json', regexp: /JSON/, transformer() { throw frameless(); } });
        Given('a transformer throws {json}', (json) => json);
        Given('a callback gets JSON', (done) => done(frameless()));
        Given('the After hook will throw JSON', function () { this.failure = frameless(); });
        Given('a message holds stack lines', async () => {
          throw new Error('Page error\\n    at boom (https://app.test/a.js:1:2)\\n at ' + 'x'.repeat(1e6) + '\\n'.repeat(1e6));
        });
        Given('the cause is JSON', () => { throw new Error('Outer', { cause: frameless() }); });
        Given('two long lists differ', () => {
          const list = (word) => Array.from({ length: 1e5 }, (_, at) => (at < 500 ? 'same' : word) + at);
          throw Object.assign(new Error('They differ'), { actual: list('got'), expected: list('wanted') });
        });
        Given('my own code fails', function ownCode() { assert.deepEqual({ a: 1 }, { a: 2 }); });
        Given('a pending step', () => 'pending');
        Before(({ pickle }) => (pickle.name === 'skipped' ? 'skipped' : undefined));
        After(function () { if (this.failure) throw this.failure; });`),
      'features/support/a-first.js': "require('cucumber-stubbed/register');",
    };
    run = await cucumber(project(files));
  });

  it('may hold a long line of JSON, wherever it comes from', () => {
    assert.match(messageOf('step'), /^StubbedError: .* is not valid JSON/);
    for (const name of ['check', 'transformer', 'callback', 'hook']) assert.match(messageOf(name), /"id":3,/, name);
    assert.match(messageOf('cause'), /^Error: Outer/);
  });

  it('may hold stack lines, which are printed once', () => {
    assert.equal(messageOf('stack lines').match(/at boom/g).length, 1);
    assert.match(messageOf('stack lines'), /at .*own\.js:\d+/);
  });

  it('shows of a long diff the part where it starts to differ', () => {
    assert.match(messageOf('diff'), /'same499',\n\s+- +'got500',[^]*\+ +'wanted500',/);
    assert.doesNotMatch(messageOf('diff'), /got9999/);
  });

  it("keeps the diff and the stack of the suite's own error", () => {
    assert.match(messageOf('own'), /^AssertionError[^]*- +"a": 1\s+\+ +"a": 2[^]*at .*ownCode .*own\.js:\d+:\d+\)$/);
  });

  it('never calls a defined step undefined', () => {
    assert.equal(messageOf('pending'), '');
    assert.equal(messageOf('skipped'), '');
    assert.match(messageOf('pending, then a slip'), /No step is worded: I clik "Save"[^]*When I click "Save"/);
  });
});

describe("runCucumber's cwd and env", () => {
  for (const parallel of [0, 2]) {
    it(`are used ${parallel ? 'with' : 'without'} parallel workers`, async () => {
      const dir = project(
        {
          'features/a.feature': feature({ one: 'Given "/a" returns status 200', two: 'Given "/b" returns status 200' }),
          'build.js': `require('fs').appendFileSync('builds.txt', process.env.GREETING + '\\n');`,
          'run.js': `const { loadConfiguration, runCucumber } = require('@cucumber/cucumber/api');
            const environment = {
              cwd: __dirname,
              env: { PATH: process.env.PATH, GREETING: 'hello', STUBBED_BROWSER_BINARY: 'browser-from-env' },
            };
            loadConfiguration({ provided: { parallel: ${parallel} } }, environment)
              .then(({ runConfiguration }) => runCucumber(runConfiguration, environment));`,
        },
        { build: `"${process.execPath}" build.js` },
      );
      const { output } = await start(process.execPath, [path.join(dir, 'run.js')], { cwd: folder() }).finished;
      assert.match(output, /browser-from-env/);
      assert.equal(fs.readFileSync(path.join(dir, 'builds.txt'), 'utf8'), 'hello\n');
    });
  }
});
