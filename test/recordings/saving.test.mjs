import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import validator from 'har-validator';
import { writeHar } from '../../src/recordings/formats/har-writer.ts';
import { readArchive } from '../../src/recordings/formats/read-archive.ts';
import { scenarioFile, scenarioLabel, scopeFile } from '../../src/recordings/naming/file-names.ts';
import { open } from '../support/client.mjs';
import { ROOT, start } from '../support/project.mjs';
import { entry, har, json, post, service, workspace } from './support.mjs';

/** The source of a process that records one URL into the scope "test". */
function recorder(place, url, { mode = 'missing', prelude = '' } = {}) {
  const from = (file) => JSON.stringify(pathToFileURL(path.join(ROOT, file)).href);
  const options = { recordings: { dir: path.dirname(place.file), mode, include: ['**'] } };
  return `import fs from 'node:fs';
    import { startProxy } from ${from('dist/src/index.js')};
    import { send } from ${from('test/support/client.mjs')};
    const proxy = await startProxy(${JSON.stringify(options)});
    await proxy.useRecording('test');
    await send(proxy, ${JSON.stringify(url)});
    ${prelude}
    await proxy.stop();`;
}
const node = (source) => start(process.execPath, ['--input-type=module', '-e', source]).finished;

describe('a saved recording', () => {
  it('is valid HAR 1.2', async () => {
    const [live, place] = [await service(({ body }, response) => response.end(body)), workspace()];
    await place.run((get) => Promise.all([get(`${live.url}/?a=1`), get(live.url, post(Buffer.from([255, 0])))]));
    await validator.har(JSON.parse(place.text()));
    assert.equal(place.entries().length, 2);
  });

  it('is the same after recording an unchanged service again, and differs in one line for one field', async () => {
    let price = 10;
    const live = await service(({ url }, response) => {
      const expires = new Date(Date.now() + 3600_000).toUTCString();
      response
        .setHeader('x-request-id', randomUUID())
        .setHeader('set-cookie', `sid=${randomUUID()}; Expires=${expires}`);
      if (url.searchParams.has('callback')) return response.end(`${url.searchParams.get('callback')}(1)`);
      return url.pathname === '/price' ? { price } : { token: randomUUID() };
    });
    const place = workspace();
    let turn = 0;
    const record = (order) => {
      const requests = [['/a'], [`/b?t=${randomUUID()}`], [`/c?callback=f${++turn}`], ['/price']];
      const boundary = randomUUID();
      requests.push([
        '/d',
        post(
          `--${boundary}\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n--${boundary}--`,
          `multipart/form-data; boundary=${boundary}`,
        ),
      ]);
      const steps = async (get) => {
        for (const [address, request] of order(requests)) await get(live.url + address, request);
      };
      return place.run(steps, { mode: 'all', ignoreParams: ['t'] }).then(place.text);
    };
    const first = await record((requests) => requests);
    assert.equal(await record((requests) => requests.toReversed()), first);
    price = 11;
    const changed = (await record((requests) => requests)).split('\n');
    assert.deepEqual(
      changed.filter((line, at) => line !== first.split('\n')[at]).map((line) => line.trim()),
      ['"text": "{\\"price\\":11}"'],
    );
  });

  it('keeps a comment when it is recorded again, and replays an edited body', async () => {
    const [live, place] = [await service(() => 'real'), workspace()];
    await place.run((get) => get(live.url));
    const edited = place.text().replace('"request"', '"comment": "Mine", "request"').replace('real', 'longer text');
    fs.writeFileSync(place.file, edited);
    assert.equal(json(await place.run((get) => get(live.url))), 'longer text');
    await place.run((get) => get(live.url), { mode: 'all' });
    assert.deepEqual([place.entries()[0].comment, place.entries()[0].response.content.text], ['Mine', '"real"']);
  });

  it('does not depend on how often a poll repeated', async () => {
    const [live, place] = [await service(() => 'same'), workspace()];
    await place.run(async (get) => [await get(live.url), await get(live.url), await get(live.url)]);
    assert.equal(place.entries().length, 1);
  });

  it('of a newer format is refused by name and left alone, even by mode all', async () => {
    const newer = JSON.stringify({ log: { _formatVersion: 3, entries: [] } });
    const place = workspace({ 'recordings/test.har': newer });
    await assert.rejects(
      place.run(() => {}, { mode: 'all' }),
      /test\.har has format version 3, .* up to version 2\.\nUpdate/,
    );
    assert.equal(place.text(), newer);
  });

  it('is not made of a file that another tool saved', async () => {
    const [live, foreign] = [await service(() => 1), har(entry('http://api.test/', 'x'))];
    const place = workspace({ 'recordings/test.har': foreign });
    await assert.rejects(
      place.run((get) => get(live.url), { mode: 'missing' }),
      /saved by another tool/,
    );
    assert.equal(place.text(), foreign);
  });
});

