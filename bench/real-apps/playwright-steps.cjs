// The steps of the features beside this file, with the locators and web-first assertions that Playwright's docs advise.
/* global SETTINGS */
const { expect } = require('@playwright/test');
const { Given, When, Then } = require('playwright-bdd').createBdd();

const headers = { 'access-control-allow-origin': '*' };
const glob = (target) => (target.startsWith('/') ? `**${target}` : target);
let site;
let requests;

Given('the site {string} is served from {string}', async ({ page }, _origin, folder) => {
  site = folder;
  requests = [];
  page.on('request', (request) => requests.push(request));
  if (SETTINGS.drivesClock) await page.clock.install();
});

Given('{string} returns status {int}', async ({ page }, target, status) => {
  await page.route(glob(target), (route) => route.fulfill({ headers, status }));
});

Given('{string} returns in order:', async ({ page }, target, table) => {
  const rows = table.hashes();
  await page.route(glob(target), (route) => {
    const { status, text } = rows.length > 1 ? rows.shift() : rows[0];
    return route.fulfill({ status: Number(status), body: text });
  });
});

When('I visit {string}', async ({ page }, url) => {
  await page.goto(SETTINGS.sites[site] + url);
});

When('I go back', async ({ page }) => {
  await page.goBack();
});

When('I click {string}', async ({ page }, name) => {
  await page.getByRole('button', { name }).or(page.getByRole('link', { name })).click();
});

When('I click {string} in {string}', async ({ page }, name, hasText) => {
  await page.getByRole('dialog').or(page.getByRole('row')).filter({ hasText }).getByRole('button', { name }).click();
});

When('I fill in {string} with {string}', async ({ page }, name, text) => {
  await page.getByRole('textbox', { name }).fill(text);
});

When('I check {string}', async ({ page }, name) => {
  await page.getByLabel(name).check();
});

// Select2 keeps the native list, and Ant Design's drawn options have a title but no role.
When('I select {string} from {string}', async ({ page }, option, name) => {
  if (site === 'bootstrap') return void (await page.getByLabel(name).selectOption(option));
  await page.getByRole('combobox', { name }).click();
  await (site === 'antd' ? page.getByTitle(option) : page.getByRole('option', { name: option })).click();
});

/** Driving the clock is the best that a suite could do by hand: it moves on a second whenever a check does not yet hold. */
async function check(page, assertion) {
  if (!SETTINGS.drivesClock) return assertion({});
  const attempt = () =>
    assertion({ timeout: 50 }).catch(async (error) => {
      await page.clock.runFor(1000);
      throw error;
    });
  await expect(attempt).toPass({ intervals: [0], timeout: 5000 });
}

Then('I should see {string}', async ({ page }, text) => {
  await check(page, (options) => expect(page.getByText(text).first()).toBeVisible(options));
});

Then('I should not see {string}', async ({ page }, text) => {
  await check(page, (options) => expect(page.getByText(text)).toBeHidden(options));
});

Then('I should be on {string}', async ({ page }, url) => {
  await expect(page).toHaveURL(SETTINGS.sites[site] + url);
});

// eslint-disable-next-line no-empty-pattern -- playwright-bdd reads the fixtures that a step needs from this pattern
Then('{string} should have been requested with:', async ({}, target, table) => {
  const body = () => requests.find((request) => request.url().endsWith(target))?.postData();
  await expect.poll(body).toContain(table.rowsHash()['body contains']);
});
