import assert from 'node:assert/strict';
import { it } from 'node:test';
import { Builder } from 'selenium-webdriver';
import chrome from 'selenium-webdriver/chrome.js';
import { findBrowser, findDriver } from '../../src/browser/launch/find-browser.ts';
import { proxyFor } from '../support/proxy.mjs';

// The headless shell's launcher script would outlive a plain quit(), so this is the full browser.
const browser = findBrowser({ name: 'chrome', headless: false }, { download: false });

const ROUTES = {
  chromeArguments: (options, proxy) => options.addArguments(...proxy.chromeArguments),
  capability: (options, proxy) => options.setProxy(proxy.capability).setAcceptInsecureCerts(true),
};

for (const [name, route] of Object.entries(ROUTES)) {
  it(`serves a driver that the user builds with proxy.${name}, and logs only the page's requests`, async (t) => {
    const proxy = await proxyFor(t);
    proxy.stub('https://app.test/', { body: '<title>Stubbed</title>', headers: { 'content-type': 'text/html' } });
    const options = new chrome.Options().setChromeBinaryPath(browser.binary);
    options.addArguments('--headless', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []));
    const driver = await new Builder()
      .disableEnvironmentOverrides()
      .forBrowser('chrome')
      .setChromeOptions(route(options, proxy))
      .setChromeService(new chrome.ServiceBuilder(findDriver(browser, { download: false })))
      .build();
    try {
      await driver.get('https://app.test/');
      assert.equal(await driver.getTitle(), 'Stubbed');
    } finally {
      await driver.quit();
    }
    proxy.verify();
    assert.deepEqual(
      proxy.requests.map(({ url }) => url),
      ['https://app.test/'],
    );
  });
}
