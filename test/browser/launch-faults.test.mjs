// Machines on which a browser cannot simply be started, played by scripts that stand in for the browser or wrap it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { WebSocketServer } from 'ws';
import { BrowserChoice } from '../../src/browser/launch/browser-choice.ts';
import { browserEnv } from '../../src/browser/launch/browser-env.ts';
import { chromiumArgs } from '../../src/browser/launch/chromium-args.ts';
import { confinementOf } from '../../src/browser/launch/confinement.ts';
import { installedDriver } from '../../src/browser/launch/find-browser.ts';
import { launchBrowser } from '../../src/browser/managed-browser.ts';
import { assertAllPassed, cli, cucumber, folder, project } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';
import { programs } from './support/programs.mjs';
import { FULL_CHROMIUM, installed, plan } from './support/rig.mjs';
import { startWeb } from './support/web.mjs';

const ON_LINUX = { skip: process.platform !== 'linux' && 'Its stand-ins are shell scripts for Linux' };
const COUNTED = 'case "$1" in --version) exit;; esac; echo >> "$0.starts"';
const NO_SANDBOX = `${COUNTED}; echo "[FATAL:zygote_host_impl_linux.cc] No usable sandbox! If you are" >&2; exit 133`;
const starts = (program) => fs.readFileSync(`${program}.starts`, 'utf8').length;
const runs = ({ binary }) => `PATH="${process.env.PATH}" exec "${binary}" "$@"`;

let web;
before(async () => (web = await startWeb()));
after(() => web.stop());

async function launch(t, settings, env, choice) {
  const browser = await launchBrowser({ ...plan(settings, web.route), env: { ...process.env, ...env } }, choice);
  t.after(() => browser.close());
  return browser;
}

/** A browser that is only this script. */
const standIn = (script) => ({ binary: path.join(programs({ chrome: script }), 'chrome') });

const THREE_SCENARIOS = {
  'features/three.feature': `@stubbed\nFeature: Three
    Background:
      Given the site "https://app.test" is served from "blank"
    ${['', '@clean', ''].map((tag, n) => `${tag}\nScenario: ${n}\nWhen I visit "/"`).join('\n')}`,
};

// This takes ten idle seconds, so it goes on beside the other tests.
let blindFirefox;
before(() => {
  if (ON_LINUX.skip) return;
  const script = 'echo "*** You are running in headless mode."; /bin/sleep 600';
  const settings = { binary: path.join(programs({ firefox: script }), 'firefox') };
  blindFirefox = launchBrowser({ ...plan(settings, {}), env: {} }).catch((error) => error);
});

describe('When the first browser cannot start', ON_LINUX, () => {
  const machine = () => programs({ chromium: NO_SANDBOX, 'google-chrome': runs(installed()) });

  it('the run takes the next, says so once, and does not go back to the first', async () => {
    const PATH = machine();
    const run = await cucumber(project(THREE_SCENARIOS), { env: { PATH } });
    assertAllPassed(run);
    assert.match(run.output, /is using chrome at .*google-chrome, because:\n.*chromium cannot start: .*sandbox/);
    assert.equal(run.output.match(/is using/g).length, 1);
    assert.equal(starts(path.join(PATH, 'chromium')), 1);
  });

  it('doctor ends up with the same one, and gives the remedy for the first', async () => {
    const { code, output } = await cli(project(), ['doctor'], { env: { PATH: machine() } });
    assert.match(output, /✓ Browser: chrome .*google-chrome[^]*! Passed over:\n.*no usable sandbox[^]*'--no-sandbox'/);
    assert.equal(code, 0);
  });

  it('one that the user named is not replaced, and is tried once for all scenarios', async () => {
    const PATH = machine();
    const { scenarios } = await cucumber(project(THREE_SCENARIOS, { browser: { name: 'chromium' } }), {
      env: { PATH },
    });
    assert.equal(scenarios.length, 3);
    for (const { message } of scenarios) assert.match(message, /no usable sandbox[^]*Google Chrome[^]*'--no-sandbox'/);
    assert.equal(starts(path.join(PATH, 'chromium')), 1);
  });

  it('and no other can, each one is named with its cause', (t) => {
    const PATH = programs({ chromium: NO_SANDBOX, 'google-chrome': 'exit 9', 'microsoft-edge': 'exit 8' });
    return assert.rejects(
      launch(t, {}, { PATH }),
      /None of the installed[^]*chromium cannot start[^]*google-chrome ended .*code 9[^]*edge ended .*code 8/,
    );
  });

  it('one that has started before gets a second try, and no third', async (t) => {
    const browser = standIn(`${COUNTED}; [ -e "$0.broken" ] && exit 1; ${runs(installed())}`);
    const choice = new BrowserChoice();
    await launch(t, browser, {}, choice);
    fs.writeFileSync(`${browser.binary}.broken`, '');
    for (let n = 0; n < 2; n++) await assert.rejects(launch(t, browser, {}, choice), /^StubbedError: \S+ ended at/);
    await assert.rejects(launch(t, browser, {}, choice), /not tried again[^]*ended at start-up/);
    assert.equal(starts(browser.binary), 3);
  });
});

