import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import zlib from 'node:zlib';
import { chromium } from '@playwright/test';
import { findBrowser } from '../../src/browser/launch/find-browser.ts';
import { assertAllPassed, cucumber, project } from '../support/project.mjs';
import { service, workspace } from './support.mjs';

const filesIn = (dir) =>
  fs
    .readdirSync(path.join(dir, 'recordings'), { recursive: true })
    .filter((name) => name.endsWith('.har'))
    .sort();
const contents = (dir) => filesIn(dir).map((name) => fs.readFileSync(path.join(dir, 'recordings', name), 'utf8'));

const script = (code, expected) => `
  When I run the script:
    """
    const ask = async (path, init) => (await fetch('http://shop.test' + path, init)).json();
    ${code}
    """
  Then window.got should equal ${expected}`;

const feature = (scenarios) => `@stubbed
Feature: Shop
  Background:
    Given the site "http://app.test" is served from "blank"
    And I visit "/"
${scenarios}`;

/** As the upstream proxy, it answers for the made-up host. Each user has a cart. */
async function shop() {
  const carts = {};
  const live = await service(({ url, method, headers, body }, response) => {
    response.setHeader('access-control-allow-origin', headers.origin ?? '*');
    if (url.pathname === '/moved') return response.writeHead(302, { location: '/packed' }).end();
    if (url.pathname === '/packed')
      return response.setHeader('content-encoding', 'gzip').end(zlib.gzipSync('"unpacked"'));
    if (url.pathname === '/login')
      return body.includes('hunter2') ? { token: `live-token-${JSON.parse(body).user}` } : {};
    const cart = (carts[headers.authorization] ??= []);
    return method === 'PUT' ? cart.push(String(body)) : cart;
  });
  return { ...live, options: { proxy: { upstream: live.url } } };
}

const shopping = (user, item) =>
  script(
    `const { token } = await ask('/login', { method: 'POST', body: JSON.stringify({ user: '${user}', password: 'hunter2' }) });
    const headers = { authorization: 'Bearer ' + token };
    const cart = (init) => ask('/cart', { headers, ...init });
    window.got = [await cart(), await cart({ method: 'PUT', body: '${item}' }), await cart(), await ask('/moved')];`,
    `[[], 1, ["${item}"], "unpacked"]`,
  );

it('records scenarios that pass, each to its own file, and replays them in the browser with the service stopped', async () => {
  const live = await shop();
  const text = feature(`
  @recorded
  Scenario Outline: Buy ${shopping('<user>', '<item>')}
    Examples:
      | user | item |
      | ann  | tea  |
      | bob  | jam  |
  @recorded
  Scenario: Buy ${shopping('cy', 'oil')}
  @recorded
  Scenario: Buy ${shopping('di', 'rye')}
  @recorded @fails
  Scenario: Wrong ${script("window.got = await ask('/cart');", '"something else"')}`);
  const dir = project({ 'features/shop.feature': text }, live.options);
  const first = await cucumber(dir);
  assert.deepEqual(
    first.scenarios.map(({ passed }) => passed),
    [true, true, true, true, false],
    first.output,
  );
  assert.deepEqual(
    filesIn(dir).map((name) => name.replace(/\.\w+\.har/, '')),
    Array(4).fill(path.join('shop', 'buy')),
  );
  const saved = contents(dir);
  assert.doesNotMatch(saved.join(), /hunter2|live-token|app\.test\/|favicon/);

  await live.stop();
  fs.writeFileSync(path.join(dir, 'features/shop.feature'), `# Lines that move change nothing.\n${text}`);
  const second = await cucumber(dir, { env: { CI: 'true' } });
  assert.deepEqual(
    second.scenarios.map(({ passed }) => passed),
    [true, true, true, true, false],
    second.output,
  );
  assert.match(
    second.scenarios[4].message,
    /There is no recording recordings\/shop\/wrong\.\w+\.har, .* the default when CI is set/,
  );
  assert.deepEqual(contents(dir), saved);
});

it('lets parallel workers share a recording, each scenario keeping its own answers', async () => {
  const live = await shop();
  const scenario = (user) =>
    `Scenario: For ${user}\nGiven the recording "shop" is in use ${shopping(user, `${user}-tea`)}`;
  const write = (...users) =>
    fs.writeFileSync(path.join(dir, 'features/shop.feature'), feature(users.map(scenario).join('\n')));
  const dir = project({}, live.options);
  write('ann', 'bob', 'cy');
  assertAllPassed(await cucumber(dir, { args: ['--parallel', '2'] }));
  assert.deepEqual([filesIn(dir), contents(dir)[0].match(/unpacked/g).length], [['shop.har'], 1]);

  // Recording one scenario again keeps the others' entries, and drops those of one that is gone.
  write('ann', 'bob', 'di');
  assertAllPassed(await cucumber(dir, { args: ['--name', 'For di'], env: { STUBBED_RECORD: 'all' } }));
  assert.doesNotMatch(contents(dir)[0], /cy-tea/);
  await live.stop();
  assertAllPassed(await cucumber(dir, { args: ['--order', 'random:1'] }));
});

it('writes files that Playwright replays, and replays the zip that Playwright writes', async (t) => {
  const pixel = Buffer.from([137, 0, 255]);
  const live = await service(({ url, body }, response) => {
    if (url.pathname === '/') return response.setHeader('content-type', 'text/html; charset=utf-8').end('<p>Café');
    return url.pathname === '/bytes'
      ? response.setHeader('content-encoding', 'gzip').end(zlib.gzipSync(pixel))
      : { echo: String(body) };
  });
  const place = workspace();
  const steps = async (get) => {
    const answers = [
      await get(live.url),
      await get(`${live.url}/bytes`),
      await get(`${live.url}/echo`, { method: 'POST', body: 'hi' }),
    ];
    return [answers[0].text, [...answers[1].body], answers[2].text];
  };
  await place.run(steps);
  const browser = await chromium.launch({ executablePath: (await findBrowser()).binary });
  t.after(() => browser.close());
  const browse = async (context) => {
    const page = await context.newPage();
    await page.goto(live.url);
    const got = await page.evaluate(async () => [
      await (await fetch('/')).text(),
      [...new Uint8Array(await (await fetch('/bytes')).arrayBuffer())],
      await (await fetch('/echo', { method: 'POST', body: 'hi' })).text(),
    ]);
    await context.close();
    return got;
  };
  const expected = ['<p>Café', [...pixel], '{"echo":"hi"}'];
  assert.deepEqual(
    await browse(await browser.newContext({ recordHar: { path: path.join(place.dir, 'theirs.zip') } })),
    expected,
  );
  await live.stop();

  const context = await browser.newContext();
  await context.routeFromHAR(place.file);
  assert.deepEqual(await browse(context), expected);
  assert.deepEqual(await place.replay('theirs.zip', steps), expected);
});
