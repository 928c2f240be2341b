// Runs the JavaScript and TypeScript that the docs show.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, it } from 'node:test';
import { transformSync } from 'esbuild';
import { findBrowser, findDriver } from '../../src/browser/launch/find-browser.ts';
import { resolveOptions } from '../../src/options/resolve.ts';
import { assertAllPassed, cucumber, folder, project, ROOT, start } from '../support/project.mjs';
import { blocksOf, filesOf, isWholeFeature, PAGES } from './manual.mjs';

const require = createRequire(import.meta.url);
const ANY_FEATURE = '@stubbed\nFeature: F\nScenario: S\nGiven "/" returns text "a"\nWhen I visit "https://app.test/"';

function projectWith(files) {
  const dir = project(files);
  for (const name of ['chai', 'selenium-webdriver']) {
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), path.join(dir, 'node_modules', name), 'junction');
  }
  return dir;
}

/** Code that points a script's own Selenium at this machine's browser, so that nothing is downloaded. */
function localChrome() {
  const browser = findBrowser({ name: 'chrome', headless: false }, { download: false });
  return `const { Builder } = require('selenium-webdriver');
    const { ServiceBuilder } = require('selenium-webdriver/chrome');
    const { build } = Builder.prototype;
    Builder.prototype.build = function () {
      this.getChromeOptions().setChromeBinaryPath(${JSON.stringify(browser.binary)}).addArguments('--headless');
      if (process.getuid?.() === 0) this.getChromeOptions().addArguments('--no-sandbox');
      this.setChromeService(new ServiceBuilder(${JSON.stringify(findDriver(browser, { download: false }))}));
      return build.call(this.disableEnvironmentOverrides());
    };`;
}

for (const [page, text] of Object.entries(PAGES)) {
  const snippets = [...blocksOf(text, 'js'), ...blocksOf(text, 'ts')];
  const files = filesOf(text);
  const named = (pattern) => files.filter(([name]) => pattern.test(name));
  if (snippets.length + files.length === 0) continue;

  describe(page, () => {
    it('shows whole files, each with its name in a comment on the first line', () => {
      for (const snippet of snippets) {
        assert.match(snippet, /^\/\/ [\w./-]+\.[cm]?[jt]s\n/);
        transformSync(snippet, { loader: 'ts' });
      }
    });

    for (const [name, config] of named(/^cucumber\.c?js$/)) {
      it('shows a config with valid options', () => {
        const profiles = Object.values(require(path.join(folder({ [name]: config }), name)));
        const given = profiles.flatMap(({ worldParameters }) => worldParameters?.stubbed ?? []);
        assert.ok(given.length > 0, config);
        for (const options of given) resolveOptions([options], {});
      });
    }

    if (named(/^(features|fixtures)\//).length > 0) {
      it('runs its features with its files, and they use every step that it defines', async () => {
        const features = [...blocksOf(text, 'gherkin').filter(isWholeFeature), ANY_FEATURE];
        const dir = projectWith({
          ...Object.fromEntries(named(/^(features|fixtures)\//)),
          ...Object.fromEntries(features.map((feature, at) => [`features/${at}.feature`, feature])),
        });
        const typeScript = ['--require-module', require.resolve('tsx/cjs'), '--require', 'features/**/*.ts'];
        const args = ['--format', 'usage-json:usage.json', ...(named(/\.ts$/).length > 0 ? typeScript : [])];
        assertAllPassed(await cucumber(dir, { args }));
        const usage = JSON.parse(fs.readFileSync(path.join(dir, 'usage.json'), 'utf8'));
        const unused = usage.filter(({ uri, matches }) => uri.startsWith('features') && matches.length === 0);
        assert.deepEqual(unused, []);
      });
    }

    for (const [name, script] of files.filter(([, content]) => content.includes('startProxy('))) {
      it(`runs ${name}`, async () => {
        const dir = projectWith({ [name]: script, 'local-chrome.cjs': localChrome() });
        const run = await start(process.execPath, ['--require', './local-chrome.cjs', name], { cwd: dir }).finished;
        assert.equal(run.code, 0, run.output);
      });
    }
  });
}
