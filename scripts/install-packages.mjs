// Installs the packages of a folder that has a lockfile, when they are missing or out of date.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

// No package needs its install script, and some would download or compile.
const QUIETLY = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];

/** Runs an npm command that installs, and throws if it fails. */
export function npm(folder, ...args) {
  console.log(`$ npm ${args.join(' ')}   # in ${folder}`);
  const options = { cwd: folder, stdio: 'inherit', shell: process.platform === 'win32' };
  if (spawnSync('npm', [...args, ...QUIETLY], options).status !== 0) throw new Error(`npm failed in ${folder}.`);
}

export function installPackages(folder) {
  const read = (file) => JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8'));
  const isCurrent = ([name, { version, optional }]) =>
    !name || optional || (fs.existsSync(path.join(folder, name)) && read(`${name}/package.json`).version === version);
  if (!Object.entries(read('package-lock.json').packages).every(isCurrent)) npm(folder, 'ci');
}
