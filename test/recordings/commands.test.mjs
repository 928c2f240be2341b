import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { scenarioFile, scopeFile } from '../../src/recordings/naming/file-names.ts';
import { assertAllPassed, cli, cucumber, folder, project, ROOT, start } from '../support/project.mjs';
import { entry, har, service } from './support.mjs';

const own = (...entries) => JSON.stringify({ log: { _formatVersion: 1, entries } });
const JSON_TYPE = { 'content-type': 'application/json' };
const answer = (address, data, rest = {}) =>
  entry(address, JSON.stringify(data), { ...rest, headers: { ...JSON_TYPE, ...rest.headers } });

describe('recordings list', () => {
  it('lists files, searches their entries, and tells of one that it cannot read', async () => {
    const dir = project({
      'recordings/a.har': own(answer('http://a.test/fruit', ['Mango']), answer('http://a.test/nuts', [])),
      'recordings/shop/b.har': own(answer('http://b.test/', 1)),
    });
    assert.equal(
      (await cli(dir, ['recordings', 'list'])).output,
      'recordings/a.har  2 requests, 1 KB, a.test\nrecordings/shop/b.har  1 request, 1 KB, b.test\n',
    );
    folder({ 'recordings/z.har': '' }, dir);
    const { code, output } = await cli(dir, ['recordings', 'list', 'mango']);
    assert.match(output, /a\.har .*\n {2}200 GET http:\/\/a.test\/fruit\n/);
    assert.match(output, /z\.har is empty/);
    assert.deepEqual([code, /nuts|b\.har/.test(output)], [1, false]);
  });
});

describe('recordings prune', () => {
  const ofRow = (cell, uri = 'features/a.feature', title = 'Row <n>') =>
    scenarioFile({ uri, feature: 'F', scenario: title.replace('<n>', cell), title, example: [cell], repeat: 0 });
  const outline =
    'Feature: F\n@recorded\nScenario Outline: Row <n>\nGiven the recording "scope <n>" is in use\nExamples:\n| n |\n| 1 |';
  const recordings = (...names) => Object.fromEntries(names.map((name) => [`recordings/${name}`, own()]));

  it('shows what no scenario uses, and deletes only that, and only when told to', async () => {
    const used = [ofRow('1'), ofRow('1', 'nightly [slow]/b.feature'), scopeFile('scope 1'), 'in-code.har'];
    const unused = [ofRow('2'), 'old.har'];
    const dir = project({
      'features/a.feature': outline,
      'nightly [slow]/b.feature': outline,
      'features/support/code.js': "const use = (world) => world.stubbed.proxy.useRecording('in-code'); // named.har",
      ...recordings(...used, ...unused, 'named.har'),
      'recordings/foreign.har': har(),
      'recordings/newer.har': '{"log":{"_formatVersion":9}}',
    });
    const existing = (names) => names.filter((name) => fs.existsSync(path.join(dir, 'recordings', name)));
    const shown = await cli(dir, ['recordings', 'prune']);
    assert.deepEqual(shown.output.match(/(?<=^Unused recordings\/).*/gm), unused, shown.output);
    assert.match(
      shown.output,
      /foreign\.har: another tool saved it[^]*named\.har: features\/support\/code\.js names it[^]*format version 9/,
    );
    assert.deepEqual(existing(unused), unused);
    await cli(dir, ['recordings', 'prune', '--delete']);
    const kept = [...used, 'named.har', 'foreign.har', 'newer.har'];
    assert.deepEqual(existing([...kept, ...unused]), kept);
  });

  it('keeps what it cannot be sure of', async () => {
    const dir = project({
      'features/a.feature': outline,
      'features/support/code.js': 'const use = (proxy, name) => proxy.useRecording(`for ${name}`);',
      ...recordings('any.har', ofRow('1', 'features/before-the-move.feature')),
    });
    const { output } = await cli(dir, ['recordings', 'prune', '--delete']);
    assert.match(
      output,
      /any\.har: features\/support\/code\.js:1 computes the name[^]*if this was its own, rename it[^]*Nothing to prune/,
    );
    folder({ 'features/broken.feature': 'Feature: F\nScenario: S\nGiven x\nnonsense' }, dir);
    const broken = await cli(dir, ['recordings', 'prune', '--delete']);
    assert.deepEqual([broken.code, /cannot be told .* features\/broken\.feature/.test(broken.output)], [2, true]);
  });
});

