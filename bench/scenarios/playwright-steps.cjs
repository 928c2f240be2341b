/* global REMOTES */
const path = require('node:path');
const { Given, When, Then } = require('playwright-bdd').createBdd();

const headers = { 'access-control-allow-origin': '*' };
const fixture = (name) => require('node:fs').readFileSync(path.join('fixtures', name));
let site;

Given('the site {string} is served from {string}', async ({ page }, origin, folder) => {
  site = origin;
  await page.route(`${origin}/**`, (route) => {
    const file = new URL(route.request().url()).pathname.replace(/\/$/, '/index.html');
    return file === '/favicon.ico' ? route.abort() : route.fulfill({ path: path.join('fixtures', folder, file) });
  });
});

Given('the remote {word} returns fixture {string}', async ({ page }, remote, name) => {
  const answer = { headers, contentType: 'application/json', body: fixture(name) };
  await page.route(REMOTES[remote], (route) => route.fulfill(answer));
});

Given('the remote {word} returns status {int}', async ({ page }, remote, status) => {
  await page.route(REMOTES[remote], (route) => route.fulfill({ headers, status }));
});

When('I visit {string}', async ({ page }, url) => {
  await page.goto(site + url);
});

// Playwright's quickest wait: expect.poll would sleep 100 ms after a miss.
Then(/^window\.logs should equal (.*)$/, async ({ page }, json) => {
  await page.waitForFunction((wanted) => JSON.stringify(window.logs) === wanted, JSON.stringify(JSON.parse(json)));
});

Then("the page's time is noted", async ({ page }) => {
  console.log(`FIGURES ${JSON.stringify({ took: await page.evaluate('window.took') })}`);
});
