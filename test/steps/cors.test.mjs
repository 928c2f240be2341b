import { scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';
import { doc, gives, ON_BLANK_PAGE } from '../support/gherkin.mjs';

const API = 'https://api.test/a';
const preflighted = (url) => `text('${url}', { method: 'PUT', credentials: 'include', headers: { 'x-own': '1' } })`;

async function setup() {
  const live = await serve((_, response) => response.end('private'));
  return { background: ON_BLANK_PAGE, values: { LIVE: live.url } };
}

scenarios('CORS', setup, {
  'a preflight is answered and not counted': `Given "PUT ${API}" returns text "ok"
    ${gives(preflighted(API), 'ok')}
    And "${API}" should have been requested 1 time`,
  'a stub for any method does not take the preflight': `Given "${API}" returns in order:
      | status | text   |
      | 500    | first  |
      | 200    | second |
    ${gives(preflighted(API), 'first')}`,
  'its own headers can be read': `Given "${API}" returns:\n${doc('200\nX-Total: 7')}
    ${gives(`fetch('${API}', { credentials: 'include' }).then((r) => r.headers.get('x-total'))`, '7')}`,
  'a sandboxed frame can read it': `Given "${API}" returns text "ok"
    ${gives(
      `new Promise((done) => { onmessage = ({ data }) => done(data); document.body.innerHTML =
        '<iframe sandbox="allow-scripts" srcdoc="<script>fetch(\`${API}\`).then((r) => r.text()).then((t) => parent.postMessage(t, \`*\`))</script>"></iframe>' })`,
      'ok',
    )}`,
  'an explicit header wins': `Given "${API}" returns:\n${doc('200\nAccess-Control-Allow-Origin: https://other.test\n\nok')}
    ${gives(`text('${API}')`, 'failed')}`,
  'an OPTIONS stub wins, also after a preflight has passed': `Given "PUT ${API}" returns text "ok"
    ${gives(preflighted(API), 'ok')}
    Given "OPTIONS ${API}" returns status 403
    ${gives(preflighted(API), 'failed')}
    And "PUT ${API}" should have been requested 1 time`,
  'a real server gets no help': gives(`text('$LIVE/')`, 'failed'),
  'an unstubbed request is named, not its preflight': {
    steps: gives(preflighted(API), 'failed'),
    fails: /nothing answers:\s+PUT https:\/\/api\.test\/a/,
  },
});

scenarios(
  'cors: false',
  { background: ON_BLANK_PAGE, options: { cors: false } },
  {
    'the page meets a real CORS failure': `Given "GET ${API}" returns text "ok"
      And "PUT ${API}" returns text "ok"
      ${gives(`[await text('${API}'), await ${preflighted(API)}]`, ['failed', 'failed'])}
      And "PUT ${API}" should not have been requested`,
    'explicit headers still work': `Given "${API}" returns:\n${doc('200\nAccess-Control-Allow-Origin: *\n\nok')}
      ${gives(`text('${API}')`, 'ok')}`,
  },
);
