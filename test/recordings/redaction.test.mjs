import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { redactTraffic } from '../../src/recordings/redaction/redact-traffic.ts';
import { json, post, service, summaries, workspace } from './support.mjs';

const SECRET = 'q7Zr2/Xw+9kLm4Tb8=';
const base64 = (text, kind = 'base64') => Buffer.from(text).toString(kind);

async function redacted({
  url = 'https://api.test/',
  headers = {},
  body = '',
  answer = '',
  answerHeaders = {},
  redact = [],
}) {
  const bytes = (content) => Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));
  const sent = { method: 'POST', url, requestHeaders: headers, requestBody: bytes(body) };
  const result = await redactTraffic(
    [{ ...sent, status: 200, responseHeaders: answerHeaders, responseBody: bytes(answer) }],
    { redact },
  );
  return { ...result, answer: JSON.parse(result.har).log.entries[0].response.content.text };
}

describe('secrets are taken out of', () => {
  const encoded = encodeURIComponent(SECRET);
  const places = {
    'a bearer header': { headers: { authorization: `Bearer ${SECRET}` } },
    'basic authentication': { headers: { authorization: `Basic ${base64(`me:${SECRET}`)}` } },
    'a key header': { headers: { 'x-api-key': SECRET } },
    'a session cookie': { headers: { cookie: `theme=dark; PHPSESSID=${encoded}` } },
    'an HttpOnly cookie': { answerHeaders: { 'set-cookie': [`_u=${SECRET}; HttpOnly`] } },
    'a query': { url: `https://api.test/?apiKey=${encoded}` },
    'a bare key that looks machine-made': { url: `https://api.test/?key=${encoded}` },
    'a form': { body: `user%5Bpassword%5D=${encoded}` },
    'a multipart form': {
      headers: { 'content-type': 'multipart/form-data; boundary=B' },
      body: `--B\r\nContent-Disposition: form-data; name="client_secret"\r\n\r\n${SECRET}\r\n--B--\r\n`,
    },
    'nested JSON': { body: { users: [{ newPassword: SECRET }] } },
    'JSON in JSON': { body: { payload: JSON.stringify({ refresh_token: SECRET }) } },
    'a redirect': { answerHeaders: { location: `https://app.test/#access_token=${encoded}` } },
    JSONP: { answer: `done({"token":"${SECRET}"});` },
    'an event stream': { answer: `data: {"token":"${SECRET}"}\n\n` },
    'a hidden input': { answer: `<input value="${SECRET}" type="hidden" name="authenticity_token">` },
    'a meta tag': { answer: `<meta name="csrf-token" content="${SECRET}">` },
    'an inline script': { answer: `<script>config = { apiKey: '${SECRET}' }</script>` },
    XML: { body: `<login><Password>${SECRET}</Password></login>` },
    'a scheme of a vendor': { headers: { authorization: `SSWS ${SECRET}` } },
    'a machine-made cookie of any name': { headers: { cookie: `u=${encoded}` } },
    'an OAuth redirect': { answerHeaders: { location: `https://app.test/?code=${encoded}&state=1` } },
    'an OAuth exchange': { body: `grant_type=authorization_code&code=${encoded}` },
    'a name with a suffix': { answer: { api_key_v2: SECRET } },
    'a field under a token': { answer: { tokens: { refresh: SECRET } } },
    'a pair of name and value': { body: [{ name: 'password', value: SECRET }] },
    'a GraphQL query': { body: { query: `mutation { logIn(password: "${SECRET}") }` } },
    'a URL with a password': { answer: { database: `postgres://me:${encoded}@db.test/` } },
    'a path parameter': { url: `https://api.test/a;jsessionid=${encoded}` },
    'a link in a page': { answer: `<script src="https://maps.test/js?v=3&amp;key=${encoded}"></script>` },
    'JSON in an attribute': { answer: `<div data-props="{&quot;apiKey&quot;:&quot;${SECRET}&quot;}">` },
    'a line of text': { answer: `It failed with token=${SECRET} at noon` },
    'a field that redact adds': { body: { ssn: SECRET }, redact: ['ssn'] },
  };
  for (const [name, place] of Object.entries(places)) {
    it(`${name}, and wherever they appear again`, async () => {
      const echo = [SECRET, encoded, SECRET.replace('/', '\\/'), base64(SECRET)].join(' ');
      const { har, redact } = await redacted({ ...place, answerHeaders: { 'x-echo': echo, ...place.answerHeaders } });
      assert.doesNotMatch(
        har + redact(`It failed: ${echo}`),
        new RegExp(`q7Zr2|kLm4Tb8|${base64(SECRET).slice(0, 12)}|bWU6`),
      );
    });
  }
});

