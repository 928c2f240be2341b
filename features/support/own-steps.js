const { Then } = require('@cucumber/cucumber');
const { expect } = require('chai');
const { By } = require('selenium-webdriver');

// The library's methods end by themselves, so Cucumber's own time-out is switched off.
Then('the rate is shown below {string}', { timeout: -1 }, async function (name) {
  const heading = await this.stubbed.find(name);
  await this.stubbed.eventually(async () => {
    const rate = await this.stubbed.driver.findElement(By.css('output'));
    expect(await rate.getText()).to.match(/^BTC to ETH: [\d.]+$/);
    expect((await rate.getRect()).y).to.be.above((await heading.getRect()).y);
  });
});

Then('the page has talked to these hosts only:', { timeout: -1 }, async function (table) {
  await this.stubbed.onceSettled(() => {
    const hosts = new Set(this.stubbed.proxy.requests.map(({ url }) => new URL(url).host));
    expect([...hosts]).to.have.members(table.raw().flat());
  });
});