describe('recordings verify', () => {
  async function setUp() {
    const live = await service(({ url, headers }, response) => {
      if (url.pathname === '/gone') response.statusCode = 404;
      if (url.pathname === '/me' && headers.authorization !== 'Bearer real-key-1') response.statusCode = 401;
      return { items: [{ id: '7', tags: [], note: null, added: true }] };
    });
    const same = { items: [{ id: 'other', tags: ['x'], note: 'text', added: false }] };
    const authorised = { request: { headers: { authorization: 'Bearer _REDACTED_SENT_1_' } } };
    const files = {
      'recordings/same.har': own(
        answer(`${live.url}/same`, same),
        answer(`POST ${live.url}/order`, same),
        answer(`${live.url}/me`, same, authorised),
      ),
      'recordings/drifted.har': own(
        answer(`${live.url}/gone`, same),
        answer(`${live.url}/shape`, { items: [{ id: 7, name: 'x', tags: [], note: 1 }] }),
      ),
      'elsewhere.har': own(answer(`http://localhost:${live.port}/me`, same, authorised)),
    };
    const dir = project(files);
    return { live, files, dir, verify: (...args) => cli(dir, ['recordings', 'verify', ...args]) };
  }

  it('reports drift in status and shape, sends only safe methods, and changes no file', async () => {
    const { live, files, dir, verify } = await setUp();
    const { code, output } = await verify();
    assert.match(output, /drifted: GET .*\/gone \(recordings\/drifted\.har\)\n {2}the status is 404, and was 200/);
    assert.match(
      output,
      /items\[\]\.id is a string, and was a number\n {2}items\[\]\.name is gone\n {2}items\[\]\.added is new/,
    );
    assert.match(output, /status 401 without its secrets; add --secret authorization=/);
    assert.match(output, /5 requests in 2 recordings: 1 same, 2 drifted, 0 unreachable, 2 skipped/);
    assert.deepEqual([code, live.requests.map(({ method }) => method)], [1, Array(4).fill('GET')]);
    for (const [name, text] of Object.entries(files)) assert.equal(fs.readFileSync(path.join(dir, name), 'utf8'), text);
  });

  it('passes when nothing drifted, gives a secret to one service only, and fails when it could check nothing', async () => {
    const { live, verify } = await setUp();
    const secret = ['--secret', 'Authorization=real-key-1'];
    assert.deepEqual(await verify('recordings/same.har', '--unsafe', ...secret), {
      code: 0,
      signal: null,
      output: '3 requests in 1 recording: 3 same, 0 drifted, 0 unreachable, 0 skipped.\n',
    });
    assert.match(
      (await verify('recordings/same.har', 'elsewhere.har', ...secret)).output,
      /would be sent to .* and .*, so nothing was sent/,
    );
    assert.equal((await verify('--only', 'POST **')).code, 1);
    await live.stop();
    const down = await verify('recordings/same.har');
    assert.deepEqual([down.code, /2 unreachable/.test(down.output)], [1, true]);
  });
});

