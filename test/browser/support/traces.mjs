import fs from 'node:fs';
import { clickAt, pressKeys } from '../../../src/browser/input-actions.ts';
import { html, never, script, until } from './rig.mjs';

export const A = 'https://a.test';
const B = 'https://b.test';
const LOCAL = 'http://localhost:1234';
const FOREVER = { 'cache-control': 'max-age=31536000' };
const CORS = { 'access-control-allow-origin': '*', 'access-control-allow-headers': 'x-custom' };

/** State that a script leaves and a script finds, on a page of origin A. */
const scripted = (leave, isThere, more) => ({
  leave: (rig) => rig.run(leave),
  isThere: (rig) => rig.run(`return Boolean(${isThere})`),
  ...more,
});

/** The same, in a frame of another site, whose storage is partitioned. */
const framed = (leave, isThere) => ({
  leave: async (rig) => rig.run(leave, await rig.embed(`${B}/`)),
  isThere: async (rig) => rig.run(`return Boolean(${isThere})`, await rig.embed(`${B}/`)),
});

/** State that shows in a request which the browser leaves out the second time. */
const remembered = (url, response, action, more) => ({
  leave(rig) {
    rig.answer(url, response);
    return rig.run(action);
  },
  async isThere(rig) {
    const before = rig.requested().length;
    await rig.run(action);
    const made = rig.web.exchanges().slice(before);
    return !made.some((exchange) => exchange.url === url && exchange.method === (more?.method ?? 'GET'));
  },
  ...more,
});

const load = (tag, properties) =>
  `await new Promise((onload) => document.body.append(Object.assign(document.createElement('${tag}'), ${properties}, { onload })))`;

const sends = (header, url) => async (rig) => {
  await rig.run(`await fetch('${url}')`);
  return header in rig.web.exchanges().findLast((exchange) => exchange.url === url).requestHeaders;
};

const COMMAND = process.platform === 'darwin' ? 'Meta' : 'Control';
const FIELD = `document.body.appendChild(document.createElement('input')).focus(); document.activeElement`;

const WIPED = { wiped: true };

/** What a step sets through the tab. Over BiDi it ends with the user context, which the tests of the steps cover. */
const setThroughTab = (leave, isThere) => ({
  leave: (rig) => leave(rig.tab),
  isThere: (rig) => rig.run(`return Boolean(${isThere})`),
  only: 'wipe',
  ...WIPED,
});
const emulated = (changes, isThere) => setThroughTab((tab) => tab.emulate(changes), isThere);
const POSITION = { position: { latitude: 12, longitude: 34 } };

/**
 * Every kind of trace that a scenario can leave. `leave` and `isThere` both start on a page of `origin`, or A.
 * `wiped` says that the cheap reset must do. `only` names what the browser must have for the trace to arise.
 */
