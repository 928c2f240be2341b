import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { send } from '../support/client.mjs';
import { folder } from '../support/project.mjs';
import { eventually, proxyFor } from '../support/proxy.mjs';
import { serve } from '../support/servers.mjs';

it('logs each request with who answered, in memory and in a file', async (t) => {
  const log = path.join(folder(), 'logs/traffic.log');
  const [proxy, live] = [await proxyFor(t, { log }), await serve((_, response) => response.end())];
  proxy.stub('POST /x', { status: 201 });
  await send(proxy, 'https://a.test/x?q=1', { method: 'POST', body: '{"n":1}' });
  await send(proxy, live.url);
  await send(proxy, 'http://b.test/');

  const [stubbed, ...others] = proxy.requests;
  assert.deepEqual(
    [stubbed.method, stubbed.url, stubbed.json, stubbed.query, stubbed.status],
    ['POST', 'https://a.test/x?q=1', { n: 1 }, { q: '1' }, 201],
  );
  assert.match(stubbed.answeredBy.declaredAt, /^test.proxy.traffic\.test\.mjs:\d+$/);
  assert.deepEqual(
    others.map(({ answeredBy }) => answeredBy.kind),
    ['network', 'blocked'],
  );
  const lines = () => fs.readFileSync(log, 'utf8').trim().split('\n');
  await eventually(() => lines().length === 3);
  assert.match(
    lines().join('\n'),
    /POST https:\/\/a.test\/x\?q=1 → 201, stub POST \/x \(test.*\n.* → 200, network\n.*GET http:\/\/b.test\/ → blocked$/,
  );
});

it("tells the browser's own requests from the page's on the same host", async (t) => {
  const proxy = await proxyFor(t);
  const browser = { 'user-agent': 'Mozilla/5.0 Chrome/150.0' };
  const own = [
    ['http://accounts.test/own', { ...browser, 'accept-encoding': 'gzip, deflate' }],
    ['https://accounts.test/own', { ...browser, accept: '*/*', 'sec-fetch-site': 'none', 'sec-fetch-mode': 'no-cors' }],
  ];
  for (const [url, headers] of own) {
    const { status, text } = await send(proxy, url, { headers });
    assert.equal(status, 403);
    assert.match(text, /took this for a browser's own call/);
  }
  assert.deepEqual(proxy.requests, []);
  proxy.verify();
  await send(proxy, 'https://accounts.test/page', {
    headers: { ...browser, accept: '*/*', 'sec-fetch-site': 'cross-site' },
  });
  assert.throws(() => proxy.verify(), /accounts.test\/page/);
});

it("serves a client that only borrows a browser's user agent", async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('/a', { text: 'stubbed' });
  const borrowed = { 'user-agent': 'Mozilla/5.0 Chrome/150.0' };
  for (const [url, headers] of [
    ['http://a.test/a', borrowed],
    ['http://a.test/a', { ...borrowed, 'accept-encoding': 'gzip' }],
    ['https://a.test/a', { ...borrowed, 'accept-encoding': 'gzip, deflate, br' }],
  ]) {
    assert.equal((await send(proxy, url, { headers })).text, 'stubbed');
  }
  await send(proxy, 'https://a.test/b', { headers: borrowed });
  assert.throws(() => proxy.verify(), /nothing answers:\s+GET https:\/\/a.test\/b/);
});

it('keeps two proxies apart', async (t) => {
  const [one, other] = [await proxyFor(t), await proxyFor(t)];
  one.stub('/x', {});
  assert.deepEqual(
    [(await send(one, 'http://a.test/x')).status, (await send(other, 'http://a.test/x')).status],
    [200, 502],
  );
});
