import assert from 'node:assert/strict';
import net from 'node:net';
import { after, before, describe, it } from 'node:test';
import { assertAllPassed, cucumber, project, startCucumber } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';
import { HAS_JAVA, startGrid } from './support/grid.mjs';
import { until } from './support/rig.mjs';
import { rounds } from './support/rounds.mjs';
import { startWeb } from './support/web.mjs';

const STEPS = `
  const assert = require('node:assert');
  const { Then } = require('@cucumber/cucumber');
  Then('the driver sees the page', async function () {
    assert.equal(await this.stubbed.driver.getCurrentUrl(), 'https://app.test/');
  });
  Then('another client is refused', async function () {
    const socket = require('node:net').connect({ host: '127.0.0.1', port: this.stubbed.proxy.port, localAddress: '127.0.0.2' });
    socket.write('GET http://app.test/ HTTP/1.1\\r\\nhost: app.test\\r\\n\\r\\n');
    assert.match(String(await socket.toArray()), /403 Forbidden.*does not serve 127.0.0.2/s);
  });
  Then('the run hangs', { timeout: -1 }, () => new Promise(() => console.log('It hangs')));`;

/** The node knows the machine of the run as `runner.test`, and no machine as `elsewhere.test`. */
function gridProject({ count = 1, lastStep, browser, host, advertisedHost = 'runner.test' }) {
  const args = ['--host-resolver-rules=MAP runner.test 127.0.0.1,MAP elsewhere.test ~NOTFOUND'];
  const files = { 'features/rounds.feature': rounds(count, lastStep), 'features/support/steps.js': STEPS };
  return project(files, { browser: { args, ...browser }, proxy: { host, advertisedHost } });
}

describe('On a Selenium Grid', { skip: !HAS_JAVA && 'Java is not installed' }, () => {
  let grid;
  before(async () => (grid = await startGrid()));
  after(() => grid?.stop());

  it('stubs, HTTPS, waiting and isolation work, for no other client, and the session is ended', async () => {
    const dir = gridProject({ count: 3, host: '0.0.0.0', lastStep: 'And another client is refused' });
    assertAllPassed(await cucumber(dir, { env: { SELENIUM_REMOTE_URL: grid.url } }));
    await until(async () => (await grid.sessions()) === 0);
  });

  it('they work over BiDi too, and so does the driver', async () => {
    const browser = { remoteUrl: `${grid.url}/wd/hub`, protocol: 'bidi' };
    assertAllPassed(await cucumber(gridProject({ count: 2, lastStep: 'And the driver sees the page', browser })));
  });

  it('a run that is killed gives its session back', async () => {
    const lastStep = 'And the driver sees the page\nAnd the run hangs';
    const { child, finished } = startCucumber(gridProject({ lastStep, browser: { remoteUrl: grid.url } }));
    await Promise.race([
      new Promise((hangs) => child.stdout.on('data', (text) => text.includes('It hangs') && hangs())),
      finished.then(({ output }) => assert.fail(output)),
    ]);
    assert.equal(await grid.sessions(), 1);
    child.kill('SIGKILL');
    await until(async () => (await grid.sessions()) === 0);
  });

  it('a browser that cannot reach the proxy is found out at start-up', async () => {
    const { scenarios } = await cucumber(
      gridProject({ browser: { remoteUrl: grid.url }, advertisedHost: 'elsewhere.test' }),
    );
    assert.match(
      scenarios[0].message,
      /cannot reach the proxy at elsewhere\.test:\d+.*Set proxy\.advertisedHost.*proxy\.host/s,
    );
    await until(async () => (await grid.sessions()) === 0);
  });
});

it('names an address where no Grid is, without its password', async () => {
  const { url } = await serve((request, response) => response.writeHead(404).end('Not a Grid'));
  const { output } = await cucumber(gridProject({ browser: { remoteUrl: url.replace('//', '//ann:secret@') } }));
  assert.match(output, /The Selenium Grid at http:\/\/127\.0\.0\.1:\d+ gave no chrome session.*browser\.remoteUrl/s);
  assert.doesNotMatch(output, /secret/);
});

it("admits a node's machine once it has requested the secret address, and no other", async (t) => {
  const { route, stop } = await startWeb({ proxy: { host: '0.0.0.0' } });
  t.after(stop);
  async function status(localAddress, url) {
    const socket = net.connect({ host: '127.0.0.1', port: route.port, localAddress });
    socket.write(`GET ${url} HTTP/1.1\r\nhost: ${new URL(url).host}\r\nconnection: close\r\n\r\n`);
    return String(await socket.toArray()).split(' ')[1];
  }
  const [node, other] = ['127.0.0.2', '127.0.0.3'];
  assert.equal(await status(node, `${route.greetingUrl}0`), '403');
  assert.equal(await status(node, 'http://a.test/'), '403');
  assert.equal(await status(node, route.greetingUrl), '200');
  assert.equal(await status(node, 'http://a.test/'), '200');
  assert.equal(await status(other, 'http://a.test/'), '403');
});