export const TRACES = {
  'a cookie': scripted(`document.cookie = 'a=1; max-age=999'`, 'document.cookie', WIPED),
  'a cookie that a redirect through another site set': {
    async leave(rig) {
      rig.answer(`${B}/hop`, { status: 302, headers: { location: A, 'set-cookie': 'b=1; HttpOnly; Max-Age=999' } });
      await rig.visit(`${B}/hop`);
    },
    async isThere(rig) {
      await rig.visit(`${B}/hop`);
      return 'cookie' in rig.web.exchanges().findLast(({ url }) => url === `${B}/hop`).requestHeaders;
    },
    ...WIPED,
  },
  'local storage': scripted('localStorage.a = 1', 'localStorage.length', WIPED),
  'session storage': scripted('sessionStorage.a = 1', 'sessionStorage.length', WIPED),
  'an open IndexedDB database': scripted(
    `await new Promise((done) => (indexedDB.open('a').onsuccess = done))`,
    '(await indexedDB.databases()).length',
    WIPED,
  ),
  'cache storage': scripted(`await caches.open('a')`, '(await caches.keys()).length', WIPED),
  'a private file': scripted(
    `await (await navigator.storage.getDirectory()).getFileHandle('a', { create: true })`,
    '!(await (await navigator.storage.getDirectory()).keys().next()).done',
    WIPED,
  ),
  'a storage bucket': scripted(
    `await navigator.storageBuckets.open('a')`,
    '(await navigator.storageBuckets.keys()).length',
    {
      only: 'chromium',
      ...WIPED,
    },
  ),
  'a held lock': scripted(
    `await new Promise((held) => navigator.locks.request('a', () => new Promise(held)))`,
    '(await navigator.locks.query()).held.length',
    { inSameDocument: true, ...WIPED },
  ),
  "the window's name": scripted(`window.name = 'a'`, 'window.name', {
    // A browser may hide the name from a page that it navigates to, so the blank page is asked too.
    isOnBlankPage: 'window.name',
    ...WIPED,
  }),
  "the window's name, behind a property of the page's": scripted(
    `window.name = 'a'; Object.defineProperty(window, 'name', { value: 'b', writable: true })`,
    'window.name',
    { inSameDocument: true, isOnBlankPage: 'window.name' },
  ),
  history: scripted(`for (const n of '1234') history.pushState(0, '', n)`, 'history.length > 4', WIPED),
  'the pointer': {
    leave: (rig) => rig.tab.perform(clickAt({ x: 20, y: 20 })),
    isThere: (rig) =>
      rig.run(`
        document.body.innerHTML = '<p style="position: fixed; inset: 0; margin: 0">';
        for (let n = 0; n < 8; n++) await new Promise(requestAnimationFrame);
        return document.querySelector('p').matches(':hover')`),
    only: 'chromium',
    ...WIPED,
  },
  'the clipboard': {
    async leave(rig) {
      await rig.run(`${FIELD}.value = 'copied'; document.activeElement.select()`);
      await rig.tab.perform(pressKeys([COMMAND, 'c']));
    },
    async isThere(rig) {
      await rig.run(FIELD);
      await rig.tab.perform(pressKeys([COMMAND, 'v']));
      return rig.run(`return document.activeElement.value !== ''`);
    },
    ...WIPED,
  },
  'the rights that a click gives': {
    leave: (rig) => rig.tab.perform(clickAt({ x: 20, y: 20 })),
    isThere: (rig) => rig.run('return navigator.userActivation.hasBeenActive'),
    inSameDocument: true,
    ...WIPED,
  },
  'what a script left on the blank page': {
    async leave(rig) {
      await rig.reset();
      await rig.run('window.left = true');
    },
    isThere: (rig) => rig.run('return Boolean(window.left)'),
    inSameDocument: true,
    isOnBlankPage: 'window.left',
    ...WIPED,
  },
  'a compression dictionary': {
    async leave(rig) {
      rig.answer(`${LOCAL}/words`, html('words', { 'use-as-dictionary': 'match="/text/*"', ...FOREVER }));
      await rig.run(`await (await fetch('/words')).text()`);
      await until(() => sends('available-dictionary', `${LOCAL}/text/1`)(rig));
    },
    isThere: sends('available-dictionary', `${LOCAL}/text/2`),
    // Chromium takes dictionaries from no other origin whose certificate is private.
    origin: LOCAL,
    only: 'chromium',
  },
  'a cached response': remembered(
    `${B}/data`,
    html('data', { ...FOREVER, ...CORS }),
    `await (await fetch('${B}/data')).text()`,
    WIPED,
  ),
  'a cached script': remembered(`${A}/a.js`, script('1', FOREVER), load('script', `{ src: '/a.js' }`), WIPED),
  'a cached image': remembered(
    `${A}/a.svg`,
    { headers: { 'content-type': 'image/svg+xml', ...FOREVER }, text: '<svg xmlns="http://www.w3.org/2000/svg"/>' },
    load('img', `{ src: '/a.svg' }`),
    WIPED,
  ),
  'a cached redirect': remembered(
    `${A}/old`,
    { status: 301, headers: { location: '/new', ...FOREVER } },
    `await (await fetch('/old')).text()`,
    WIPED,
  ),
  'a cached preflight': remembered(
    `${B}/api`,
    html('data', { ...CORS, 'access-control-max-age': '600' }),
    `await (await fetch('${B}/api', { headers: { 'x-custom': '1' } })).text()`,
    { method: 'OPTIONS', ...WIPED },
  ),
  HSTS: {
    async leave(rig) {
      rig.answer(`${A}/strict`, html('', { 'strict-transport-security': 'max-age=31536000' }));
      await rig.visit(`${A}/strict`);
    },
    async isThere(rig) {
      await rig.visit('http://a.test/');
      return rig.run(`return location.protocol === 'https:'`);
    },
    ...WIPED,
  },
  'HTTP credentials': {
    leave(rig) {
      const challenge = { status: 401, headers: { 'www-authenticate': 'Basic realm="a"' } };
      rig.answer(`${A}/private/in`, ({ headers }) => (headers.authorization ? html('in') : challenge));
      return rig.run(`
        const request = new XMLHttpRequest();
        request.open('GET', '/private/in', true, 'user', 'secret');
        await new Promise((done) => { request.onloadend = done; request.send(); });`);
    },
    isThere: sends('authorization', `${A}/private/other`),
    only: 'chromium',
  },
  'client hints': {
    async leave(rig) {
      rig.answer(`${A}/hints`, html('', { 'accept-ch': 'Sec-CH-UA-Arch' }));
      await rig.visit(`${A}/hints`);
    },
    isThere: sends('sec-ch-ua-arch', `${A}/other`),
    only: 'chromium',
  },
  'the storage of a second origin': {
    async leave(rig) {
      await rig.visit(`${B}/`);
      await rig.run('localStorage.b = sessionStorage.b = 1');
      await rig.visit(`${A}/`);
    },
    async isThere(rig) {
      await rig.visit(`${B}/`);
      return rig.run('return localStorage.length + sessionStorage.length > 0');
    },
  },
  "a frame's partitioned storage": framed(
    `await new Promise((done) => (indexedDB.open('b').onsuccess = done))`,
    '(await indexedDB.databases()).length',
  ),
  'a service worker': {
    leave(rig) {
      rig.answer(`${A}/sw.js`, script(`onfetch = (event) => event.respondWith(new Response('worker'))`));
      return rig.run(`await navigator.serviceWorker.register('/sw.js'); await navigator.serviceWorker.ready`);
    },
    isThere: (rig) => rig.run(`return document.body.innerText === 'worker'`),
  },
  'a window': {
    async leave(rig) {
      rig.answer(
        `${A}/popup`,
        html(`<script>navigator.locks.request('popup', () => new Promise(() => opener.postMessage('')))</script>`),
      );
      await rig.run(`await new Promise((done) => { onmessage = () => done(); open('/popup'); })`);
    },
    isThere: (rig) => rig.run('return (await navigator.locks.query()).held.length > 0'),
  },
  'a permission that the page was refused': scripted(
    `await new Promise((done) => navigator.geolocation.getCurrentPosition(done, done))`,
    `(await navigator.permissions.query({ name: 'geolocation' })).state !== 'prompt'`,
    { isPrevented: true, only: 'wipe', ...WIPED },
  ),
  'a cookie that a step set': setThroughTab((tab) => tab.setCookie(A, { name: 'a', value: '1' }), 'document.cookie'),
  'a script for new documents': setThroughTab((tab) => tab.setDocumentScript('a', 'window.a = 1'), 'window.a'),
  'an emulated viewport': emulated(
    { viewport: { width: 375, height: 667 } },
    'innerWidth !== 1280 || innerHeight !== 800',
  ),
  'an emulated language': emulated({ language: 'is-IS' }, `navigator.language === 'is-IS'`),
  'an emulated locale': emulated({ language: 'fi-FI' }, `Intl.NumberFormat().resolvedOptions().locale === 'fi-FI'`),
  'an emulated time zone': emulated({ timeZone: 'Pacific/Marquesas' }, 'new Date().getTimezoneOffset() === 570'),
  'an emulated color scheme': emulated({ colorScheme: 'dark' }, `matchMedia('(prefers-color-scheme: dark)').matches`),
  'an emulated lack of connection': { ...emulated({ offline: true }, '!navigator.onLine'), inSameDocument: true },
  'the permission for an emulated position': emulated(
    POSITION,
    `(await navigator.permissions.query({ name: 'geolocation' })).state === 'granted'`,
  ),
  'an emulated position': {
    ...emulated(POSITION),
    async isThere(rig) {
      await rig.browser.driver.setPermission('geolocation', 'granted');
      const ask = `navigator.geolocation.getCurrentPosition(done, done, { timeout: 500 })`;
      return rig.run(`return (await new Promise((done) => ${ask})).coords?.latitude === 12`);
    },
    // Only the driver can grant the permission without a position, and its use would end the context.
    isPrevented: true,
    only: 'headless shell',
  },
  'a login that was never asked for': {
    leave: (rig) => rig.tab.setLogin(A, { username: 'ada', password: 'secret' }),
    async isThere(rig) {
      const challenge = { status: 401, headers: { 'www-authenticate': 'Basic realm="a"' } };
      rig.answer(`${A}/private`, ({ headers }) => (headers.authorization ? html('in') : challenge));
      return rig.run(`return (await fetch('/private')).ok`);
    },
    // A challenge would end the context by itself.
    isPrevented: true,
    only: 'wipe',
  },
  'a downloaded file': {
    async leave(rig) {
      await rig.run(
        `Object.assign(document.createElement('a'), { download: 'a', href: URL.createObjectURL(new Blob(['a'])) }).click()`,
      );
      await until(() => (rig.downloaded = rig.tab.downloads()[0]?.file));
    },
    isThere: (rig) => rig.tab.downloads().length > 0 || fs.existsSync(rig.downloaded),
  },
  'a window size that the page set': {
    async leave(rig) {
      await rig.run('resizeTo(600, 600)');
      await until(() => rig.run('return innerWidth === 600'));
    },
    isThere: (rig) => rig.run('return innerWidth !== 1280'),
    only: 'headless shell',
  },
  'a permission granted through the driver': {
    leave: (rig) => rig.browser.driver.setPermission('geolocation', 'granted'),
    isThere: (rig) =>
      rig.run(`return (await navigator.permissions.query({ name: 'geolocation' })).state === 'granted'`),
    only: 'driver',
  },
  'a window size set through the driver': {
    async leave(rig) {
      await rig.browser.driver.manage().window().setRect({ width: 700, height: 500 });
      await until(() => rig.run('return innerWidth <= 700'));
    },
    isThere: (rig) => rig.run('return innerWidth !== 1280'),
    only: 'driver',
  },
  'a time-out set through the driver': {
    leave: (rig) => rig.browser.driver.manage().setTimeouts({ implicit: 1234 }),
    isThere: async (rig) => (await rig.browser.driver.manage().getTimeouts()).implicit !== 0,
    only: 'driver',
  },
};

