// Measures both sides of redaction: real packages must stay as they are, and generated secrets must all go.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { recordingsSchema } from '../../src/recordings/recording-options.ts';
import { redactEntries } from '../../src/recordings/redaction/redact-entries.ts';
import { RequestParts } from '../../src/recordings/replay/request-parts.ts';
import { parse } from 'valibot';
import { ROOT } from '../support/project.mjs';

const require = createRequire(import.meta.url);
const settings = parse(recordingsSchema, {});
const bytes = (content = '') => Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));

function exchange(address, { headers = {}, body, answerHeaders = {}, answer }) {
  return {
    request: { method: body ? 'POST' : 'GET', url: `https://api.test${address}`, headers, body: bytes(body) },
    response: { status: 200, statusText: 'OK', headers: answerHeaders, body: bytes(answer) },
  };
}

function save(entries) {
  const { saved } = redactEntries(entries, {
    settings,
    parts: new RequestParts(settings),
    redacted: [],
    elsewhere: [],
  });
  return entries.map((entry) => saved.get(entry));
}

describe('nothing changes in', () => {
  const read = (file) => fs.readFileSync(path.join(ROOT, 'node_modules', file), 'utf8');
  const under = (folder, pattern) =>
    fs
      .readdirSync(path.join(ROOT, 'node_modules', folder), { recursive: true })
      .filter((name) => pattern.test(name))
      .map((name) => `${folder}/${name}`);
  const firebase = Object.values(require('@firebase-oss/ui-translations')).flatMap((each) => each.translations ?? []);
  // Names of files, or what a package's translations are as JSON.
  const packages = {
    '@firebase-oss/ui-translations': [...firebase, '@firebase-oss/ui-translations/dist/index.js'],
    'ra-language-german': [require('ra-language-german'), 'ra-language-german/index.js'],
    typescript: under('typescript/lib', /diagnosticMessages/),
    yargs: under('yargs/locales', /\.json$/),
    '@cucumber/gherkin': under('@cucumber/gherkin/dist', /gherkin-languages\.json$/),
    '@cucumber/html-formatter': under('@cucumber/html-formatter/dist', /^main\.(js|css)$/),
    'oidc-client-ts': under('oidc-client-ts/dist/browser', /\.min\.js(\.map)?$/),
    'keycloak-js': under('keycloak-js/lib', /\.js$/),
    jquery: ['jquery/dist/jquery.js', 'jquery/dist/jquery.min.js'],
    'react-dom': ['react-dom/cjs/react-dom-client.production.js'],
    'playwright-core': under('playwright-core/lib/vite/traceViewer', /\.(js|css)$/),
    'highlight.js': under('highlight.js/lib/languages', /\.js$/),
    'devtools-protocol': ['devtools-protocol/json/browser_protocol.json'],
  };
  // People type passwords that are words of these files too.
  const signIns = ['Kennwort', 'Passwort', 'password', 'Contraseña', 'Mot de passe', 'username'].map((password) =>
    exchange('/login', { body: { password }, answerHeaders: { 'set-cookie': ['session_locale=en-US'] } }),
  );
  for (const [name, files] of Object.entries(packages)) {
    it(name, (t) => {
      // The address of a translation gives no hint of what it is.
      const entries = files.map((file, at) =>
        typeof file === 'string'
          ? exchange(`/${at}${path.extname(file).replace('.json', '')}`, { answer: read(file) })
          : exchange(`/${at}`, { answer: file }),
      );
      const saved = save([...signIns, ...entries]).slice(signIns.length);
      assert.deepEqual(
        files.filter((_, at) => !saved[at].response.body.equals(entries[at].response.body)),
        [],
      );
      assert.ok(files.length >= (name.includes('firebase') ? 20 : 1));
      t.diagnostic(`${files.length} files`);
    });
  }
});

