import { gzipSync } from 'node:zlib';
import { scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';
import { doc, gives, html, js, ON_BLANK_PAGE, script } from '../support/gherkin.mjs';

const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

/** A minute of silence, which is too long for the browser to read at once. */
function sound() {
  const wave = Buffer.alloc(44 + 60 * 48_000, 128);
  wave.write('RIFF    WAVEfmt ');
  wave.write('data', 36);
  const fields = { 4: wave.length - 8, 16: 16, 20: 0x10001, 24: 48_000, 28: 48_000, 32: 0x80001, 40: wave.length - 44 };
  for (const [offset, value] of Object.entries(fields)) wave.writeUInt32LE(value, Number(offset));
  return wave;
}

const jsonp = (url, name) =>
  `new Promise((done) => { window.${name} = done; document.head.append(Object.assign(document.createElement('script'), { src: '${url}' })) })`;

async function setup() {
  const live = await serve((request, response) => {
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
    response
      .writeHead(200, { ...headers, 'access-control-allow-origin': '*' })
      .end(gzipSync(JSON.stringify({ path: request.url, user: { name: 'Real' } })));
  });
  return {
    background: ON_BLANK_PAGE,
    values: { LIVE: live.url },
    options: { remotes: { rates: 'https://api.test/rates', search: { url: '/search', method: 'POST' } } },
    files: {
      'fixtures/rates.json': '{"eur": 1.5}',
      'fixtures/blank/logo.svgz': gzipSync('<svg/>'),
      'fixtures/pixel.png': PIXEL,
      'fixtures/sound.wav': sound(),
      'fixtures/module.mjs': 'export default 7',
      'features/support/steps.js': `
        const { Given } = require('@cucumber/cucumber');
        Given('a counter answers', function () {
          let count = 0;
          this.stubbed.proxy.stub('/count', (request) => ({ json: [++count, request.query.by] }));
        });
        Given('a broken function answers', function () {
          this.stubbed.proxy.stub('/count', function brokenStub() { throw new TypeError('my own bug'); });
        });`,
    },
  };
}

const head = (url, ...names) =>
  `fetch('${url}').then(async (r) => [r.status, ${names.map((name) => `r.headers.get('${name}'), `).join('')}await r.text()])`;

scenarios('the stub steps', setup, {
  'a fixture, with its type': `Given the remote rates returns fixture "rates.json"
    ${gives(head('https://api.test/rates?x=1', 'content-type'), [200, 'application/json; charset=utf-8', '{"eur": 1.5}'])}`,
  'a fixture with a status': `Given the remote rates returns fixture "rates.json" with status 500
    ${gives(head('https://api.test/rates'), [500, '{"eur": 1.5}'])}`,
  'a fixture as another type': `Given "/a" returns fixture "rates.json" as "text/x-own"
    ${gives(head('/a', 'content-type'), [200, 'text/x-own', '{"eur": 1.5}'])}`,
  'an image and a module': `Given "https://cdn.test/*.png" returns fixture "pixel.png"
    And "https://cdn.test/m" returns fixture "module.mjs"
    ${gives(`fetch('https://cdn.test/a.png').then((r) => r.blob()).then(createImageBitmap).then(({ width }) => width)`, 1)}
    ${gives(`import('https://cdn.test/m').then((module) => module.default)`, 7)}`,
  'media that plays from the middle': `Given "https://cdn.test/sound" returns fixture "sound.wav"
    ${script(`const video = Object.assign(document.createElement('video'), { src: 'https://cdn.test/sound', muted: true });
      video.onloadedmetadata = () => (video.currentTime = 50);
      video.onseeked = () => (window.got = [video.duration, video.currentTime]);
      document.body.append(video);`)}
    Then window.got should equal [60, 50]`,
  'a status and text': `Given "/a" returns status 204
    And "/b" returns text "say \\"é\\" 😀"
    ${gives(`Promise.all([${head('/a')}, text('/b')])`, [[204, ''], 'say "é" 😀'])}`,
  'JSON exactly as written': `Given "/a" returns JSON:\n${doc('{"b": 12345678901234567890, "a": 1.0}')}
    ${gives(`text('/a')`, '{"b": 12345678901234567890, "a": 1.0}')}`,
  'a raw response with repeated headers': `Given "/a" returns:\n${doc('HTTP/1.1 201 Created\nSet-Cookie: a=1\nSet-Cookie: b=2\n\nmade')}
    ${gives(`${head('/a')}.then((answer) => [...answer, document.cookie])`, [201, 'made', 'a=1; b=2'])}`,
  'a sequence': `Given "/a" returns in order:
      | status | fixture    | text |
      | 503    |            | busy |
      |        | rates.json |      |
    ${gives(`[await ${head('/a')}, await text('/a'), await text('/a')]`, [[503, 'busy'], '{"eur": 1.5}', '{"eur": 1.5}'])}`,
  'a redirect to another origin': `Given "/old" redirects to "https://api.test/new"
    And "/new" returns text "moved"
    ${gives(`text('https://other.test/old')`, 'moved')}`,
  'JSONP in its three forms': `Given "/a" returns JSONP fixture "rates.json"
    And "/b" returns JSONP fixture "rates.json" with the callback "fixed"
    And "/c" returns JSONP fixture "rates.json" with the callback in "fn"
    ${gives(`Promise.all([${jsonp('/a?callback=one', 'one')}, ${jsonp('/b', 'fixed')}, ${jsonp('/c?fn=two', 'two')}])`, Array(3).fill({ eur: 1.5 }))}`,
  'chunks, of which the first comes long before the last': `Given "/a" streams:
      | after  | chunk |
      | 0      | first |
      | 600000 | last  |
    ${gives(`fetch('/a').then((r) => r.body.getReader().read()).then(({ value }) => new TextDecoder().decode(value))`, 'first')}`,
  'chunks as server-sent events': `Given "/a" streams:\n| chunk |\n| data: one\\n\\n |
    ${gives(`new Promise((done) => (new EventSource('/a').onmessage = ({ data, target }) => (target.close(), done(data))))`, 'one')}`,
  'a compressed image': `Given "/a" returns fixture "blank/logo.svgz"
    ${gives(`Promise.all([text('/a'), text('/logo.svgz')])`, ['<svg/>', '<svg/>'])}`,
  'a download is a request of the page': `Given "/a" returns fixture "rates.json"
    ${script(`document.body.innerHTML = '<a href="/a" download>Export</a>'`)}
    When I click "Export"
    Then "/a" should have been requested`,
  'a dropped connection counts once, over HTTPS and HTTP': `Given "/a" drops the connection
    And "/warm" returns text "up"
    And the site "http://plain.test" is served from "blank"
    ${gives(`[await text('/warm'), await text('/a')]`, ['up', 'failed'])}
    When I visit "http://plain.test/"
    ${gives(`[await text('/warm'), await text('/a')]`, ['up', 'failed'])}
    And "/a" should have been requested 2 times`,
  'silence, which the page gives up on': `Given "/a" never responds
    ${gives(`fetch('/a', { signal: AbortSignal.timeout(50) }).catch((error) => error.name)`, 'TimeoutError')}`,
  'a hold, declared before its stub': `Given "/a" is held
    And "/a" returns text "done"
    ${script(`document.body.textContent = 'Loading'; fetch('/a').then((r) => r.text()).then((text) => (document.body.textContent = text))`)}
    Then I should not see "done"
    And "/a" should have been requested 1 time
    When "/a" is released
    Then I should not see "Loading"
    And I should see "done"`,
  'a delay, declared after its stub': `Given "/a" returns text "slow"
    And "/a" is delayed by 600000 ms
    And "/b" returns text "quick"
    ${gives(`(async () => { const stop = new AbortController(); const first = await Promise.race([text('/a', stop), text('/b')]); stop.abort(); return first })()`, 'quick')}`,
  'the newest stub, and the older once it is removed': `Given "https://api.test/**" returns text "older"
    And the remote rates returns text "newer"
    ${gives(`text('https://api.test/rates')`, 'newer')}
    Given the remote rates is no longer stubbed
    ${gives(`text('https://api.test/rates')`, 'older')}`,
  'a stub over a live server, and a way past it': `Given "$LIVE/**" returns text "stub"
    And "$LIVE/real" passes through
    And "$LIVE/changed" passes through with changes:
      | status         | 418  |
      | json user.name | Ada  |
      | header Expires | soon |
    ${gives(`Promise.all([text('$LIVE/a'), text('$LIVE/real'), ${head('$LIVE/changed', 'expires')}])`, [
      'stub',
      '{"path":"/real","user":{"name":"Real"}}',
      [418, 'soon', '{"path":"/changed","user":{"name":"Ada"}}'],
    ])}`,
  'remotes of the options and of the scenario': `Given the remote shoes is:
      | url                  | /search  |
      | query lang           | en       |
      | header Authorization | ~^Bearer |
      | json variables.page  | 2        |
      | operation            | Search   |
    And the remote rates is "get /elsewhere"
    And the remote search returns text "any"
    And the remote shoes returns text "shoes"
    And the remote rates returns text "redefined"
    ${gives(
      `Promise.all([text('/elsewhere'), ...[2, 3].map((page) => text('/search?lang=en', { method: 'POST', headers: { authorization: 'Bearer x' },
        body: JSON.stringify({ query: 'query Search { a }', variables: { page } }) }))])`,
      ['redefined', 'shoes', 'any'],
    )}`,
  'a form, in either encoding': `Given the remote login is:
      | url       | /login |
      | form user | Zoë    |
    And the remote login returns text "in"
    ${gives(
      `Promise.all([new URLSearchParams(), new FormData()].map((body) => (body.set('user', 'Zoë'), text('/login', { method: 'POST', body }))))`,
      ['in', 'in'],
    )}`,
  'a URL pasted from the address bar': `Given "https://bücher.test:443/a b/ü(1)[2]|3?q=a+b&r=%26#top" returns text "found"
    ${gives(`text('https://bücher.test/a b/ü(1)[2]|3?q=a+b&r=%26')`, 'found')}`,
  'a function with a closure': `Given a counter answers
    ${gives(`[await text('/count?by=a'), await text('/count?by=b')]`, ['[1,"a"]', '[2,"b"]'])}`,
  'a function that throws': {
    steps: `Given a broken function answers\n${script(`await fetch('/count')`)}`,
    fails: [/TypeError: my own bug/, /at .*brokenStub.*steps\.js:8/],
  },
  'a frame, a worker and a service worker are the page': `${html('https://frame.test/', `<script>fetch('/from-frame')</script>`)}
    ${js('/worker.js', `fetch('/from-worker')`)}
    ${js('/service.js', `oninstall = (event) => event.waitUntil(fetch('/from-service'))`)}
    And "/from-*" returns status 200
    ${script(`document.body.innerHTML = '<iframe src="https://frame.test/"></iframe>';
      window.worker = new Worker('/worker.js');
      await navigator.serviceWorker.register('/service.js');
      await navigator.serviceWorker.ready;`)}
    Then "/from-frame" should have been requested
    And "/from-worker" should have been requested
    And "/from-service" should have been requested
    And every stub should have been used`,
});
