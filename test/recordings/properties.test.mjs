import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { redactTraffic } from '../../src/recordings/redaction/redact-traffic.ts';
import { send } from '../support/client.mjs';
import { entry, har, service, workspace } from './support.mjs';

const seed = 20260105;
const bytes = fc.oneof(
  fc.uint8Array({ maxLength: 200 }).map(Buffer.from),
  fc.string({ unit: 'binary' }).map(Buffer.from),
  fc.json().map(Buffer.from),
  fc.constantFrom('', '\ufeffmarked', 'a\r\nb\0', '["abcd"]', 'YWJj').map(Buffer.from),
  fc.constant(zlib.gzipSync('a download')),
);

it('any response survives saving and loading', async (t) => {
  let current;
  const packers = { identity: (body) => body, gzip: zlib.gzipSync, br: zlib.brotliCompressSync };
  const live = await service((_, response) => {
    const { status, type, values, coding, body } = current;
    response
      .writeHead(status, { 'content-type': type, 'x-list': values, 'content-encoding': coding })
      .end(packers[coding](body));
  });
  const place = workspace();
  const proxy = await place.start();
  t.after(() => proxy.stop());
  const response = fc.record({
    status: fc.integer({ min: 200, max: 599 }).filter((status) => ![204, 205, 304, 407].includes(status)),
    type: fc.constantFrom(
      'application/json',
      'text/html; charset=iso-8859-1',
      'image/png',
      'text/plain; charset=utf-16',
    ),
    values: fc.array(fc.stringMatching(/^[!-~\xa1-\xff]([ -~]{0,20}[!-~])?$/), { minLength: 1, maxLength: 3 }),
    coding: fc.constantFrom(...Object.keys(packers)),
    body: bytes,
  });
  const survives = async (given, body) => {
    current = given;
    fs.rmSync(place.file, { force: true });
    const answers = [];
    for (const expected of ['network', 'recording']) {
      await proxy.useRecording('test');
      answers.push(await send(proxy, live.url, { method: 'POST', body }));
      assert.equal(proxy.requests[0].answeredBy.kind, expected);
      await proxy.reset();
    }
    const [real, replayed] = answers;
    assert.deepEqual([replayed.status, replayed.body], [given.status, given.body]);
    for (const name of ['content-type', 'x-list']) assert.equal(replayed.headers[name], real.headers[name]);
  };
  await fc.assert(fc.asyncProperty(response, bytes, survives), { seed, numRuns: 150 });
});

it('any file gives a recording that answers, or one of the library’s errors', async (t) => {
  const place = workspace();
  const proxy = await place.start({ include: [] });
  t.after(() => proxy.stop());
  const url = 'http://api.test/a?callback=f';
  const request = {
    headers: { 'content-type': 'multipart/form-data; boundary=b' },
    postData: { text: '', params: [] },
  };
  const valid = har(
    entry(
      url,
      { text: 'ZigxKQ==', encoding: 'base64', size: 4, mimeType: 'a/b', _file: '' },
      { headers: { 'set-cookie': 'a=1' }, request },
    ),
  );
  const withAnyValue = fc
    .tuple(fc.nat(30), fc.jsonValue({ stringUnit: 'binary', maxDepth: 2 }), fc.boolean())
    .map(([place, value, own]) => {
      let seen = 0;
      const changed = JSON.parse(valid, (_, old) => (seen++ === place ? value : old));
      if (own && changed?.log?.entries) changed.log._formatVersion = 1;
      return JSON.stringify(changed);
    });
  const damaged = (whole) =>
    fc
      .tuple(fc.nat(whole.length), fc.nat(6), fc.uint8Array({ maxLength: 6 }))
      .map(([at, cut, added]) => Buffer.concat([whole.subarray(0, at), added, whole.subarray(at + cut)]));
  const yaml = `---\n:scope: \n:url: ${url}\n:body: ''\n:status: 200\n:method: get\n:headers:\n  Via:\n  - a\n:content: !binary |-\n  ZigxKQ==\n`;
  const file = fc.oneof(
    { weight: 3, arbitrary: fc.tuple(fc.constant('har'), withAnyValue) },
    fc.tuple(fc.constant('har'), damaged(Buffer.from(valid))),
    fc.tuple(
      fc.constant('zip'),
      damaged(Buffer.from(zipSync({ 'a.har': [Buffer.from(valid), { mtime: '2020-01-01' }] }))),
    ),
    fc.tuple(fc.constant('yml'), damaged(Buffer.from(yaml))),
    fc.tuple(fc.constantFrom('har', 'yml'), bytes),
  );
  const outcomes = { refused: 0, replayed: 0, missed: 0 };
  let count = 0;
  const isHandled = async ([extension, content]) => {
    const name = `${count++}.${extension}`;
    fs.writeFileSync(path.join(place.dir, name), content);
    await proxy.reset();
    const error = await proxy.replayFrom(name).catch((thrown) => thrown);
    if (error) return (outcomes.refused++, assert.equal(error.name, 'StubbedError', error.stack));
    await send(proxy, url);
    const { kind } = proxy.requests[0].answeredBy;
    outcomes[kind === 'recording' ? 'replayed' : 'missed']++;
    if (kind === 'recording') proxy.verify();
    else assert.equal(kind, 'blocked');
  };
  await fc.assert(fc.asyncProperty(file, isHandled), { seed, numRuns: 700 });
  for (const times of Object.values(outcomes)) assert.ok(times > 20, JSON.stringify(outcomes));
});

it('any secret is taken out of any JSON, which stays JSON', async () => {
  const secret = fc.string({ unit: 'grapheme', maxLength: 12 }).map((text) => `Zq9${text}8xK`);
  const isGone = async (password, other) => {
    const body = (data) => Buffer.from(JSON.stringify(data));
    const url = `https://api.test/?echo=${encodeURIComponent(password)}`;
    const logged = {
      method: 'POST',
      url,
      requestHeaders: {},
      requestBody: body({ password }),
      responseBody: body({ other, echo: `(${password})` }),
    };
    const { har: text } = await redactTraffic([logged], { redact: [] });
    assert.doesNotMatch(text, /Zq9|8xK/);
    assert.deepEqual(
      JSON.parse(JSON.parse(text).log.entries[0].response.content.text),
      JSON.parse(body({ other, echo: '(_REDACTED_SENT_1_)' })),
    );
  };
  // These names of secrets are short enough to come up by chance.
  const ordinary = fc.jsonValue().filter((value) => !/pw|otp|cv[vc]|jwt/i.test(JSON.stringify(value)));
  await fc.assert(fc.asyncProperty(secret, ordinary, isGone), { seed, numRuns: 300 });
});
