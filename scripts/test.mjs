// Runs the tests in test/, or those whose path holds one of the arguments. Node 20 cannot expand a glob itself.
// The tests over BiDi, of Firefox and of a Grid take minutes, so they run only when asked for.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const OTHER_BROWSERS = ['bidi', 'firefox', 'grid'];
const filters = process.argv.slice(2).flatMap((word) => (word === '--other-browsers' ? OTHER_BROWSERS : word));
const holdsOneOf = (name, words) => words.some((word) => name.includes(word));
const files = fs
  .readdirSync(path.join(root, 'test'), { recursive: true })
  .filter((name) => /\.test\.(mjs|ts)$/.test(name))
  .filter((name) => (filters.length > 0 ? holdsOneOf(name, filters) : !holdsOneOf(name, OTHER_BROWSERS)))
  .map((name) => path.join('test', name));
if (files.length === 0) throw new Error(`No test file's path holds ${filters.join(' or ')}.`);

// The loader lets tests of internals import the TypeScript source. The time-out ends a test or file that hangs.
const options = [
  '--import=./test/support/import-source.mjs',
  '--test',
  '--test-timeout=300000',
  '--test-concurrency=2',
  '--test-reporter=spec',
];
process.exitCode = spawnSync(process.execPath, [...options, ...files], { cwd: root, stdio: 'inherit' }).status ?? 1;
