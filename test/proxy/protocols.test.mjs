// These pin what src/proxy/server/mockttp-server.ts assumes of mockttp, and try to bring the proxy down.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { it } from 'node:test';
import tls from 'node:tls';
import fc from 'fast-check';
import { open, send } from '../support/client.mjs';
import { eventually, exchangeRaw, proxyFor } from '../support/proxy.mjs';
import { serve } from '../support/servers.mjs';

async function tunnel(proxy, address) {
  const [, socket] = await once(
    http.request({ port: proxy.port, host: '127.0.0.1', method: 'CONNECT', path: address }).end(),
    'connect',
  );
  return socket;
}

it('has a valid certificate for names, addresses and hosts with an underscore', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('**', (request) => ({ text: request.url }));
  for (const url of ['https://a.test:8443/', 'https://my_app.test/', 'https://127.0.0.9/', 'https://[::1]/']) {
    assert.equal((await send(proxy, url)).text, url);
  }
});

it('speaks HTTP/2 in a tunnel, with many big answers at once', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('https://a.test/big', {
    body: Buffer.alloc(4_000_000, 1),
    headers: { connection: 'close', etag: ['a', 'b'] },
  });
  const socket = tls.connect({
    socket: await tunnel(proxy, 'a.test:443'),
    servername: 'a.test',
    ca: proxy.certificate,
    ALPNProtocols: ['h2'],
  });
  const session = http2.connect('https://a.test', { createConnection: () => socket }).on('error', () => {});
  t.after(() => session.destroy());
  const bodies = await Promise.all(Array.from({ length: 20 }, () => buffer(session.request({ ':path': '/big' }))));
  assert.deepEqual(
    bodies.map(({ length }) => length),
    Array(20).fill(4_000_000),
  );
});

it('takes the host of a plain tunnel from its CONNECT', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('http://a.test:81/x', { text: 'found' });
  const socket = await tunnel(proxy, 'a.test:81');
  socket.write('GET /x HTTP/1.0\r\n\r\n');
  assert.match(String(await buffer(socket)), /found$/);
});

it('takes long URLs, Expect, and an offer to upgrade to h2c', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('/x', (request) => ({ text: request.text || String(request.query.q.length) }));
  assert.equal((await send(proxy, `http://a.test/x?q=${'a'.repeat(100_000)}`)).text, '100000');
  const headers = { connection: 'Upgrade', upgrade: 'h2c' };
  assert.equal((await send(proxy, 'http://a.test/x', { method: 'POST', headers, body: 'kept' })).text, 'kept');
  const request = open(proxy, 'http://a.test/x', { method: 'POST', headers: { expect: '100-continue' } });
  await once(request, 'continue');
  assert.equal(String(await buffer((await once(request.end('late'), 'response'))[0])), 'late');
});

it('survives malformed HTTP and clients that vanish', async (t) => {
  const proxy = await proxyFor(t, { unstubbed: 'block' });
  proxy.stub('/ok', { text: 'ok' });
  proxy.acceptWebSockets('/ws');
  const pieces = fc.constantFrom(
    ...[
      'GET http://a.test/ok HTTP/1.1\r\n',
      'POST http://a.test/ok HTTP/1.1\r\n',
      'GET http://a.test/ws HTTP/1.1\r\n',
      'GET http://[ HTTP/1.1\r\n',
    ],
    ...[
      'CONNECT a.test:443 HTTP/1.1\r\n\r\n',
      'CONNECT é:x HTTP/1.1\r\n\r\n',
      'OPTIONS * HTTP/1.1\r\n',
      'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n',
      '\x16\x03\x01\0\x01x',
    ],
    ...[
      'content-length: 9\r\n',
      'transfer-encoding: chunked\r\n',
      'connection: upgrade\r\nupgrade: websocket\r\n',
      'host: a b\r\n',
      '__proto__: x\r\n',
      '\r\n',
      '\r\n',
      'zz\r\n',
      '\0',
    ],
  );
  for (const [index, parts] of fc
    .sample(fc.array(pieces, { minLength: 1, maxLength: 6 }), { seed: 7, numRuns: 600 })
    .entries()) {
    const socket = net.connect(proxy.port, '127.0.0.1').on('error', () => {});
    await new Promise((resolve) => socket.write(parts.join(''), 'latin1', resolve));
    await new Promise(setImmediate);
    if (index % 2) socket.resetAndDestroy();
    else socket.end().resume();
  }
  assert.match(await exchangeRaw(proxy.port, 'nonsense\r\n\r\n'), /^HTTP\/1.1 400/);
  assert.equal((await send(proxy, 'https://a.test/ok')).text, 'ok');
  proxy.verify();
});

it('does not blame the scenario for an upload that its client gave up', async (t) => {
  const proxy = await proxyFor(t);
  const live = await serve((request) => request.resume());
  proxy.stub('/function', () => ({}));
  for (const url of ['http://a.test/function', live.url]) {
    const request = open(proxy, url, { method: 'POST', headers: { 'content-length': 100 } }).on('error', () => {});
    request.write('part');
    await eventually(() => proxy.requestsTo(url).length === 1);
    request.destroy();
  }
  await send(proxy, 'http://a.test/function');
  proxy.verify();
});

it('survives a real server that answers with nonsense', async (t) => {
  const proxy = await proxyFor(t);
  for (const answer of [
    'nonsense',
    'HTTP/1.1 099 Low\r\n\r\n',
    'HTTP/1.1 101 Up\r\nconnection: upgrade\r\nupgrade: x\r\n\r\n',
  ]) {
    const live = await serve(
      () => {},
      net.createServer((socket) => socket.on('error', () => {}).once('data', () => socket.end(answer))),
    );
    assert.equal((await send(proxy, live.url)).status, 502, answer);
  }
});
