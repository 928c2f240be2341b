import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT, folder, project, start, startCucumber } from '../../test/support/project.mjs';

const source = (name) => fs.readFileSync(path.join(import.meta.dirname, name));

const EXAMPLE = ['remote.json', 'ticker/index.html', 'ticker/page.js', 'ticker/vendor/rates-widget.js'];

const FIXTURES = {
  ...Object.fromEntries(
    EXAMPLE.map((name) => [`fixtures/${name}`, fs.readFileSync(path.join(ROOT, 'fixtures', name))]),
  ),
  'fixtures/many/index.html': source('many.html'),
};

const REMOTES = { ticker: 'https://ticker.test/public*', items: 'https://api.test/items/*' };

/** Runs a whole process, and gives its seconds with the figures that its steps printed. */
async function timed(launch, preparation = 0) {
  const began = performance.now();
  const { code, output } = await launch().finished;
  if (code !== 0) throw new Error(`A benchmarked run failed:\n${output}`);
  const figures = [...output.matchAll(/FIGURES (\{.*\})/g)].map(([, json]) => JSON.parse(json));
  const seconds = (performance.now() - began) / 1000;
  return Object.assign({ seconds, prepared: seconds + preparation }, ...figures);
}

/** The library with its defaults. Each of these returns the function that runs the feature once. */
export function stubbed(feature, binary, options = {}) {
  const files = { 'features/bench.feature': feature, 'features/support/steps.js': source('stubbed-steps.cjs') };
  const dir = project({ ...FIXTURES, ...files }, { remotes: REMOTES, browser: { binary }, ...options });
  return () => timed(() => startCucumber(dir));
}

const STEPS = `const REMOTES = ${JSON.stringify(REMOTES)};\n${source('playwright-steps.cjs')}`;

/** Its `bddgen` runs here, once, and counts only towards the figure `prepared`. */
export function playwright(feature, executablePath, steps = STEPS) {
  // Full Chromium's own calls would otherwise leave the machine.
  const use = { launchOptions: { executablePath, args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'] } };
  const dir = folder({
    ...FIXTURES,
    'features/bench.feature': feature,
    'steps.cjs': steps,
    'playwright.config.js': `
      const testDir = require('playwright-bdd').defineBddConfig({ features: 'features/*.feature', steps: 'steps.cjs' });
      module.exports = { testDir, workers: 1, reporter: 'dot', use: ${JSON.stringify(use)} };`,
  });
  const modules = path.join(ROOT, 'node_modules');
  fs.symlinkSync(modules, path.join(dir, 'node_modules'), 'junction');
  const began = performance.now();
  const generated = spawnSync(process.execPath, [path.join(modules, 'playwright-bdd/dist/cli/index.js')], { cwd: dir });
  if (generated.status !== 0) throw new Error(`bddgen failed:\n${generated.stdout}${generated.stderr}`);
  const preparation = (performance.now() - began) / 1000;
  const args = [path.join(modules, '@playwright/test/cli.js'), 'test'];
  const once = () => timed(() => start(process.execPath, args, { cwd: dir }), preparation);
  // It now and then loses a click on a dialog that is opening. Such a run holds a time-out, so its time is not fair.
  const again = ({ message }) => {
    console.error(`A run of Playwright failed, and is repeated:\n${message.slice(0, 400)}`);
    return once();
  };
  return () => once().catch(again).catch(again);
}