describe('a password that people chose is taken out of', () => {
  const places = {
    'a request, whatever it reads like': { body: { messages: [{ password: 'My hunter is old' }] } },
    'an answer': { answer: { passphrase: 'old hunter with staple' } },
    'a field that echoes it': { body: { password: 'hunter' }, answer: { echo: 'hunter' } },
    'a field under it': { body: { password: { new: 'hunter' } } },
    'JSON behind a guard': { answer: 'while(1);{"password":"hunter2!"}' },
    'JSON that is cut short': { answer: '{"password":"hunter2!","more":[' },
    'an input': { answer: '<input name=user[password] value="hunter2!">' },
    'a GraphQL query': { body: { query: 'mutation { logIn(password: "hunter") }' } },
    CDATA: { body: '<Password><![CDATA[hunter]]></Password>' },
  };
  for (const [name, place] of Object.entries(places)) {
    it(name, async () => assert.doesNotMatch((await redacted(place)).har, /hunter/));
  }
});

it('takes out keys that show what they are, under any name', async () => {
  const pem = (edge) => `-----${edge} PRIVATE KEY-----`;
  const keys = [`ghp_${'a'.repeat(36)}`, `${pem('BEGIN')}\n${'MIIE'.repeat(16)}\n${pem('END')}`];
  assert.deepEqual(JSON.parse((await redacted({ answer: keys })).answer), [
    '_REDACTED_ISSUED_1_',
    '_REDACTED_ISSUED_2_',
  ]);
});

describe('ordinary data', () => {
  const kinds = {
    translations: {
      forgotPassword: 'Forgot it?',
      password: 'Mot de passe',
      newPassword: 'パスワード',
      token: 'The token is invalid',
    },
    links: { resetPassword: '/account/reset', token: 'https://api.test/oauth/token' },
    settings: { password: 'string', authorization: 'required', showPassword: 'always', pricePerToken: 0.00002 },
    keys: [
      { key: '550e8400-e29b-41d4-a716-446655440000' },
      { key: 'images/2024a1b/photo-1a2b.png' },
      { key: 'feature_flag_v2_enabled' },
    ],
    'public keys and codes': { publicKey: SECRET, cacheKey: SECRET, code: SECRET },
    'names in code':
      'e.exports={secret:t.oauth2clientSecret,token:"IDENTIFIER_NAME_PART2X"};x.token=getOAuth2TokenFromCache()',
  };
  for (const [name, data] of Object.entries(kinds)) {
    const answer = typeof data === 'string' ? data : JSON.stringify(data);
    it(`includes ${name}`, async () => assert.equal((await redacted({ answer })).answer, answer));
  }

  it('includes cookies whose names only look like those of sessions', async () => {
    const cookie = 'sidebar=collapsed; author=Ann-B; keyboard=en-US; last_login=2024-01-01';
    assert.doesNotMatch((await redacted({ headers: { cookie } })).har, /REDACTED/);
  });

  it('includes a value of many megabytes', async () => {
    const answer = `var image = {"data":"${'aB1'.repeat(3_000_000)}"};`;
    assert.ok((await redacted({ answer })).answer === answer);
  });

  it('is left alone, byte for byte', async () => {
    const answer = `{ "token_type": "Bearer", "max_tokens": 4096, "tokens": ["a", "bcdef"], "secretary": "Ann", "key": "colour",
      "author": "admin", "has_password": true, "token": null, "id": 9007199254740993, "session": "morning",
      "errors": { "password": ["is too short"] }, "labels": { "password": "Password" }, "html": "<input type=password>" }`;
    const result = await redacted({
      headers: { cookie: 'theme=dark' },
      body: { password: 'password', old_password: 'admin' },
      answer,
    });
    assert.equal(result.answer, answer);
    assert.match(result.har, /theme=dark/);
  });

  it('includes scripts that only speak of secrets', async () => {
    const answer = 'f({password:e.password,token:getAccessTokenFromStorage()});u="?token="+t+"&api_key=none";';
    assert.equal((await redacted({ answer })).answer, answer);
  });

  it('includes what redact exempts by its path', async () => {
    const answer = { coins: [{ token: SECRET }] };
    assert.deepEqual(JSON.parse((await redacted({ answer, redact: ['!coins'] })).answer), answer);
  });

  it('includes what redact exempts', async () => {
    const { answer } = await redacted({ answer: { token: 'ETH-2', secret: 'abc123' }, redact: ['!token'] });
    assert.deepEqual(JSON.parse(answer), { token: 'ETH-2', secret: '_REDACTED_ISSUED_1_' });
  });
});

