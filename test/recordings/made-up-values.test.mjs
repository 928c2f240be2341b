// Values that a client makes up, as `startProxy` sees them. made-up-in-browser.test.mjs has those of real pages.
import assert from 'node:assert/strict';
import { createHash, randomBytes, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { describe, it } from 'node:test';
import { json, post, service, summaries, workspace } from './support.mjs';

const DAY = 24 * 3600_000;
const echo = () => service(({ url, body }) => ({ path: url.pathname, query: url.search, body: String(body) }));

describe('a replay accepts, and echoes, a new', () => {
  const kinds = {
    'UUID in a body': () => ['/', post({ id: randomUUID(), text: 'Milk' })],
    'UUID in the path of a write': () => [`/notes/${randomUUID()}`, { method: 'PUT' }],
    'id after a prefix': () => ['/', post({ id: `note-${randomBytes(16).toString('hex')}` })],
    'timestamp in a query': () => [`/?_=${Date.now()}`],
    'timestamp in seconds': () => ['/', post({ at: Math.floor(Date.now() / 1000) })],
    'ISO time': () => [`/?until=${encodeURIComponent(new Date().toISOString())}`],
    'time a week ago': () => [`/?from=${Date.now() - 7 * DAY + 1}`],
    'random number': () => [`/?r=0.${randomBytes(8).readBigUInt64BE().toString().padEnd(16, '1')}`],
    'state with signs to encode': () => {
      const state = encodeURIComponent(`${randomBytes(12).toString('base64url')}+/=`);
      return [`/authorize?client_id=a&response_type=code&state=${state}`];
    },
  };
  for (const [name, make] of Object.entries(kinds)) {
    it(`${name}, and recording again changes nothing`, async () => {
      const [live, place] = [await echo(), workspace()];
      const steps = async (get) => {
        const [address, request] = make();
        const { pathname, search } = new URL(address, live.url);
        const answer = await get(live.url + address, request);
        assert.equal(answer.status, 200, answer.text);
        assert.deepEqual(json(answer), { path: pathname, query: search, body: request?.body ?? '' });
      };
      await place.run(steps);
      const first = place.text();
      await place.run(steps, { mode: 'all' });
      assert.equal(place.text(), first);
      await live.stop();
      // As if it had been recorded years ago.
      fs.writeFileSync(
        place.file,
        first.replace(/\b1\d(\d{8}(\d{3})?)\b/g, '14$1').replace(/20\d\d(-\d\d-\d\dT)/g, '2014$1'),
      );
      await place.run(steps, { mode: 'none' });
    });
  }
});

describe('a replay refuses', () => {
  /** Records `first`, replays `second`, and gives the text of its last answer, which must be a miss. */
  async function refusal(answer, first, second, options) {
    const [live, place] = [await service(answer), workspace()];
    const at = (steps) => (get, proxy) => steps((address, request) => get(live.url + address, request), proxy);
    await place.run(at(first), options);
    assert.equal((await place.run(at(first), options)).status, options ? 502 : 200);
    const { status, text } = await place.run(at(second), options);
    assert.equal(status, 502, text);
    return text;
  }
  const [known, other] = [randomUUID(), randomUUID()];
  const list = () => [known, other];
  const create = (get, id = randomUUID()) => get('/notes', post({ id }));

  it('another id than the one that an answer gave', async () => {
    const choose = (at) => async (get) => create(get, json(await get('/list'))[at] ?? randomUUID());
    assert.match(await refusal(list, choose(0), choose(1)), /the JSON field id differs/);
    await refusal(list, choose(0), choose(2));
  });

  it('another id than the one that a stub gave', async () => {
    const stubbed = (id) => async (get, proxy) => {
      proxy.stub('/me', { json: { id } });
      return create(get, json(await get('/me')).id);
    };
    await refusal(() => 1, stubbed(known), stubbed(other));
  });

  it('another id than the one that the project’s code holds', async () => {
    const written = (id) => (get) => create(get, id);
    const text = await refusal(() => 1, written('7b1f6c1e-52a4-4d0b-9c55-0e8a3f6d2b17'), written(other));
    assert.match(text, /the JSON field id differs/);
  });

  it('another id in a request that only looks something up', async () => {
    await refusal(
      () => 1,
      (get) => get(`/notes/${known}`),
      (get) => get(`/notes/${other}`),
    );
  });

  it('an id from an answer, or no id at all, where a new one is due', async () => {
    const after = (choose) => async (get) => create(get, choose(json(await get('/list'))));
    const text = await refusal(
      list,
      after(() => randomUUID()),
      after(([first]) => first),
    );
    assert.match(text, /must make up a new value of that form here/);
    await refusal(
      list,
      after(() => randomUUID()),
      after(() => 'undefined'),
    );
  });

  it('one id for two things', async () => {
    const twice = (next) => async (get) => {
      const id = randomUUID();
      await get('/notes', post({ id, text: 'a' }));
      return get('/notes', post({ id: next(id), text: 'b' }));
    };
    await refusal(
      () => 1,
      twice(() => randomUUID()),
      twice((id) => id),
    );
  });

  for (const [name, make] of Object.entries({ id: () => randomUUID(), time: (turn) => Date.now() - 100 * turn })) {
    it(`the other one of two things that the client named by ${name}`, async () => {
      const remove = (which) => async (get) => {
        const ids = [make(0), make(1)];
        for (const id of ids) await create(get, id);
        return get(`/notes/${ids[which]}`, { method: 'DELETE' });
      };
      const text = await refusal(({ body }) => String(body), remove(0), remove(1));
      assert.match(text, /must send the same value here as elsewhere/);
    });
  }

  it('another span of time, and another date', async () => {
    const since = (time) => (get) => get(`/?from=${time()}`);
    const text = await refusal(
      () => 1,
      since(() => Date.now() - 7 * DAY),
      since(() => Date.now() - 30 * DAY),
    );
    assert.match(text, /that was 604800 seconds before the page's time/);
    const midnight = Math.floor(Date.now() / DAY) * DAY - DAY;
    await refusal(
      () => 1,
      since(() => midnight),
      since(() => midnight - DAY),
    );
  });

  it('a PKCE verifier that does not belong to its challenge', async () => {
    const signIn = (change) => async (get) => {
      const verifier = randomBytes(32).toString('base64url');
      const challenge = createHash('sha256').update(verifier).digest('base64url');
      await get(`/authorize?client_id=a&response_type=code&code_challenge=${challenge}`);
      return get('/token', post(`code_verifier=${change(verifier)}`, 'application/x-www-form-urlencoded'));
    };
    const text = await refusal(
      () => 1,
      signIn(String),
      signIn((verifier) => `x${verifier}`),
    );
    assert.match(text, /code_verifier does not belong to the code_challenge/);
  });

  it('a new value under a name in exactParams', async () => {
    await refusal(
      () => 1,
      (get) => create(get),
      (get) => create(get),
      { exactParams: ['id'] },
    );
  });
});

it('gives a poll with a cache buster its answers in order, however often it asks', async () => {
  let count = 0;
  const [live, place] = [await service(() => Math.min(++count, 3)), workspace()];
  const poll = (times) => async (get) => {
    const answers = [];
    while (answers.length < times) answers.push(json(await get(`${live.url}/?nonce=${randomUUID()}&_=${Date.now()}`)));
    return answers;
  };
  await place.run(poll(5));
  assert.equal(place.entries().length, 3);
  assert.deepEqual(await place.run(poll(6)), [1, 2, 3, 3, 3, 3]);
});

it('lists made-up ids in a later answer, and adds a request about one of them in the mode missing', async () => {
  const ids = [];
  const live = await service(({ method, body }) => (method === 'POST' ? ids.push(JSON.parse(body).id) > 0 : ids));
  const place = workspace();
  const steps = (more) => async (get) => {
    const own = [randomUUID(), randomUUID()];
    for (const id of own) await get(live.url, post({ id }));
    assert.deepEqual(json(await get(live.url)), own);
    return more && (await get(`${live.url}/${own[more - 1]}`, { method: 'PUT' })).status;
  };
  await place.run(steps());
  assert.match(
    summaries.at(-1),
    /Made up by the page.*exactParams:\n {4}the JSON field id of POST 127\.0\.0\.1:\d+\/\n$/,
  );
  await place.run(steps(2), { mode: 'missing' });
  assert.deepEqual(
    [await place.run(steps(2), { mode: 'none' }), await place.run(steps(1), { mode: 'none' })],
    [200, 502],
  );
});

it('keeps a recording with no made-up value in format 1', async () => {
  const [live, place] = [await echo(), workspace()];
  await place.run((get) => get(`${live.url}/?page=2`));
  assert.equal(JSON.parse(place.text()).log._formatVersion, 1);
});
