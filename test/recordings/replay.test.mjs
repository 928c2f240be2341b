import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, it } from 'node:test';
import zlib from 'node:zlib';
import { open } from '../support/client.mjs';
import { entry, har, json, post, service, workspace } from './support.mjs';

const API = 'http://api.test';

function multipart(boundary, file = 'data') {
  const part = (head, body) => `--${boundary}\r\nContent-Disposition: form-data; ${head}\r\n\r\n${body}\r\n`;
  const body = `${part('name="title"', 'Hi')}${part('name="file"; filename="a.txt"', file)}--${boundary}--\r\n`;
  return post(body, `multipart/form-data; boundary=${boundary}`);
}

describe('matching', () => {
  const form = (text) => post(text, 'application/x-www-form-urlencoded');
  // The recorded request, one that must get its answer, one that must not, and the options.
  const cases = {
    'parameter order': [['/?a=1&b=x+y'], ['/?b=x%20y&a=1'], ['/?a=1&b=z']],
    'repeated parameters keep their order': [['/?a=1&a=2&b=1'], ['/?b=1&a=1&a=2'], ['/?a=2&a=1&b=1']],
    'JSON key order': [
      ['/', post('{"a":1,"b":{"c":[1,2]}}')],
      ['/', post('{ "b": {"c":[1,2]}, "a":1 }')],
      ['/', post('{"a":1,"b":{"c":[2,1]}}')],
    ],
    'JSON types': [
      ['/', post('{"a":1,"b":[]}')],
      ['/', post('{"b":[],"a":1}', 'text/plain')],
      ['/', post('{"a":"1","b":[]}')],
    ],
    'big numbers': [
      ['/', post('[9007199254740993]')],
      ['/', post('[ 9007199254740993 ]')],
      ['/', post('[9007199254740992]')],
    ],
    'JSON in a parameter': [['/?v={"a":1,"b":2}'], ['/?v={"b":2,"a":1}'], ['/?v={"b":2,"a":3}']],
    'form order': [
      ['/', form('a=1&b=2')],
      ['/', form('b=2&a=1')],
      ['/', form('a=1')],
    ],
    'multipart boundaries': [
      ['/', multipart('AAAA')],
      ['/', multipart('BBBBBB')],
      ['/', multipart('AAAA', 'other')],
    ],
    'binary bodies': [
      ['/', post(Buffer.from([0, 255]))],
      ['/', post(Buffer.from([0, 255]))],
      ['/', post(Buffer.from([0, 254]))],
    ],
    ignoreParams: [
      ['/?t=1&utm_a=1&q=1', post({ meta: { at: 1 } })],
      ['/?t=2&q=1', post({ meta: { at: 2 } })],
      ['/?t=1&q=2', post({})],
      { ignoreParams: ['t', 'utm_*', 'meta.at'] },
    ],
    ignoreQuery: [['/a?x=1'], ['/a?y=2'], ['/b?x=1'], { ignoreQuery: ['/a'] }],
    'matchQuery, on a listed target': [['/a?x=1'], ['/a?x=1'], ['/a?x=2'], { matchQuery: ['/a'] }],
    'matchQuery, on any other': [['/b?x=1'], ['/b?x=2'], ['/a?x=1'], { matchQuery: ['/a'] }],
    matchBody: [['/', post('one')], ['/', post('two')], ['/'], { matchBody: ['put'] }],
    merge: [['/pixel/1?a=1'], ['/pixel/2'], ['/other/1'], { merge: ['/pixel/*'] }],
  };
  for (const [name, [recorded, same, other, options]] of Object.entries(cases)) {
    it(name, async () => {
      const [live, place] = [await service(() => 'live'), workspace()];
      const ask = (get, [path, request]) => get(live.url + path, request);
      await place.run((get) => ask(get, recorded), options);
      const answers = await place.run(async (get) => [await ask(get, same), await ask(get, other)], options);
      assert.deepEqual([answers[0].text, answers[1].status, live.requests.length], ['"live"', 502, 1]);
    });
  }

  it('ignorePort', async () => {
    const place = workspace({ 'a.har': har(entry(`${API}:3000/`, 'hit')) });
    assert.match(
      (await place.replay('a.har', (get) => get(`${API}:4000/`))).text,
      /port differs: 4000, not 3000\n.*ignorePort: true/,
    );
    assert.equal((await place.replay('a.har', (get) => get(`${API}:4000/`), { ignorePort: true })).text, 'hit');
  });

  it('gives repeated requests their answers in order, the last one repeating', async () => {
    const items = [];
    const live = await service(({ method }) => (method === 'POST' ? items.push('new') : items));
    const place = workspace();
    const steps = async (get) => [
      await get(live.url),
      await get(live.url),
      await get(live.url, post({})),
      await get(live.url),
    ];
    await place.run(steps);
    const answers = await place.run(async (get) => [...(await steps(get)), await get(live.url)]);
    assert.deepEqual(answers.map(json), [[], [], 1, ['new'], ['new']]);
  });

  it('calls the JSONP callback of the request, and refuses one that is code', async () => {
    const live = await service(({ url }, response) => {
      const name = url.searchParams.get('fn');
      response.end(`/**/ typeof ${name} === 'function' && ${name}({"of":"jQuery1_2"});`);
    });
    const place = workspace();
    await place.run((get) => get(`${live.url}/?fn=jQuery1_2&_=1`));
    const [renamed, code] = await place.run(async (get) => [
      await get(`${live.url}/?fn=a.$b[0]&_=2`),
      await get(`${live.url}/?fn=alert(1)`),
    ]);
    assert.equal(renamed.text, `/**/ typeof a.$b[0] === 'function' && a.$b[0]({"of":"jQuery1_2"});`);
    assert.deepEqual([code.status, /is not an identifier/.test(code.text)], [500, true]);
  });
});

