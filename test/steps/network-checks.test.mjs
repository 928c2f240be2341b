import { gzipSync } from 'node:zlib';
import { gives, ON_BLANK_PAGE, script } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';

const get = (...urls) => script(`for (const url of ${JSON.stringify(urls)}) await (await fetch(url)).text();`);
const later = (code) => script(`setTimeout(() => { ${code} }, 100);`);
const fails = (steps, ...patterns) => ({ steps, fails: patterns });
const SUBSCRIBE = `Given "wss://live.test/feed" accepts WebSocket connections
  ${script(`const socket = new WebSocket('wss://live.test/feed');
    socket.onopen = () => ['{"type":"hello","id":1}', '{"type":"subscribe","id":2}'].forEach((text) => socket.send(text));`)}`;

async function setup() {
  const live = await serve(({ url, headers }, response) => {
    if (url === '/poll') return;
    if (url === '/zstd') return response.writeHead(200, { 'content-encoding': 'zstd' }).end('packed');
    response.writeHead(201, { 'content-encoding': 'gzip', 'access-control-allow-origin': '*', 'x-plan': 'trial' });
    response.end(gzipSync(JSON.stringify({ token: headers['x-token'], from: headers.origin })));
  });
  return {
    background: `${ON_BLANK_PAGE}\nAnd "/api/**" returns status 204`,
    values: { LIVE: live.url },
    options: { timeout: 3000 },
    files: {
      'fixtures/user.json': '{"name": "Ada", "id": 12345678901234567890}',
      'fixtures/shop/index.html': '<body><script src="/app.js"></script>',
      'fixtures/shop/app.js': 'document.body.append(`Route ${location.pathname}`)',
      'fixtures/shop/orders/logo.txt': '',
      'dist/index.html': 'Built page',
      'out/browser/index.html': '',
    },
  };
}