/** Ways in which a page can send a request to `/late`, or write, after its scenario. Each starts on a page of origin A. */
export const LATECOMERS = {
  'a beacon and a write on being left': (rig) =>
    rig.run(
      `onpagehide = () => { sessionStorage.late = 1; navigator.sendBeacon('/late'); fetch('/late', { keepalive: true }); }`,
    ),
  'a keepalive request that is redirected later': async (rig, over) => {
    rig.answer(`${A}/slow`, () => over.then(() => ({ status: 307, headers: { location: '/late' } })));
    await rig.run(`fetch('/slow', { keepalive: true })`);
    await until(() => rig.requested().includes(`${A}/slow`));
  },
  'a request deferred until the page is left': (rig) => rig.run(`window.fetchLater?.('/late')`),
  'a page that polls and writes without pause': (rig) =>
    rig.run(
      `(async () => { for (;;) await fetch('/late').catch(() => {}).then(() => (sessionStorage.late = localStorage.late = 1)); })()`,
    ),
  'a worker that polls': async (rig) => {
    rig.answer(`${A}/worker.js`, script(`setInterval(() => fetch('/late', { keepalive: true }), 5)`));
    await rig.run(`new SharedWorker('/worker.js', { extendedLifetime: true })`);
    await until(() => rig.requested().includes(`${A}/late`));
  },
  'a page that asks before it is left': async (rig) => {
    await rig.run(`sessionStorage.late = 1; onbeforeunload = (event) => event.preventDefault()`);
    await rig.tab.perform(clickAt({ x: 5, y: 5 }));
  },
  'a page with a dialog open': async (rig) => {
    const dialogs = rig.collect('dialog');
    await rig.run(`sessionStorage.late = 1; setTimeout(() => alert('a'))`);
    await until(() => dialogs.length > 0);
  },
  'a navigation that is never answered': async (rig) => {
    rig.answer(`${A}/never`, never);
    await rig.run(`sessionStorage.late = 1; setTimeout(() => (location = '/never'))`);
    await until(() => rig.requested().includes(`${A}/never`));
  },
  'a hung page': async (rig) => {
    await rig.run(`
      localStorage.late = 1;
      setTimeout(() => { const request = new XMLHttpRequest(); request.open('GET', '/hung', false); request.send(); for (;;); });`);
    await until(() => rig.requested().includes(`${A}/hung`));
  },
};
