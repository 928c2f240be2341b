// Follows docs/own-app.md, with the files and scenarios that it shows.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { startProxy } from '../../dist/src/index.js';
import { blocksOf, PAGES } from '../docs/manual.mjs';
import { assertAllPassed, cli, cucumber, folder, project } from '../support/project.mjs';

const blocks = (language) => blocksOf(PAGES['docs/own-app.md'], language);
const unindented = (text) => text.replace(/^ +/gm, '');

it('leads from an existing project to passing scenarios', async (t) => {
  const dir = project({
    'package.json': JSON.stringify({ scripts: { dev: 'node shop.cjs' } }),
    'shop.cjs': fs.readFileSync(new URL('shop.cjs', import.meta.url)),
  });
  for (const name of ['cucumber.js', 'features']) fs.rmSync(path.join(dir, name), { recursive: true });
  const [config] = blocks('js');
  const [line] = /app: .*/.exec((await cli(dir, ['init'])).output);
  assert.ok(config.includes(line), line);
  fs.rmSync(path.join(dir, 'features/ticker.feature'));

  // A second proxy plays the internet.
  const internet = await startProxy();
  t.after(() => internet.stop());
  internet.stub('https://rates.test/eur', { json: { usd: 1.25 } });
  const extra = {
    proxy: { upstream: internet.url, extraCas: [internet.certificate] },
    app: { env: { SHOP_API_KEY: 'plain-words-only' } },
  };
  const [orders, down, recorded] = blocks('gherkin');
  const feature = (...scenarios) => ({ 'features/shop.feature': [...blocks('cucumber'), ...scenarios].join('\n') });
  const configure = `require('cucumber-stubbed').configure(${JSON.stringify(extra)});`;
  folder({ 'cucumber.js': config, 'features/support/extra.js': configure, ...feature(orders, recorded) }, dir);

  const first = await cucumber(dir);
  assert.deepEqual(
    first.scenarios.map(({ passed }) => passed),
    [true, false, true],
    first.output,
  );
  const { message, steps } = first.scenarios[1];
  const [advice] = blocks('text');
  for (const part of unindented(advice).split('\n')) assert.ok(message.includes(part), message);
  const report = steps
    .flatMap(({ embeddings = [] }) => embeddings.map(({ data }) => Buffer.from(data, 'base64')))
    .join();
  assert.match(report, /Listing orders with _REDACTED_/);
  assert.match(report, /api\.test\/orders .*BLOCKED \(made by the server\)/);

  const stubbed = orders.replace('\n', `\n${/Given .*/.exec(advice)[0]}\n`);
  folder({ 'fixtures/orders.json': blocks('json')[0], ...feature(stubbed, down, recorded) }, dir);
  assertAllPassed(await cucumber(dir));
  assert.equal(internet.requests.length, 1, 'The second run did not replay');
});
