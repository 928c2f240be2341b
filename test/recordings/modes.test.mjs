import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { send } from '../support/client.mjs';
import { json, post, service, workspace } from './support.mjs';

async function counter() {
  let count = 0;
  return service(({ url }, response) => {
    if (url.pathname === '/broken') response.statusCode = 500;
    return ++count;
  });
}

describe('modes', () => {
  it('once records where there is no file, and then only replays, even under unstubbed: pass', async () => {
    const [live, place] = [await counter(), workspace()];
    assert.equal(json(await place.run((get) => get(`${live.url}/a`))), 1);
    const replay = async (get, proxy) => {
      assert.equal(json(await get(`${live.url}/a`)), 1);
      assert.equal(proxy.requests[0].answeredBy.kind, 'recording');
      assert.match((await get(`${live.url}/b`)).text, /does not hold this request[^]*STUBBED_RECORD=missing/);
    };
    await place.run(replay, {}, { unstubbed: 'pass' });
    assert.equal(live.requests.length, 1);
  });

  it('none reaches no network, not even for a stub that passes through, and writes nothing', async () => {
    const [live, place] = [await counter(), workspace()];
    const steps = async (get, proxy) => {
      assert.match((await get(`${live.url}/a`)).text, /There is no recording .*test\.har/);
      proxy.passThrough(`${live.url}/b`);
      assert.equal((await get(`${live.url}/b`)).status, 502);
    };
    await place.run(steps, { mode: 'none' }, { unstubbed: 'pass' });
    assert.deepEqual([live.requests.length, fs.existsSync(place.file)], [0, false]);
  });

  it('missing adds what is new and keeps the rest; all starts over', async () => {
    const [live, place] = [await counter(), workspace()];
    const ask =
      (...paths) =>
      async (get) => {
        const answers = [];
        for (const each of paths) answers.push(json(await get(live.url + each)));
        return answers;
      };
    await place.run(ask('/a', '/b'));
    assert.deepEqual(await place.run(ask('/a', '/a', '/c'), { mode: 'missing' }), [1, 1, 3]);
    assert.deepEqual(await place.run(ask('/a', '/b', '/c'), { mode: 'none' }), [1, 2, 3]);
    assert.deepEqual(await place.run(ask('/a'), { mode: 'all' }), [4]);
    assert.deepEqual(
      place.entries().map(({ response }) => response.content.text),
      ['4'],
    );
  });

  it('missing reads again after a write that is new', async () => {
    const [live, place] = [await counter(), workspace()];
    await place.run((get) => get(live.url));
    const steps = async (get) => [await get(live.url), await get(live.url, post({})), await get(live.url)].map(json);
    assert.deepEqual(await place.run(steps, { mode: 'missing' }), [1, 2, 3]);
    assert.deepEqual(await place.run(steps, { mode: 'none' }), [1, 2, 3]);
  });

  it('missing does not record the refusal of a placeholder', async () => {
    const live = await service(({ url }, response) =>
      url.pathname === '/login' ? { token: 'k9x8c7v6' } : response.writeHead(401).end(),
    );
    const place = workspace();
    await place.run((get) => get(`${live.url}/login`));
    const steps = async (get) => get(`${live.url}/me?token=${json(await get(`${live.url}/login`)).token}`);
    assert.match((await place.run(steps, { mode: 'missing' })).text, /carried a placeholder[^]*STUBBED_RECORD=all/);
    assert.equal(place.entries().length, 1);
  });
});