describe('a miss', () => {
  const place = workspace({
    'a.har': har(
      entry(`${API}/items?page=1&t=100`, 'one'),
      entry(`${API}/items?page=2&t=100`, 'two'),
      entry(`POST ${API}/orders`, 'made', {
        request: { postData: { text: '{"lines":[{"id":7,"at":1}],"password":"a1b2c3"}' } },
      }),
    ),
  });
  const miss = async (...request) => (await place.replay('a.har', (get) => get(...request))).text;

  it('shows the closest entry, what differs, and the option that ignores it', async () => {
    assert.match(
      await miss(`${API}/items?page=2&t=200`),
      /Closest entry: GET http:\/\/api.test\/items\?page=2&t=100\n {2}the query parameter t differs: 200, not 100\n.*ignoreParams: \["t"\]/,
    );
  });

  it('suggests an option that works', async () => {
    const order = post({ lines: [{ id: 7, at: 2 }], password: 'a1b2c3' });
    const ignoreParams = JSON.parse(/ignoreParams: (\[.*\])/.exec(await miss(`${API}/orders`, order))[1]);
    assert.deepEqual(ignoreParams, ['lines.*.at']);
    assert.equal((await place.replay('a.har', (get) => get(`${API}/orders`, order), { ignoreParams })).text, 'made');
  });

  it('suggests none for another path', async () => {
    const text = await miss(`${API}/item?page=1&t=100`);
    assert.match(text, /the path differs: \/item, not \/items/);
    assert.doesNotMatch(text, /set the option/);
  });
});

