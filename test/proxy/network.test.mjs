import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import https from 'node:https';
import net from 'node:net';
import path from 'node:path';
import { it } from 'node:test';
import { startProxy } from '../../dist/src/index.js';
import { Authority } from '../../src/proxy/server/authority.ts';
import { open, send } from '../support/client.mjs';
import { folder } from '../support/project.mjs';
import { exchangeRaw, proxyFor } from '../support/proxy.mjs';
import { serve } from '../support/servers.mjs';

const authority = new Authority();
const echoHead = (request, response) => response.end(JSON.stringify({ url: request.url, ...request.headers }));
const secureServer = async (host) => serve(echoHead, https.createServer(await authority.credentialsFor(host)));

/** A company proxy that answers plain requests itself, and leads every tunnel to one local server. */
async function companyProxy(credentials) {
  const { port } = await secureServer('secure.test');
  const isLetIn = ({ headers }) => !credentials || headers['proxy-authorization'] === `Basic ${btoa(credentials)}`;
  const company = await serve((request, response) =>
    isLetIn(request) ? echoHead(request, response) : response.writeHead(407).end(),
  );
  company.server.on('connect', (request, socket) => {
    if (!isLetIn(request)) return socket.end('HTTP/1.1 407 No\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket
      .on('error', () => {})
      .pipe(
        net
          .connect(port, '127.0.0.1')
          .on('error', () => {})
          .unref(),
      )
      .pipe(socket);
  });
  return company;
}

it('fails on, blocks or passes an unstubbed request, as `unstubbed` says', async (t) => {
  const { url: upstream } = await companyProxy();
  const outcomes = {};
  for (const unstubbed of ['fail', 'block', 'pass']) {
    const proxy = await proxyFor(t, { unstubbed, proxy: { upstream } });
    outcomes[unstubbed] = [(await send(proxy, 'http://a.test/')).status, proxy.requests[0].answeredBy.kind];
    if (unstubbed === 'fail') assert.throws(() => proxy.verify(), /nothing answers:\n {2}GET http:\/\/a.test\//);
    else proxy.verify();
  }
  assert.deepEqual(outcomes, { fail: [502, 'blocked'], block: [502, 'blocked'], pass: [200, 'network'] });
});

it('sends on what `allow` lists and the app under test, and nothing like them', async (t) => {
  const { url: upstream } = await companyProxy();
  const allow = ['GET http://cdn.test/lib/*', 'whole.test', 'port.test:81', 'the remote named'];
  const proxy = await proxyFor(t, {
    allow,
    remotes: { named: '/named' },
    baseUrl: 'http://app.test/start',
    proxy: { upstream },
  });
  const statuses = (hosts) => Promise.all(hosts.map(async (host) => (await send(proxy, `http://${host}`)).status));
  assert.deepEqual(
    await statuses(['cdn.test/lib/a', 'whole.test:9/a/b', 'port.test:81/a', 'x.test/named', 'app.test/api']),
    Array(5).fill(200),
  );
  assert.deepEqual(
    await statuses(['cdn.test/a', 'port.test/', 'app.test:81/', 'localhost.test/', '127.0.0.1.test/']),
    Array(5).fill(502),
  );
});

it('goes through a company proxy with credentials, and never shows them', async (t) => {
  const { port } = await companyProxy('me:p@ss');
  const via = async (credentials) =>
    proxyFor(t, {
      unstubbed: 'pass',
      proxy: { upstream: `http://${credentials}@127.0.0.1:${port}`, extraCas: [await authority.certificate()] },
    });
  const proxy = await via('me:p%40ss');
  assert.equal(JSON.parse((await send(proxy, 'http://plain.test/a?b')).text).url, 'http://plain.test/a?b');
  const seen = JSON.parse((await send(proxy, 'https://secure.test/a')).text);
  assert.deepEqual([seen.url, seen.host, seen['proxy-authorization']], ['/a', 'secure.test', undefined]);

  const refused = await via('me:hunter2');
  for (const url of ['http://plain.test/', 'https://secure.test/']) {
    const { status, text } = await send(refused, url);
    assert.equal(status, 502);
    assert.match(text, /upstream proxy 127.0.0.1:\d+ refused it with status 407[^]*proxy.upstream/);
    assert.doesNotMatch(text, /hunter2/);
  }
});

it('leaves out the company proxy for loopback and for the no-proxy list', async () => {
  const { Dialer } = await import('../../src/proxy/upstream/dialer.ts');
  const dialer = new Dialer(
    { upstream: 'http://proxy.test', noProxy: ['.corp.test, b.test:81', '10.0.0.0/8'], extraCas: [] },
    {},
  );
  const isDirect = (host) => !dialer.upstreamFor(new URL(`http://${host}`));
  assert.deepEqual(
    ['localhost', 'corp.test', 'a.b.corp.test', 'b.test:81', '10.1.2.3'].map(isDirect),
    Array(5).fill(true),
  );
  assert.deepEqual(['notcorp.test', 'b.test', '11.0.0.1'].map(isDirect), Array(3).fill(false));
});

it("verifies a real server's certificate, unless given its CA or told not to", async (t) => {
  const url = `https://127.0.0.1:${(await secureServer('127.0.0.1')).port}/`;
  const caFile = path.join(folder({ 'ca.pem': await authority.certificate() }), 'ca.pem');
  const through = async (proxy, address = url) => send(await proxyFor(t, { proxy }), address);
  assert.match((await through({})).text, /certificate of 127.0.0.1:\d+ is not trusted[^]*proxy.extraCas/);
  assert.equal((await through({ extraCas: [caFile] })).status, 200);
  assert.equal((await through({ verifyTls: false })).status, 200);
  const misnamed = `https://127.0.0.1:${(await secureServer('other.test')).port}/`;
  assert.match((await through({ extraCas: [caFile] }, misnamed)).text, /is not trusted/);
});

it('names the host that refuses, never connects, or falls silent', async (t) => {
  const proxy = await proxyFor(t, { proxy: { inactivityTimeout: 50 } });
  const gone = await serve(() => {});
  await gone.stop();
  assert.match((await send(proxy, gone.url)).text, new RegExp(`127.0.0.1:${gone.port} refused the connection`));

  const silent = await serve(() => {});
  const { status, text } = await send(proxy, silent.url);
  assert.equal(status, 504);
  assert.match(text, new RegExp(`127.0.0.1:${silent.port} was silent for 50 ms[^]*proxy.inactivityTimeout`));
  const stalling = await serve((_, response) => response.write('half'));
  await assert.rejects(send(proxy, stalling.url), { code: 'ECONNRESET' });

  const mute = await serve(() => {}, net.createServer());
  const hasty = await proxyFor(t, { proxy: { connectTimeout: 50 } });
  assert.match(
    (await send(hasty, `https://127.0.0.1:${mute.port}`)).text,
    new RegExp(`no connection to 127.0.0.1:${mute.port} after 50 ms`),
  );
});

it('streams both ways, and ends the real request when the client leaves', async (t) => {
  const proxy = await proxyFor(t);
  const live = await serve((request, response) => request.pipe(response));
  const arrival = once(live.server, 'request');
  const request = open(proxy, live.url, { method: 'POST' }).on('error', () => {});
  request.write('ping');
  const [response] = await once(request, 'response');
  assert.equal(
    String(
      (
        await once(
          response.on('error', () => {}),
          'data',
        )
      )[0],
    ),
    'ping',
  );
  const closed = once((await arrival)[1], 'close');
  request.destroy();
  await closed;
});

it('keeps repeated headers and compressed bytes, and drops those of the hop', async (t) => {
  const proxy = await proxyFor(t);
  const live = await serve((request, response) => {
    response
      .writeHead(200, 'Fine', {
        'set-cookie': ['a=1', 'b=2'],
        'content-encoding': 'zstd',
        'x-saw': Object.keys(request.headers).join(),
      })
      .end('raw');
  });
  const { headers, text } = await send(proxy, `http://app.localhost:${live.port}/`, {
    headers: { 'proxy-authorization': 'x', connection: 'x-hop', 'x-hop': '1' },
  });
  assert.deepEqual([headers['set-cookie'], headers['content-encoding'], text], [['a=1', 'b=2'], 'zstd', 'raw']);
  assert.equal(headers['x-saw'], 'host,connection');
});

it('sends a request again when the server has just closed the idle connection', async (t) => {
  const proxy = await proxyFor(t);
  const used = new WeakSet();
  const live = await serve(({ socket }, response) =>
    used.has(socket) ? socket.destroy() : (used.add(socket), response.end('ok')),
  );
  for (const method of ['GET', 'GET', 'POST', 'POST'])
    assert.equal((await send(proxy, live.url, { method })).text, 'ok');
});

it('in reverse mode, serves clients with no proxy setting, HTTP/1.0 included', async (t) => {
  const live = await serve((request, response) =>
    request.url === '/v1/old'
      ? response.writeHead(302, { location: `${live.url}/new` }).end()
      : echoHead(request, response),
  );
  const proxy = await proxyFor(t, { proxy: { target: `${live.url}/v1` } });
  proxy.stub('/v1/feed', { chunks: [{ chunk: 'a' }, { after: 1, chunk: 'b' }] });
  const seen = await (await fetch(`${proxy.url}/x?y`)).json();
  assert.deepEqual([seen.url, seen.host], ['/v1/x?y', `127.0.0.1:${live.port}`]);
  assert.match(await exchangeRaw(proxy.port, 'GET /feed HTTP/1.0\r\n\r\n'), /^HTTP\/1.1 200 OK[^]*\r\n\r\nab$/);
  assert.equal((await fetch(`${proxy.url}/old`, { redirect: 'manual' })).headers.get('location'), `${proxy.url}/new`);
});

it('never loops back into itself', async (t) => {
  const proxy = await proxyFor(t);
  for (const url of [proxy.url, `http://localhost:${proxy.port}`, `https://127.0.0.1:${proxy.port}`]) {
    assert.match((await send(proxy, url)).text, /is this proxy itself/);
  }
  assert.equal(proxy.requests.length, 3);
  assert.match(await (await fetch(proxy.url)).text(), /This is a proxy/);
});

it('listens on loopback only, and beyond it serves only the clients listed', async (t) => {
  const ask = (proxy, options) => exchangeRaw(proxy.port, 'GET http://a.test/ HTTP/1.0\r\n\r\n', options);
  await assert.rejects(ask(await proxyFor(t), { host: '127.0.0.2' }), { code: 'ECONNREFUSED' });
  const wide = await proxyFor(t, { proxy: { host: '0.0.0.0', clients: ['127.0.3.0/24'] } });
  wide.stub('**', { text: 'served' });
  assert.match(await ask(wide, { localAddress: '127.0.3.9' }), /served$/);
  assert.match(await ask(wide, { localAddress: '127.0.0.2' }), /403[^]*does not serve 127.0.0.2[^]*proxy.clients/);
  assert.equal(wide.requests.length, 1);
});

it('takes a fixed port, says when it is in use, and frees it', async () => {
  const first = await startProxy();
  await assert.rejects(
    startProxy({ proxy: { port: first.port } }),
    /cannot listen on 127.0.0.1:\d+[^]*Choose another proxy.port/,
  );
  await first.stop();
  const second = await startProxy({ proxy: { port: first.port } });
  assert.equal(second.port, first.port);
  await second.stop();
});

it('writes the certificate of its own CA, and no key', async (t) => {
  const dir = folder();
  const proxy = await proxyFor(t, { proxy: { caFile: path.join(dir, 'tmp/ca.pem') } });
  assert.deepEqual(fs.readdirSync(path.join(dir, 'tmp')), ['ca.pem']);
  assert.equal(fs.readFileSync(path.join(dir, 'tmp/ca.pem'), 'utf8'), proxy.certificate);
  assert.doesNotMatch(proxy.certificate, /KEY/);
  const { certificate } = await proxyFor(t);
  await assert.rejects(send({ port: proxy.port, certificate }, 'https://a.test/'), /certificate/);
});
