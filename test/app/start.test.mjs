import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { isolatedRun, NEEDS_PROC } from '../browser/support/processes.mjs';
import { until } from '../browser/support/rig.mjs';
import { assertAllPassed, cli, cucumber, folder, project, ROOT, startCucumber } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';
import { appWith } from './support.mjs';

const NOTE_START = "require('fs').appendFileSync('starts.txt', process.env.PORT + '\\n');";
const startsIn = (dir) => fs.readFileSync(path.join(dir, 'starts.txt'), 'utf8').trim().split('\n');
const feature = (...steps) => `@stubbed\nFeature: F\n${steps.map((text) => `Scenario: S\n${text}\n`).join('')}`;
const HOME = 'When I visit "/"\nThen I should see "Home"';
const PARALLEL = { args: ['--parallel', '2'] };

async function freeUrl() {
  const { url, stop } = await serve(() => {});
  await stop();
  return url;
}

describe('an app that does not come up', { concurrency: 2 }, () => {
  /** What `doctor` checks, without the rest of it: the same start, with no browser. */
  async function failureOf(code, app = {}) {
    const { tryApp } = await import('../../src/cli/doctor-app.ts');
    const { resolveOptions } = await import('../../src/options/resolve.ts');
    const settings = resolveOptions([{ app: { command: 'node app.cjs', ...app } }], {});
    const environment = { cwd: folder({ 'app.cjs': code }), env: process.env };
    return tryApp(settings, settings.app, environment).catch((error) => error.message);
  }

  it('fails every scenario with its output and its blocked requests, and is started once', async () => {
    const code = `${NOTE_START} fetch('https://fonts.test/a').then(() => { console.error('\\x1b[31mNo font'); process.exit(3); })`;
    const dir = project(
      { 'app.cjs': code, 'features/a.feature': feature(HOME, HOME) },
      { app: { command: 'node app.cjs' } },
    );
    const { scenarios } = await cucumber(dir);
    assert.equal(scenarios.length, 2);
    for (const { message } of scenarios) {
      assert.match(
        message,
        /The app ended \(exit code 3\) before it answered at http:\/\/localhost:\d+: node app\.cjs/,
      );
      assert.match(message, /Its last output:\s+No font\s[^]*GET https:\/\/fonts\.test\/a\s+.*"allow"/);
    }
    assert.equal(startsIn(dir).length, 1);
  });

  it('is told to use its port', async () => {
    const app = { command: 'echo Local: http://localhost:5173/ && node app.cjs', timeout: 700 };
    assert.match(await failureOf('setInterval(() => {}, 1000)', app), /within 700 ms[^]*use port 5173.*\{port\}/);
  });

  it('is told that its port is taken', async () => {
    const { url, port } = await serve((request, response) => response.end('Another'));
    assert.match(await failureOf('', { url }), /its port is taken: something already listens at http/);
    assert.match(
      await failureOf(`require('http').createServer().listen(${port}, '127.0.0.1')`),
      /EADDRINUSE[^]*is taken/,
    );
  });

  it('is told that it must answer, and keep running', async () => {
    const { url } = await serve(() => {});
    assert.match(await failureOf('', { url, command: undefined, timeout: 200 }), /Start it before the tests/);
    assert.match(await failureOf(''), /exit code 0[^]*It printed nothing[^]*must keep running/);
    assert.match(await failureOf('', { cwd: 'web' }), /There is no folder .*web/);
  });

  it('comes up after all if only the first question crashed it', async () => {
    const code = `require('http').createServer(() => fetch('https://api.test/').then((r) => r.json())).listen(process.env.PORT, '127.0.0.1')`;
    assert.match(await failureOf(code), /^answered at/);
  });

  it('needs a command, and a URL that is one', async () => {
    await assert.rejects(failureOf('', { command: undefined }), /"app\.command"[^]*such as "npm run dev"/);
    await assert.rejects(failureOf('', { url: 'localhost:3000' }), /"app\.url"[^]*such as "http:\/\/localhost:3000"/);
  });
});

it('is tried by doctor', async () => {
  const { output } = await cli(project(appWith(), { app: { command: 'node server.cjs' } }), ['doctor']);
  assert.match(output, /✓ App: answered at http:\/\/localhost:\d+/);
});

