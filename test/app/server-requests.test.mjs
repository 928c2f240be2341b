import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { WebSocketServer } from 'ws';
import { ROOT, scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';
import { appWith, shows } from './support.mjs';

const API = 'https://api.test/x';
const STUB = `Given "${API}" returns text "stubbed"`;
const MISSED = /The app's server made a request that nothing answers:\s+(GET|POST) https:\/\/api\.test\/x/;
const library = (name) => `require(${JSON.stringify(path.join(ROOT, 'node_modules', name))})`;
const isInstalled = (program) => !spawnSync(program, ['--version']).error;
const PYTHON = `import urllib.request as r; print(r.urlopen('${API}').read().decode(), end='')`;

const CLIENTS = {
  fetch: `viaFetch('${API}')`,
  https: `viaHttp('${API}')`,
  'an-agent-of-its-own': `viaHttp('${API}', { agent: new (require('https').Agent)({ keepAlive: true, ca: 'none' }) })`,
  'an-agent-that-reads-HTTPS_PROXY': `viaHttp('${API}', { agent: new (${library('https-proxy-agent')}.HttpsProxyAgent)(process.env.HTTPS_PROXY) })`,
  http2: `require('stream/consumers').text(require('http2').connect('https://api.test').request({ ':path': '/x' }))`,
  'a-child-process': `viaProgram(process.execPath, '-e', "fetch('${API}').then((r) => r.text()).then((t) => process.stdout.write(t))")`,
  'an-ES-module': `viaProgram(process.execPath, '--input-type=module', '-e', "import { get } from 'https'; get('${API}', (r) => r.pipe(process.stdout))")`,
  ...(isInstalled('curl') && { curl: `viaProgram('curl', '-sS', '${API}')` }),
  ...(isInstalled('python3') && { python: `viaProgram('python3', '-c', "${PYTHON}")` }),
};

async function setUp() {
  const local = await serve((request, response) => {
    response.end(
      `local${request.url === '/host' ? ` ${request.headers.host}` : ''}${request.headers['x-cucumber-stubbed-cause'] ?? ''}`,
    );
  });
  new WebSocketServer({ server: local.server }).on('connection', (socket) =>
    socket.on('message', (m) => socket.send(m)),
  );
  const database = net
    .createServer((socket) =>
      socket
        .unref()
        .on('error', () => {})
        .pipe(socket),
    )
    .unref();
  await once(database.listen(0, '127.0.0.1'), 'listening');
  const exempt = await serve((request, response) =>
    response.end(request.headers['x-cucumber-stubbed-cause'] ?? 'direct'),
  );
  const routes = {
    ...CLIENTS,
    plain: `Promise.all([viaFetch('http://api.test:8080/x'), viaHttp('http://api.test:8080/x')])`,
    post: `viaFetch('${API}', { method: 'POST', body: '{"n":1}', headers: { 'content-type': 'application/json' } })`,
    local: `Promise.all([viaFetch('${local.url}'), viaHttp('${local.url}')])`,
    exempt: `Promise.all([viaFetch('${exempt.url}'), viaHttp('${exempt.url}')])`,
    relay: `viaHttp('${local.url}/host', { headers: { host: 'shop.test' } })`,
    itself: `viaFetch('http://localhost:' + process.env.PORT + '/fetch').then((page) => page.includes('stubbed'))`,
    database: `new Promise((done) => (globalThis.db ??= require('net').connect(${database.address().port}, '127.0.0.1')).once('data', done).write('SELECT'))`,
    socket: `new Promise((done) => {
      const ask = () => ws.once('message', done).send('echo');
      if (globalThis.ws) ask(); else (globalThis.ws = new (${library('ws')})('ws://127.0.0.1:${local.port}')).on('open', ask);
    })`,
    feed: `new Promise((done) => new (${library('ws')})('wss://feed.test/').on('open', () => done('open')))`,
    afterBody: `new Promise((done) => request.on('end', () => done(viaFetch('${API}'))).resume())`,
    button: `'<button onclick="fetch(\\'/fetch\\').then((r) => r.text()).then((t) => out.innerHTML = t)">Ask</button><p id=out></p>'`,
    stream: `(response.write('<!doctype html><body>Loading' + ' '.repeat(2000)), viaFetch('${API}'))`,
    // The request is made when the next scenario says so, but its cause is this one.
    arm: `(new Promise((done) => (globalThis.fire = done)).then(() => viaFetch('${API}')).then((r) => late(r)), 'armed')`,
    fire: `new Promise((done) => ((globalThis.late = done), fire()))`,
    job: `new Promise((done) => jobs.push(done))`,
    twice: `(viaFetch('${API}').then(() => viaFetch('${API}')), sleep(200))`,
    cached: `(globalThis.cache ??= viaFetch('${API}'))`,
    crash: `process.exit(console.log('Out of tea') ?? 7)`,
    fragile: `(fetch('${API}').then(() => {}), sleep(100).then(() => 'sent'))`,
  };
  const jobs = `globalThis.jobs = [];
    fetch('https://telemetry.test/start');
    setInterval(() => jobs.splice(0).forEach((done) => fetch('${API}').then((r) => (r.ok ? r.text() : r.status)).then(done)), 10);`;
  return {
    files: { ...appWith(routes), 'jobs.cjs': jobs },
    // APP_NODE names another version of Node to try the app on.
    options: {
      app: {
        command: `${process.env.APP_NODE ?? 'node'} -r ./jobs.cjs server.cjs`,
        env: { NO_PROXY: `127.0.0.1:${exempt.port}` },
      },
    },
    values: { LOCAL: local.url, EXEMPT: exempt.url },
    // The machine's own setting must not let a request past the proxy.
    env: { NO_PROXY: 'api.test', no_proxy: 'api.test' },
  };
}

scenarios("the server's requests", setUp, {
  ...Object.fromEntries(
    Object.keys(CLIENTS).map((client) => [
      `are stubbed and counted with ${client}`,
      `${STUB}\n${shows(client, 'stubbed')}\nAnd "${API}" should have been requested 1 time`,
    ]),
  ),
  'are stubbed over plain HTTP': `Given "http://api.test:8080/x" returns text "a"\n${shows('plain', 'a,a')}`,
  'are checked by their body': `${STUB}\nWhen I visit "/post"\nThen "POST ${API}" should have been requested with:\n| json n | 1 |`,
  'may be WebSockets': `Given "wss://feed.test/" accepts WebSocket connections\n${shows('feed', 'open')}`,
  'fail the scenario with no stub': { steps: 'When I visit "/fetch"', fails: [MISSED, /Given "GET https:\/\/api/] },
  'fail it from a child process': { steps: 'When I visit "/a-child-process"', fails: MISSED },
  'fail it after the body has been read': { steps: 'When I visit "/afterBody"', fails: MISSED },
  "are marked as the server's": {
    steps: `${STUB}\nWhen I visit "/fetch"\nThen "${API}" should not have been requested`,
    fails: /GET https:\/\/api\.test\/x → 200, stub .*, made by the server/,
  },
  'reach loopback with no stub': shows('local', 'local,local'),
  'are stubbed on loopback too': `Given "$LOCAL/" returns text "a"\n${shows('local', 'a,a')}`,
  "go past the proxy to a host in the app's NO_PROXY": `Given "$EXEMPT/" returns text "a"\n${shows('exempt', 'direct,direct')}`,
  'keep a Host header of their own': shows('relay', 'local shop.test'),
  'reach the app itself': `${STUB}\n${shows('itself', 'true')}`,
  'leave connections to a database alone': `${shows('database', 'SELECT')}\n${shows('socket', 'echo')}`,
  'leave them open for the next scenario': `${shows('database', 'SELECT')}\n${shows('socket', 'echo')}`,
  'keep the page unsettled, also after the app has answered': `${STUB}\nAnd "${API}" is delayed by 600 ms
    When I visit "/twice"\nThen "${API}" should have been requested 2 times`,
  'are held while the page waits for data': `${STUB}\nAnd "${API}" is held\nWhen I visit "/button"\nAnd I click "Ask"
    Then I should not see "stubbed"\nWhen "${API}" is released\nThen I should see "stubbed"`,
  'are held while the page streams in': `${STUB}\nAnd "${API}" is held\nWhen I visit "/stream"\nThen I should see "Loading"
    And I should not see "stubbed"\nWhen "${API}" is released\nThen I should see "stubbed"`,
  'are held while the browser waits for the document': `${STUB}\nAnd "${API}" is held\nWhen I visit "/fetch"
    Then "${API}" should have been requested\nWhen "${API}" is released\nThen I should see "stubbed"`,
  'may be left over from one scenario': shows('arm', 'armed'),
  'are then neither answered nor counted in the next': `${shows('fire', '502')}\nAnd "${API}" should not have been requested`,
  'may be left over once more': shows('arm', 'armed'),
  'are then named if a check fails': {
    steps: shows('fire', 'more'),
    fails: /api\.test\/x \(left over from an earlier/,
  },
  'are stubbed in a background job': `${STUB}\n${shows('job', 'stubbed')}`,
  'fail nothing in a background job': `${shows('job', '502')}\nAnd "${API}" should have been requested 1 time`,
  'are named if a check fails after a background job': {
    steps: shows('job', 'more'),
    fails: /api\.test\/x \(made in the background/,
  },
  'may fill a cache': `${STUB}\n${shows('cached', 'stubbed')}`,
  'which outlives the scenario': shows('cached', 'stubbed'),
  'but not @clean': { tags: '@clean', steps: `Given "${API}" returns text "new"\n${shows('cached', 'new')}` },
  'a crash fails the scenario': {
    steps: shows('crash', 'more'),
    fails: /The app ended \(exit code 7\).*\s+Its last output:\s+Out of tea/,
  },
  'the next has the app again': `Given "${API}" never responds\n${shows('fragile', 'sent')}`,
  'also if it crashed when its request was cut off': `${STUB}\n${shows('fetch', 'stubbed')}`,
});