describe('The cause is named when the browser prints', ON_LINUX, () => {
  // A script that sleeps would otherwise end in "was not ready after 60 s".
  const CASES = {
    'that it has no sandbox, and then a long stack trace': [
      'echo "No usable sandbox!"; seq 2000; exit 1',
      /no usable sandbox/,
    ],
    'that a policy forbids debugging, and goes on running': [
      'echo "DevTools remote debugging is disallowed by the system admin."; sleep 600',
      /policy RemoteDebuggingAllowed[^]*administrator/,
    ],
    'that its snap is missing': [
      'echo "Command requires the chromium snap to be installed."; exit 1',
      /placeholder for a snap/,
    ],
    'that a library is missing': [
      'echo "chrome: error while loading shared libraries: libnss3.so"; exit 127',
      /system library[^]*libnss3/,
    ],
  };
  for (const [title, [script, message]] of Object.entries(CASES)) {
    it(title, (t) => assert.rejects(launch(t, standIn(script)), message));
  }

  it('that it has no sandbox, behind chromedriver', (t) => {
    const browser = standIn(`[ "$1" = --version ] && ${runs(installed())}; ${NO_SANDBOX}`);
    return assert.rejects(launch(t, { ...browser, protocol: 'bidi' }), /chrome cannot start: it has no usable sandbox/);
  });
});

describe('A Chromium that starts is refused', ON_LINUX, () => {
  /** A browser that answers DevTools commands from `answers`, where an Error is a refusal, and never opens a window. */
  async function answering(t, answers, { notesItsPort = true } = {}) {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }).on('connection', (socket) =>
      socket.on('message', (data) => {
        const { id, method } = JSON.parse(data);
        const answer = { 'Browser.getVersion': { product: 'Chrome/150.0.1.2' }, ...answers }[method] ?? {};
        const reply = answer instanceof Error ? { error: { message: answer.message } } : { result: answer };
        socket.send(JSON.stringify({ id, ...reply }));
      }),
    );
    await once(server, 'listening');
    t.after(() => server.close());
    const { port } = server.address();
    return standIn(`
      ${notesItsPort ? `printf '${port}\\n/devtools' > "\${1#--user-data-dir=}/DevToolsActivePort"` : ''}
      echo "DevTools listening on ws://127.0.0.1:${port}/devtools"; sleep 600`);
  }

  it('if it is too old', async (t) => {
    const browser = await answering(t, { 'Browser.getVersion': { product: 'HeadlessChrome/112.0.5615.0' } });
    await assert.rejects(launch(t, browser), /too old: it is version 112, and 123 or later is needed/);
  });

  it('if a policy keeps programs out of its pages', async (t) => {
    const browser = await answering(t, {
      'Target.getTargets': { targetInfos: [{ type: 'page', targetId: 'A', attached: false }] },
      'Target.attachToTarget': new Error('Not allowed'),
    });
    await assert.rejects(launch(t, browser), /policy DeveloperToolsAvailability[^]*administrator/);
  });

  it('if chromedriver meets that policy', async (t) => {
    const message = 'unknown error: unhandled inspector error: {"code":-32000,"message":"Not allowed"}';
    const refusal = JSON.stringify({ value: { error: 'unknown error', message } });
    const { port } = await serve((_, response) => response.writeHead(500).end(refusal));
    const chromedriver = `[ "$1" = --version ] && exit; echo "started successfully on port ${port}."; sleep 600`;
    const binary = path.join(programs({ chrome: '', chromedriver }), 'chrome');
    await assert.rejects(launch(t, { binary, protocol: 'bidi' }), /policy DeveloperToolsAvailability/);
  });

  it('if it has not seen its profile', async (t) => {
    const browser = await answering(t, {}, { notesItsPort: false });
    await assert.rejects(launch(t, browser), /cannot see its profile[^]*TMPDIR/);
  });
});

