// Installs the packages that the pages are built from, when they are missing or out of date.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const SUITE = path.resolve(import.meta.dirname, '..');

const read = (file) => JSON.parse(fs.readFileSync(path.join(SUITE, file), 'utf8'));

const isCurrent = ([folder, { version, optional }]) =>
  !folder ||
  optional ||
  (fs.existsSync(path.join(SUITE, folder)) && read(`${folder}/package.json`).version === version);

export function installPackages() {
  if (Object.entries(read('package-lock.json').packages).every(isCurrent)) return;
  console.log('Installing the packages of the real apps.');
  const args = ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  const { status } = spawnSync('npm', args, { cwd: SUITE, stdio: 'inherit', shell: process.platform === 'win32' });
  if (status !== 0) throw new Error('npm could not install the packages of the real apps.');
}
