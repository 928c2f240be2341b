import { after, afterEach, before } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { findBrowser } from '../../../src/browser/launch/find-browser.ts';
import { launchBrowser } from '../../../src/browser/managed-browser.ts';
import { startWeb } from './web.mjs';

/** The installed browser that `settings` ask for, if there is one. */
export function installed(settings) {
  try {
    return findBrowser(settings, { download: false });
  } catch {
    return undefined;
  }
}

/** Not the headless shell, which is the default where it is installed. */
export const FULL_CHROMIUM = installed({ headless: false });

export const html = (text, headers) => ({ headers: { 'content-type': 'text/html; charset=utf-8', ...headers }, text });
export const script = (text, headers) => ({ headers: { 'content-type': 'text/javascript', ...headers }, text });
export const never = () => new Promise(() => {});

export function plan(settings, proxy) {
  const preload = '(send) => send(location.href)';
  const workerPreload = () => '() => {}';
  return {
    settings: { headless: true, args: [], keepOpen: false, ...settings },
    proxy,
    preload,
    workerPreload,
    env: process.env,
  };
}

/** One browser for the tests of a suite, reset after each. Any URL is a blank page until a test says otherwise. */
export function useRig(settings) {
  const rig = new Rig();
  before(async () => {
    rig.web = await startWeb();
    rig.plan = plan(typeof settings === 'function' ? await settings() : settings, rig.web.route);
    rig.browser = await launchBrowser(rig.plan);
  });
  afterEach(async () => {
    if (rig.browser.lost) {
      await rig.browser.close();
      rig.browser = await launchBrowser(rig.plan);
    }
    if (!rig.skipsNextReset) await rig.reset();
    rig.skipsNextReset = false;
    rig.web.answers.clear();
  });
  after(async () => {
    await rig.browser?.close();
    await rig.web?.stop();
  });
  return rig;
}

export async function until(holds) {
  for (const deadline = Date.now() + 30_000; !(await holds()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`It never held: ${holds}`);
  }
}

class Rig {
  get tab() {
    return this.browser.tab;
  }

  /** `response` may be a function of the request. */
  answer(url, response) {
    this.web.answers.set(url, response);
  }

  /** The URLs that the proxy has been asked for in this scenario. */
  requested() {
    return this.web.exchanges().map(({ url }) => url);
  }

  /** Runs the body of an async function in a frame. */
  run(body, frame = this.tab.frames()[0]) {
    return frame.evaluate(`(async () => { ${body} })()`);
  }

  async visit(url) {
    await this.tab.navigate(url);
    await this.run(
      `if (document.readyState !== 'complete') await new Promise((done) => addEventListener('load', done))`,
    );
  }

  /** Adds a frame to the page, and returns it once it has loaded. */
  async embed(url, attributes = {}) {
    await this.run(`
      const frame = Object.assign(document.createElement('iframe'), ${JSON.stringify({ src: url, ...attributes })});
      await new Promise((onload) => document.body.append(Object.assign(frame, { onload })));`);
    const isThere = (frame) =>
      frame?.parent &&
      this.run('return location.href', frame).then(
        (at) => at === url,
        () => false,
      );
    await until(() => isThere(this.tab.frames().at(-1)));
    return this.tab.frames().at(-1);
  }

  /** Collects the tab's events of a type from now on. */
  collect(type) {
    const events = [];
    this.tab.onEvent((event) => event.type === type && events.push(event));
    return events;
  }

  /** Ends the scenario as the hooks do, and tells which kind of reset that took. */
  async reset() {
    const window = this.tab.frames()[0].id;
    this.web.endScenario();
    await this.browser.reset(() => ({ exchanges: this.web.exchanges() }));
    await this.web.reset();
    return this.tab.frames()[0].id === window ? 'wipe' : 'new context';
  }
}