describe('answers', () => {
  it('keeps redirects, cookies and compressed bodies', async () => {
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    const packers = { gzip: zlib.gzipSync, br: zlib.brotliCompressSync, deflate: zlib.deflateSync };
    const live = await service(({ url }, response) => {
      const coding = url.pathname.slice(1);
      if (coding) return response.setHeader('content-encoding', coding).end(packers[coding](bytes));
      const cookies = ['theme=dark; Path=/', 'seen=yes; Expires=Mon, 01 Jan 2001 01:00:00 GMT'];
      response
        .writeHead(307, { location: '/gzip', 'set-cookie': cookies, date: 'Mon, 01 Jan 2001 00:00:00 GMT' })
        .end();
    });
    const place = workspace();
    const steps = (get) => Promise.all(['', ...Object.keys(packers)].map((name) => get(`${live.url}/${name}`)));
    await place.run(steps);
    const [redirect, ...packed] = await place.run(steps);
    assert.deepEqual([redirect.status, redirect.headers.location], [307, '/gzip']);
    assert.deepEqual(redirect.headers['set-cookie'], ['theme=dark; Path=/', 'seen=yes; Max-Age=3600']);
    for (const { body, headers } of packed) assert.deepEqual([body, headers['content-encoding']], [bytes, undefined]);
  });

  it('records the whole answer to a conditional request, and gives 304 only to one', async () => {
    const live = await service(({ headers }, response) =>
      response.writeHead(headers['if-none-match'] ? 304 : 200, { etag: '"1"' }).end('whole'),
    );
    const place = workspace();
    const conditional = (get) => get(live.url, { headers: { 'if-none-match': '"1"' } });
    assert.deepEqual([(await place.run(conditional)).status, (await place.run(conditional)).status], [304, 304]);
    assert.equal((await place.run((get) => get(live.url))).text, 'whole');
  });

  it('gives a part only to the request for that range', async () => {
    const part = (range, text) => entry(API, text, { status: 206, request: { headers: { range } } });
    const place = workspace({ 'a.har': har(part('bytes=0-1', 'ab'), part('bytes=2-3', 'cd')) });
    const answers = await place.replay('a.har', async (get) => [
      await get(API, { headers: { range: 'bytes=2-3' } }),
      await get(API),
    ]);
    assert.deepEqual([answers[0].text, answers[1].status], ['cd', 502]);
  });

  it('passes a stream on as it comes, and replays what came of it', async () => {
    const live = await service(
      (_, response) => void response.setHeader('content-type', 'text/event-stream').write('data: 1\n\n'),
    );
    const place = workspace();
    const firstEvent = async (_, proxy) => {
      const [response] = await once(open(proxy, live.url).end(), 'response');
      const [chunk] = await once(
        response.on('error', () => {}),
        'data',
      );
      return [String(chunk), response.complete];
    };
    assert.deepEqual(await place.run(firstEvent), ['data: 1\n\n', false]);
    await live.stop();
    assert.deepEqual(await place.run(firstEvent), ['data: 1\n\n', false]);
  });

  for (const [method, status] of [
    ['DELETE', 204],
    ['POST', 205],
    ['HEAD', 200],
  ]) {
    it(`records a ${status} to ${method} as finished, although it has no length`, async () => {
      const live = await service((_, response) => response.writeHead(status, { 'content-encoding': 'gzip' }).end());
      const place = workspace();
      await place.run((get) => get(live.url, { method }));
      assert.doesNotMatch(place.text(), /_unfinished/);
      assert.equal((await place.run((get) => get(live.url, { method }))).status, status);
    });
  }

  for (const [coding, packer] of Object.entries({ gzip: zlib.createGzip, br: zlib.createBrotliCompress })) {
    it(`keeps what came of a ${coding} stream that is still open`, async () => {
      const live = await service((_, response) => {
        const packing = packer({
          flush: coding === 'br' ? zlib.constants.BROTLI_OPERATION_FLUSH : zlib.constants.Z_SYNC_FLUSH,
        });
        packing.on('data', (bytes) => response.write(bytes)).write('data: 1\n\n');
        return response.setHeader('content-encoding', coding);
      });
      const place = workspace();
      await place.run(async (_, proxy) => {
        const [response] = await once(open(proxy, live.url).end(), 'response');
        const unpacking = coding === 'br' ? zlib.createBrotliDecompress() : zlib.createGunzip();
        await once(response.on('error', () => {}).pipe(unpacking), 'data');
      });
      const [{ _unfinished, response }] = place.entries();
      assert.deepEqual([_unfinished, response.status, response.content.text], [true, 200, 'data: 1\n\n']);
    });
  }

  it('names the calling origin where the recorded one stood', async () => {
    const place = workspace({
      'a.har': har(entry(API, 'x', { headers: { 'Access-Control-Allow-Origin': 'https://old.test' } })),
    });
    const { headers } = await place.replay('a.har', (get) => get(API, { headers: { origin: 'https://new.test' } }));
    assert.equal(headers['access-control-allow-origin'], 'https://new.test');
  });

  it('records and replays preflights when cors is off', async () => {
    const live = await service((_, response) =>
      response.writeHead(204, { 'access-control-allow-methods': 'PUT, TRACE' }).end(),
    );
    const place = workspace();
    const preflight = (get) =>
      get(live.url, { method: 'OPTIONS', headers: { origin: API, 'access-control-request-method': 'PUT' } });
    await place.run(preflight, {}, { cors: false });
    await live.stop();
    assert.equal(
      (await place.run(preflight, {}, { cors: false })).headers['access-control-allow-methods'],
      'PUT, TRACE',
    );
  });

  it('lets afterReplay change an answer, and not the recording', async () => {
    const place = workspace({ 'a.har': har(entry(`${API}/?by=5`, '{"count":1}')) });
    const afterReplay = (response, request) => {
      response.json.count += Number(request.query.by);
      return { status: 201 };
    };
    const answers = await place.replay('a.har', async (get) => [await get(`${API}/?by=5`), await get(`${API}/?by=5`)], {
      afterReplay,
    });
    for (const answer of answers) assert.deepEqual([answer.status, json(answer)], [201, { count: 6 }]);
  });

  it('holds a replayed answer back by the delay, while a stub answers', async () => {
    const place = workspace({ 'a.har': har(entry(API, 'late')) });
    const race = (get, proxy) => {
      proxy.stub(`${API}/stub`, { text: 'early' });
      return Promise.any([get(API), get(`${API}/stub`).then(() => get(`${API}/stub`))]);
    };
    assert.equal((await place.replay('a.har', race, { delay: 60_000 })).text, 'early');
    assert.equal((await place.replay('a.har', (get) => get(API), { delay: 1 })).text, 'late');
  });
});