describe('with --parallel', () => {
  const files = { ...appWith({ a: "viaFetch('https://api.test/')" }), 'note.cjs': NOTE_START };
  const command = 'node -r ./note.cjs server.cjs';

  it('each worker has an app and stubs of its own', async () => {
    const steps = (n) =>
      `Given "https://api.test/" returns text "${n}"\nWhen I visit "/a"\nThen I should see "Got ${n}."`;
    const dir = project({ ...files, 'features/a.feature': feature(...[1, 2, 3, 4].map(steps)) }, { app: { command } });
    assertAllPassed(await cucumber(dir, PARALLEL));
    assert.equal(new Set(startsIn(dir)).size, 2);
  });

  it('a fixed URL needs app.stubbed off, and the app then starts once and lasts for all', async () => {
    const app = { command, url: await freeUrl() };
    const slow = `Given "/" is delayed by 1000 ms\n${HOME}`;
    const all = { ...files, 'features/a.feature': feature(HOME, slow, HOME) };
    const refused = await cucumber(project(all, { app }), PARALLEL);
    assert.match(refused.scenarios[0].message, /fixed "app\.url"[^]*"app\.stubbed" to false/);
    const dir = project(all, { app: { ...app, stubbed: false } });
    assertAllPassed(await cucumber(dir, PARALLEL));
    assert.equal(startsIn(dir).length, 1);
    await assert.rejects(fetch(app.url));
  });
});

describe('the app and its children end', NEEDS_PROC, () => {
  const children = `
    const { spawn } = require('child_process');
    spawn('sleep', ['300']);
    spawn('sleep', ['301'], { detached: true });
    process.on('SIGTERM', () => process.exit(require('fs').writeFileSync('asked', '')));`;
  const steps = `require('@cucumber/cucumber').When('it waits', { timeout: -1 }, () => {
    require('fs').writeFileSync('running', '');
    return process.env.WAITS && new Promise(() => {});
  });`;

  for (const signal of [undefined, 'SIGINT', 'SIGKILL']) {
    it(signal ? `after ${signal}` : 'with the run', async () => {
      const files = {
        'children.cjs': children,
        'features/support/steps.js': steps,
        'features/a.feature': feature('When it waits'),
      };
      const dir = project({ ...appWith(), ...files }, { app: { command: 'node -r ./children.cjs server.cjs' } });
      const { env, leftovers, processes } = isolatedRun();
      const { child, finished } = startCucumber(dir, { env: { ...env, WAITS: signal } });
      if (signal) {
        await until(() => fs.existsSync(path.join(dir, 'running')));
        assert.ok(processes().some(({ command }) => command.includes('sleep 301')));
        child.kill(signal);
      }
      const { code, output } = await finished;
      if (signal) await until(() => leftovers().length === 0);
      else assert.deepEqual([code, leftovers()], [0, []], output);
      assert.ok(fs.existsSync(path.join(dir, 'asked')), 'It got no SIGTERM');
    });
  }
});

it('ends a build that does not end, and points to app', async () => {
  const options = { build: 'echo Listening && node -e "setInterval(() => {}, 1000)"', buildTimeout: 500 };
  const { scenarios } = await cucumber(project({ 'features/a.feature': feature(HOME) }, options));
  assert.match(scenarios[0].message, /still running after 500 ms[^]*Listening[^]*"app\.command".*"buildTimeout"/);
});

it("stubs the server's requests when the library runs from its source, with no build", async () => {
  const steps = 'Given "https://api.test/" returns text "a"\nWhen I visit "/a"\nThen I should see "Got a."';
  const files = {
    'features/a.feature': feature(steps),
    'features/support/register.js': `require(${JSON.stringify(path.join(ROOT, 'node_modules/tsx/dist/cjs/index.cjs'))});
      require(${JSON.stringify(path.join(ROOT, 'support/register.ts'))});`,
  };
  const app = { command: 'node server.cjs' };
  assertAllPassed(await cucumber(project({ ...appWith({ a: "viaFetch('https://api.test/')" }), ...files }, { app })));
});
