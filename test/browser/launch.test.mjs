import assert from 'node:assert/strict';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { chromiumArgs } from '../../src/browser/launch/chromium-args.ts';
import { launchBrowser } from '../../src/browser/managed-browser.ts';
import { startDriver } from '../../src/browser/webdriver/selenium-session.ts';
import { Workspace } from '../../src/browser/launch/workspace.ts';
import { NEEDS_PROC, isolatedRun } from './support/processes.mjs';
import { programs } from './support/programs.mjs';
import { installed, plan, until } from './support/rig.mjs';
import { startWeb } from './support/web.mjs';

const nothing = () => ({ exchanges: [] });
let web;
before(async () => (web = await startWeb()));
after(() => web.stop());

async function launch(t, settings, { env, ...route } = {}) {
  const wanted = plan(settings, { ...web.route, ...route });
  const browser = await launchBrowser({ ...wanted, env: { ...process.env, ...env } });
  t.after(() => browser.close());
  return browser;
}

describe('Certificates', () => {
  for (const [title, settings] of Object.entries({ Chromium: {}, Firefox: { name: 'firefox' } })) {
    it(`are checked by ${title}, which trusts no other run's CA`, { skip: !installed(settings) }, async (t) => {
      const other = await startWeb();
      t.after(() => other.stop());
      const { spkiFingerprint, certificate } = other.route;
      const { tab } = await launch(t, settings, { spkiFingerprint, certificate });
      await assert.rejects(tab.navigate('https://a.test/'), /CERT_AUTHORITY_INVALID|SEC_ERROR|NS_ERROR.*SECURITY/);
    });
  }
});

describe('A launch that fails', () => {
  it('shows what the browser printed', { skip: process.platform === 'win32' }, async (t) => {
    const binary = path.join(programs({ chrome: 'echo "libnss3.so: not found" >&2; exit 127' }), 'chrome');
    await assert.rejects(launch(t, { binary }), /ended at start-up \(exit code 127\).*libnss3\.so: not found.*doctor/s);
  });

  it('refuses DevTools for Firefox', (t) =>
    assert.rejects(launch(t, { name: 'firefox', protocol: 'devtools' }), /Firefox has no DevTools protocol/));

  it('says that a window needs a display', { skip: process.platform !== 'linux' }, (t) =>
    assert.rejects(
      launch(t, { headless: false }, { env: { DISPLAY: '', WAYLAND_DISPLAY: '' } }),
      /no display.*STUBBED_HEADED/s,
    ),
  );
});

it('draws another port for a driver whose first was taken', { skip: process.platform === 'win32' }, async (t) => {
  const driver = `
    mkdir "$0.ran" && echo "IPv4 port not available. Exiting..." && exit 1
    echo "ChromeDriver was started successfully on port 4444."`;
  const program = path.join(programs({ driver }), 'driver');
  const workspace = new Workspace(process.env, () => {});
  t.after(() => workspace.close());
  assert.equal(await startDriver(workspace, program), 'http://127.0.0.1:4444');
});

describe("The user's arguments", () => {
  it("add to the library's lists, and set the window's size", async (t) => {
    const args = ['window-size=900,600', '--disable-features=Mine'];
    const lists = chromiumArgs(plan({ args }, web.route)).filter((arg) => arg.startsWith('--disable-features='));
    assert.match(lists.join(' '), /^\S+BackForwardCache\S+,Mine$/);
    const { tab } = await launch(t, { args });
    assert.equal(await tab.frames()[0].evaluate('innerWidth'), 900);
  });
});

describe('A kept-open browser', { skip: process.platform !== 'linux' }, () => {
  it('has its developer tools open, and is waited for until its window is closed', async (t) => {
    // A real browser window, drawn on no screen.
    const browser = await launch(t, { keepOpen: true, args: ['--ozone-platform=headless'] });
    await browser.tab.navigate('https://a.test/');
    assert.doesNotMatch(await browser.tab.frames()[0].evaluate('navigator.userAgent'), /Headless/);
    const targets = () => browser.driver.sendAndGetDevToolsCommand('Target.getTargets', {});
    await until(async () => (await targets()).targetInfos.some(({ url }) => url.startsWith('devtools:')));
    assert.equal(browser.tab.windows().length + browser.tab.workers().length, 1);

    let isClosed = false;
    const closed = browser.untilClosed().then(() => (isClosed = true));
    await browser.tab.reload();
    assert.equal(isClosed, false);
    await browser.driver.close();
    await closed;
    await browser.reset(nothing);
    await browser.tab.navigate('https://a.test/');
  });
});

/** Ends those of a run's own processes whose command line matches. */
function kill(run, pattern) {
  for (const { pid, command } of run.processes()) if (pattern.test(command)) process.kill(pid, 'SIGKILL');
}

describe('A process that dies', NEEDS_PROC, () => {
  const CASES = {
    'the page over DevTools': [{}, /--type=renderer/, /The page crashed/],
    'the browser over DevTools': [{}, /^(?!.*--type=).*--remote-debugging-port/, /The browser was lost/],
    'the browser over BiDi': [{ protocol: 'bidi' }, /^(?!.*--type=).*--remote-debugging-port/, /The browser was lost/],
    'the driver': [{}, /chromedriver/, /The browser was lost: chromedriver ended \(SIGKILL\)/],
  };
  for (const [what, [settings, command, message]] of Object.entries(CASES)) {
    it(`fails the running call clearly when it is ${what}`, async (t) => {
      const run = isolatedRun();
      const browser = await launch(t, settings, { env: run.env });
      await browser.tab.navigate('https://a.test/');
      if (what === 'the driver') await browser.driver.getTitle();
      await browser.tab.frames()[0].evaluate('localStorage.left = document.cookie = "a=1"');
      const failing = assert.rejects(browser.tab.frames()[0].evaluate('new Promise(() => {})'), message);
      kill(run, command);
      await failing;

      if (what.startsWith('the page')) {
        await browser.reset(nothing);
        await browser.tab.navigate('https://a.test/');
        assert.equal(await browser.tab.frames()[0].evaluate('localStorage.length + document.cookie'), '0');
      } else assert.match(browser.lost.message, message);
      await browser.close();
      await until(() => run.processes().length === 0);
    });
  }

  for (const [title, settings, crash] of [
    [
      'Chromium over BiDi',
      { protocol: 'bidi' },
      ({ driver }) => driver.sendDevToolsCommand('Page.crash', {}).catch(() => {}),
    ],
    ['Firefox', { name: 'firefox' }, (browser, run) => kill(run, /-contentproc.* tab/)],
  ]) {
    it(`is reported as a crash when it is the page in ${title}`, { skip: !installed(settings) }, async (t) => {
      const run = isolatedRun();
      const browser = await launch(t, settings, { env: run.env });
      await browser.tab.navigate('https://a.test/');
      await crash(browser, run);
      await browser.untilClosed();
      await assert.rejects(browser.tab.reload(), /The page crashed/);
      await browser.reset(nothing);
      await browser.tab.navigate('https://a.test/');
    });
  }
});
