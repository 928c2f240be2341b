import assert from 'node:assert/strict';
import { it } from 'node:test';
import { startProxy } from '../../dist/src/index.js';
import { resolveOptions } from '../../src/options/resolve.ts';

const refusals = [
  [{ fixture: 'x' }, /no option "fixture".\nDid you mean "fixtures"/],
  [{ proxy: { prot: 1 } }, /no option "proxy.prot".\nDid you mean "proxy.port"/],
  [{ headless: false }, /Did you mean "browser.headless"/],
  [{ unstubbed: 'blok' }, /"unstubbed" is "blok".\nIt must be "fail" \| "block" \| "pass".\nDid you mean "block"/],
  [{ timeout: '5s' }, /"timeout" is "5s".\nIt must be a number/],
  [{ timeout: 0 }, /at least 1 ms/],
  [{ allow: 'a.test' }, /a list/],
  [{ allow: ['a.test/x'] }, /Did you mean "https:\/\/a.test\/x"/],
  [{ baseUrl: 'localhost:3000' }, /starts with http:\/\//],
  [{ browser: 'firefox' }, /"browser" is "firefox".\nIt must be an object/],
  [{ remotes: { a: 'a.test' } }, /"remotes.a" is wrong[^]*Did you mean "https:\/\/a.test"/],
  [{ remotes: { 'a b': '/x' } }, /one word/],
  [{ proxy: { port: 70000 } }, /a port from 0 to 65535/],
  [{ proxy: { clients: ['grid'] } }, /no IP address/],
  [{ proxy: { extraCas: ['missing.pem'] } }, /CA cannot be read.*missing.pem/],
  [{ proxy: { upstream: 'me:hunter2@proxy.test' } }, /^(?![^]*hunter2)[^]*starts with http/],
  ['yes', /must be an object/],
];
for (const [options, message] of refusals) {
  it(`refuses ${JSON.stringify(options)}`, () =>
    assert.rejects(startProxy(options), { name: 'StubbedError', message }));
}

it('lays the environment over configure(), and that over the world parameters', () => {
  const layers = [
    { timeout: 1, browser: { binary: 'a', args: ['-x'] } },
    { timeout: 2, browser: { binary: 'b' } },
  ];
  const env = {
    STUBBED_BROWSER_BINARY: 'c',
    STUBBED_HEADED: '1',
    STUBBED_RECORD: 'ALL',
    SELENIUM_REMOTE_URL: 'http://grid.test',
  };
  const { timeout, browser, recordings } = resolveOptions(layers, env);
  assert.deepEqual(
    [timeout, browser.binary, browser.args, browser.headless, browser.remoteUrl, recordings.mode],
    [2, 'c', ['-x'], false, 'http://grid.test', 'all'],
  );
  assert.equal(resolveOptions([], { STUBBED_HEADED: '0', STUBBED_RECORD: '' }).browser.headless, true);
  assert.throws(
    () => resolveOptions([], { STUBBED_RECORD: 'al' }),
    /variable STUBBED_RECORD is "al"[^]*Did you mean "all"/,
  );
});
