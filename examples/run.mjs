// Runs every example with --parallel 2, on Node 20 and 24. Arguments narrow that down: `next`, `dev`, `24`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { installPackages, npm } from '../scripts/install-packages.mjs';

const HERE = import.meta.dirname;
const ROOT = path.dirname(HERE);
const CUCUMBER = path.join(ROOT, 'node_modules/@cucumber/cucumber/bin/cucumber.js');
const SUITES = [
  ['express', 'default'],
  ['vite', 'default'],
  ['next', 'default'],
  ['next', 'dev'],
];

/** The program of that major version of Node: the running one, or one from npm. */
function nodeProgram(major) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  // The package `node` would fetch one of these in an install script.
  const system = { win32: 'win', darwin: process.arch === 'arm64' ? 'bin-darwin' : 'darwin' }[process.platform];
  const name = `node-${system ?? process.platform}-${process.arch}`;
  const folder = path.join(HERE, `node_modules/.node-${major}`);
  const program = path.join(folder, 'node_modules', name, process.platform === 'win32' ? 'bin/node.exe' : 'bin/node');
  if (!fs.existsSync(program)) npm(HERE, 'install', '--no-save', '--prefix', folder, `${name}@${major}`);
  return program;
}

const words = process.argv.slice(2);
const runs = ['20', '24']
  .flatMap((major) => SUITES.map((suite) => [...suite, major]))
  .filter((run) => words.every((word) => run.includes(word)));
if (runs.length === 0) throw new Error(`No run is called ${words.join(' and ')}.`);

installPackages(HERE);
// The examples load the library by its name, as a project does that has installed it.
const link = path.join(HERE, 'node_modules/cucumber-stubbed');
if (!fs.existsSync(link)) fs.symlinkSync(ROOT, link, 'junction');

for (const [example, profile, major] of runs) {
  const node = nodeProgram(major);
  console.log(`\n${example}, profile ${profile}, on Node ${major}`);
  const PATH = path.dirname(node) + path.delimiter + process.env.PATH;
  const { status } = spawnSync(node, [CUCUMBER, '--profile', profile, '--parallel', '2'], {
    cwd: path.join(HERE, example),
    // Neither npm nor Next.js is to ask a registry for anything.
    env: { ...process.env, PATH, npm_config_update_notifier: 'false', NEXT_IGNORE_INCORRECT_LOCKFILE: '1' },
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