describe('what is recorded', () => {
  it('leaves out stubbed answers and the app under test, but for what is included', async () => {
    const [live, place] = [await counter(), workspace()];
    const steps = async (get, proxy) => {
      proxy.stub(`${live.url}/api/stubbed`, { text: 'stub' });
      for (const each of ['/page', '/api/stubbed', '/api/real']) await get(live.url + each);
    };
    await place.run(steps, { include: ['/api/**'] });
    assert.deepEqual(
      place.entries().map(({ request }) => request.url),
      [`${live.url}/api/real`],
    );
    await place.run(steps, { include: ['/api/**'], mode: 'none' });
    assert.deepEqual(
      live.requests.map(({ url }) => url.pathname),
      ['/page', '/api/real', '/page'],
    );
  });

  it('leaves the targets of allow live, in every mode', async () => {
    // As an upstream proxy, the service answers for the made-up host.
    const [live, place] = [await counter(), workspace()];
    const options = { allow: ['http://backend.test/**'], proxy: { upstream: live.url } };
    const ask = (mode) => place.run((get) => get('http://backend.test/'), { mode, include: [] }, options);
    assert.deepEqual([await ask('once'), await ask('none')].map(json), [1, 2]);
    assert.equal(fs.existsSync(place.file), false);
  });

  it('records the real answer under a stub that rewrites it, and rewrites the replayed one', async () => {
    const [live, place] = [await counter(), workspace()];
    const steps = (get, proxy) => {
      proxy.stub('**', async (_, next) => ({ json: (await next()).json * 100 }));
      return get(live.url);
    };
    assert.deepEqual([await place.run(steps), await place.run(steps, { mode: 'none' })].map(json), [100, 100]);
    assert.equal(place.entries()[0].response.content.text, '1');
  });

  it('does not take a service that is down for an answer', async () => {
    const [live, place] = [await counter(), workspace()];
    await live.stop();
    assert.equal((await place.run((get) => get(live.url))).status, 502);
    assert.equal(fs.existsSync(place.file), false);
  });

  it('keeps, warns of, skips or fails on an unsuccessful answer', async () => {
    const live = await counter();
    const outcome = async (unsuccessful) => {
      const place = workspace();
      const { text } = await place.run((get) => get(`${live.url}/broken`), { unsuccessful });
      return [fs.existsSync(place.file), /answered with status 500/.test(text)];
    };
    const warned = new Promise((resolve) => process.once('warning', resolve));
    assert.deepEqual(await outcome('record'), [true, false]);
    assert.deepEqual(await outcome('warn'), [true, false]);
    assert.match((await warned).message, /broken was answered with status 500/);
    assert.deepEqual(await outcome('skip'), [false, false]);
    assert.deepEqual(await outcome('fail'), [false, true]);
  });

  it('stores all request headers only when asked to', async () => {
    const [live, place] = [await counter(), workspace()];
    await place.run((get) => get(live.url, { headers: { 'x-build': '7' } }));
    assert.doesNotMatch(place.text(), /x-build/);
    await place.run((get) => get(live.url, { headers: { 'x-build': '7' } }), { mode: 'all', requestHeaders: true });
    assert.match(place.text(), /x-build/);
  });
});

describe('storage and scopes', () => {
  for (const [storage, expected] of [
    ['memory', [1, 1]],
    ['off', [1, 2]],
  ]) {
    it(`storage ${storage} writes no file`, async (t) => {
      const [live, place] = [await counter(), workspace()];
      const proxy = await place.start({ storage });
      t.after(() => proxy.stop());
      for (const count of expected) {
        await proxy.useRecording('test');
        assert.equal(json(await send(proxy, live.url)), count);
        await proxy.reset();
      }
      assert.deepEqual(fs.readdirSync(place.dir), []);
    });
  }

  it('switches scope for good or for a block', async () => {
    const [live, place] = [await counter(), workspace()];
    const steps = async (get, proxy) => {
      const answers = [
        await get(live.url),
        await proxy.withRecording('inner', () => get(live.url)),
        await get(live.url),
      ];
      await proxy.useRecording('last');
      return [...answers, await get(live.url)].map(json);
    };
    assert.deepEqual(await place.run(steps), [1, 2, 3, 4]);
    assert.deepEqual(await place.run(steps, { mode: 'none' }), [1, 2, 3, 4]);
    assert.deepEqual(fs.readdirSync(path.dirname(place.file)).sort(), ['inner.har', 'last.har', 'test.har']);
  });
});
