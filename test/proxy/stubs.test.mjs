import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { it } from 'node:test';
import { open, send } from '../support/client.mjs';
import { folder } from '../support/project.mjs';
import { eventually, proxyFor } from '../support/proxy.mjs';
import { serve } from '../support/servers.mjs';

const small = randomBytes(1000);
const large = randomBytes(3_000_000);
const fixtures = folder({
  'a.json': '{"n": 12345678901234567890}',
  'small.png': small,
  'large.mp4': large,
  'site/index.html': 'home',
  'site/docs/index.html': 'docs',
  'site/a b é.txt': 'odd',
  'secret.txt': 'secret',
});

it('answers with text, JSON, bytes, headers and redirects, over HTTP and HTTPS', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('GET https://api.test/items', {
    status: 201,
    json: [1],
    headers: { 'Set-Cookie': ['a=1', 'b=2'], 'X-N': 7 },
  });
  proxy.stub('http://api.test/text', { text: 'né' });
  proxy.stub('/bytes', { body: new Uint8Array([0, 255]), headers: { 'content-length': 99 } });
  proxy.stub('/old', { redirect: '/né' });

  const items = await send(proxy, 'https://api.test/items');
  assert.deepEqual([items.status, items.text, items.headers['content-type']], [201, '[1]', 'application/json']);
  assert.deepEqual([items.headers['set-cookie'], items.headers['x-n']], [['a=1', 'b=2'], '7']);
  assert.equal((await send(proxy, 'http://api.test/text')).text, 'né');
  assert.deepEqual([...(await send(proxy, 'http://any.test/bytes')).body], [0, 255]);
  const moved = await send(proxy, 'http://any.test/old');
  assert.deepEqual([moved.status, moved.headers.location], [302, '/n%C3%A9']);
});

it('lets the newest stub win, never uses it up, and falls back when it is removed', async (t) => {
  const proxy = await proxyFor(t);
  const text = async () => (await send(proxy, 'http://a.test/x?id=1')).text;
  proxy.stub('http://a.test/x?id=1', { text: 'exact' });
  const wide = proxy.stub('~a\\.test', { text: 'wide' });
  assert.deepEqual([await text(), await text()], ['wide', 'wide']);
  assert.equal(wide.requests.length, 2);
  wide.remove();
  assert.equal(await text(), 'exact');
  proxy.unstub('http://a.test/**');
  assert.match(await text(), /nothing answers/);
  assert.throws(() => proxy.unstub('/x'), /no stub for \/x/);
  proxy.stub('/x', {});
  proxy.unstub();
  assert.match(await text(), /nothing answers/);
});

it('wins over a live server on loopback', async (t) => {
  const [proxy, live] = [await proxyFor(t), await serve((_, response) => response.end('live'))];
  proxy.stub(`${live.url}/stubbed`, { text: 'stub' });
  assert.deepEqual(
    [(await send(proxy, `${live.url}/stubbed`)).text, (await send(proxy, `${live.url}/`)).text],
    ['stub', 'live'],
  );
});

it('tells stubs apart by the body, and still sends an unmatched body on whole', async (t) => {
  const [proxy, live] = [await proxyFor(t), await serve((request, response) => request.pipe(response))];
  proxy.stub({ url: '/gql', operation: 'A' }, { text: 'a' });
  const post = async (body) => (await send(proxy, `${live.url}/gql`, { method: 'POST', body })).text;
  assert.deepEqual(
    [await post('{"operationName":"A"}'), await post('{"operationName":"B"}')],
    ['a', '{"operationName":"B"}'],
  );
});

