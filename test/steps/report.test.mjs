import assert from 'node:assert/strict';
import { before, it } from 'node:test';
import validate from 'har-validator';
import { cucumber, project } from '../support/project.mjs';
import { ON_BLANK_PAGE, script } from '../support/gherkin.mjs';

const SECRET = 'hunter2-0123456789';

let run;
const attachmentsOf = (index) =>
  run.scenarios[index].steps
    .flatMap(({ embeddings = [] }) => embeddings)
    .map(({ mime_type: type, data }) => ({ type, bytes: Buffer.from(data, 'base64') }));
const attached = (pattern) => attachmentsOf(0).find(({ bytes }) => pattern.test(bytes.toString()));

before(async () => {
  const feature = `@stubbed\nFeature: F
    Scenario: Fails
      ${ON_BLANK_PAGE}
      And "/me" returns text "Ada"
      ${script(`await fetch('/me?api_key=${SECRET}', { headers: { authorization: 'Bearer ${SECRET}' } });
        await fetch('/missing');
        console.warn('<img src=x> ${SECRET} \\u001b[31m');`)}
    Scenario: Passes
      ${ON_BLANK_PAGE}`;
  run = await cucumber(project({ 'features/a.feature': feature }), { env: { DEBUG: 'cucumber-stubbed' } });
});

it('attaches a screenshot to a failure, and nothing to a pass', () => {
  const { bytes } = attachmentsOf(0).find(({ type }) => type === 'image/png');
  assert.equal(bytes.toString('latin1', 1, 4), 'PNG');
  assert.deepEqual(attachmentsOf(1), []);
});

it('lists who answered each request', () => {
  const table = attached(/^Traffic: 3 requests/).bytes.toString();
  assert.match(table, /GET +https:\/\/app\.test\/me\?api_key=\S+ +200 +stub features\/a\.feature:6/);
  assert.match(table, /! +GET +https:\/\/app\.test\/missing +- +BLOCKED/);
});

it('attaches the console as plain text', () => {
  const { type, bytes } = attached(/^Console/);
  assert.equal(type, 'text/plain; charset=utf-8');
  assert.match(bytes.toString(), /warn +<img src=x> \S+ \uFFFD\[31m/);
});

it('attaches a valid HAR', async () => {
  const har = JSON.parse(attachmentsOf(0).find(({ type }) => type === 'application/har+json').bytes);
  await validate.har(har);
  assert.equal(har.log.entries[1].response.content.text, 'Ada');
});

it('leaves secrets out of all of them', () => {
  assert.equal(attachmentsOf(0).length, 4);
  assert.equal(attached(new RegExp(SECRET)), undefined);
});

it('prints one line a request with DEBUG', () => {
  const lines = run.output.match(/cucumber-stubbed GET .*/g);
  assert.equal(lines.length, 4);
  assert.match(lines[2], /GET https:\/\/app\.test\/missing → blocked$/);
});
