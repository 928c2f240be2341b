// Runs the features, and the tests that depend on Cucumber's version, on Node 24 with Cucumber 13, whose parallel
// workers are threads. The checkout cannot hold these beside the oldest supported versions, so they are installed, with
// the built package, in a temporary folder.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '..');
const require = createRequire(import.meta.url);
const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'stubbed-newest-'));
process.on('exit', () => fs.rmSync(dir, { recursive: true, force: true }));

function run(command, args, cwd = dir) {
  const { status } = spawnSync(command, args, { cwd, stdio: 'inherit', shell: process.platform === 'win32' });
  if (status !== 0) process.exit(status ?? 1);
}

// A copy of the checkout, so that the features find what they serve from node_modules.
const manifest = require('../package.json');
const served = ['esbuild', 'jquery', 'react', 'react-dom'].map((name) => [name, manifest.devDependencies[name]]);
const devDependencies = { ...Object.fromEntries(served), '@cucumber/cucumber': '13', node: '24' };
fs.writeFileSync(
  path.join(dir, 'package.json'),
  JSON.stringify({ ...manifest, scripts: {}, peerDependencies: {}, devDependencies }),
);
for (const folder of ['dist', 'support', 'step_definitions', 'test', 'features', 'fixtures', 'recordings']) {
  fs.cpSync(path.join(ROOT, folder), path.join(dir, folder), { recursive: true });
}
const { order, worldParameters } = require('../cucumber.js').default;
const profile = { require: ['dist/support/register.js', 'features/support/*.js'], order, worldParameters };
fs.writeFileSync(path.join(dir, 'cucumber.json'), JSON.stringify({ default: profile }));

run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error']);
const node = path.join(dir, 'node_modules/node/bin/node');
const cucumber = 'node_modules/@cucumber/cucumber/bin/cucumber.js';
run(node, ['--version']);
run(node, [cucumber, '--version']);
run(node, [cucumber, '--parallel', '2']);
run(node, ['--test', 'test/steps/cucumber-internals.test.mjs', 'test/steps/html-report.test.mjs']);
