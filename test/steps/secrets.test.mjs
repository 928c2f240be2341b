// No secret of a page or a server in anything that a run prints, logs or attaches.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { before, it } from 'node:test';
import { assertAllPassed, cucumber, project } from '../support/project.mjs';

const SECRETS = {
  key: 'K3y0fTheAp1xQ7zR9wLm2',
  password: 'swordfish-77x',
  shortPassword: 'admin',
  token: `T0k3n${'a1B2c3D4'.repeat(50)}End9Z`,
  logged: 'correct horse',
  onlyInWindow: 'n0tInAnyRequ3st',
};

// They stand in fixtures, since Cucumber prints the steps as they are written.
const PAGE = `<!doctype html><body><script type="module">
  const secrets = ${JSON.stringify(SECRETS)};
  const post = (url, json) => fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(json) });
  const { access_token } = await (await post('/login?api_key=' + secrets.key, { password: secrets.password })).json();
  await post('/unlock', { password: secrets.shortPassword });
  await fetch('/session/' + access_token + '/items', { headers: { authorization: 'Bearer ' + access_token } });
  console.log({ user: 'ada', password: secrets.logged, note: access_token });
  console.log('Signed in with', secrets.password);
  window.state = { user: 'ada', token: access_token, password: secrets.onlyInWindow };
  document.body.append('Signed in ' + secrets.key);
</script>`;

const SITE = 'Given the site "https://app.test" is served from "site"';
const LOGIN = 'And "POST /login" returns fixture "login.json"\nAnd "POST /unlock" returns status 204';
const SIGNED_IN = `${SITE}\n${LOGIN}\nAnd "/session/**" returns status 204\nWhen I visit "/"\nThen I should see "Signed in"`;
const FILES = {
  'fixtures/site/index.html': PAGE,
  'fixtures/login.json': JSON.stringify({ access_token: SECRETS.token }),
  'fixtures/items.json': '[]',
};
const CASES = {
  'a miss at the end': `${SITE}\nWhen I visit "/"`,
  'a secret in the path': `${SITE}\n${LOGIN}\nWhen I visit "/"`,
  'a count': `${SIGNED_IN}\nAnd "/**" should not have been requested`,
  'a row': `${SIGNED_IN}\nAnd "POST /unlock" should have been requested with:\n| json password | other |`,
  'a diff': `${SIGNED_IN}\nAnd window.state should equal {"user": "bob"}`,
  'the console': `${SIGNED_IN}\nAnd the console should contain "absent"`,
  "the page's text": `${SIGNED_IN}\nAnd I should see "absent"`,
  "the suite's own assertion": `${SIGNED_IN}\nAnd my own check fails`,
};

let dir;
let run;
const messageOf = (name) => run.scenarios.find((scenario) => scenario.name === name).message;

before(async () => {
  const scenarios = Object.entries(CASES).map(([name, steps]) => `Scenario: ${name}\n${steps}`);
  const own = `require('@cucumber/cucumber').Given('my own check fails', function () {
    const [login] = this.stubbed.proxy.requestsTo('POST /login');
    require('node:assert').deepStrictEqual({ url: login.url, ...login.json }, { url: '/' });
  });`;
  const files = {
    'features/a.feature': `@stubbed\nFeature: F\n${scenarios.join('\n')}`,
    'features/support/own.js': own,
  };
  dir = project({ ...FILES, ...files }, { log: 'traffic.log' });
  run = await cucumber(dir, { env: { DEBUG: 'cucumber-stubbed' } });
});

it('hides them in the terminal, the log, the messages and the attachments', () => {
  assert.deepEqual(
    run.scenarios.map(({ passed, message }) => !passed && message.includes('_REDACTED_')),
    Object.keys(CASES).map(() => true),
    run.output,
  );
  const attachments = run.scenarios
    .flatMap(({ steps }) => steps.flatMap(({ embeddings = [] }) => embeddings))
    .filter(({ mime_type: type }) => type.startsWith('text/'))
    .map(({ data }) => Buffer.from(data, 'base64').toString());
  const log = fs.readFileSync(path.join(dir, 'traffic.log'), 'utf8');
  assert.match(log, /POST https:\/\/app\.test\/login\?api_key=_REDACTED_\w+ → 200/);
  const printed = [run.output, log, ...attachments, ...run.scenarios.map(({ message }) => message)].join('\n');
  // A long secret is cut short in messages, and in the middle by the browser's console.
  for (const secret of [...Object.values(SECRETS), SECRETS.token.slice(0, 12), SECRETS.token.slice(-12)]) {
    assert.deepEqual(
      printed.split('\n').filter((line) => line.includes(secret)),
      [],
    );
  }
});

it('leaves the rest of a diff and of a console line', () => {
  assert.match(messageOf('a diff'), /- +user: 'ada'[^]*\+ +user: 'bob'/);
  assert.match(messageOf('the console'), /\{user: "ada", password: "_REDACTED_\w+", note: /);
});

it('proposes a step that works when it is pasted', async () => {
  const [, step] = /^ +(Given .*\/session\/.*)$/m.exec(messageOf('a secret in the path'));
  assert.equal(step, 'Given "GET https://app.test/session/*/items" returns fixture "items.json"');
  const steps = `${SITE}\n${LOGIN}\n${step}\nWhen I visit "/"\nThen I should see "Signed in"`;
  assertAllPassed(
    await cucumber(project({ ...FILES, 'features/a.feature': `@stubbed\nFeature: F\nScenario: S\n${steps}` })),
  );
});
