import assert from 'node:assert/strict';
import { it } from 'node:test';
import { By, WebDriver } from 'selenium-webdriver';
import { html } from './rig.mjs';

const A = 'https://a.test';

export function driverTests(rig) {
  it("gives a WebDriver that follows the scenario's window", async () => {
    const { driver } = rig.browser;
    assert.ok(driver instanceof WebDriver);
    for (const title of ['First', 'Second']) {
      rig.answer(`${A}/`, html(`<button onclick="document.title = '${title}'">Go</button>`));
      await driver.get(`${A}/`);
      await driver.findElement(By.css('button')).click();
      assert.equal(await rig.run('return document.title'), title);
      await rig.reset();
    }
    assert.ok((await driver.getCapabilities()).getBrowserVersion());
  });

  it("shows the driver the scenario's windows alone, and opens new ones among them", async () => {
    const { driver } = rig.browser;
    await rig.visit(`${A}/`);
    await rig.run('localStorage.shared = "yes"');
    const first = await driver.getWindowHandle();
    await driver.switchTo().newWindow('tab');
    await driver.get(`${A}/second`);
    assert.equal(await driver.executeScript('return localStorage.shared'), 'yes');
    assert.deepEqual(await driver.getAllWindowHandles(), [first, await driver.getWindowHandle()]);
    await rig.reset();
    assert.equal((await driver.getAllWindowHandles()).length, 1);
  });
}
