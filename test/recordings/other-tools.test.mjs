import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import zlib from 'node:zlib';
import { zipSync } from 'fflate';
import { send } from '../support/client.mjs';
import { folder } from '../support/project.mjs';
import { entry, har, post, workspace } from './support.mjs';

const API = 'http://api.test/';
const TEXT = 'Crème brûlée';
const GZIP = { 'Content-Encoding': 'gzip' };
const gzipped = zlib.gzipSync(TEXT);
const plain = har(entry(API, TEXT));
const attached = har(entry(API, { _file: 'body.txt', size: -1 }));

const place = workspace();
let proxy;
before(async () => (proxy = await place.start({ include: [] })));
after(() => proxy.stop());

/** Replays the first of `files`, or the only one if it is given as content. */
async function load(given, name) {
  const files = typeof given === 'string' || ArrayBuffer.isView(given) ? { 'a.har': given } : given;
  const dir = folder(files, fs.mkdtempSync(path.join(place.dir, 'case-')));
  await proxy.reset();
  await proxy.replayFrom(`${path.basename(dir)}/${name ?? Object.keys(files)[0]}`);
  return dir;
}
const texts = async (...requests) => {
  const answers = [];
  for (const request of requests) answers.push((await send(proxy, ...[request].flat())).text);
  return answers;
};

describe('a HAR gives the right text despite', () => {
  const cases = {
    'a byte-order mark': `\ufeff${plain}`,
    'UTF-16': Buffer.from(`\ufeff${plain}`, 'utf16le'),
    'big-endian UTF-16 without a mark': Buffer.from(plain, 'utf16le').swap16(),
    'an upper-case name with spaces and accents': { 'Mes données/A B.HAR': plain },
    'being gzipped': zlib.gzipSync(plain),
    'a stale length and encoding': har(
      entry(API, TEXT, { headers: { ...GZIP, 'Content-Length': '3', 'Transfer-Encoding': 'chunked' } }),
    ),
    'pseudo headers and odd ones': har(
      entry(API, TEXT, {
        headers: { ':status': '200', 'a b': 'c', 'x-name': '日本\r\0' },
        response: { statusText: 'O\nK' },
      }),
    ),
    'a port and a fragment': har(entry('http://API.test:80/#top', TEXT)),
    'a status that is text': har(entry(API, TEXT, { status: '200' })),
    'a 304 with the body': har(entry(API, TEXT, { status: 304 })),
    'a cached copy without its body, first': har(entry(API, { size: 15 }), entry(API, TEXT)),
    'an aborted try': har(entry(API, {}, { status: 0 }), entry(API, TEXT)),
    'entries that are no HTTP': har(
      entry('data:,x', 'x'),
      entry('wss://api.test/', {}, { status: 101 }),
      entry(API, TEXT),
    ),
    'base64 of plain bytes under gzip': har(
      entry(API, { text: Buffer.from(TEXT).toString('base64'), encoding: 'base64' }, { headers: GZIP }),
    ),
    'base64 of gzip': har(
      entry(API, { text: gzipped.toString('base64'), encoding: 'base64', size: gzipped.length }, { headers: GZIP }),
    ),
    'plain text labelled base64': har(entry(API, { text: TEXT, encoding: 'base64' })),
    'the hex chunks of Polly.js 5': har(
      entry(
        API,
        { _isBinary: true, text: JSON.stringify([gzipped.toString('hex', 0, 9), gzipped.toString('hex', 9)]) },
        { headers: GZIP },
      ),
    ),
    'the base64 chunks of Polly.js 6': har(
      entry(
        API,
        { encoding: 'base64', text: JSON.stringify([zlib.brotliCompressSync(TEXT).toString('base64')]) },
        { headers: { 'content-encoding': 'br' } },
      ),
    ),
    'an attached body': { 'a.har': attached, 'body.txt': TEXT },
    'a zip': { 'a.zip': zipSync({ 'har.har': Buffer.from(attached), 'body.txt': Buffer.from(TEXT) }) },
  };
  for (const [name, files] of Object.entries(cases)) {
    it(name, async () => {
      await load(files);
      const { status, text, headers } = await send(proxy, API);
      assert.deepEqual([status, text, headers['content-encoding']], [200, TEXT, undefined]);
    });
  }
});

