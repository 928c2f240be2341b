import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { it } from 'node:test';
import zlib from 'node:zlib';
import { zipSync } from 'fflate';
import { limits } from '../../src/limits.ts';
import { open } from '../support/client.mjs';
import { folder, ROOT, start } from '../support/project.mjs';
import { entry, har, service, workspace } from './support.mjs';

const MB = 1024 * 1024;

/** Reads a file with a small heap. Buffers lie outside the heap, so the peak of all memory is checked too. */
async function readCapped(file, peakMb) {
  const source = `require(${JSON.stringify(path.join(ROOT, 'dist/src/recordings/formats/read-archive.js'))})
    .readArchive(process.argv[1], 'big').then(({ entries }) => entries[0].problem, (error) => error.message)
    .then((message) => console.log(JSON.stringify([message, process.resourceUsage().maxRSS / 1024])))`;
  const { output } = await start(process.execPath, ['--max-old-space-size=64', '-e', source, file]).finished;
  const [message, peak] = JSON.parse(output);
  assert.ok(peak < peakMb, `It took ${peak} MB`);
  return message;
}

const fileOf = (content, others = {}) => path.join(folder({ 'big.har': content, ...others }), 'big.har');

it('refuses a file or an attachment over the limit without reading it', async () => {
  const [file, attaching] = [fileOf(''), fileOf(har(entry('http://api.test/', { _file: 'body' })), { body: '' })];
  for (const sparse of [file, path.join(attaching, '../body')]) fs.truncateSync(sparse, limits.recordingFile + 1);
  for (const each of [file, attaching]) assert.match(await readCapped(each, 150), /big is over the limit of 256 MB/);
});

it('refuses a zip that would unpack to more than the limit', async () => {
  const zip = Buffer.from(zipSync({ 'a.har': randomBytes(MB) }));
  const sizeInDirectory = zip.lastIndexOf('PK\x01\x02') + 24;
  zip.writeUInt32LE(1000 * MB, sizeInDirectory);
  assert.match(await readCapped(fileOf(zip), 150), /big is over the limit of 256 MB/);
});

it('stops unpacking a body at the limit', async () => {
  const bomb = Buffer.concat(Array(2000).fill(zlib.gzipSync(Buffer.alloc(MB))));
  const content = { text: bomb.toString('base64'), encoding: 'base64' };
  const file = fileOf(har(entry('http://api.test/', content, { headers: { 'content-encoding': 'gzip' } })));
  assert.match(await readCapped(file, 350), /over the limit of 128 MB when decompressed/);
});

it('refuses JSON that nests too deeply', async () => {
  assert.match(await readCapped(fileOf('['.repeat(5 * MB)), 150), /nests deeper than the limit of 500/);
});

it('counts streamed answers towards the limit of a recording, and keeps none of them past it', async () => {
  const chunk = Buffer.alloc(MB, 'a');
  const live = await service((_, response) => void Readable.from(Array(60).fill(chunk)).pipe(response));
  const place = workspace();
  const steps = async (_, proxy) => {
    const download = async (_, at) => {
      const [response] = await once(open(proxy, `${live.url}/${at}`).end(), 'response');
      await once(response.resume(), 'end');
    };
    await Promise.all(Array.from({ length: 12 }, download));
    assert.ok(process.memoryUsage().arrayBuffers < 600 * MB);
  };
  await assert.rejects(place.run(steps), /test\.har would be over the limit of 256 MB/);
  assert.equal(fs.existsSync(place.file), false);
});

it('passes on an answer that is too large to record, and says so instead of saving', async () => {
  const [live, place] = [
    await service((_, response) => response.end(Buffer.alloc(limits.bufferedBody + MB))),
    workspace(),
  ];
  let received;
  const steps = async (get) => (received = (await get(live.url)).body.length);
  await assert.rejects(place.run(steps), /over the limit of 64 MB for a recorded body/);
  assert.deepEqual([received, fs.existsSync(place.file)], [limits.bufferedBody + MB, false]);
});
