// Loading, replaying and saving recordings of growing size. Each figure comes from processes of its own.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { startProxy } from '../dist/src/index.js';
import { printTable, spread } from './support/stats.mjs';

const MB = 1024 * 1024;
const RUNS = 3;
const ROWS_PER_ANSWER = 150;
const TIMED_REQUESTS = 3000;

const urlOf = (id) => `http://api.test/items?page=${id}&size=20`;
const answerOf = (id, rows) =>
  JSON.stringify({
    id,
    rows: Array.from({ length: rows }, (_, row) => ({ row, name: `Item ${id}-${row}`, price: 9.5, tags: ['new'] })),
  });

/** A HAR as a browser exports it. */
function harOf(count, rows) {
  const headers = [{ name: 'content-type', value: 'application/json' }];
  const entries = Array.from({ length: count }, (_, id) => ({
    startedDateTime: new Date(id * 1000).toISOString(),
    request: { method: 'GET', url: urlOf(id), headers: [{ name: 'accept', value: '*/*' }] },
    response: { status: 200, headers, content: { mimeType: 'application/json', text: answerOf(id, rows) } },
  }));
  return JSON.stringify({ log: { version: '1.2', entries } }, null, 2);
}

async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** Asks one after another over one connection, and checks each answer. */
async function ask(proxy, ids) {
  const agent = new http.Agent({ keepAlive: true });
  for (const id of ids) {
    const route = { host: '127.0.0.1', port: proxy.port, path: urlOf(id), headers: { host: 'api.test' }, agent };
    const [response] = await once(http.get(route), 'response');
    assert.ok((await text(response)).startsWith(`{"id":${id},`));
  }
  agent.destroy();
}

const upTo = (count) => Array.from({ length: count }, (_, id) => id);

const MEASURES = {
  async replay(dir, file, count) {
    const proxy = await startProxy({ fixtures: dir });
    const before = process.memoryUsage.rss();
    const load = await timed(() => proxy.replayFrom(file));
    const memory = (process.resourceUsage().maxRSS * 1024 - before) / MB;
    const replay = await timed(() => ask(proxy, upTo(count)));
    await proxy.reset();
    const reload = await timed(() => proxy.replayFrom(file));
    await proxy.stop();
    return { load, memory, replay, reload };
  },

  async request(dir, file, count) {
    const proxy = await startProxy({ fixtures: dir });
    await proxy.replayFrom(file);
    const scattered = upTo(TIMED_REQUESTS).map((turn) => (turn * 7919) % count);
    await ask(proxy, scattered);
    const each = ((await timed(() => ask(proxy, scattered))) * 1000) / TIMED_REQUESTS;
    await proxy.stop();
    return { each };
  },

  async save(dir, _, count) {
    const live = http.createServer(({ url }, response) => {
      const id = Number(new URL(url).searchParams.get('page'));
      response.setHeader('content-type', 'application/json').end(answerOf(id, ROWS_PER_ANSWER));
    });
    await once(live.listen(0, '127.0.0.1').unref(), 'listening');
    const proxy = await startProxy({
      proxy: { upstream: `http://127.0.0.1:${live.address().port}` },
      recordings: { dir: fs.mkdtempSync(path.join(dir, 'saved-')), mode: 'once' },
    });
    await proxy.useRecording('bench');
    await ask(proxy, upTo(count));
    return { save: await timed(() => proxy.stop()) };
  },
};

/** Gives a function from the name of a figure to its values, one for each run. */
function measure(runs, ...args) {
  const results = upTo(runs).map(() => JSON.parse(execFileSync(process.execPath, [import.meta.filename, ...args])));
  return (name) => results.map((result) => result[name]);
}

function bySize(dir) {
  const entrySize = harOf(1000, ROWS_PER_ANSWER).length / 1000;
  const rows = [5, 50].map((megabytes) => {
    const count = Math.round((megabytes * MB) / entrySize);
    fs.writeFileSync(path.join(dir, 'sized.har'), harOf(count, ROWS_PER_ANSWER));
    const of = measure(RUNS, 'replay', dir, 'sized.har', count);
    const saving = measure(1, 'save', dir, '', count);
    const times = [spread(of('load'), 'ms'), spread(of('memory'), 'MB'), spread(of('reload'), 'ms', 1)];
    return [`${megabytes} MB`, count, ...times, spread(of('replay'), 'ms'), `${saving('save')[0].toFixed(0)} ms`];
  });
  printTable(
    [
      'HAR',
      'Entries',
      'Load',
      'Peak memory added',
      'Load in a later scenario',
      'Replay every entry',
      'Redact and save',
    ],
    rows,
  );
}

function byEntries(dir) {
  const rows = [100, 1000, 10_000].map((count) => {
    fs.writeFileSync(path.join(dir, 'many.har'), harOf(count, 2));
    return [count, spread(measure(RUNS, 'request', dir, 'many.har', count)('each'), 'µs')];
  });
  printTable(['Entries', 'One replayed request, with its client'], rows);
}

const [name, ...args] = process.argv.slice(2);
if (name) {
  console.log(JSON.stringify(await MEASURES[name](args[0], args[1], Number(args[2]))));
} else {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'stubbed-bench-'));
  try {
    bySize(dir);
    byEntries(dir);
  } finally {
    fs.rmSync(dir, { recursive: true });
  }
}
