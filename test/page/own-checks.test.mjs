import { page } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';

const STEPS = `
  const assert = require('node:assert/strict');
  const { Then, setDefaultTimeout } = require('@cucumber/cucumber');
  setDefaultTimeout(60000);
  const title = (world, expected) => async () => assert.equal(await world.stubbed.runScript('return document.title'), expected);
  Then('the title becomes {string}', function (expected) { return this.stubbed.eventually(title(this, expected)); });
  Then('the title stays {string}', function (expected) { return this.stubbed.onceSettled(title(this, expected)); });
  Then('something outside the page happens', async function () {
    let value;
    setTimeout(() => (value = 7), 400);
    assert.equal(await this.stubbed.eventually(() => (assert.ok(value), value)), 7);
  });
  Then('a hasty step fails', { timeout: 1900 }, function () { return this.stubbed.eventually(() => assert.fail('Not yet')); });
  Then('a function hangs', function () { return this.stubbed.eventually(() => new Promise(() => {})); });
  Then('a promise is given', function () { return this.stubbed.eventually(Promise.resolve()); });`;

const retitled = page("<title>Cart</title><script>setTimeout(() => (document.title = 'Paid'), 300)</script>");

scenarios(
  "A check of the suite's own",
  { files: { 'features/support/own.js': STEPS }, options: { timeout: 2000 }, args: ['--parallel', '2'] },
  {
    'passes once its function does': `${retitled}\nThen the title becomes "Paid"\nAnd the title stays "Paid"`,
    'waits for what the page knows nothing of, and gives its result': `${page('<script>setInterval(() => {}, 100)</script>')}
      Then something outside the page happens`,
    'does not pass before the page has settled': {
      steps: `${retitled}\nThen the title stays "Cart"`,
      fails: /'Paid' !== 'Cart'/,
    },
    'fails with its last error and what was pending': {
      steps: `Given "/api" never responds\n${page("<title>Cart</title><script>fetch('/api')</script>")}\nThen the title becomes "Paid"`,
      fails: [/'Cart' !== 'Paid'/, /Waited 2000 ms.\nStill pending:\s+GET https:\/\/app.test\/api \(never responds\)/],
    },
    "fails with its own error before Cucumber's time-out": {
      steps: 'Then a hasty step fails',
      fails: /Not yet\nWaited 1[0-6]00 ms/,
    },
    'is given up if its function hangs': { steps: 'Then a function hangs', fails: /did not return within 2000 ms/ },
    'must be a function': { steps: 'Then a promise is given', fails: /must be a function/ },
  },
);