describe('import', () => {
  const API = 'https://api.test';
  const graphql = (body, data) =>
    answer(`POST ${API}/graphql`, data, {
      request: { postData: { mimeType: 'application/json', text: JSON.stringify(body) } },
    });
  const text = (body, data) => answer(`POST ${API}/say`, data, { request: { postData: { text: body } } });
  const session = har(
    answer(`${API}/items?page=2&api_key=live-key-123`, 'second', { headers: { link: '</items>; rel="prev"' } }),
    answer(`${API}/items?api_key=live-key-123`, { token: 'live-token-456' }),
    answer(`${API}/cart`, []),
    answer(`${API}/cart`, 'busy', { status: 503 }),
    entry(`${API}/old`, {}, { status: 302, headers: { location: '/moved' } }),
    entry(`${API}/moved`, {}, { status: 308, headers: { location: '/a*b' } }),
    entry(`${API}/a*b`, { text: 'iQD/', encoding: 'base64', mimeType: 'image/png' }),
    entry(`${API}/latin`, { text: 'Y2Fm6Q==', encoding: 'base64', mimeType: 'text/plain; charset=iso-8859-1' }),
    entry(`DELETE ${API}/cart`, {}, { status: 204 }),
    entry(`${API}/rates?fn=jQuery1&_=5`, 'jQuery1({"rate":2});'),
    graphql({ operationName: 'Find', variables: { 'a.b': ' x|"y"\n' } }, 'found'),
    graphql({ operationName: 'Count', variables: { n: 2 } }, 'counted'),
    text('hello (you)', 'short'),
    text('hello (you) all', 'long'),
    entry(`${API}/lost.png`, { size: 9 }),
  );

  it('gives redacted fixtures, and steps that run as they are', async () => {
    const dir = project({ 'My Session.har': session });
    const main = JSON.stringify(path.join(ROOT, 'dist/src/cli/main.js'));
    const onlySteps = `process.stdout.write(require('child_process').spawnSync(process.execPath, [${main}, 'import', 'My Session.har']).stdout)`;
    const { output: steps } = await start(process.execPath, ['-e', onlySteps], { cwd: dir }).finished;
    const fixtures = path.join(dir, 'fixtures/my-session');
    assert.doesNotMatch(
      steps + fs.readdirSync(fixtures).map((name) => fs.readFileSync(path.join(fixtures, name))),
      /live-/,
    );
    const feature = `@stubbed\nFeature: Imported\nScenario: It runs\nGiven the site "https://app.test" is served from "blank"\n${steps}
      When I visit "/"
      And I run the script:
        """
        const ask = async (path, init) => {
          const response = await fetch('${API}' + path, init);
          return [response.status, await response.text(), response.headers.get('link')].join(' ').trim();
        };
        const post = (path, body) => ask(path, { method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) });
        window.got = [
          await ask('/items?api_key=other'), await ask('/items?api_key=other&page=2'), await ask('/cart'), await ask('/cart'),
          String(new Uint8Array(await (await fetch('${API}/old')).arrayBuffer())), await ask('/latin'), await ask('/cart', { method: 'DELETE' }),
          await ask('/rates?fn=show'), await post('/graphql', { operationName: 'Count', variables: { n: 2 } }),
          await post('/graphql', { operationName: 'Find', variables: { 'a.b': ' x|"y"\\n' } }),
          await post('/say', 'hello (you)'), await post('/say', 'hello (you) all'),
        ];
        """
      Then window.got should equal:
        | 200 {"token":"_REDACTED_ISSUED_2_"} |
        | 200 "second" </items>; rel="prev"   |
        | 200 []                              |
        | 503 "busy"                          |
        | 137,0,255                           |
        | 200 café                            |
        | 204                                 |
        | 200 show({"rate":2});               |
        | 200 "counted"                       |
        | 200 "found"                         |
        | 200 "short"                         |
        | 200 "long"                          |
      And every stub should have been used`;
    assertAllPassed(await cucumber(folder({ 'features/imported.feature': feature }, dir)));
  });

  it('keeps content types and the order of repeated parameters, and leaves out what no step can say', async () => {
    const typed = (address, body, type, status) => entry(address, body, { status, headers: { 'content-type': type } });
    const form = (body) =>
      answer(`POST ${API}/sort`, body, {
        request: { postData: { mimeType: 'application/x-www-form-urlencoded', text: body } },
      });
    const queries = ['by=a&by=b&n=1', 'by=b&by=a&n=1', 'by=a&by=a&n=1', 'by=a&n=1'];
    const dir = project({
      'a.har': har(
        typed(`${API}/events`, 'data: 1\n\n', 'text/event-stream'),
        typed(`${API}/problem`, '{}', 'application/problem+json', 422),
        typed(`${API}/feed`, '1\n', 'application/x-ndjson'),
        typed(`${API}/feed`, '2', 'application/json'),
        ...queries.map((query) => answer(`${API}/sort?${query}`, query)),
        form('by=a&by=b'),
        form('by=b&by=a'),
        answer(`${API}/denied`, 1, { status: 999 }),
        answer(`FROB ${API}/odd`, 1),
      ),
    });
    const { output } = await cli(dir, ['import', 'a.har']);
    assert.match(output, /Left out GET .*denied: a stub cannot have its status, 999/);
    assert.match(output, /Left out FROB .*odd: the proxy accepts no request with that method/);
    const expected = [
      '200 text/event-stream data: 1',
      '422 application/problem+json {}',
      '200 application/x-ndjson 1',
      '200 application/json 2',
    ];
    const echoes = [...queries, 'by=a&by=b', 'by=b&by=a'].map((text) => `200 application/json "${text}"`);
    const feature = `@stubbed\nFeature: Imported\nScenario: It runs\nGiven the site "https://app.test" is served from "blank"
      ${output.match(/^(Given | {2}\|).*/gm).join('\n')}
      When I visit "/"
      And I run the script:
        """
        const ask = async (path, init) => {
          const response = await fetch('${API}' + path, init);
          return [response.status, response.headers.get('content-type').split(';')[0], await response.text()].join(' ').trim();
        };
        const got = [];
        for (const path of ['/events', '/problem', '/feed', '/feed']) got.push(await ask(path));
        for (const query of ${JSON.stringify(queries)}) got.push(await ask('/sort?' + query));
        for (const body of ['by=a&by=b', 'by=b&by=a']) got.push(await ask('/sort', { method: 'POST', body: new URLSearchParams(body) }));
        window.got = got;
        """
      Then window.got should equal ${JSON.stringify([...expected, ...echoes])}`;
    assertAllPassed(await cucumber(folder({ 'features/imported.feature': feature }, dir)));
  });

  it('keeps a long body out of the steps, and names the headers that this loses', async () => {
    const headers = { 'access-control-expose-headers': 'X-Api', 'x-api': '3' };
    const dir = project({ 'a.har': har(answer(`${API}/long`, 'x'.repeat(2000), { headers })) });
    assert.match((await cli(dir, ['import', 'a.har'])).output, /^# .* headers: x-api\.\nGiven .* "a\/long\.json"$/m);
  });

  it('says what it left out, takes only what is asked for, and overwrites nothing', async () => {
    const dir = project({ 'a.har': session, 'fixtures/a/cart.json': 'mine' });
    const refused = await cli(dir, ['import', 'a.har']);
    assert.match(refused.output, /Left out GET .*lost\.png: .*not its body[^]*cart\.json exists with other content/);
    assert.deepEqual([refused.code, fs.readdirSync(path.join(dir, 'fixtures/a'))], [2, ['cart.json']]);
    const { output } = await cli(dir, ['import', 'a.har', '--to', 'b', '--only', '/latin']);
    assert.deepEqual(output.match(/^Given .*/gm), ['Given "GET https://api.test/latin" returns fixture "b/latin.txt"']);
  });
});
