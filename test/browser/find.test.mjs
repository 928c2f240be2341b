import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { findBrowser, findDriver } from '../../src/browser/launch/find-browser.ts';
import { programs } from './support/programs.mjs';

/** A folder of programs, each of which prints its text. */
function printing(texts) {
  const scripts = Object.entries(texts).map(([name, text]) => [name, `echo "$@" > "$0.args"\necho '${text}'`]);
  return programs(Object.fromEntries(scripts));
}

// Windows' places all come from the environment, so a search as on Windows sees nothing of this machine.
const onWindows = (env) => ({ platform: 'win32', env, download: false });
const onLinux = (PATH) => ({ platform: 'linux', env: { PATH }, download: false });

describe('Finding a browser', { skip: process.platform === 'win32' && 'Its stand-ins are shell scripts' }, () => {
  it('takes the setting first, as a path or a command, and tells the browser by its name', () => {
    const dir = printing({ chromium: '', 'my firefox': '' });
    const wanted = { name: 'firefox', binary: path.join(dir, 'my firefox') };
    assert.deepEqual(findBrowser({ binary: wanted.binary }, onLinux(dir)), wanted);
    assert.deepEqual(findBrowser({ binary: 'my firefox' }, onLinux(dir)), wanted);
  });

  it('refuses a setting that names no program, or one that cannot show a window', () => {
    const dir = printing({ 'chrome-headless-shell': '', 'Chrome.app/x': '' });
    const find = (name, more) => () => findBrowser({ binary: path.join(dir, name), ...more }, onLinux(dir));
    assert.throws(find('nope'), /browser\.binary \(or STUBBED_BROWSER_BINARY\) is ".*nope", which does not exist/);
    assert.throws(find('Chrome.app'), /is not a program.*Contents\/MacOS/s);
    assert.throws(find('chrome-headless-shell', { headless: false }), /cannot show a window/);
  });

  it('prefers the headless shell unless a window is wanted', () => {
    const dir = printing({ chromium: '', 'chromium-headless-shell': '' });
    const found = (headless) => path.basename(findBrowser({ name: 'chromium', headless }, onLinux(dir)).binary);
    assert.deepEqual([found(true), found(false)], ['chromium-headless-shell', 'chromium']);
  });

  it('prefers the browser that has a matching driver', () => {
    const dir = printing({
      chromium: 'Chromium 130.0.1',
      'google-chrome': 'Chrome 140.0.2',
      chromedriver: 'Driver 140.0.7',
    });
    const found = findBrowser({}, onLinux(dir));
    assert.deepEqual(found, { name: 'chrome', binary: path.join(dir, 'google-chrome') });
    assert.equal(findDriver(found, onLinux(dir)), path.join(dir, 'chromedriver'));
    assert.throws(
      () => findDriver({ name: 'chromium', binary: path.join(dir, 'chromium') }, onLinux(dir)),
      /No chromedriver was found for .*130\.0\.1.*chromedriver is version 140\.0\.7.*same major version/s,
    );
  });

  it('looks in the usual places of Windows and macOS', () => {
    const edge = 'Microsoft/Edge/Application/msedge.exe';
    const chromium = 'Applications/Chromium.app/Contents/MacOS/Chromium';
    const dir = printing({ [edge]: '', [chromium]: '' });
    assert.deepEqual(findBrowser({}, onWindows({ 'PROGRAMFILES(X86)': dir })), {
      name: 'edge',
      binary: path.join(dir, edge),
    });
    const found = findBrowser({ name: 'chromium' }, { platform: 'darwin', env: { HOME: dir }, download: false });
    assert.ok(found.binary.endsWith(chromium));
  });

  it("reads Windows' variables in any letter case, since a worker thread does not", () => {
    const chrome = 'Google/Chrome/Application/chrome.exe';
    const dir = printing({ [chrome]: '', 'firefox.exe': '' });
    assert.equal(findBrowser({}, onWindows({ ProgramFiles: dir })).binary, path.join(dir, chrome));
    assert.equal(findBrowser({}, onWindows({ Path: dir })).binary, path.join(dir, 'firefox.exe'));
  });

  it('says what to install when there is none', () => {
    assert.throws(
      () => findBrowser({}, onWindows({})),
      /No browser was found.*winget install Google\.Chrome.*browser\.binary/s,
    );
    assert.throws(() => findBrowser({ name: 'firefox' }, onLinux('')), /No firefox.*apt-get install firefox-esr/s);
  });

  it('asks Selenium Manager last, with its statistics off', (t) => {
    const answer = { logs: [], result: { browser_path: '/cache/chrome', driver_path: '/cache/chromedriver' } };
    const manager = path.join(printing({ manager: JSON.stringify(answer) }), 'manager');
    process.env.SE_MANAGER_PATH = manager;
    t.after(() => delete process.env.SE_MANAGER_PATH);
    const search = { ...onWindows({}), download: true };
    assert.deepEqual(findBrowser({}, search), { name: 'chrome', binary: '/cache/chrome' });
    assert.match(fs.readFileSync(`${manager}.args`, 'utf8'), /--browser chrome .*--avoid-stats/);

    const offline = { logs: [], result: { browser_path: '', driver_path: '' } };
    fs.writeFileSync(manager, `#!/bin/sh\necho '${JSON.stringify(offline)}'`);
    assert.throws(() => findBrowser({}, search), /No browser was found.*SE_OFFLINE.*Install one/s);
    assert.throws(() => findDriver({ name: 'chrome', binary: manager }, search), /No chromedriver.*SE_OFFLINE/s);

    fs.writeFileSync(manager, '#!/bin/sh\necho "It is offline" >&2; exit 69');
    assert.throws(() => findBrowser({}, search), /No browser was found.*It is offline.*Install one/s);
  });
});