// Users have committed such files, so this one is never edited or recorded again.
describe('a file of format version 1', () => {
  const fixture = path.join(import.meta.dirname, 'fixtures/format-1.har');
  const replay = (steps) => workspace({ 'recordings/test.har': fs.readFileSync(fixture) }).run(steps, { mode: 'none' });

  it('replays its placeholders, its order and its bytes', () =>
    replay(async (get) => {
      const { token } = json(await get('http://shop.test/login', post({ user: 'ann', password: 'any' })));
      const cart = `http://shop.test/cart?token=${token}`;
      const answers = [await get(cart), await get(cart, post('tea', 'text/plain')), await get(cart)];
      assert.deepEqual(answers.map(json), [[], 1, ['tea']]);
      assert.deepEqual([...(await get('http://shop.test/logo')).body], [137, 0, 255]);
      assert.equal((await get('http://shop.test/upload', post(Buffer.from([255, 0]), 'image/png'))).text, '2');
    }));

  it('tells tokens apart by their fingerprints', () =>
    replay(async (get) => assert.equal(json(await get('http://shop.test/share?token=share-b2')), 'b')));

  it('replays an unfinished answer', () =>
    replay(async (_, proxy) => {
      const [response] = await once(open(proxy, 'http://shop.test/events').end(), 'response');
      assert.deepEqual([String(await once(response, 'data')), response.complete], ['data: 1\n\n', false]);
      response.destroy();
    }));

  it('names the scenarios whose answers differ', async () => {
    const { entries } = await readArchive(fixture, 'format-1.har');
    const bob = scenarioLabel({ uri: 'features/shop.feature', title: 'Buy', example: ['bob'], repeat: 0 });
    assert.equal(String(entries.find(({ scenarios }) => scenarios?.includes(bob)).response.body), 'Bob');
  });

  it('is written back byte for byte', async () => {
    assert.equal(writeHar((await readArchive(fixture, 'format-1.har')).entries), fs.readFileSync(fixture, 'utf8'));
  });
});

// This one is never edited or recorded again either.
describe('a file of format version 2', () => {
  const fixture = path.join(import.meta.dirname, 'fixtures/format-2.har');

  it('replays its made-up values, its secret number and its token', () =>
    workspace({ 'recordings/test.har': fs.readFileSync(fixture) }).run(
      async (get) => {
        const [id, at] = [randomUUID(), Date.now()];
        assert.deepEqual(json(await get('http://shop.test/notes', post({ id, at, otp: 4321 }))), { id, at, otp: 4321 });
        assert.equal((await get(`http://shop.test/notes/${randomUUID()}`)).status, 502);
        const { token } = json(await get(`http://shop.test/notes/${id}`));
        const { note, iat, exp } = JSON.parse(Buffer.from(token.split('.')[1], 'base64url'));
        assert.deepEqual([note, exp - iat, iat >= Math.floor(at / 1000)], [id, 300, true]);
      },
      { mode: 'none' },
    ));

  it('is written back byte for byte', async () => {
    assert.equal(writeHar((await readArchive(fixture, 'format-2.har')).entries), fs.readFileSync(fixture, 'utf8'));
  });
});