describe('no secret is left of generated', () => {
  const of = (alphabet, minLength, maxLength = minLength) =>
    fc.string({ unit: fc.constantFrom(...alphabet), minLength, maxLength, size: 'max' });
  const [DIGITS, LOWER] = ['0123456789', 'abcdefghijklmnopqrstuvwxyz'];
  const WORDS = [
    'correct horse battery staple orange window river',
    'grüner Apfel fällt leise über Straße Wolke',
    'cheval fenêtre été rivière nuage éclair forêt',
    'caballo niño montaña río canción árbol lluvia',
    'лошадь облако река зелёный окно яблоко ветер',
    'さくら 電池 うま みどり 窓 りんご かぜ',
    '正确 电池 马匹 绿色 窗户 苹果 河流',
  ].map((words) => words.split(' '));
  const passphrase = fc
    .tuple(
      fc.constantFrom(...WORDS).chain((words) => fc.shuffledSubarray(words, { minLength: 3, maxLength: 5 })),
      fc.constantFrom(' ', '-'),
      fc.boolean(),
    )
    .map(([words, joint, isCapital]) =>
      words.join(joint).replace(/^./, (first) => (isCapital ? first.toUpperCase() : first)),
    );
  const password = fc
    .tuple(fc.constantFrom(...WORDS.slice(0, 5).flat()), of(DIGITS, 2, 4), of('!@#$%&*_', 0, 2), of(LOWER, 3, 5))
    .map((pieces) => pieces.join(''));
  const token = fc.oneof(
    of(`${DIGITS}abcdef`, 32, 64),
    of(`${DIGITS}${LOWER}${LOWER.toUpperCase()}-_`, 24, 80),
    fc.uuid(),
  );
  const code = of(DIGITS, 5).map((digits) => `7${digits}`);
  const passwordName = fc.constantFrom(
    ...['password', 'newPassword', 'wifiPassword', 'passphrase', 'db_pass', 'Passwort', 'kennwort', 'motDePasse'],
    ...['contraseña', 'senha', 'wachtwoord', 'hasło', 'пароль', 'パスワード', '密码'],
  );
  const tokenName = fc.constantFrom('token', 'access_token', 'refreshToken', 'apiKey', 'client_secret', 'sessionId');
  const chosen = fc.oneof(passphrase, password);
  const form = (name, value) => String(new URLSearchParams({ user: 'ada', [name]: value }));
  const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
  const encoded = encodeURIComponent;

  // For each kind: its names, its values, and the ways in which they travel.
  const kinds = {
    logins: [
      passwordName,
      chosen,
      [
        (name, value) => [exchange('/login', { body: { user: 'ada', [name]: value } })],
        (name, value) => [exchange('/login', { headers: FORM, body: form(name, value), answer: { echo: value } })],
        (_, value) => [
          exchange('/me', {
            headers: { authorization: `Basic ${bytes(`ada:${value}`).toString('base64')}` },
            answer: { echo: value },
          }),
        ],
      ],
    ],
    passphrases: [
      passwordName,
      chosen,
      [
        (name, value) => [exchange('/router', { answer: { id: 7, [name]: value } })],
        (name, value) => [exchange('/routers', { answer: [{ ssid: 'Home', security: 'Strong', [name]: value }] })],
        (name, value) => [
          exchange('/', { answer: `<script type="application/json">${bytes({ [name]: value })}</script>` }),
        ],
      ],
    ],
    tokens: [
      tokenName,
      token,
      [
        (name, value) => [
          exchange('/login', { answer: { [name]: value } }),
          exchange('/', { answer: `<a href="/out/${value}">` }),
        ],
        (name, value) => [exchange(`/items?${name}=${value}`, { answer: { next: `/items?page=2&${name}=${value}` } })],
        (_, value) => [
          exchange('/login', { answer: { t: value } }),
          exchange('/me', { headers: { authorization: `Bearer ${value}` } }),
        ],
        (_, value) => [exchange('/login', { answerHeaders: { 'set-cookie': [`_app=${value}; HttpOnly`] } })],
        (_, value) => [
          exchange('/app.js', { answer: `const k="${value}"` }),
          exchange('/me', { headers: { 'x-api-key': value } }),
        ],
      ],
    ],
    codes: [
      fc.constantFrom('otp', 'pin', 'verificationCode', 'mfa_code', 'passcode'),
      code,
      [
        (name, value) => [exchange('/check', { body: { [name]: value } })],
        (name, value) => [exchange('/check', { body: { [name]: Number(value) } })],
        (name, value) => [exchange('/send', { answer: { [name]: Number(value) } })],
        (_, value) => [exchange('/2fa/verify', { body: { code: value } })],
      ],
    ],
    'connection strings': [
      fc.constantFrom('database', 'dsn', 'url'),
      chosen,
      [
        (name, value) => [exchange('/config', { answer: { [name]: `Server=db;User Id=sa;Password=${value};` } })],
        (name, value) => [exchange('/config', { answer: { [name]: `Driver={SQL};Uid=sa;Pwd=${value}` } })],
        (name, value) => [exchange('/config', { answer: { [name]: `postgres://app:${encoded(value)}@db.test/shop` } })],
        (name, value) => [
          exchange('/config', { body: { [name]: `jdbc:mysql://db.test/shop?user=app&password=${encoded(value)}` } }),
        ],
        (name, value) => [exchange('/config', { answer: { [name]: `host=db user=app password='${value}'` } })],
      ],
    ],
  };
  /** The keys and types of JSON. */
  const shape = (body) =>
    /^[[{]/.test(body) ? JSON.parse(body, (_, value) => (typeof value === 'object' ? value : typeof value)) : '';

  for (const [kind, [names, values, ways]] of Object.entries(kinds)) {
    it(kind, () => {
      const isGone = (name, value, way) => {
        const entries = way(name, value);
        const saved = save(entries);
        const messages = (list) => list.flatMap(({ request, response }) => [request, response]);
        const text = messages(saved)
          .map(({ url, headers, body }) => `${url} ${JSON.stringify(headers)} ${body}`)
          .join();
        // Half of it would be too much as well.
        for (const part of [value.slice(0, 6), value.slice(-6)]) {
          for (const spelling of [part, encoded(part), form('a', part).slice(11)])
            assert.ok(!text.includes(spelling), text);
        }
        assert.deepEqual(...[saved, entries].map((list) => messages(list).map(({ body }) => shape(String(body)))));
      };
      const property = fc.property(...[names, values, fc.constantFrom(...ways)].map(fc.noBias), isGone);
      fc.assert(property, { seed: 20261221, numRuns: 400, endOnFailure: true });
    });
  }
});
