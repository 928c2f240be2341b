// Takes a proxy past one of its limits, and prints what it said and how much memory that took.
import { once } from 'node:events';
import net from 'node:net';
import { pipeline, Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { startProxy } from '../../dist/src/index.js';
import { open, send } from '../support/client.mjs';
import { serve } from '../support/servers.mjs';

const MB = Buffer.alloc(1024 * 1024, ' ');
const API = 'http://api.test/';
const proxy = await startProxy();

function endless() {
  return Readable.from(
    (function* () {
      for (;;) yield MB;
    })(),
  );
}

async function changeAnswerOf(handler) {
  const { url } = await serve(handler);
  proxy.passThrough(`${url}/`, { 'json a': 1 });
  // Only the end is kept, or the client's copy would count as the proxy's memory.
  const [response] = await once(open(proxy, url).end(), 'response');
  let end = Buffer.alloc(0);
  for await (const chunk of response) end = Buffer.concat([end, chunk]).subarray(-100);
  return { text: end.toString() };
}

const TRIALS = {
  async 'an endless upload that a stub must read'() {
    proxy.stub({ url: API, 'body contains': 'x' }, { status: 200 });
    const request = open(proxy, API, { method: 'POST' });
    pipeline(endless(), request, () => {});
    // The client may be cut off before it has read the refusal.
    await once(request, 'response').catch(() => {});
    request.destroy();
  },
  'an endless answer that a step must change': () =>
    changeAnswerOf((_, response) => pipeline(endless(), response, () => {})),
  'an answer that unpacks to 2 GB': () =>
    changeAnswerOf((_, response) =>
      response.setHeader('content-encoding', 'gzip').end(Buffer.concat(Array(2048).fill(gzipSync(MB)))),
    ),
  'JSON nested 100,000 deep': () => changeAnswerOf((_, response) => response.end('['.repeat(1e5) + ']'.repeat(1e5))),
  async 'one field of a 50 MB answer'() {
    const items = Buffer.from('{"id":1234567,"name":"Zoë ✔","tags":["a","b"]},'.repeat(20_000));
    const json = ['{"items":[', ...Array(53).fill(items), '0],"a":0}'];
    const { text } = await changeAnswerOf((_, response) => Readable.from(json).pipe(response));
    if (!text.endsWith('0],"a":1}')) throw new Error(text.slice(-100));
  },
  async 'more requests than the log holds'() {
    proxy.stub(API, { status: 204 });
    const request = `GET ${API} HTTP/1.1\r\nhost: api.test\r\n`;
    for (let batch = 0; batch < 101; batch++) {
      const socket = net.connect(proxy.port, '127.0.0.1').resume();
      socket.write(`${`${request}\r\n`.repeat(999)}${request}connection: close\r\n\r\n`);
      await once(socket, 'close');
    }
  },
  async 'more bodies than the log holds'() {
    proxy.stub(API, { status: 204 });
    const body = Buffer.concat(Array(32).fill(MB));
    for (let count = 0; count < 24; count++) await send(proxy, API, { method: 'POST', body });
    proxy.requestsTo({ url: API, 'body contains': 'x' });
  },
};

const outcome = await TRIALS[process.argv[2]]()
  .then(() => proxy.verify())
  .then(
    () => 'Nothing was refused.',
    (error) => error.message,
  );
await proxy.reset();
proxy.stub(API, { text: 'up' });
const answersAfterwards = (await send(proxy, API)).text === 'up';
await proxy.stop();
console.log(JSON.stringify({ outcome, answersAfterwards, peakMb: process.resourceUsage().maxRSS / 1024 }));