describe('saving', () => {
  async function recorded() {
    const [live, place] = [
      await service(({ url }) => url.pathname.repeat(url.pathname === '/big' ? 50_000 : 1)),
      workspace(),
    ];
    await place.run((get) => get(`${live.url}/old`));
    return { live, place, before: place.text(), files: () => fs.readdirSync(path.dirname(place.file)) };
  }

  it(
    'leaves the old file whole when there is no room for the new one',
    { skip: process.platform === 'win32' },
    async () => {
      const { live, place, before, files } = await recorded();
      // A limit on file size fails a write as a full disk does, once its signal is ignored.
      const prelude = "process.on('SIGXFSZ', () => {});";
      const limited = ['-c', 'ulimit -f 64; exec "$0" --input-type=module -e "$1"', process.execPath];
      const { output } = await start('sh', [...limited, recorder(place, `${live.url}/big`, { prelude })]).finished;
      assert.match(output, /test\.har could not be saved: EFBIG/);
      assert.deepEqual([place.text(), files()], [before, ['test.har']]);
    },
  );

  it('leaves the old file whole when killed in mid-write, and the next save clears up', async () => {
    const { live, place, before, files } = await recorded();
    const prelude = `const write = fs.writeFileSync;
      fs.writeFileSync = (file, bytes) => (write(file, bytes.subarray(0, 99)), process.kill(process.pid, 'SIGKILL'));`;
    await node(recorder(place, `${live.url}/new`, { prelude }));
    assert.deepEqual([place.text(), files().length], [before, 3]);
    // As if the lock's ten seconds had passed.
    fs.utimesSync(`${place.file}.lock`, 0, 0);
    await place.run((get) => get(`${live.url}/new`), { mode: 'missing' });
    assert.deepEqual([place.entries().length, files()], [2, ['test.har']]);
  });

  it('tries again while the file is held, as by a virus scanner on Windows', async (t) => {
    const { live, place, files } = await recorded();
    const rename = t.mock.method(fs, 'renameSync');
    for (const [call, code] of ['EPERM', 'EBUSY', 'EACCES'].entries()) {
      rename.mock.mockImplementationOnce(() => {
        throw Object.assign(new Error(code), { code });
      }, call);
    }
    await place.run((get) => get(`${live.url}/new`), { mode: 'missing' });
    assert.deepEqual([rename.mock.callCount(), place.entries().length, files()], [4, 2, ['test.har']]);
  });

  it('loses no entry of processes that save at the same moment', async () => {
    const waiting = [];
    const live = await service((_, response) => {
      if (waiting.push(response) === 4) for (const each of waiting) each.end('together');
    });
    const place = workspace();
    const runs = await Promise.all(
      [1, 2, 3, 4].map((each) => node(recorder(place, `${live.url}/${each}`, { mode: 'all' }))),
    );
    assert.deepEqual(
      runs.map(({ output }) => output),
      ['', '', '', ''],
    );
    assert.deepEqual(
      place.entries().map(({ request }) => request.url.at(-1)),
      ['1', '2', '3', '4'],
    );
  });
});

describe('file names', () => {
  const names = [
    'checkout',
    'Checkout',
    'check out',
    'check/out',
    '../checkout',
    'con',
    'NUL.txt',
    'a:b?',
    '支払い',
    '買い物',
    'x'.repeat(300),
    `${'x'.repeat(300)}y`,
  ];

  it('are safe on Windows, and differ in more than letter case', () => {
    const identity = { uri: 'a.feature', feature: 'aux', repeat: 0 };
    const files = names.flatMap((name) => [
      scopeFile(name),
      scenarioFile({ ...identity, scenario: name, title: name }),
    ]);
    assert.equal(new Set(files).size, names.length * 2);
    for (const file of files) {
      assert.match(file, /^([a-z\d_-]{1,41}\/)?[a-z\d_-]{1,80}(\.[\da-f]{10})?\.har$/);
      assert.doesNotMatch(file, /(^|\/)(con|nul|aux)[./]/);
    }
  });

  it('stay what they were, on every system', () => {
    const identity = { feature: 'Café', scenario: 'Pay 2', title: 'Pay <n>', example: ['2'], repeat: 0 };
    for (const uri of ['features/a.feature', 'features\\a.feature'])
      assert.equal(scenarioFile({ ...identity, uri }), 'cafe/pay-2.53e7c2899e.har');
    assert.deepEqual(['checkout', 'Check out'].map(scopeFile), ['checkout.har', 'check-out.a5fe1c8efd.har']);
  });
});
