// Runs this repository's features on the installed package, away from the checkout.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { folder, ROOT } from '../support/project.mjs';
import { run } from './tools.mjs';

const require = createRequire(import.meta.url);
const { devDependencies } = require('../../package.json');

/** Packages of this repository, in the versions that it uses. */
export const pinned = (...names) => names.map((name) => `${name}@${devDependencies[name]}`);

/** A project with the features, the tarball, a version of Cucumber and the libraries that the features serve. */
export async function featuresProject(tarball, cucumber, env) {
  const { order, worldParameters } = require('../../cucumber.js').default;
  const profile = { require: ['register.js', 'features/support/*.js'], order, worldParameters };
  const dir = folder({
    'package.json': '{}',
    'cucumber.json': JSON.stringify({ default: profile }),
    'register.js': "require('cucumber-stubbed/register');",
  });
  for (const name of ['features', 'fixtures', 'recordings']) {
    fs.cpSync(path.join(ROOT, name), path.join(dir, name), { recursive: true });
  }
  const served = pinned('esbuild', 'jquery', 'react', 'react-dom');
  await run(dir, ['npm', 'install', '--ignore-scripts', tarball, `@cucumber/cucumber@${cucumber}`, ...served], env);
  return dir;
}

/** Runs test files of this repository inside the installed package, where they meet the project's Cucumber. */
export function runTestsIn(project, files, env) {
  const installed = path.join(project, 'node_modules/cucumber-stubbed');
  for (const name of ['test/support', ...files]) {
    fs.cpSync(path.join(ROOT, name), path.join(installed, name), { recursive: true });
  }
  fs.mkdirSync(path.join(installed, 'node_modules'), { recursive: true });
  fs.symlinkSync(path.join(project, 'node_modules/@cucumber'), path.join(installed, 'node_modules/@cucumber'));
  return run(installed, ['node', '--test', '--test-reporter=tap', ...files], env);
}

/** Fails unless Cucumber's summary says that there were scenarios, and that all of them passed. */
export function assertScenariosPassed(output, count = '[1-9]\\d*') {
  assert.match(output, new RegExp(`\\b(${count}) scenarios \\(\\1 passed\\)`));
}

/** Hands the project to an account without privileges, if this is root, and runs command lines in it as that account. */
export async function runAsOrdinaryUser(project, ...lines) {
  if (process.getuid() !== 0) return Promise.all(lines.map((line) => run(project, line)));
  const [uid, gid] = ['-u', '-g'].map((flag) => spawnSync('id', [flag, 'nobody'], { encoding: 'utf8' }).stdout.trim());
  // The folder of the tests is closed to other accounts.
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'stubbed-user-'));
  try {
    const dir = path.join(home, 'project');
    fs.renameSync(project, dir);
    await run(home, ['chown', '-R', `${uid}:${gid}`, home]);
    const asUser = ['setpriv', `--reuid=${uid}`, `--regid=${gid}`, '--clear-groups'];
    const outputs = [];
    for (const line of lines) outputs.push(await run(dir, [...asUser, ...line.split(' ')], { HOME: home }));
    return outputs;
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
}