describe('A confined browser', ON_LINUX, () => {
  /** The layout of an Ubuntu desktop. `snap` starts a browser that can use a profile only below ~/snap. */
  function ubuntu() {
    const root = programs({
      'usr/bin/snap': `case "$1" in --user-data-dir="$HOME"/snap/chromium/common/*) ${runs(FULL_CHROMIUM)};; esac; exit 1`,
      'usr/bin/firefox': 'exec /snap/bin/firefox "$@"',
      'usr/bin/geckodriver': '',
      'usr/bin/firefox-esr': '# Unlike /snap/bin/firefox, this is no snap.',
      'exports/org.mozilla.firefox': 'exec /usr/bin/flatpak run --branch=stable --arch=x86_64 org.mozilla.firefox "$@"',
    });
    const at = (file) => path.join(root, file);
    fs.mkdirSync(at('snap/bin'), { recursive: true });
    for (const name of ['chromium', 'firefox.geckodriver']) fs.symlinkSync(at('usr/bin/snap'), at(`snap/bin/${name}`));
    fs.symlinkSync('firefox.geckodriver', at('snap/bin/geckodriver'));
    return at;
  }

  it('is known by its link or its script', () => {
    const at = ubuntu();
    const shared = (file) => confinementOf(at(file), { HOME: '/home/ada' })?.sharedFolder;
    assert.equal(shared('snap/bin/chromium'), '/home/ada/snap/chromium/common');
    assert.equal(shared('usr/bin/firefox'), '/home/ada/snap/firefox/common');
    assert.equal(shared('exports/org.mozilla.firefox'), '/home/ada/.var/app/org.mozilla.firefox/cache');
    assert.equal(shared('usr/bin/firefox-esr'), undefined);
  });

  it('gets its profile where it can see it, and leaves none behind', async (t) => {
    const HOME = folder();
    const browser = await launch(t, { binary: ubuntu()('snap/bin/chromium') }, { HOME });
    await browser.close();
    assert.deepEqual(fs.readdirSync(path.join(HOME, 'snap/chromium/common')), []);
  });

  it("gets its own snap's geckodriver, which no other Firefox gets", () => {
    const at = ubuntu();
    const driverOf = (file, PATH) => installedDriver({ name: 'firefox', binary: at(file) }, { env: { PATH } });
    assert.equal(driverOf('usr/bin/firefox', at('snap/bin')), at('snap/bin/geckodriver'));
    assert.equal(driverOf('usr/bin/firefox', ''), undefined);
    assert.equal(driverOf('usr/bin/firefox-esr', at('snap/bin')), at('usr/bin/geckodriver'));
  });
});

describe("A home that is not the user's own", ON_LINUX, () => {
  const firefox = installed({ name: 'firefox' });

  it('is replaced, and one that is stays', () => {
    const home = (HOME) => browserEnv({ settings: { headless: true }, env: { HOME } }, '/temporary').HOME;
    const own = folder();
    assert.equal(home(own), own);
    assert.deepEqual(fs.readdirSync(own), []);
    for (const unusable of ['/no/such/home', '/proc', undefined]) assert.equal(home(unusable), '/temporary');
  });

  it('does not keep Firefox from starting, for which doctor promises no download', { skip: !firefox }, async () => {
    const others = folder();
    if (process.getuid() === 0) fs.chownSync(others, 1001, 1001);
    else fs.chmodSync(others, 0o555);
    const env = { PATH: programs({ firefox: runs(firefox) }), HOME: others, XDG_RUNTIME_DIR: others };
    const { code, output } = await cli(project({}, { browser: { name: 'firefox' } }), ['doctor'], { env });
    assert.match(output, /! Driver:\n.*No geckodriver.*steps work without it[^]*✓ HTTPS stub/);
    assert.doesNotMatch(output, /Selenium Manager/);
    assert.equal(code, 0);
  });
});

it('gives up a Firefox that never touches its profile', ON_LINUX, async () =>
  assert.match((await blindFirefox).message, /firefox cannot see its profile[^]*TMPDIR/),
);

it("keeps the networking in the browser's main process only for the headless shell", ON_LINUX, () => {
  const isKept = (binary, settings) => /NetworkServiceInProcess2/.test(chromiumArgs(plan(settings, web.route), binary));
  assert.equal(isKept('/usr/bin/chromium-headless-shell'), true);
  assert.equal(isKept('/usr/bin/google-chrome'), false);
  assert.equal(isKept('/usr/bin/chromium-headless-shell', { remoteUrl: 'http://grid.test' }), false);
});
