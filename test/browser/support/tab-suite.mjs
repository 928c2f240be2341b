import assert from 'node:assert/strict';
import dgram from 'node:dgram';
import { once } from 'node:events';
import { it } from 'node:test';
import { DocumentGone, ScriptError } from '../../../src/browser/tab.ts';
import { serve } from '../../support/servers.mjs';
import { inputTests } from './input-suite.mjs';
import { html, never, script, until } from './rig.mjs';

const A = 'https://a.test';
const B = 'https://b.test';

/** What a `Tab` promises, whatever the browser and protocol. */
export function tabTests(rig) {
  const pending = () => rig.tab.pendingRequests().filter(({ url }) => !url.endsWith('/favicon.ico'));

  it('evaluates to JSON data despite a content security policy, and reports what is thrown', async () => {
    rig.answer(`${A}/`, html('', { 'content-security-policy': "default-src 'none'" }));
    await rig.visit(`${A}/`);
    const value = await rig.run(`const twice = { n: 1 }; return [twice, twice, 'é', null, { list: [true, 1.5] }]`);
    assert.deepEqual(value, [{ n: 1 }, { n: 1 }, 'é', null, { list: [true, 1.5] }]);
    await assert.rejects(
      rig.run(`throw new TypeError('no')`),
      (error) => error instanceof ScriptError && /TypeError: no/.test(error.message),
    );
    await assert.rejects(rig.run('}'), ScriptError);
  });

  it('rejects an evaluation whose document is replaced', async () => {
    await rig.visit(`${A}/`);
    await assert.rejects(rig.run(`location = '${B}/'; await new Promise(() => {})`), DocumentGone);
  });

  it('preloads into every document, and adds no global', async () => {
    const messages = rig.collect('message');
    await rig.visit(`${A}/`);
    const frame = await rig.embed(`${B}/inner`);
    const heard = (data) => messages.find((message) => message.data === data)?.frameId;
    await until(() => heard(`${A}/`) === frame.parent.id && heard(`${B}/inner`) === frame.id);
    assert.deepEqual(
      await rig.run('return Object.getOwnPropertyNames(window).filter((name) => /stubbed/i.test(name))'),
      [],
    );
  });

  it('follows frames of any origin as they come and go', async () => {
    await rig.visit(`${A}/`);
    const frame = await rig.embed(`${B}/inner`, { title: 'Payment' });
    assert.equal(await frame.callOnElement('(element) => element.title'), 'Payment');
    await rig.run(`document.querySelector('iframe').remove()`);
    await until(() => rig.tab.frames().length === 1);
    await assert.rejects(frame.evaluate('1'), DocumentGone);
  });

  it('navigates and reloads without waiting for a script, which it lists as pending', async () => {
    rig.answer(`${A}/`, html('<p>Early</p><script src="/held.js"></script>'));
    rig.answer(`${A}/held.js`, never);
    await rig.tab.navigate(`${A}/`);
    assert.equal(await rig.run('window.old = true; return location.href'), `${A}/`);
    await until(() => pending().some(({ method, url }) => method === 'GET' && url === `${A}/held.js`));
    await rig.tab.reload();
    assert.equal(await rig.run(`return 'old' in window`), false);
    await rig.visit(`${A}/next`);
    await until(() => pending().length === 0);
  });

  it('navigates to a fragment, and fails with the reason', async () => {
    await rig.visit(`${A}/`);
    await rig.tab.navigate(`${A}/#part`);
    assert.equal(await rig.run('return location.hash'), '#part');
    rig.answer(`${A}/loop`, { status: 302, headers: { location: '/loop' } });
    await assert.rejects(rig.tab.navigate(`${A}/loop`), /REDIRECT/i);
  });

  it('knows of workers and their requests', async () => {
    rig.answer(`${A}/worker.js`, script(`fetch('/held')`));
    rig.answer(`${A}/held`, never);
    await rig.visit(`${A}/`);
    const hasWorker = () => rig.tab.workers().length > 0 || rig.tab.hasUnwatchedWorker();
    assert.equal(hasWorker(), false);
    await rig.run(`window.worker = new Worker('/worker.js')`);
    await until(
      () =>
        hasWorker() &&
        pending()
          .map(({ url }) => url)
          .join() === `${A}/held`,
    );
  });

  it('knows of other windows', async () => {
    await rig.visit(`${A}/`);
    await rig.run(`window.popup = open('/popup')`);
    const open = () => rig.tab.windows().filter(({ isOpen }) => isOpen).length;
    await until(() => open() === 2);
    await rig.run('popup.close()');
    await until(() => open() === 1 && pending().length === 0);
  });

  inputTests(rig);

  it("runs a scenario's scripts in every new document, before the page's own", async () => {
    const page = html('<script>window.seen = [window.first, window.second].join()</script>');
    for (const url of [`${A}/`, `${B}/inner`, `${B}/popup`]) rig.answer(url, page);
    rig.answer(`${A}/popup`, html(`<script>opener.inPopup = [window.first, window.second].join()</script>`));
    await rig.tab.setDocumentScript('first', `window.first = 'a'`);
    await rig.tab.setDocumentScript('second', `window.second = 'b' // A comment`);
    await rig.visit(`${A}/`);
    assert.equal(await rig.run('return seen'), 'a,b');
    assert.equal(
      await rig.reset(),
      rig.plan.settings.name === 'firefox' || rig.plan.settings.protocol ? 'new context' : 'wipe',
    );
    await rig.tab.setDocumentScript('first', `window.first = 'old'`);
    await rig.visit(`${A}/`);
    const frame = await rig.embed(`${B}/inner`);
    assert.deepEqual([await rig.run('return seen'), await rig.run('return seen', frame)], ['old,', 'old,']);
    await rig.tab.setDocumentScript('first', undefined);
    await rig.tab.setDocumentScript('second', `window.second = 'old'`);
    await rig.tab.setDocumentScript('second', `window.second ??= 'new'`);
    await rig.run(`open('/popup'); document.querySelector('iframe').src = '${B}/popup'`);
    await until(async () => (await rig.run('return window.seen', frame).catch(() => {})) === ',new');
    await until(() => rig.run(`return 'inPopup' in window`));
    assert.equal(await rig.run('return inPopup'), ',new');
  });

  it('reports the console, errors and dialogs', async () => {
    const [lines, errors] = [rig.collect('console'), rig.collect('error')];
    rig.tab.onEvent(({ dialog }) => dialog?.answer(true, `${dialog.kind} ${dialog.message} ${dialog.defaultText}`));
    const page = `console.warn('%s left', 2); console.log('a', { b: 'c' }, [1]); Promise.reject(new Error('unhandled')); throw new Error('thrown')`;
    rig.answer(`${A}/`, html(`<script>${page}</script>`));
    await rig.visit(`${A}/`);
    assert.equal(await rig.run(`return prompt('Name?', 'Ann')`), 'prompt Name? Ann');
    await until(() => errors.length === 2 && lines.length === 2);
    assert.deepEqual(
      lines.map(({ level, text }) => `${level}: ${text}`),
      ['warn: 2 left', 'log: a {b: "c"} [1]'],
    );
    assert.match(errors.map(({ text }) => text).join(), /Error: thrown.*Error: unhandled/s);
  });

  it('takes a screenshot', async () => {
    await rig.tab.navigate(`${A}/`);
    assert.equal((await rig.tab.screenshot()).toString('latin1', 1, 4), 'PNG');
  });

  it('sends loopback through the proxy, as a secure context', async () => {
    const app = await serve((request, response) => response.end('Past the proxy'));
    const url = `http://localhost:${app.port}/`;
    await rig.visit(url);
    assert.deepEqual([rig.requested(), await rig.run('return isSecureContext')], [[url], true]);
  });

  it('hands the page a 401 in place of a login prompt', async () => {
    rig.answer(`${A}/private`, { status: 401, ...html('Keep out', { 'www-authenticate': 'Basic realm="a"' }) });
    await rig.visit(`${A}/private`);
    const fetched = `const response = await fetch('/private'); return [document.body.innerText, response.status, await response.text()]`;
    assert.deepEqual(await rig.run(fetched), ['Keep out', 401, 'Keep out']);
  });

  it('keeps third-party cookies', async () => {
    const cors = { 'access-control-allow-origin': A, 'access-control-allow-credentials': 'true' };
    const headers = { ...cors, 'set-cookie': 'b=1; SameSite=None; Secure' };
    rig.answer(`${B}/me`, (request) => html(request.headers.cookie ?? 'none', headers));
    await rig.visit(`${A}/`);
    const cookie = () => rig.run(`return (await fetch('${B}/me', { credentials: 'include' })).text()`);
    assert.deepEqual([await cookie(), await cookie()], ['none', 'b=1']);
  });

  it('lets no WebRTC packet past the proxy', async (t) => {
    const stun = dgram.createSocket('udp4').bind(0, '127.0.0.1');
    t.after(() => stun.close());
    await once(stun, 'listening');
    await rig.visit(`${A}/`);
    const gathered = rig.run(`
      const peer = new RTCPeerConnection({ iceServers: [{ urls: 'stun:127.0.0.1:${stun.address().port}' }] });
      peer.createDataChannel('a');
      const over = new Promise((done) => (peer.onicegatheringstatechange = peer.oniceconnectionstatechange = () => (peer.iceGatheringState === 'complete' || peer.iceConnectionState === 'failed') && done()));
      await peer.setLocalDescription();
      await over;
      return / udp /i.test(peer.localDescription.sdp) ? 'an offer of UDP' : 'nothing'`);
    assert.equal(await Promise.race([gathered, once(stun, 'message').then(() => 'a packet')]), 'nothing');
  });

  it('refuses a step that outlives its scenario', async () => {
    await rig.visit(`${A}/`);
    const [tab, frame] = [rig.tab, rig.tab.frames()[0]];
    const running = assert.rejects(rig.run('await new Promise(() => {})'), /scenario .* has ended/);
    await rig.reset();
    await running;
    await assert.rejects(tab.navigate(`${A}/`), /has ended/);
    await assert.rejects(frame.evaluate('1'), /has ended/);
  });
}