scenarios('the network steps', setup, {
  'an app answers a deep link, also where a folder has its name': `Given the app "https://shop.test" is served from "shop"
    When I visit "https://shop.test/orders/7.5"
    Then I should see "Route /orders/7.5"
    When I visit "https://shop.test/orders"
    Then window.location.pathname should equal "/orders"`,
  'an app may be in the project': `Given the app "https://shop.test" is served from "dist"
    When I visit "https://shop.test/a"
    Then I should see "Built page"`,
  'an app does not answer a fetch with its page': fails(
    `Given the app "https://app.test" is served from "shop"\n${get('/orders/7')}`,
    /nothing answers:\s+GET https:\/\/app\.test\/orders\/7/,
  ),
  'an app with no index': fails(
    'Given the app "https://a.test" is served from "out"',
    /has no index\.html[^]*"out\/browser"/,
  ),
  'an app that is not built': fails(
    'Given the app "https://a.test" is served from "build"',
    /no folder "build"[^]*Build the app/,
  ),
  'a deep link into a site suggests the app': fails(
    'When I visit "/orders/7"',
    /To stub it:\s+Given the app "https:\/\/app\.test" is served from "blank"/,
    /^(?![^]*7\.html)/,
  ),

  'a blocked page is explained once, with no stub that is far from it': fails(
    `${script(`location.href = '/orders/7'`)}\nThen I should see "Order"`,
    /^(?![^]*Closest stub)(?![^]*To stub it[^]*To stub it)[^]*To stub it/,
  ),
  'a stub that lacks a prefix is close': fails(
    `Given "/users" returns status 200\n${get('/backend/v2/users')}`,
    /Closest stub \(.*\): \/users\n/,
  ),

  'a fixture with changes': `Given "/me" returns fixture "user.json" with changes:
      | status        | 203   |
      | header X-Plan | trial |
      | json name     | "7"   |
    ${gives(`text('/me')`, '{"name": "7", "id": 12345678901234567890}')}
    And "/me" should have answered with:
      | status        | 203   |
      | header x-plan | trial |`,
  'a change that a fixture has no place for': fails(
    'Given "/me" returns fixture "user.json" with changes:\n| json address.city | Oslo |',
    /The fixture "user\.json" has no place for a change at address\.city/,
  ),
  'a fixture has no request to change': fails(
    'Given "/me" returns fixture "user.json" with changes:\n| request header A | b |',
    /The rows are: status, header NAME, json PATH\./,
  ),
  'a sequence with JSON and headers': `Given "/jobs" returns in order:
      | status | header Retry-After | json   |
      | 429    | 3                  | [1.0]  |
      |        |                    | {}     |
    ${gives(`fetch('/jobs').then(async (r) => [r.status, r.headers.get('retry-after'), r.headers.get('content-type'), await r.text()])`, [429, '3', 'application/json', '[1.0]'])}
    ${gives(`fetch('/jobs').then((r) => [r.status, r.headers.get('retry-after')])`, [200, null])}`,
  'a sequence with broken JSON': fails(
    'Given "/a" returns in order:\n| json |\n| {} |\n| {a} |',
    /The JSON of response 2 is not valid JSON/,
  ),
  'a stream for a client that also accepts JSON': `Given "/chat" streams:\n| chunk |\n| data: Hi |
    ${gives(`fetch('/chat', { headers: { accept: 'application/json, text/event-stream' } }).then((r) => r.headers.get('content-type'))`, 'text/event-stream')}`,

  "a real server's compressed answer to a changed request": `Given "$LIVE/me" passes through with changes:
      | request header X-Token | qa |
      | request header Origin  |    |
    ${get('$LIVE/me')}
    Then "$LIVE/me" should have answered with:
      | status        | ~^2             |
      | json token    | qa              |
      | body contains | {"token":"qa"}  |`,
  'another answer': fails(
    `${get('$LIVE/me')}\nThen "/me" should have answered with:\n| status | 200 |\n| header X-Plan | trial |\n| json id | 7 |`,
    /→ 201, network\s+the status differs: 201, not 200\s+the JSON at id is missing/,
  ),
  'an answer that cannot be unpacked': fails(
    `${script(`await fetch('$LIVE/zstd').catch(() => {})`)}\nThen "/zstd" should have answered with:\n| json id | 7 |`,
    /compressed with zstd[^]*request header Accept-Encoding \| gzip/,
  ),
  'no answer': fails(
    `Given "/a" drops the connection\n${script(`await fetch('/a').catch(() => {})`)}\nThen "/a" should have answered with:\n| status | 502 |`,
    /it got no answer/,
  ),
  'a row that an answer does not have': fails(
    'Then "/a" should have answered with:\n| query a | 1 |',
    /An answer cannot be checked by a row "query a"\.\s+The rows are: status/,
  ),

  'the last request, once the page has settled': `${get('/api/s?q=a')}\n${later(`fetch('/api/s?q=ab')`)}
    Then "/api/s" should last have been requested with:\n| query q | ab |`,
  'an earlier request is not the last': fails(
    `${get('/api/s?q=a')}\n${later(`fetch('/api/s?q=ab')`)}\nThen "/api/s" should last have been requested with:\n| query q | a |`,
    /The last request to \/api\/s is not as expected:\s+the query parameter q differs: "ab", not "a"/,
  ),
  'no last request': fails(
    'Then "/api/s" should last have been requested with:\n| query q | a |',
    /but there was none/,
  ),
  'the first of each gives the order': `${get('/api/a', '/api/b', '/api/a')}\nThen "/api/a" should have been requested before "/api/b"`,
  'the other order': fails(
    `${get('/api/a', '/api/b', '/api/a')}\nThen "/api/b" should have been requested before "/api/a"`,
    /but it came after/,
  ),
  'an order needs both': fails(
    `${get('/api/a')}\nThen "/api/a" should have been requested before "/api/b"`,
    /a request to \/api\/b, but there was none/,
  ),
  'a request is not before itself': fails(
    `${get('/api/a')}\nThen "/api/a" should have been requested before "/api/*"`,
    /the same request/,
  ),

  'forgetting takes in what the page was about to request': `${later(`fetch('/api/a')`)}
    When I forget the requests so far
    Then "/api/a" should not have been requested
    ${get('/api/a')}
    Then "/api/a" should have been requested 1 time`,
  'a forgotten request': fails(
    `${get('/api/a')}\nWhen I forget the requests so far\nThen "/api/a" should have been requested`,
    /since the requests were forgotten/,
  ),
  'an unstubbed request is not forgotten': fails(
    `${get('/other')}\nWhen I forget the requests so far`,
    /nothing answers/,
  ),

  'an abort, over HTTP/2 and HTTP/1': `Given "/slow" is held
    ${script(`window.stop = new AbortController();
      for (const url of ['/slow', '$LIVE/slow']) fetch(url, { signal: stop.signal }).catch(() => {});`)}
    Then "/slow" should have been requested 2 times
    ${script('stop.abort()')}
    Then "https://app.test/slow" should have been aborted
    And "$LIVE/slow" should have been aborted`,
  'an answered request was not aborted': fails(
    `${get('/api/a')}\nThen "/api/a" should have been aborted`,
    /but it did not[^]*"is held"/,
  ),
  'nor was a dropped one': fails(
    `Given "/a" drops the connection\n${script(`await fetch('/a').catch(() => {})`)}\nThen "/a" should have been aborted`,
    /but it did not:\s+GET .* dropped/,
  ),

  'long polls, declared before or after': `Given "/api/poll" is delayed by 25000 ms
    And "/api/poll" is a long poll
    ${script(`for (const url of ['/api/poll', '$LIVE/poll']) fetch(url).catch(() => {});`)}
    And "$LIVE/poll" is a long poll
    Then I should not see "Offline"
    And "/api/poll" should have been requested 1 time`,

  'a part of a message': `${SUBSCRIBE}\nThen "wss://live.test/feed" should have received a message with:\n| json type | subscribe |\n| body contains | "id":2 |`,
  'rows that two messages meet between them': fails(
    `${SUBSCRIBE}\nThen "wss://live.test/feed" should have received a message with:\n| json type | subscribe |\n| json id | 1 |`,
    /a message where the JSON at type is "subscribe" and the JSON at id is 1[^]*the JSON at id differs: 2, not 1/,
  ),

  'a release just before its request': `Given "/api/**" is held
    ${later(`fetch('/api/a').then(({ status }) => (window.got = status))`)}
    When "/api/a" is released
    Then window.got should equal 204`,
  'a release of what is never requested': fails(
    'Given "/api/**" is held\nWhen "/api/a" is released',
    /\/api\/a is not held[^]*Held are:\s+\/api\/\*\*/,
  ),

  'an absence through a star in a query': fails(
    `${get('/api/orders?id=35')}\nThen "/api/orders?id=*" should not have been requested`,
    /only because of how that is written[^]*id=35[^]*\* is no wildcard/,
  ),
  'a zero count through a named parameter': fails(
    `${get('/api/users/7')}\nThen "/api/users/:id" should have been requested 0 times`,
    /\/api\/users\/\*/,
  ),
  'a true absence': `${get('/api/orders?id=35')}\nThen "/api/orders?id=36" should not have been requested\nAnd "/api/users/:id" should not have been requested`,
  'a mistyped hold is the likely cause': fails(
    `Given "/api/users/{id}" is held\n${get('/api/users/7')}\nThen I should see "Loading"`,
    /The target \/api\/users\/\{id\} \(features\/test\.feature:\d+\) missed[^]*\/api\/users\/\*[^]*likely cause of this:[^]*"Loading"/,
  ),
});
