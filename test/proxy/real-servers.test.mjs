import assert from 'node:assert/strict';
import dns from 'node:dns';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, it } from 'node:test';
import tls from 'node:tls';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { WebSocket, WebSocketServer } from 'ws';
import { Authority } from '../../src/proxy/server/authority.ts';
import { send } from '../support/client.mjs';
import { eventually, exchangeRaw, proxyFor } from '../support/proxy.mjs';
import { serve } from '../support/servers.mjs';

const authority = new Authority();
const credentials = await authority.credentialsFor('127.0.0.1');
const TRUSTING = { proxy: { extraCas: [await authority.certificate()] } };

/** A server that answers each request with these bytes, a few at a time, and closes only if the answer says so. */
async function rawServer(answer, pieceSize = answer.length) {
  const server = net.createServer({ noDelay: true }, (socket) => {
    socket
      .on('error', () => {})
      .on('data', async () => {
        for (let at = 0; at < answer.length; at += pieceSize) {
          await new Promise((done) =>
            socket.write(answer.slice(at, at + pieceSize), 'latin1', () => setImmediate(done)),
          );
        }
        if (/connection: close/i.test(answer)) socket.end();
      });
  });
  return (await serve(() => {}, server)).url;
}

describe('an answer that a browser accepts passes through', () => {
  const OK = 'HTTP/1.1 200 OK\r\n';
  const END = 'X-A: b c\r\nContent-Length: 2\r\n\r\nok';
  const answers = {
    'a folded header': `${OK}X-A: b\r\n\tc\r\nContent-Length: 2\r\n\r\nok`,
    'a repeated length': `${OK}Content-Length: 2\r\n${END}`,
    'a length beside chunks': `${OK}X-A: b c\r\nContent-Length: 9\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\n\r\n`,
    'a length that is no number': `${OK}X-A: b c\r\nContent-Length: two\r\nConnection: close\r\n\r\nok`,
    'a transfer encoding of "identity"': `${OK}Transfer-Encoding: identity\r\n${END}`,
    'LF line ends': `${OK}${END}`.replaceAll('\r', ''),
    'LF line ends in its chunks': 'HTTP/1.1 200 OK\nX-A: b c\nTransfer-Encoding: chunked\n\n2\nok\n0\n\n',
    'a space after the size of a chunk': `${OK}X-A: b c\r\nTransfer-Encoding: chunked\r\n\r\n2 \r\nok\r\n0\r\n\r\n`,
    'lines that are no headers': `${OK}Notice\r\nBad Name: 1\r\n${END}`,
    'a space before a colon, and a control character': `${OK}X-A : b\x01c\r\nContent-Length: 2\r\n\r\nok`,
    'a sloppy status line': `\r\nhttp/1.1  200\r\n${END}`,
    'early hints': `HTTP/1.1 103 Early Hints\nLink: </a>\n\n${OK}Content-Length: 2\r\n${END}`,
    'bytes after its end': `${OK}${END} and more`,
  };
  for (const [name, answer] of Object.entries(answers)) {
    it(name, async (t) => {
      const proxy = await proxyFor(t);
      const whole = await rawServer(answer);
      // The second request reuses the connection of the first.
      for (const url of [whole, whole, await rawServer(answer, 3)]) {
        const { status, headers, text: body } = await send(proxy, url);
        assert.deepEqual([status, headers['x-a'], body], [200, 'b c', 'ok']);
      }
    });
  }

  it('but not one that a browser refuses', async (t) => {
    const proxy = await proxyFor(t);
    for (const answer of [`${OK}Content-Length: 3\r\n${END}`, 'SSH-2.0-OpenSSH_9.2\r\n']) {
      const { status, text: body } = await send(proxy, await rawServer(answer));
      assert.equal(status, 502);
      assert.match(body, /the connection to 127.0.0.1:\d+ failed \(Parse Error/);
    }
  });
});

it('reaches a server that speaks only HTTP/2', async (t) => {
  const proxy = await proxyFor(t, TRUSTING);
  const server = http2.createSecureServer(credentials);
  const sessions = [];
  server.on('session', (session) => sessions.push(session));
  const { port } = await serve(async (request, response) => {
    if (request.url === '/half')
      return response.write('half', () => request.stream.close(http2.constants.NGHTTP2_INTERNAL_ERROR));
    response
      .writeHead(201, { 'set-cookie': ['a=1', 'b=2'] })
      .end(`${request.method} ${request.url} ${await text(request)}`);
  }, server);
  const url = `https://127.0.0.1:${port}`;
  const first = await send(proxy, `${url}/a?b`);
  assert.deepEqual([first.status, first.headers['set-cookie'], first.text], [201, ['a=1', 'b=2'], 'GET /a?b ']);
  assert.equal((await send(proxy, url)).text, 'GET / ');
  assert.equal(sessions.length, 1);
  sessions[0].destroy();
  assert.equal((await send(proxy, url)).text, 'GET / ');
  assert.equal((await send(proxy, url, { method: 'POST', body: 'sent' })).text, 'POST / sent');
  await assert.rejects(send(proxy, `${url}/half`));
  await proxy.reset();
  await eventually(() => sessions.every(({ destroyed }) => destroyed));
});

it('reaches a server too old to agree on a protocol', async (t) => {
  const proxy = await proxyFor(t, TRUSTING);
  const server = tls.createServer(credentials, (socket) =>
    socket.on('data', () => socket.end('HTTP/1.0 200 OK\r\n\r\nold')),
  );
  const { port } = await serve(() => {}, server);
  assert.equal((await send(proxy, `https://127.0.0.1:${port}`)).text, 'old');
});

it('spells header names as the client did, and otherwise as a browser would', async (t) => {
  const proxy = await proxyFor(t);
  const live = await serve(({ rawHeaders }, response) =>
    response.end(rawHeaders.filter((_, at) => at % 2 === 0).join()),
  );
  proxy.passThrough('**', { 'request header x-added-key': '1' });
  const raw = `GET ${live.url}/ HTTP/1.1\r\nHost: a\r\nSOAPAction: a\r\nx-low: b\r\nConnection: close\r\n\r\n`;
  assert.match(await exchangeRaw(proxy.port, raw), /\r\n\r\nHost,SOAPAction,x-low,X-Added-Key,Connection$/);

  const reverse = await proxyFor(t, { proxy: { target: live.url } });
  const overHttp2 = http2.connect(reverse.url);
  const names = await text(overHttp2.request({ 'content-type': 'a', 'sec-ch-ua': 'b' }));
  overHttp2.close();
  assert.equal(names, 'Host,Content-Type,sec-ch-ua,Connection');
});

it("keeps Node's own CAs, those of --use-system-ca included, beside the extra ones", async (t) => {
  const own = tls.getCACertificates;
  t.after(() => (tls.getCACertificates = own));
  tls.getCACertificates = () => TRUSTING.proxy.extraCas;
  const proxy = await proxyFor(t, { proxy: { extraCas: [await new Authority().certificate()] } });
  const { port } = await serve((_, response) => response.end('trusted'), https.createServer(credentials));
  assert.equal((await send(proxy, `https://127.0.0.1:${port}`)).text, 'trusted');
});

it('reaches an app that listens on ::1 alone as localhost', async (t) => {
  const server = http.createServer((_, response) => response.end('six')).listen(0, '::1');
  if (!(await once(server, 'listening').catch(() => false))) return t.skip('This machine has no IPv6');
  const proxy = await proxyFor(t);
  t.after(() => server.close());
  for (const host of ['localhost', 'app.localhost']) {
    assert.equal((await send(proxy, `http://${host}:${server.address().port}`)).text, 'six');
  }
});

it('passes a WebSocket through with no warning, and ends it when the server is cut off', async (t) => {
  const warnings = [];
  process.on('warning', ({ name }) => warnings.push(name));
  const proxy = await proxyFor(t);
  const live = await serve(() => {});
  new WebSocketServer({ server: live.server }).on('connection', (socket, { socket: raw }) =>
    socket.on('message', (data) => (String(data) === 'reset' ? raw.resetAndDestroy() : socket.send(data))),
  );
  const socket = new WebSocket(`ws://127.0.0.1:${live.port}`, { agent: new HttpsProxyAgent(proxy.url) });
  await once(socket, 'open');
  socket.send('echo');
  assert.equal(String((await once(socket, 'message'))[0]), 'echo');
  socket.send('reset');
  assert.equal((await once(socket, 'close'))[0], 1006);
  assert.deepEqual(warnings, []);
});

it('lets a long poll stay silent', async (t) => {
  const proxy = await proxyFor(t, { proxy: { inactivityTimeout: 50 } });
  const waiting = [];
  const live = await serve((_, response) => waiting.push(response));
  proxy.longPoll('/poll');
  const poll = send(proxy, `${live.url}/poll`);
  await eventually(() => waiting.length === 1);
  assert.equal((await send(proxy, `${live.url}/other`)).status, 504);
  waiting[0].end('news');
  assert.equal((await poll).text, 'news');
});

it('says that HTTPS_PROXY is not read when a server cannot be found', async (t) => {
  process.env.HTTPS_PROXY = 'http://me:hunter2@proxy.test:3128';
  t.after(() => delete process.env.HTTPS_PROXY);
  const proxy = await proxyFor(t, { unstubbed: 'pass' });
  t.mock.method(dns, 'lookup', (name, options, done) =>
    setImmediate(done, Object.assign(new Error(), { code: 'ENOTFOUND' })),
  );
  const { text: message } = await send(proxy, 'http://far.test/');
  assert.match(message, /far.test was not found[^]*HTTPS_PROXY is set but is not read[^]*proxy.upstream/);
  assert.doesNotMatch(message, /hunter2/);
});
