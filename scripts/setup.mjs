// Installs what `npm run demo` needs, or with --all, what the tests and benchmarks need too.
// With --packages it installs only the npm packages, which is enough to build.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { installPackages } from './install-packages.mjs';

const root = path.resolve(import.meta.dirname, '..');
const wantsAll = process.argv.includes('--all');

function run(command, ...args) {
  console.log(`$ ${command} ${args.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const { status } = spawnSync(command, args, {
    cwd: root,
    env,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

function isOnPath(name) {
  return (process.env.PATH ?? '').split(path.delimiter).some((folder) => fs.existsSync(path.join(folder, name)));
}

function hasBrowser() {
  const require = createRequire(import.meta.url);
  require('ts-node').register({ cwd: root });
  try {
    return Boolean(
      require('../src/browser/launch/find-browser.ts').findBrowser(
        { name: 'chrome', binary: process.env.STUBBED_BROWSER_BINARY },
        { download: false },
      ),
    );
  } catch {
    return false;
  }
}

function installSystemPackages() {
  const system = fs.existsSync('/etc/os-release') ? fs.readFileSync('/etc/os-release', 'utf8') : '';
  if (!/^ID=debian$/m.test(system)) return;
  const forTests = {
    chromium: 'chromium',
    chromedriver: 'chromium-driver',
    'chromium-headless-shell': 'chromium-headless-shell',
    'firefox-esr': 'firefox-esr',
    java: 'default-jre-headless',
  };
  const wanted = wantsAll ? Object.entries(forTests).flatMap(([command, name]) => (isOnPath(command) ? [] : name)) : [];
  if (!wantsAll && !hasBrowser()) wanted.push('chromium', 'chromium-driver');
  if (wanted.length === 0) return;

  console.log(`Installing from Debian: ${wanted.join(', ')}, and a font for pages.`);
  const asRoot = process.getuid() === 0 ? [] : ['sudo'];
  run(...asRoot, 'apt-get', 'update', '-qq');
  run(...asRoot, 'apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...wanted, 'fonts-dejavu-core');
}

installPackages(root);
if (!process.argv.includes('--packages')) installSystemPackages();
