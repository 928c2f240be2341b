import assert from 'node:assert/strict';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { it } from 'node:test';
import zlib from 'node:zlib';
import { open, send } from '../support/client.mjs';
import { proxyFor } from '../support/proxy.mjs';
import { serve } from '../support/servers.mjs';

const ITEM = '{"id": 12345678901234567890, "name": "real", "tags": ["a"]}';
const PACK = { gzip: zlib.gzipSync, br: zlib.brotliCompressSync, deflate: zlib.deflateSync, identity: (body) => body };

const live = await serve(async (request, response) => {
  const name = request.url.slice(1);
  if (name in PACK)
    return response
      .writeHead(200, { 'content-encoding': name, 'content-type': 'application/json', 'x-old': '1' })
      .end(PACK[name](ITEM));
  if (name === 'events') return response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n');
  if (name === 'page') return response.end('<html>');
  response.end(
    JSON.stringify({
      url: request.url,
      method: request.method,
      token: request.headers.token,
      body: await text(request),
    }),
  );
});

it('shows a function the request, and keeps its closure', async (t) => {
  const proxy = await proxyFor(t);
  let calls = 0;
  proxy.stub('/x', ({ method, url, query, headers, json, text, body }) => ({
    json: [++calls, method, url, query, headers.a, json, text, body.length],
  }));
  const post = async () =>
    JSON.parse((await send(proxy, 'https://a.test/x?q=1', { method: 'POST', headers: { A: 'b' }, body: '[7]' })).text);
  assert.deepEqual(await post(), [1, 'POST', 'https://a.test/x?q=1', { q: '1' }, 'b', [7], '[7]', 3]);
  assert.equal((await post())[0], 2);
});

for (const encoding of Object.keys(PACK)) {
  it(`lets a function change a real response sent as ${encoding}`, async (t) => {
    const proxy = await proxyFor(t);
    const get = () => send(proxy, `${live.url}/${encoding}`);
    const ways = [
      [async (_, next) => ({ ...(await next()), status: 500 }), 500, ITEM],
      [async (_, next) => next().then((real) => ({ ...real, json: real.json.name })), 200, '"real"'],
      [async (_, next) => next().then((real) => ({ ...real, text: real.text.slice(0, 5) })), 200, '{"id"'],
      [async (_, next) => next().then((real) => (delete real.json.id, real)), 200, '{"name":"real","tags":["a"]}'],
    ];
    for (const [change, status, body] of ways) {
      const stub = proxy.stub('**', change);
      const answer = await get();
      assert.deepEqual([answer.status, answer.text, answer.headers['content-encoding']], [status, body, undefined]);
      stub.remove();
    }
  });

  it(`changes rows of a real response sent as ${encoding}, and leaves the rest as written`, async (t) => {
    const proxy = await proxyFor(t);
    proxy.passThrough('**', {
      status: 418,
      'header X-New': 'yes',
      'header x-old': '',
      'json name': 'changed',
      'json tags[0]': '5',
    });
    const { status, headers, text } = await send(proxy, `${live.url}/${encoding}`);
    assert.deepEqual([status, headers['x-new'], headers['x-old']], [418, 'yes', undefined]);
    assert.equal(text, '{"id": 12345678901234567890, "name": "changed", "tags": [5]}');
  });
}

it('says so when a change has no place in the real response', async (t) => {
  const proxy = await proxyFor(t);
  proxy.passThrough('**', { 'json user.name': 'x' });
  await send(proxy, `${live.url}/gzip`);
  assert.throws(() => proxy.verify(), /no place for a change at user.name/);
  await send(proxy, `${live.url}/page`);
  assert.throws(() => proxy.verify(), /is not valid JSON/);
  assert.throws(() => proxy.passThrough('**', { 'jsn a': 1 }), /Did you mean "json a"/);
});

it('lets a function change the request, in place or by argument', async (t) => {
  const proxy = await proxyFor(t, { unstubbed: 'block' });
  proxy.stub('/moved', (request, next) => next({ ...request, url: `${live.url}/echo`, method: 'put', json: { a: 1 } }));
  proxy.stub('/edited', (request, next) => {
    request.url = `${live.url}/echo`;
    request.headers.token = 't';
    request.json.n++;
    return next();
  });
  const post = async (path) =>
    JSON.parse((await send(proxy, `https://a.test${path}`, { method: 'POST', body: '{"n":9}' })).text);
  assert.deepEqual(await post('/moved'), { url: '/echo', method: 'PUT', body: '{"a":1}' });
  assert.deepEqual(await post('/edited'), { url: '/echo', method: 'POST', token: 't', body: '{"n":10}' });
});

it('leads next() to an older stub, while passing through skips it', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('/page', { text: 'older' });
  proxy.stub('/page', async (_, next) => ({ text: `${(await next()).text}, wrapped` }));
  assert.equal((await send(proxy, `${live.url}/page`)).text, 'older, wrapped');
  proxy.passThrough('/page');
  assert.equal((await send(proxy, `${live.url}/page`)).text, '<html>');
});

it('passes an event stream through a function unbuffered', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('/events', async (_, next) => ({ ...(await next()), status: 201 }));
  const [response] = await once(open(proxy, `${live.url}/events`).end(), 'response');
  assert.deepEqual([response.statusCode, String((await once(response, 'data'))[0])], [201, 'data: 1\n\n']);
  response.destroy();
});

it('changes every request with beforeRequest, before any stub sees it', async (t) => {
  const proxy = await proxyFor(t, {
    beforeRequest: (request) => void (request.url = request.url.replace('/v1/', '/v2/')),
  });
  proxy.stub('/v2/x', { text: 'new' });
  assert.equal((await send(proxy, 'http://a.test/v1/x')).text, 'new');
});

it('keeps the very error that a function throws, and explains one that returns nothing', async (t) => {
  const proxy = await proxyFor(t);
  const error = new RangeError('mine');
  proxy.stub('/throws', () => Promise.reject(error));
  proxy.stub('/nothing', () => {});
  assert.equal((await send(proxy, 'http://a.test/throws')).status, 500);
  assert.throws(
    () => proxy.verify(),
    (thrown) => thrown === error,
  );
  await send(proxy, 'http://a.test/nothing');
  assert.throws(() => proxy.verify(), /response is undefined, not an object/);
  proxy.stub(async () => false, {});
  await send(proxy, 'http://a.test/');
  assert.throws(() => proxy.verify(), /is async/);
});
