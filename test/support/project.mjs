import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { before, describe, it } from 'node:test';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const BLANK_PAGE = '<!doctype html><meta charset="utf-8"><title>Blank</title><body>Blank page';

const CUCUMBER = path.join(ROOT, 'node_modules/@cucumber/cucumber/bin/cucumber.js');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'stubbed-test-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** A new folder holding `files`, a map of relative path to content. It is removed when the tests end. */
export function folder(files = {}, dir = fs.mkdtempSync(path.join(scratch, 'dir-'))) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), content);
  }
  return dir;
}

/** A tiny Cucumber project that uses the built library, with a blank site in the fixture folder `blank`. */
export function project(files = {}, options = {}) {
  const config = { default: { require: ['features/support/*.js'], worldParameters: { stubbed: options } } };
  const dir = folder({
    'cucumber.js': `module.exports = ${JSON.stringify(config)};`,
    'features/support/register.js': "require('cucumber-stubbed/register');",
    'fixtures/blank/index.html': BLANK_PAGE,
    ...files,
  });
  fs.mkdirSync(path.join(dir, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(dir, 'node_modules/cucumber-stubbed'), 'junction');
  fs.symlinkSync(path.join(ROOT, 'node_modules/@cucumber'), path.join(dir, 'node_modules/@cucumber'), 'junction');
  return dir;
}

/** Starts a program. `finished` resolves with its exit code and all that it printed. */
export function start(command, args, { cwd, env = {} } = {}) {
  // CI changes the default recording mode, so a test that wants it says so.
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, CI: undefined, NODE_TEST_CONTEXT: undefined, ...env },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  return { child, finished: once(child, 'close').then(([code, signal]) => ({ code, signal, output })) };
}

export function startCucumber(dir, { args = [], env } = {}) {
  return start(process.execPath, [CUCUMBER, ...args], { cwd: dir, env });
}

export function cli(dir, args, { env } = {}) {
  return start(process.execPath, [path.join(ROOT, 'dist/src/cli/main.js'), ...args], { cwd: dir, env }).finished;
}

/** Runs the real cucumber-js. Each scenario has `name`, `passed`, `message` and the `steps` of the JSON report. */
export async function cucumber(dir, { args = [], env } = {}) {
  const report = path.join(dir, 'report.json');
  fs.rmSync(report, { force: true });
  const run = await startCucumber(dir, { args: ['--format', 'json:report.json', ...args], env }).finished;
  const features = JSON.parse((fs.existsSync(report) && fs.readFileSync(report, 'utf8')) || '[]');
  const scenarios = features
    .flatMap((feature) => feature.elements)
    .map(({ name, steps }) => ({
      name,
      steps,
      passed: steps.every(({ result }) => result.status === 'passed'),
      message: steps.flatMap(({ result }) => result.error_message ?? []).join('\n'),
    }));
  return { ...run, scenarios };
}

export function assertAllPassed({ code, output, scenarios }) {
  assert.equal(code, 0, output);
  assert.ok(scenarios.length > 0 && scenarios.every(({ passed }) => passed), output);
}

/**
 * Runs many `@stubbed` scenarios in one cucumber-js process, in order, and reports each as a test. `cases` maps a name
 * to its steps, or to `{ steps, fails, tags }` where `fails` is one or more patterns that the failure must match.
 * `setup` holds `background`, `files`, `options`, `env` and `args`, or is an async function that returns them.
 * `$NAME` in the Gherkin is replaced from its `values`.
 */
export function scenarios(title, setup, cases) {
  const entries = Object.entries(cases).map(([name, spec]) => [
    name,
    typeof spec === 'string' ? { steps: spec } : spec,
  ]);
  describe(title, () => {
    let run;
    before(async () => {
      const { background, files, options, values = {}, ...rest } = typeof setup === 'function' ? await setup() : setup;
      const feature = [
        `@stubbed\nFeature: ${title}`,
        background ? `Background:\n${background}` : '',
        ...entries.map(([name, { steps, tags = '' }]) => `${tags}\nScenario: ${name}\n${steps}`),
      ]
        .join('\n')
        .replace(/\$([A-Z_]+)/g, (whole, name) => values[name] ?? whole);
      run = await cucumber(project({ 'features/test.feature': feature, ...files }, options), rest);
    });
    for (const [name, { fails }] of entries) {
      it(name, () => {
        const scenario = run.scenarios.find((candidate) => candidate.name === name);
        assert.ok(scenario, `It did not run:\n${run.output}`);
        if (!fails) return assert.ok(scenario.passed, scenario.message || run.output);
        assert.ok(!scenario.passed, 'It passed, but must fail');
        for (const pattern of [fails].flat()) assert.match(scenario.message, pattern);
      });
    }
  });
}