describe('a redacted recording', () => {
  for (const [parameter, tokens] of [
    ['page_token', ['Cg4Ia1', 'Cg4Ib2']],
    ['cursor', ['Cg4Ia1', 'Cg4Ib2']],
    ['cursor', ['p2', 'p3']],
    ['pageToken', ['p2', 'p3']],
  ]) {
    it(`pages by ${tokens} in ${parameter}`, async () => {
      const live = await service(({ url }) => {
        const page = tokens.indexOf(url.searchParams.get(parameter)) + 1;
        return { page, nextPageToken: tokens[page] };
      });
      const place = workspace();
      const steps = async (get) => {
        const pages = [json(await get(live.url))];
        while (pages.at(-1).nextPageToken)
          pages.push(json(await get(`${live.url}/?${parameter}=${pages.at(-1).nextPageToken}`)));
        return pages.map(({ page }) => page);
      };
      await place.run(steps);
      assert.doesNotMatch(place.text(), /Cg4I/);
      assert.deepEqual(await place.run(steps), [0, 1, 2]);
      assert.equal((await place.run((get) => get(`${live.url}/?${parameter}=made-up`))).status, 502);
    });
  }

  it('replays for another key of the page, in the path too, but not for a missing one', async () => {
    const [live, place] = [await service(({ url }) => ({ echo: url.searchParams.get('api_key') })), workspace()];
    const ask = (key) => (get) => get(`${live.url}/bot${key}/me?api_key=${key}`);
    await place.run(ask('real-key-123456'));
    assert.doesNotMatch(place.text(), /real-key/);
    assert.deepEqual(json(await place.run(ask('key-of-ci'))), { echo: 'key-of-ci' });
    assert.equal((await place.run(ask('undefined'))).status, 502);
  });

  it('tells a wrong password from the right one, and from a third', async () => {
    const [live, place] = [await service(({ body }) => body.includes('right')), workspace()];
    const logIn =
      (...passwords) =>
      async (get) => {
        const answers = [];
        for (const password of passwords) answers.push((await get(live.url, post({ password }))).text);
        return answers;
      };
    await place.run(logIn('wrong!', 'right!'));
    assert.doesNotMatch(place.text(), /wrong|right|_fingerprint/);
    const answers = await place.run(logIn('wrong!', 'right!', 'wrong!', 'third!'));
    assert.deepEqual(answers.slice(0, 3), ['false', 'true', 'false']);
    assert.match(answers[3], /the JSON field password holds another secret than earlier/);
  });

  it('replays a short password in XML, and keeps the user of the same name', async () => {
    const [live, place] = [await service(() => 'in'), workspace()];
    const logIn = (get) => get(live.url, post('<a><user>admin</user><password>admin</password></a>', 'text/xml'));
    await place.run(logIn);
    assert.match(place.text(), /<user>admin<\/user><password>_REDACTED_SENT_1_</);
    assert.equal(json(await place.run(logIn)), 'in');
  });

  for (const password of ['p@ss "wörd" 1', '12345678']) {
    it(`echoes the password ${password} as the service did`, async () => {
      const [live, place] = [await service(({ body }) => JSON.parse(body)), workspace()];
      const logIn = (get) => get(live.url, post({ password }));
      await place.run(logIn);
      assert.doesNotMatch(place.text(), /p@ss|12345678/);
      assert.deepEqual(json(await place.run(logIn)), { password });
    });
  }

  it('tells two tokens apart in whichever order they come', async () => {
    const [live, place] = [await service(({ url }) => url.search.length), workspace()];
    const ask =
      (...tokens) =>
      async (get) => [
        json(await get(`${live.url}/?token=${tokens[0]}`)),
        json(await get(`${live.url}/?token=${tokens[1]}`)),
      ];
    assert.deepEqual(await place.run(ask('share-a1', 'share-b22')), [15, 16]);
    assert.deepEqual(await place.run(ask('share-b22', 'share-a1')), [16, 15]);
  });

  it('carries a token from one scope into the next', async () => {
    const [live, place] = [await service(({ url }) => (url.search ? 'welcome' : { token: 'k9x8c7v6' })), workspace()];
    const steps = async (get, proxy) => {
      const { token } = await proxy.withRecording('login', async () => json(await get(live.url)));
      return json(await get(`${live.url}/?t=${token}`));
    };
    await place.run(steps);
    assert.doesNotMatch(place.text(), /k9x8/);
    assert.equal(await place.run(steps), 'welcome');
  });

  it('keeps the claims of a JSON Web Token readable, and the token worthless', async () => {
    const claims = base64('{"name":"Ann","iat":1,"exp":2,"api_key":"k9x8c7v6"}', 'base64url');
    const token = `${base64('{"alg":"RS256"}', 'base64url')}.${claims}.c2lnbmF0dXJl`;
    const [header, payload, signature] = JSON.parse((await redacted({ answer: { id: token } })).answer).id.split('.');
    assert.deepEqual(JSON.parse(Buffer.from(payload, 'base64url')), {
      name: 'Ann',
      exp: 4102444800,
      api_key: '_REDACTED_SENT_2_',
    });
    assert.deepEqual([header.slice(0, 3), signature], ['eyJ', '_REDACTED_ISSUED_1_']);
  });
});

