import assert from 'node:assert/strict';
import { it } from 'node:test';
import { OutputRedactor } from '../../src/output/output-redactor.ts';
import { keepStepsPasteable } from '../../src/output/pasteable-steps.ts';
import { reportFailure } from '../../src/report/failure-report.ts';

/** The text as it is printed when there was no traffic, with "#" for each placeholder. */
const printed = (text, redact = []) =>
  new OutputRedactor({ redact }, () => [])
    .forWholeLog()(text)
    .replace(/_REDACTED_(?:[A-Z]+_)?\d+_/g, '#');

it('hides a value under the name of a secret, however it is written', () => {
  const lines = {
    '{user: "ada", password: "two words"}': '{user: "ada", password: "#"}',
    "{ apiKey: 'abc', page: 2 }": "{ apiKey: '#', page: 2 }",
    '{"password":"say \\"hi\\"","next":1}': '{"password":"#","next":1}',
    'body: "{\\"password\\":\\"swordfish\\"}"': 'body: "{\\"password\\":\\"#\\"}"',
    '{"password":"swordf… (300 characters)': '{"password":"#… (300 characters)',
    'user=ada&password=swordfish&next=1': 'user=ada&password=#&next=1',
    'Server=db;Password=swordfish;': 'Server=db;Password=#;',
    'DB_PASSWORD=swordfish': 'DB_PASSWORD=#',
    'password: swordfish': 'password: #',
    'password hunter22': 'password #',
    'authorization: Bearer abc123': 'authorization: Bearer #',
  };
  for (const [line, expected] of Object.entries(lines)) assert.equal(printed(line), expected);
});

it('leaves labels, sentences and empty values', () => {
  for (const line of [
    'Email: Password: Forgot your password?',
    'token: has expired',
    '{password: null, token: undefined, secret: ""}',
    'Expected the field "Password" to be enabled',
    'Closest stub (features/password.feature:12): POST /token',
  ]) {
    assert.equal(printed(line), line);
  }
});

it('follows the option recordings.redact', () => {
  assert.equal(printed('{pin: "4711", token: "abc"}', ['pin', '!token']), '{pin: "#", token: "abc"}');
});

it('keeps a step to paste free of placeholders', () => {
  assert.equal(
    keepStepsPasteable('  Given "GET /t/_REDACTED_1_?key=_REDACTED_2_&page=1" returns fixture "_REDACTED_1_.json"'),
    '  Given "GET /t/*?page=1" returns fixture "redacted.json"',
  );
});

it("attaches the app's output with no secret and no control character", async () => {
  const attached = [];
  const evidence = {
    requests: [],
    console: { lines: [], count: 0 },
    appOutput: 'Listening\x07\nDB_PASSWORD=swordfish',
    screenshot: () => Promise.reject(new Error('No page')),
  };
  await reportFailure(evidence, new OutputRedactor({ redact: [] }, () => []), (text) => attached.push(text));
  assert.match(attached.at(-1), /^The app's output\n\nListening\uFFFD\nDB_PASSWORD=_REDACTED_\w+$/);
});