describe('a HAR', () => {
  it('corrects the charset of text that was decoded', async () => {
    await load(har(entry(API, TEXT, { headers: { 'Content-Type': 'text/html; charset=ISO-8859-1' } })));
    assert.equal((await send(proxy, API)).headers['content-type'], 'text/html; charset=utf-8');
  });

  it('splits joined cookies, and keeps them from having expired', async () => {
    const headers = { 'Set-Cookie': 'a=1\nb=2; Expires=Mon, 01 Jan 2001 00:10:00 GMT, c=3' };
    await load(har(entry(API, 'x', { headers, startedDateTime: '2001-01-01T00:00:00Z' })));
    assert.deepEqual((await send(proxy, API)).headers['set-cookie'], ['a=1', 'b=2; Max-Age=600', 'c=3']);
  });

  it('replays in the order of time, with a 304 standing for what came before', async () => {
    const at = (second) => ({ startedDateTime: `2020-01-01T00:00:0${second}Z` });
    await load(
      har(entry(API, 'new', at(3)), entry(API, 'old', at(1)), entry(API, { size: 0 }, { ...at(2), status: 304 })),
    );
    assert.deepEqual(await texts(API, API, API), ['old', 'old', 'new']);
  });

  it('does not pass off an answer from before a write as the one after it', async () => {
    await load(har(entry(API, 'old'), entry(`POST ${API}`, 'ok'), entry(API, { size: 3 })));
    assert.match((await texts(API, API)).join(), /^old,.*not its body/s);
  });

  it('matches forms saved as params, and any body where it was not saved', async () => {
    const params = [{ name: 'q', value: 'a b' }];
    await load(
      har(
        entry(`POST ${API}form`, 'form', { request: { postData: { params } } }),
        entry(`POST ${API}any`, 'any', { request: { bodySize: 9 } }),
      ),
    );
    assert.deepEqual(
      await texts([`${API}form`, post('q=a%20b', 'application/x-www-form-urlencoded')], [`${API}any`, post('x')]),
      ['form', 'any'],
    );
  });

  it('replays answers that are empty by right', async () => {
    const redirect = { status: 302, response: { redirectURL: '/b' } };
    await load(
      har(
        entry(`${API}a`, {}, redirect),
        entry(`${API}b`, { size: 0 }, { headers: { 'content-length': '0' } }),
        entry(`${API}c`, {}, { status: 204 }),
      ),
    );
    const answers = await Promise.all(['a', 'b', 'c'].map((name) => send(proxy, API + name)));
    assert.deepEqual([...answers.map(({ status }) => status), answers[0].headers.location], [302, 200, 204, '/b']);
  });
});