describe('saving', () => {
  /** Records what the service gives for each path, and returns the replayed answers and what saving printed. */
  async function saved(answers, requests = {}, options = {}) {
    const live = await service(({ url }, response) => {
      const answer = answers[url.pathname] ?? 1;
      return typeof answer === 'function' ? answer(response) : answer;
    });
    const place = workspace();
    const paths = [...Object.keys(answers), ...Object.keys(requests)];
    const steps = async (get) => {
      const got = [];
      for (const path of paths) got.push(await get(live.url + path, requests[path]));
      return got;
    };
    summaries.length = 0;
    await place.run(steps, options);
    return { replayed: await place.run(steps, options), printed: summaries.join(), place, live };
  }
  const KEY = 'Pub1icK3yF0rEv3ry0neT0Use99';
  const script = `var tiles = "https://tiles.test/v1?key=${KEY}";`;

  it('leaves numbers, symbols and settings in cookies as they are', async () => {
    const data = {
      ...{ pass: 1234, usage: { inputToken: 4096 }, token: 'ETH', locale: 'en-US', home: 'http://app.test/a' },
      ...{ theme: 'midnight-blue', zone: 'Europe/Berlin', email: 'ada@example.test', mnemonic: 'F' },
    };
    const cookies = [
      'session_locale=en-US',
      'next-auth.callback-url=http%3A%2F%2Fapp.test; HttpOnly',
      'session_theme=midnight-blue',
      'zone=Europe/Berlin; HttpOnly',
      'auth_email=ada@example.test; HttpOnly',
    ];
    const { replayed } = await saved({
      '/a': data,
      '/b': (response) => response.setHeader('set-cookie', cookies).end(),
    });
    assert.deepEqual([json(replayed[0]), replayed[1].headers['set-cookie']], [data, cookies]);
  });

  it("redacts a wallet's words, and a session's cookie that reads like words", async () => {
    const words = 'river lamp stone garden tiger maple cloud seven orbit lemon piano wagon';
    const { replayed } = await saved({
      '/a': { mnemonic: words, recoveryPhrase: 'apple window forest' },
      '/b': (response) => response.setHeader('set-cookie', 'app_session_v2=abcdefghijklmn').end(),
    });
    for (const value of [...Object.values(json(replayed[0])), replayed[1].headers['set-cookie']]) {
      assert.match(String(value), /^(app_session_v2=)?_REDACTED_ISSUED_\d_$/);
    }
  });

  it('leaves a script with a doubtful value, and prints the option that redacts it', async () => {
    const answers = { '/maps.js': (response) => response.end(script) };
    const { replayed, printed } = await saved(answers);
    assert.equal(replayed[0].text, script);
    assert.match(
      printed,
      /Left, although it may be a secret.*\n {4}the value of key in the answer to GET \S+maps\.js \["key"\]/,
    );
    assert.doesNotMatch(printed + (await saved(answers, {}, { redact: ['key'] })).place.text(), new RegExp(KEY));
  });

  it('changes a script whose value the page sends as a credential, and says so', async () => {
    const traffic = [
      { '/maps.js': (response) => response.end(script) },
      { '/tile': { headers: { 'x-api-key': KEY } } },
    ];
    const { printed, place } = await saved(...traffic);
    assert.doesNotMatch(printed + place.text(), new RegExp(KEY));
    assert.match(printed, /Changed a static file.*integrity.*\n.*maps\.js \["!x-api-key"\]/);
    assert.equal((await saved(...traffic, { redact: ['!x-api-key'] })).replayed[0].text, script);
  });

  it('never changes a key, and says that one is a secret', async () => {
    const { replayed, printed } = await saved({ '/a': { token: KEY, users: { [KEY]: 'Ada' } } });
    assert.deepEqual(json(replayed[0]), { token: '_REDACTED_ISSUED_1_', users: { [KEY]: 'Ada' } });
    assert.match(printed, /Left, although it is a secret.*\n {4}a key in the answer to GET/);
  });

  it('lets a miss name the placeholder in its URL as the cause', async () => {
    const { place, live } = await saved({ '/coin': { token: 'ETH-2' } });
    const steps = async (get) => get(`${live.url}/rates/${json(await get(`${live.url}/coin`)).token.toLowerCase()}`);
    assert.match(
      (await place.run(steps)).text,
      /instead of the value of token in the answer to GET \S+coin[^]*"!token"/,
    );
  });
});
