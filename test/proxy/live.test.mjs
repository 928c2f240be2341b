import assert from 'node:assert/strict';
import { once } from 'node:events';
import { it } from 'node:test';
import { HttpsProxyAgent } from 'https-proxy-agent';
import WebSocket, { WebSocketServer } from 'ws';
import { open } from '../support/client.mjs';
import { eventually, proxyFor } from '../support/proxy.mjs';
import { serve } from '../support/servers.mjs';

const connect = (proxy, url, protocols = []) =>
  new WebSocket(url, protocols, { agent: new HttpsProxyAgent(proxy.url), ca: proxy.certificate });
const opened = async (socket) => (await once(socket, 'open'), socket);

it('talks text and binary with several clients, and closes with a code', async (t) => {
  const proxy = await proxyFor(t);
  proxy.acceptWebSockets('/live', { subprotocol: 'v2' });
  const clients = await Promise.all(
    ['wss://a.test/live', 'ws://b.test/live'].map((url) => opened(connect(proxy, url, ['v1', 'v2']))),
  );
  const all = (event) => Promise.all(clients.map((client) => once(client, event)));
  assert.equal(clients[0].protocol, 'v2');

  const [texts] = await Promise.all([all('message'), proxy.send('/live', 'né')]);
  assert.deepEqual(texts, Array(2).fill([Buffer.from('né'), false]));
  const [binary] = await Promise.all([
    once(clients[1], 'message'),
    proxy.send('ws://b.test/live', new Uint8Array([255])),
  ]);
  assert.deepEqual(binary, [Buffer.from([255]), true]);

  clients[0].send('up');
  clients[0].send(Buffer.from([1]));
  await eventually(() => proxy.messagesTo('/live').length === 2);
  assert.deepEqual(proxy.messagesTo('/live'), ['up', Buffer.from([1])]);

  await assert.rejects(proxy.closeConnections('/live', { code: 5 }), /not a close code/);
  const [closes] = await Promise.all([all('close'), proxy.closeConnections('/live', { code: 4001, reason: 'bye' })]);
  assert.deepEqual(closes, Array(2).fill([4001, Buffer.from('bye')]));
});

it('waits for a connection before it sends, and says when none comes', async (t) => {
  const proxy = await proxyFor(t);
  await assert.rejects(proxy.send('/live', 'x'), /No stub accepts a live connection/);
  proxy.acceptWebSockets('/live');
  const sending = proxy.send('/live', 'first');
  assert.equal(String((await once(connect(proxy, 'wss://a.test/live'), 'message'))[0]), 'first');
  await sending;

  const impatient = await proxyFor(t, { timeout: 1 });
  impatient.eventStream('/live');
  await assert.rejects(impatient.send('/live', 'x'), /no open connection to \/live/);
});

it('blocks an unstubbed WebSocket, and lets a stub refuse one', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub('wss://a.test/private', { status: 403 });
  await assert.rejects(opened(connect(proxy, 'wss://a.test/private')), /403/);
  await assert.rejects(opened(connect(proxy, 'wss://a.test/other')), /502/);
  assert.throws(() => proxy.verify(), /Given "wss:\/\/a.test\/other" accepts WebSocket connections/);
  assert.throws(() => proxy.acceptWebSockets('https://a.test/live'), /Did you mean "wss:\/\/a.test\/live"/);
  assert.throws(() => proxy.eventStream('wss://a.test/live'), /No event stream can match/);
});

it("carries the app's own WebSocket both ways, and closes every kind at reset", async (t) => {
  const proxy = await proxyFor(t);
  const app = await serve(() => {});
  new WebSocketServer({ server: app.server, perMessageDeflate: true }).on('connection', (socket) => {
    socket.send('hello');
    socket.on('message', (data) => socket.send(`echo ${data}`));
  });
  const real = connect(proxy, `ws://127.0.0.1:${app.port}/hmr`, ['vite-hmr']);
  assert.equal(String((await once(real, 'message'))[0]), 'hello');
  real.send('x');
  assert.deepEqual([String((await once(real, 'message'))[0]), real.protocol], ['echo x', 'vite-hmr']);

  proxy.acceptWebSockets('/live');
  proxy.eventStream('/events');
  const stubbed = await opened(connect(proxy, 'wss://a.test/live'));
  const [events] = await once(open(proxy, 'https://a.test/events').end(), 'response');
  await Promise.all([once(real, 'close'), once(stubbed, 'close'), once(events.resume(), 'error'), proxy.reset()]);
});

it('frames server-sent events so that a line break stays data', async (t) => {
  const proxy = await proxyFor(t);
  proxy.eventStream('/events');
  const [events] = await once(open(proxy, 'http://a.test/events').end(), 'response');
  await proxy.send('/events', 'a\nevent: b', { event: 'news' });
  await assert.rejects(proxy.send('/events', 'a', { event: 'x\ndata: y' }), /line break/);
  await proxy.closeConnections('/events');
  assert.equal((await events.toArray()).join(''), 'event: news\ndata: a\ndata: event: b\n\n');
});