it('serves fixtures with their bytes intact, and parts of them', async (t) => {
  const proxy = await proxyFor(t, { fixtures });
  proxy.stub('/a', { fixture: 'a.json' });
  assert.equal((await send(proxy, 'http://a.test/a')).text, '{"n": 12345678901234567890}');
  for (const [fixture, bytes, type] of [
    ['small.png', small, 'image/png'],
    ['large.mp4', large, 'video/mp4'],
  ]) {
    proxy.stub('GET /file', { fixture });
    const get = (range, method) => send(proxy, 'https://a.test/file', { method, headers: range ? { range } : {} });
    const whole = await get();
    assert.ok(whole.body.equals(bytes));
    assert.equal(whole.headers['content-type'], type);
    const part = await get('bytes=10-19');
    assert.deepEqual(
      [part.status, part.headers['content-range'], part.body],
      [206, `bytes 10-19/${bytes.length}`, bytes.subarray(10, 20)],
    );
    assert.deepEqual((await get('bytes=-5')).body, bytes.subarray(-5));
    assert.equal((await get('bytes=9999999-')).status, 416);
    const head = await get(undefined, 'HEAD');
    assert.deepEqual([head.headers['content-length'], head.text], [String(bytes.length), '']);
  }
});

it('sends no body with 204 or 304, and 304 for an ETag that still holds', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('/x', [
    { status: 204, text: 'no' },
    { status: 304, text: 'no' },
    { text: 'yes', headers: { etag: '"1"' } },
  ]);
  const answers = [];
  for (const tag of ['"0"', '"0"', '"0"', '"1"'])
    answers.push(await send(proxy, 'http://a.test/x', { headers: { 'if-none-match': tag } }));
  assert.deepEqual(
    answers.map(({ status, text }) => [status, text]),
    [
      [204, ''],
      [304, ''],
      [200, 'yes'],
      [304, ''],
    ],
  );
});

it('wraps JSONP in the callback of the request, and refuses one that is code', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('/auto', { json: 1, jsonp: true });
  proxy.stub('/named', { json: 2, jsonp: { parameter: 'fn' } });
  proxy.stub('/fixed', { json: 3, jsonp: { callback: 'done' } });
  const text = async (path) => (await send(proxy, `http://a.test${path}`)).text;
  assert.deepEqual(
    [await text('/auto?callback=a.b[0]'), await text('/named?fn=f'), await text('/fixed')],
    ['a.b[0](1);', 'f(2);', 'done(3);'],
  );
  const refused = await send(proxy, 'http://a.test/auto?callback=alert(1)//');
  assert.equal(refused.status, 400);
  assert.doesNotMatch(refused.text, /alert/);
  await text('/auto');
  assert.throws(() => proxy.verify(), /no parameter "callback"/);
});

it('serves a site, with indexes, and nothing outside its folder', async (t) => {
  const proxy = await proxyFor(t, { fixtures });
  proxy.stub('https://a.test/shop/api', { text: 'older stub' });
  proxy.serve('https://a.test/shop', 'site');
  const get = (path) => send(proxy, `https://a.test/shop${path}`);
  const texts = await Promise.all(['/', '/docs/', '/a%20b%20%C3%A9.txt', '/api'].map(get));
  assert.deepEqual(
    texts.map(({ text }) => text),
    ['home', 'docs', 'odd', 'older stub'],
  );
  assert.equal((await get('/docs?x')).headers.location, 'https://a.test/shop/docs/?x');
  proxy.verify();
  for (const path of ['/..%2Fsecret.txt', '/..%5csecret.txt', '/docs/%2e%2e%2f%2e%2e%2fsecret.txt']) {
    assert.notEqual((await get(path)).text, 'secret');
    assert.throws(() => proxy.verify(), /climbs out of the served folder "site"/);
  }
  assert.match((await get('/indx.html')).text, /has no "indx.html". Did you mean "index.html"/);
  assert.match((await get('/Docs/index.html')).text, /"docs\/index.html", in another letter case/);
  proxy.unstub('https://a.test/shop');
  assert.equal((await get('/')).status, 502);
});

it('holds whatever answers, declared before or after, until it is released', async (t) => {
  const proxy = await proxyFor(t);
  proxy.hold('/x');
  const answer = send(proxy, 'http://a.test/x', { method: 'POST', body: 'sent' });
  await eventually(() => proxy.requestsTo({ 'body contains': 'sent' }).length === 1);
  assert.equal(proxy.requests[0].status, undefined);
  proxy.stub('/x', { text: 'late' });
  assert.throws(() => proxy.release('/y'), /\/y is not held[^]*Held are:\n {2}\/x/);
  proxy.release('/x');
  assert.deepEqual([(await answer).text, (await send(proxy, 'http://a.test/x')).text], ['late', 'late']);
});

