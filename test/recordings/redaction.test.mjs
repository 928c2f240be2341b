import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { redactTraffic } from '../../dist/src/recordings/report.js';
import { json, post, service, workspace } from './support.mjs';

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

describe('ordinary data', () => {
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
