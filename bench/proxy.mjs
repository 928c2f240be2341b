// The proxy with no browser: requests per second by the number of stubs, and memory for a 1 GB response.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { median, printTable, spread } from './support/stats.mjs';

const ROUNDS = 7;
const SECONDS = 2;
const CONNECTIONS = 16;
const GB = 1024 ** 3;

async function startServer(setup) {
  const child = fork(path.join(import.meta.dirname, 'support/proxy-process.mjs'), [JSON.stringify(setup)]);
  const [{ port }] = await once(child, 'message');
  const ask = async (question) => (child.send(question), (await once(child, 'message'))[0]);
  return { ...setup, port, ask, stop: () => child.kill() };
}

function get(port, url, agent) {
  const headers = { host: new URL(url).host };
  return new Promise((resolve, reject) =>
    http.get({ host: '127.0.0.1', port, path: url, headers, agent }, resolve).on('error', reject),
  );
}

/** Asks for the stubs in turn, in strides that spread over all of them, and checks every answer. */
async function load({ port, stubs, ask }) {
  const before = await ask('reset');
  const agent = new http.Agent({ keepAlive: true });
  const begun = performance.now();
  let count = 0;
  const client = async () => {
    while (performance.now() - begun < SECONDS * 1000) {
      const item = (count++ * 7919) % stubs;
      let text = '';
      for await (const chunk of await get(port, `http://api.test/items/${item}`, agent)) text += chunk;
      if (text !== `item ${item}`) throw new Error(`Item ${item} got the answer: ${text}`);
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  agent.destroy();
  const rate = count / ((performance.now() - begun) / 1000);
  // The client can be the slower of the two, and would then hide a difference.
  return { rate, cost: ((await ask('usage')).microseconds - before.microseconds) / count };
}

async function measureThroughput() {
  const setups = [1, 1000, 10_000].map((stubs) => ({ tool: 'cucumber-stubbed', stubs }));
  const servers = await Promise.all([...setups, { tool: 'mockttp', stubs: 1000 }].map(startServer));
  const runs = servers.map(() => []);
  for (const server of servers) await load(server);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, server] of servers.entries()) runs[index].push(await load(server));
  }
  for (const server of servers) server.stop();
  const [rates, costs] = ['rate', 'cost'].map((figure) => runs.map((rounds) => rounds.map((round) => round[figure])));
  printTable(
    ['Proxy', 'Stubs', 'Requests per second', "The proxy's processor time for one"],
    servers.map(({ tool, stubs }, index) => [tool, stubs, spread(rates[index], '/s'), spread(costs[index], 'µs')]),
  );
  const [one, thousand, tenThousand, plain] = rates.map(median);
  console.log(`10,000 stubs against 1: ${((100 * tenThousand) / one).toFixed(0)}%`);
  console.log(`1,000 stubs against mockttp: ${(thousand / plain).toFixed(1)}×`);
}

async function addedMegabytes(fixtures, url) {
  const server = await startServer({ tool: 'cucumber-stubbed', stubs: 1, fixtures });
  const before = await server.ask('usage');
  let size = 0;
  for await (const chunk of await get(server.port, url)) size += chunk.length;
  if (size !== GB) throw new Error(`${size} bytes came from ${url}`);
  const after = await server.ask('usage');
  server.stop();
  return (after.peak - before.now) / 1024 ** 2;
}

async function measureMemory() {
  const fixtures = fs.mkdtempSync(path.join(os.tmpdir(), 'stubbed-bench-'));
  process.on('exit', () => fs.rmSync(fixtures, { recursive: true }));
  fs.writeFileSync(path.join(fixtures, 'big.bin'), '');
  fs.truncateSync(path.join(fixtures, 'big.bin'), GB);
  const megabytes = Array(1024).fill(Buffer.alloc(1024 ** 2));
  const live = http.createServer((_, response) => pipeline(Readable.from(megabytes), response, () => {}));
  await once(live.listen(0, '127.0.0.1'), 'listening');
  const ways = {
    'Passed through': `http://127.0.0.1:${live.address().port}/`,
    'From a fixture': 'http://api.test/big',
  };
  const rows = [];
  for (const [way, url] of Object.entries(ways)) {
    const added = [];
    for (let round = 0; round < 3; round++) added.push(await addedMegabytes(fixtures, url));
    rows.push([way, spread(added, 'MB')]);
  }
  live.close();
  printTable(['A 1 GB response', 'Added memory at its peak'], rows);
}

await measureThroughput();
await measureMemory();