it('lets an undelayed request overtake a delayed one', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('**', { text: 'ok' });
  proxy.delay('/never', 3_600_000);
  proxy.delay('/soon', 1);
  const slow = send(proxy, 'http://a.test/never');
  await eventually(() => proxy.requests.length === 1);
  assert.equal((await send(proxy, 'http://a.test/soon')).text, 'ok');
  assert.equal(proxy.requests[0].status, undefined);
  await Promise.all([proxy.reset(), assert.rejects(slow, /socket hang up/)]);
});

it('drops connections, stays silent, and cuts off all that is open at reset', async (t) => {
  const proxy = await proxyFor(t);
  proxy.dropConnection('/drop');
  proxy.neverRespond('/silent');
  proxy.stub('/stream', { chunks: [{ chunk: 'first' }, { after: 3_600_000, chunk: 'second' }] });
  await assert.rejects(send(proxy, 'https://a.test/drop'), { code: 'ECONNRESET' });
  const silent = assert.rejects(send(proxy, 'http://a.test/silent'), { code: 'ECONNRESET' });
  const [stream] = await once(open(proxy, 'http://a.test/stream').end(), 'response');
  assert.equal(String((await once(stream, 'data'))[0]), 'first');
  await eventually(() => proxy.requests.length === 3);
  await Promise.all([proxy.reset(), silent, once(stream, 'error')]);
  assert.deepEqual(proxy.requests, []);
});

it('takes from a stream only as fast as the client reads', async (t) => {
  const proxy = await proxyFor(t);
  let made = 0;
  const endless = async function* () {
    for (;;) yield Buffer.alloc(1 << 20, made++);
  };
  proxy.stub('/endless', () => ({ body: endless() }));
  const [response] = await once(open(proxy, 'http://a.test/endless').end(), 'response');
  let read = 0;
  for await (const chunk of response) if ((read += chunk.length) > 100 << 20) break;
  assert.ok(made < 130, `${made} MB were made for 100 MB read`);
});

it('refuses a wrong response where it is declared', async (t) => {
  const proxy = await proxyFor(t, { fixtures });
  const cases = [
    [{ staus: 200 }, /no field "staus".\nDid you mean "status"/],
    [{ status: 99 }, /200 to 599/],
    [{ status: 0 }, /drops the connection/],
    [{ text: 'a', json: 1 }, /one body, not json and text/],
    [{ body: { a: 1 } }, /use "json"/],
    [{ headers: { x: 'a\r\nSet-Cookie: b' } }, /header x holds a line break/],
    [{ headers: { 'a b': 'c' } }, /not a header name/],
    [{ redirect: '/a\nb' }, /line break/],
    [{ fixture: 'a.jsn' }, /Did you mean "a.json"/],
    [{ fixture: 'site' }, /is a folder/],
    [{ jsonp: { callback: 'a()' } }, /not a name/],
    [[], /sequence of responses is empty/],
  ];
  for (const [response, message] of cases)
    assert.throws(() => proxy.stub('/x', response), { name: 'StubbedError', message });
  assert.throws(() => proxy.serve('app.test', 'site'), /"https:\/\/app.test"/);
  assert.throws(() => proxy.serve('https://app.test', 'a.json'), /is a file/);
  assert.throws(() => proxy.delay('/x', -1), /no duration/);
});

it('gives an empty error page a body, without which full Chromium would show its own', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('/gone', { status: 404 });
  assert.equal((await send(proxy, 'https://app.test/gone', { headers: { 'sec-fetch-dest': 'document' } })).text, ' ');
  assert.equal((await send(proxy, 'https://app.test/gone', { headers: { 'sec-fetch-dest': 'empty' } })).text, '');
});
