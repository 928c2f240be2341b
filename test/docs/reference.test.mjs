import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { shippedSteps } from '../../src/step-docs/shipped-steps.ts';
import { optionNames } from '../../src/options/resolve.ts';
import { StubProxy } from '../../src/proxy/stub-proxy.ts';
import { Stubbed } from '../../src/session/stubbed.ts';
import { assertAllPassed, cucumber, project, ROOT } from '../support/project.mjs';
import { blocksOf, codeIn, filesOf, isWholeFeature, PAGES } from './manual.mjs';

const pages = (...names) => names.map((name) => PAGES[`docs/${name}.md`]).join('\n');
const ALL = Object.values(PAGES).join('\n');
const stepsIn = (text) => codeIn(text).filter((code) => /^(Given|When|Then) \S/.test(code));

/** What Cucumber makes of some steps without running them. */
async function dryRun(steps) {
  const scenarios = steps.map((text) => (/^\s*(@|Scenario|Background)/.test(text) ? text : `Scenario: S\n${text}`));
  const dir = project(
    Object.fromEntries(scenarios.map((text, at) => [`features/${at}.feature`, `Feature: F\n${text}`])),
  );
  const run = await cucumber(dir, { args: ['--dry-run', '--format', 'usage-json:usage.json'] });
  assert.ok(run.scenarios.length >= steps.length, run.output);
  const usage = JSON.parse(fs.readFileSync(path.join(dir, 'usage.json'), 'utf8'));
  const unmatched = run.scenarios
    .flatMap((scenario) => scenario.steps)
    .filter(({ result }) => result.status !== 'skipped');
  return {
    unmatched: unmatched.map(({ name }) => name),
    unused: usage.filter(({ matches }) => matches.length === 0).map(({ pattern }) => pattern),
  };
}

it('has every step in the reference', async () => {
  const reference = ALL.replace(PAGES['README.md'], '');
  const fragments = blocksOf(reference, 'gherkin').filter((block) => !isWholeFeature(block));
  assert.deepEqual((await dryRun([...stepsIn(reference), ...fragments])).unused, []);
});

it('shows no step that is undefined or ambiguous', async () => {
  const fragments = blocksOf(ALL, 'gherkin').filter((block) => !isWholeFeature(block));
  assert.deepEqual((await dryRun([...stepsIn(ALL), ...fragments])).unmatched, []);
});

it('has a working example for every step in the command line', async () => {
  assert.deepEqual(await dryRun(shippedSteps().map(({ example }) => example)), { unmatched: [], unused: [] });
});

it('runs the whole features that it shows', async () => {
  // snippets.test.mjs runs those of a page that brings steps or fixtures of its own.
  const features = Object.values(PAGES)
    .filter((text) => !filesOf(text).some(([name]) => /^(features|fixtures)\//.test(name)))
    .flatMap((text) => blocksOf(text, 'gherkin').filter(isWholeFeature));
  const dir = project(Object.fromEntries(features.map((text, at) => [`features/${at}.feature`, text])), {
    remotes: { ticker: 'https://ticker.test/public' },
    fixtures: path.join(ROOT, 'fixtures'),
    recordings: { dir: path.join(ROOT, 'recordings'), mode: 'none' },
  });
  assertAllPassed(await cucumber(dir));
});

it('has every option in the reference, and names none that does not exist', () => {
  const written = new Set(codeIn(pages('options', 'recordings')));
  const isDocumented = (name) => written.has(name) || written.has(name.replace(/^recordings\./, ''));
  assert.deepEqual(
    optionNames().filter((name) => !isDocumented(name)),
    [],
  );
  const dotted = codeIn(ALL).flatMap((code) => /^(browser|proxy|recordings)\.\w+/.exec(code)?.[0] ?? []);
  const exists = (name) => optionNames().includes(name) || name.replace(/^proxy\./, '') in StubProxy.prototype;
  assert.deepEqual(
    dotted.filter((name) => !exists(name)),
    [],
  );
});

it('names a real method beside each step', () => {
  const methods = [...ALL.matchAll(/^\| `(?:Given|When|Then) .*\| `(proxy\.)?(\w+)\(/gm)];
  assert.ok(methods.length > 40);
  for (const [row, onProxy, name] of methods) assert.ok(name in (onProxy ? StubProxy : Stubbed).prototype, row);
});

it('links only to files and headings that exist', () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .trim()
      .replaceAll(' ', '-');
  for (const [page, text] of Object.entries(PAGES)) {
    for (const [link, file, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = file ? path.posix.join(path.posix.dirname(page), file) : page;
      assert.ok(fs.existsSync(path.join(ROOT, target)), `${page}: ${link}`);
      if (anchor)
        assert.ok(
          PAGES[target]
            .match(/^#+ .*/gm)
            .map(anchorOf)
            .includes(anchor),
          `${page}: ${link}`,
        );
    }
  }
});