describe('an entry that cannot be replayed says why:', () => {
  const outside = path.join(folder({ 'outside.txt': 'private' }), 'outside.txt');
  const cases = {
    'no body': [
      entry(API, { comment: 'Response bodies are not included.' }),
      /holds its status, 200, but not its body/,
    ],
    'no body but a size': [entry(API, { size: 90, text: '' }), /not its body/],
    'from a memory cache': [entry(API, { size: 0 }), /not its body/],
    'only a 304': [entry(API, { size: 0 }, { status: 304 }), /status, 304, but not its body/],
    aborted: [entry(API, {}, { status: 0, response: { _error: 'net::ERR_ABORTED' } }), /status 0, net::ERR_ABORTED/],
    'cut off': [entry(API, { text: 'x'.repeat(2 ** 20), size: 2 ** 21 }), /cut off at 1 MB/],
    'a damaged image': [entry(API, { text: '\ufffdPNG', mimeType: 'image/png' }), /saved as text/],
    'damaged gzip': [
      entry(API, { text: gzipped.toString('base64', 0, 15), encoding: 'base64' }, { headers: GZIP }),
      /claims to be gzip/,
    ],
    'a missing attachment': [entry(API, { _file: 'gone.txt' }), /"gone.txt", which is missing/],
    'a path that leads up': [entry(API, { _file: '..\\outside.txt' }), /outside the HAR's folder/],
    'an absolute path': [entry(API, { _file: outside }), /outside the HAR's folder/],
  };
  for (const [name, [broken, reason]] of Object.entries(cases)) {
    it(name, async () => {
      await load(har(broken));
      assert.equal((await send(proxy, API)).status, 502);
      assert.throws(() => proxy.verify(), reason);
    });
  }

  it('a link that leads out', { skip: process.platform === 'win32' }, async () => {
    const dir = folder({ 'a.har': attached });
    fs.symlinkSync(outside, path.join(dir, 'body.txt'));
    await proxy.reset();
    await proxy.replayFrom(path.join(dir, 'a.har'));
    assert.match((await send(proxy, API)).text, /outside the HAR's folder/);
  });
});

describe('a file that cannot be read says why:', () => {
  const cases = {
    empty: ['', /a\.har is empty/],
    'cut short': [plain.slice(0, -9), /a\.har is not valid JSON: .* at line 1/],
    'other JSON': ['[]', /not a HAR/],
    'Windows-1252': [Buffer.from(plain, 'latin1'), /neither UTF-8 nor UTF-16/],
    'an entry without a URL': [har({}), /Entry 1 of .* has no request.url/],
    'Git LFS': ['version https://git-lfs.github.com/spec/v1', /git lfs pull/],
    'a zip of something else': [zipSync({ 'a.txt': Buffer.from('x') }), /holds no \.har file/],
    'broken YAML': [{ 'a.yml': ':url: [' }, /a\.yml is not valid YAML/],
    'other YAML': [{ 'a.yml': 'name: x' }, /not a Puffing Billy cache file/],
  };
  for (const [name, [files, reason]] of Object.entries(cases)) it(name, () => assert.rejects(load(files), reason));
});

describe('a Puffing Billy cache', () => {
  const sha1 = (text) => createHash('sha1').update(text).digest('hex');
  function cached(
    url,
    content,
    { method = 'get', scope = '', body = "''", keyUrl = url, suffix = '', headers = '  Age: 0' } = {},
  ) {
    const lines = [
      '---',
      `:scope: ${scope}`,
      `:url: ${url}`,
      `:body: ${body}`,
      ':status: 200',
      `:method: ${method}`,
      ':headers:',
      headers,
      `:content: ${content}`,
    ];
    return { [`cache/${method}_api.test_${sha1(scope + keyUrl)}${suffix}.yml`]: `${lines.join('\n')}\n` };
  }
  const loadCache = (...files) => load(Object.assign({}, ...files), 'cache');

  it('reads binary values, lists of headers, stale encodings and Ruby’s quoting', async () => {
    const headers = `  Content-Encoding: gzip\n  Content-Length: '53'\n  !binary "WC1B": [one, two]`;
    await loadCache(cached('http://api.test:80/a', '!binary |-\n  iQD/', { headers }), cached(`${API}b`, "'line\n\n'"));
    const { body, headers: got } = await send(proxy, `${API}a`);
    assert.deepEqual([[...body], got['x-a'], await texts(`${API}b`)], [[137, 0, 255], 'one, two', ['line\n']]);
  });

  it('tells from a file’s name that its query or body was ignored', async () => {
    await loadCache(
      cached(`${API}loose?a=1`, 'loose', { keyUrl: `${API}loose` }),
      cached(`${API}strict?a=1`, 'strict'),
      cached(`${API}any`, 'any', { method: 'post', body: 'a=1' }),
      cached(`${API}one`, 'one', { method: 'post', body: `'{"a":1,"b":2}'`, suffix: `_${sha1('x')}` }),
    );
    const hits = await texts(
      `${API}loose?a=2`,
      `${API}strict?a=1`,
      [`${API}any`, post('b')],
      [`${API}one`, post({ b: 2, a: 1 })],
    );
    assert.deepEqual(hits, ['loose', 'strict', 'any', 'one']);
    for (const miss of await texts(`${API}strict?a=2`, [`${API}one`, post({ a: 2 })]))
      assert.match(miss, /does not hold/);
  });

  it('rewrites a JSONP callback, whether or not the URL kept it', async () => {
    await loadCache(cached(`${API}a?callback=x.y_1`, 'x.y_1({"n":0});'), cached(`${API}b?q=1`, 'old([1])'));
    assert.deepEqual(await texts(`${API}a?callback=f`, `${API}b?q=1&callback=g`), ['f({"n":0});', 'g([1])']);
  });

  it('asks which scope is meant where they disagree', async () => {
    const files = { ...cached(API, 'full', { scope: 'shop' }), ...cached(API, 'none', { scope: 'closed' }) };
    await load(files, 'cache');
    assert.match((await send(proxy, API)).text, /answer it differently; choose one, as in "cache#/);
    await load(files, 'cache#closed');
    assert.deepEqual(await texts(API), ['none']);
    await assert.rejects(load(files, 'cache#shpo'), /no scope "shpo".\nDid you mean "shop"/);
  });

  it('reads tags as data, and refuses aliases that multiply', async () => {
    await loadCache(
      cached(API, '!!js/function "function () { throw 1 }"', { headers: '  X-A: !ruby/object:Kernel b' }),
    );
    assert.deepEqual(await texts(API), ['function () { throw 1 }']);
    const levels = Array.from({ length: 9 }, (_, at) => `  l${at + 1}: &l${at + 1} [${Array(9).fill(`*l${at}`)}]`);
    await assert.rejects(
      loadCache(cached(API, 'x', { headers: ['  l0: &l0 x', ...levels].join('\n') })),
      /alias count/,
    );
  });
});
