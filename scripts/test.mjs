// Runs the tests in test/, or those whose path holds one of the arguments. Node 20 cannot expand a glob itself.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const filters = process.argv.slice(2);
const files = fs
  .readdirSync(path.join(root, 'test'), { recursive: true })
  .filter(
    (name) => /\.test\.(mjs|ts)$/.test(name) && (filters.length === 0 || filters.some((word) => name.includes(word))),
  )
  .map((name) => path.join('test', name));
if (files.length === 0) throw new Error(`No test file's path holds ${filters.join(' or ')}.`);

// The loader lets tests of internals import the TypeScript source. The time-out ends a test or file that hangs.
const options = [
  '--import=./test/support/import-source.mjs',
  '--test',
  '--test-timeout=300000',
  '--test-concurrency=3',
  '--test-reporter=spec',
];
process.exitCode = spawnSync(process.execPath, [...options, ...files], { cwd: root, stdio: 'inherit' }).status ?? 1;
