// Records real pages against a loopback service, records them again, and replays them with the service stopped.
import assert from 'node:assert/strict';
import { createHash, randomBytes, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { before, describe, it } from 'node:test';
import { buildSync } from 'esbuild';
import { assertAllPassed, cucumber, folder, project, ROOT } from '../support/project.mjs';
import { jwt, service } from './support.mjs';

const page = (script, head = '') => `<!doctype html><meta charset="utf-8">${head}<body><script type="module">
  const show = (text) => document.body.append(Object.assign(document.createElement('p'), { textContent: text }));
  ${script}</script>`;

/** An OpenID Connect provider with Keycloak's paths, which checks the password, the code, PKCE and its own tokens. */
function provider() {
  const [asked, issued] = [new Map(), new Set()];
  const issue = (claims) => {
    const now = Math.floor(Date.now() / 1000);
    const token = jwt({ ...claims, sub: 'ada', name: 'Ada', jti: randomUUID(), iat: now, exp: now + 300 });
    return (issued.add(token), token);
  };
  return ({ url, method, headers, body }, response) => {
    const realm = `${url.origin}/realms/shop`;
    const endpoint = (name) => `${realm}/protocol/openid-connect/${name}`;
    const form = new URLSearchParams(String(body));
    const refuse = () => response.writeHead(400).end();
    response
      .setHeader('access-control-allow-origin', headers.origin ?? '*')
      .setHeader('access-control-allow-credentials', 'true');
    switch (url.pathname.split('/').at(-1)) {
      case 'openid-configuration':
        return {
          issuer: realm,
          authorization_endpoint: endpoint('auth'),
          token_endpoint: endpoint('token'),
          end_session_endpoint: endpoint('logout'),
        };
      case 'auth': {
        if (method === 'GET') {
          const fields = '<label>Password <input type="password" name="password"></label><button>Continue</button>';
          const action = url.href.replaceAll('&', '&amp;');
          return response
            .setHeader('content-type', 'text/html')
            .end(`<form method="post" action="${action}">${fields}</form>`);
        }
        if (form.get('password') !== 'blue whale song') return refuse();
        const [code, query] = [randomBytes(24).toString('hex'), url.searchParams];
        asked.set(code, query);
        const answer = new URLSearchParams({
          state: query.get('state'),
          session_state: randomUUID(),
          iss: realm,
          code,
        });
        const location = `${query.get('redirect_uri')}${query.get('response_mode') === 'fragment' ? '#' : '?'}${answer}`;
        return response.writeHead(302, { location, 'set-cookie': `SSO=${randomUUID()}; HttpOnly` }).end();
      }
      case 'token': {
        const query = asked.get(form.get('code'));
        const challenge = createHash('sha256')
          .update(form.get('code_verifier') ?? '')
          .digest('base64url');
        if (query?.get('code_challenge') !== challenge && !issued.has(form.get('refresh_token'))) return refuse();
        const claims = { iss: realm, aud: 'spa', nonce: query?.get('nonce') ?? undefined };
        return {
          token_type: 'Bearer',
          expires_in: 300,
          access_token: issue(claims),
          refresh_token: issue({ typ: 'Refresh' }),
          id_token: issue(claims),
        };
      }
      case 'logout':
        if (!issued.has(url.searchParams.get('id_token_hint'))) return refuse();
        return response.setHeader('content-type', 'text/html').end('Signed out');
      case 'me':
        return issued.has(headers.authorization?.slice(7)) ? 'Orders: 2' : refuse();
      case 'coin':
        return { token: 'ETH-2' };
      default:
        return { got: url.pathname + url.search + body };
    }
  };
}

const ORDER = '0c9d1f4e-7a52-4b8e-a3d6-5f2e8b7c1a90';
const signIn = (site, more = '') => `
  When I visit "/${site}.html"
  And I click "Sign in"
  And I fill in "Password" with "blue whale song"
  And I click "Continue"
  Then I should see "Hello Ada, Orders: 2"
  ${more}
  When I click "Sign out"
  Then I should see "Signed out"`;
const run = (code) => `
  When I visit "/"
  And I run the script:
    """
    const ask = async (path, init) => (await (await fetch('$LIVE' + path, init)).json()).got;
    ${code}
    """
  Then window.ok should equal true`;

const SCENARIOS = {
  'oidc-client-ts': signIn('oidc'),
  'keycloak-js': signIn('keycloak', 'And I should not see "Expired"'),
  'ids and times':
    run(`const id = crypto.randomUUID(), short = Math.random().toString(36).slice(2) + 'x1y2', now = Date.now();
    const body = JSON.stringify({ lines: [{ lineId: short, at: new Date(now).toISOString() }] });
    window.ok = await ask('/carts/' + id + '?_=' + now) === '/carts/' + id + '?_=' + now && await ask('/carts/' + id, { method: 'POST', body }) === '/carts/' + id + body;`),
  'a clock that a step has set': `Given the time is "2031-12-24T18:00:07Z"${run(`const at = Date.now(); window.ok = await ask('/?at=' + at) === '/?at=' + at;`)}`,
  'an id from a step': run(`window.ok = Boolean(await ask('/orders/${ORDER}'));`),
  'an id from a fixture': run(
    `window.ok = Boolean(await ask('/orders/' + (await (await fetch('/order.json')).json()).id));`,
  ),
  'a digest of what a step types':
    run(`const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode("ada@shop.test"));
    window.ok = Boolean(await ask('/avatar/' + [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, 0)).join('')));`),
  'a placeholder on the page': 'When I visit "/coin.html"\nThen "Pay" should be enabled',
};

function files(live, change = (text) => text) {
  const feature = Object.entries(SCENARIOS).map(([name, steps]) => `Scenario: ${name}\n${steps}`);
  const buttons = '<button id="enter">Sign in</button><button id="leave">Sign out</button>';
  const orders = (token) =>
    `await (await fetch('${live}/me', { headers: { authorization: 'Bearer ' + ${token} } })).json()`;
  return {
    'features/a.feature': change(
      `@stubbed @recorded\nFeature: Replay
      Background:\nGiven the site "https://app.test" is served from "blank"\n${feature.join('\n')}`.replaceAll(
        '$LIVE',
        live,
      ),
    ),
    'fixtures/blank/order.json': change(JSON.stringify({ id: ORDER.replace('0c', '1c') })),
    'fixtures/blank/oidc.js': fs.readFileSync(
      path.join(ROOT, 'node_modules/oidc-client-ts/dist/browser/oidc-client-ts.min.js'),
    ),
    'fixtures/blank/oidc.html': page(
      `const manager = new oidc.UserManager({ authority: '${live}/realms/shop', client_id: 'spa', redirect_uri: 'https://app.test/oidc.html' });
      enter.onclick = () => manager.signinRedirect({ nonce: crypto.randomUUID() });
      leave.onclick = () => manager.signoutRedirect();
      if (location.search) {
        await manager.signinRedirectCallback();
        const user = await manager.signinSilent();
        show('Hello ' + user.profile.name + ', ' + ${orders('user.access_token')});
      }`,
      `<script src="oidc.js"></script>${buttons}`,
    ),
    'fixtures/blank/keycloak.js': buildSync({
      entryPoints: ['keycloak-js'],
      absWorkingDir: ROOT,
      bundle: true,
      format: 'esm',
      write: false,
    }).outputFiles[0].text,
    'fixtures/blank/keycloak.html': page(
      `import Keycloak from './keycloak.js';
      const keycloak = new Keycloak({ url: '${live}', realm: 'shop', clientId: 'spa' });
      keycloak.onTokenExpired = () => show('Expired');
      const ready = keycloak.init({ checkLoginIframe: false });
      enter.onclick = () => ready.then(() => keycloak.login());
      leave.onclick = () => keycloak.logout();
      if (await ready) {
        await keycloak.updateToken(-1);
        show('Hello ' + keycloak.tokenParsed.name + ', ' + ${orders('keycloak.token')});
      }`,
      buttons,
    ),
    'fixtures/blank/coin.html': page(
      `const { token } = await (await fetch('${live}/coin')).json();
      show('Coin: ' + token);
      pay.disabled = !token.startsWith('ETH');`,
      '<button id="pay" disabled>Pay</button>',
    ),
  };
}

describe('in a browser', () => {
  let first, saved, savedAgain, replayed, changed;
  before(async () => {
    const live = await service(provider());
    const dir = project(files(live.url), { recordings: { include: [`${live.url}/**`] }, timeout: 3000 });
    const recordings = path.join(dir, 'recordings/replay');
    const contents = () =>
      fs.readdirSync(recordings).map((name) => fs.readFileSync(path.join(recordings, name), 'utf8'));
    assertAllPassed((first = await cucumber(dir)));
    saved = contents();
    assertAllPassed(await cucumber(dir, { env: { STUBBED_RECORD: 'all' } }));
    savedAgain = contents();
    await live.stop();
    replayed = await cucumber(dir, { env: { CI: 'true' } });
    const other = (text) => text.replace(/-5f2e/g, '-6f2e').replace('ada@', 'bob@').replace('2031-12', '2031-11');
    folder(files(live.url, other), dir);
    changed = await cucumber(dir, { args: ['--name', 'a step|a fixture'], env: { CI: 'true' } });
  });
  const outcome = ({ scenarios }, name) => scenarios.find((scenario) => scenario.name === name);

  for (const name of Object.keys(SCENARIOS).slice(0, -1)) {
    it(`replays with no option: ${name}`, () =>
      assert.ok(outcome(replayed, name).passed, outcome(replayed, name).message));
  }

  for (const name of Object.keys(SCENARIOS).filter((each) => /a step|a fixture/.test(each))) {
    it(`fails once it is another one: ${name}`, () =>
      assert.match(outcome(changed, name).message, /does not hold this request/));
  }

  it('saves the same bytes when it records again, and no password or token', () => {
    assert.deepEqual(savedAgain, saved);
    assert.doesNotMatch(saved.join(), /whale|\.eyJ[\w-]+\.(?!_REDACTED_)|code=[\da-f]{48}|SSO=[\da-f]{8}-/);
  });

  it('says what it redacted and what the page made up, but no value', () => {
    assert.match(first.output, /the field password in the request POST [^\n]*\/auth \["!password"\]/);
    assert.match(first.output, /the query parameter state of \w+ [^\n]*\/auth\b/);
    assert.doesNotMatch(first.output, /whale|ETH-2/);
  });

  it('names a placeholder on the page as the cause of a failure', () => {
    assert.match(
      outcome(replayed, 'a placeholder on the page').message,
      /placeholder _REDACTED_ISSUED_1_ instead of the value of token in the answer to GET .*\/coin[^]*redact: \["!token"\][^]*likely cause/,
    );
  });
});
