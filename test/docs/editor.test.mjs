import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import * as service from '@cucumber/language-service';
import { WasmParserAdapter } from '@cucumber/language-service/wasm';
import { shippedSteps } from '../../src/step-docs/shipped-steps.ts';
import { ROOT } from '../support/project.mjs';
import { blocksOf, PAGES } from './manual.mjs';

/** The package's files that the documented setting gives to the editor. */
function glue() {
  const patterns = JSON.parse(blocksOf(PAGES['docs/steps.md'], 'json')[0])['cucumber.glue'];
  const { files: shipped } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  const folders = patterns.flatMap(
    (pattern) => /^node_modules\/cucumber-stubbed\/(\w+)\/\*\.ts$/.exec(pattern)?.[1] ?? [],
  );
  return folders
    .filter((folder) => shipped.includes(folder))
    .flatMap((folder) => fs.readdirSync(path.join(ROOT, folder)).map((name) => path.join(ROOT, folder, name)))
    .map((uri) => ({ uri, languageName: 'tsx', content: fs.readFileSync(uri, 'utf8') }));
}

it("lets Cucumber's editor extension read, check and complete every step", async () => {
  const parser = new WasmParserAdapter(path.join(ROOT, 'node_modules/@cucumber/language-service/dist'));
  await parser.init();
  const { expressionLinks, errors, registry } = new service.ExpressionBuilder(parser).build(glue(), []);
  const expressions = expressionLinks.map(({ expression }) => expression);
  assert.deepEqual(errors, []);
  assert.deepEqual(
    expressions.map(({ source }) => source).sort(),
    shippedSteps()
      .map(({ pattern }) => pattern)
      .sort(),
  );

  const feature = (steps) => `Feature: F\nScenario: S\n${steps}`;
  const examples = feature(
    shippedSteps()
      .map(({ example }) => example)
      .join('\n'),
  );
  assert.deepEqual(service.getGherkinDiagnostics(examples, expressions), []);

  const index = service.jsSearchIndex(service.buildSuggestions(registry, [], expressions));
  const offered = service.getGherkinCompletionItems(feature('Given returns fix'), { line: 2, character: 17 }, index);
  assert.ok(
    offered.some(({ label }) => label.endsWith('returns fixture {string}')),
    JSON.stringify(offered),
  );
});
