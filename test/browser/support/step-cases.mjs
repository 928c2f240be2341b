// The scenarios of the browser steps. They run in order, so one that begins "leaves no" checks the reset after the one before.
import { scenarios } from '../../support/project.mjs';
import { serve } from '../../support/servers.mjs';

const PAGE = `<!doctype html><meta charset="utf-8"><title>Shop</title>
<script>
  const { locale, timeZone } = Intl.DateTimeFormat().resolvedOptions();
  window.start = {
    cookie: document.cookie, local: { ...localStorage }, session: { ...sessionStorage },
    language: navigator.language, locale, timeZone, online: navigator.onLine,
    dark: matchMedia('(prefers-color-scheme: dark)').matches, width: innerWidth, height: innerHeight,
  };
  Object.defineProperty(window, 'zoneNow', { get: () => Intl.DateTimeFormat().resolvedOptions().timeZone });
  const say = (text) => (document.querySelector('output').textContent = text);
  onoffline = ononline = onpopstate = ({ type }) => say(type + ' at ' + location.pathname + location.hash);
  onresize = () => (window.resizedTo = innerWidth);
  onmessage = ({ data }) => say(data);
  const get = (url, init) => fetch(url, init).then(async (r) => say(r.status + ' ' + (await r.text())), () => say('Failed'));
  const save = (download, ...parts) => Object.assign(document.createElement('a'), { download, href: URL.createObjectURL(new Blob(parts)) }).click();
</script>
<h1>Shop</h1><output></output>
<button onclick="get('/api')">Load</button>
<button onclick="get('https://id.test/me', { credentials: 'include' })">Who</button>
<button onclick="navigator.geolocation.getCurrentPosition(({ coords }) => say(coords.latitude + ' ' + coords.longitude))">Locate</button>
<button onclick="history.pushState(0, '', '/pushed')">Push</button>
<button onclick="window.open('https://id.test/consent', '', 'width=400,height=400')">Connect</button>
<button onclick="setTimeout(() => window.open('/help.html'), 200)">Help soon</button>
<button onclick="save('notes.txt', 'Größe')">Save</button>
<button onclick="save('huge.bin', new Uint8Array(64 * 1024 * 1024 + 1))">Save all</button>
<button onclick="navigator.clipboard.writeText('a').then(() => say('Copied'))">Copy</button>
<p draggable="true" ondragstart="event.dataTransfer.setData('text/plain', 'card 7'); event.stopPropagation()">Card</p>
<p ondragover="event.preventDefault()" ondrop="event.preventDefault(); say('Dropped ' + event.dataTransfer.getData('text'))">Bin</p>
<a href="/help.html">Help</a> <a href="/?tab" target="_blank">New tab</a> <a href="#part">Part</a> <a href="/export">Export</a>`;

const FILES = {
  'fixtures/shop/index.html': PAGE,
  'fixtures/shop/help.html': '<!doctype html><h1>Manual</h1><button onclick="window.close()">Close</button>',
  'fixtures/shop/framed.html': '<!doctype html><iframe src="/" width="900" height="400"></iframe>',
  'fixtures/shop/expired.html': `<script>localStorage.clear(); sessionStorage.clear(); location.replace('/')</script>`,
  'features/support/steps.js': `
    const assert = require('node:assert/strict');
    const { Given, Then } = require('@cucumber/cucumber');
    Given('a private API', function () {
      const challenge = { status: 401, headers: { 'www-authenticate': 'Basic realm="a"' }, text: 'Who?' };
      const right = 'Basic ' + btoa('ada:se:cret');
      this.stubbed.proxy.stub('/api', ({ headers }) => (headers.authorization === right ? { text: 'Hello' } : challenge));
    });
    Given('an API that tells the cookie', function () {
      this.stubbed.proxy.stub('https://id.test/me', ({ headers }) => ({ text: headers.cookie ?? 'none' }));
    });
    Given('a newer answer that may be cached', function () {
      this.newer = this.stubbed.proxy.stub('/api', { text: 'Kept', headers: { 'cache-control': 'max-age=60' } });
    });
    Given('the newer answer is removed', function () {
      this.newer.remove();
    });
    Then('the driver should be at {string}', async function (url) {
      assert.equal(await this.stubbed.driver.getCurrentUrl(), url);
    });`,
};

const script = (body) => `When I run the script:\n"""\n${body}\n"""`;
const returns = (target, ...lines) => `Given "${target}" returns:\n"""\n${lines.join('\n')}\n"""`;
const CONSENT = returns(
  'https://id.test/consent',
  '200\nContent-Type: text/html\n',
  `<button onclick="opener.postMessage('Connected', '*'); window.close()">Allow</button>`,
);
const CACHED = returns('/api', '200\nCache-Control: max-age=60\n', 'Kept');
const DOWN = `Given the site "http://app.test" is served from "shop"\nAnd "http://localhost:$CLOSED/" passes through`;
const exported = (name) =>
  returns('/export', `200\nContent-Type: text/csv\nContent-Disposition: attachment; filename="${name}"\n`, 'Total,12');

/** What each browser and protocol has to do by itself. */
const ON_EVERY_BROWSER = {
  'has a mouse and a language': `When I visit "/"
    ${script(`window.mouse = matchMedia('(hover: hover) and (pointer: fine) and (any-hover: hover)').matches`)}
    Then window.mouse should equal true
    And "https://app.test/" should have been requested with:
      | header Accept-Language | ~^en-US,en |`,

  'has all of its state before the first script': `Given the window is 375 by 667
    And the browser has:
      | cookie session       | abc         |
      | local storage theme  | </b>"dark'  |
      | session storage step | 2           |
      | language             | de-DE       |
      | time zone            | asia/tokyo  |
      | colour scheme        | dark        |
      | position             | 48.85, 2.35 |
    When I visit "/"
    Then window.start should equal {"cookie": "session=abc", "local": {"theme": "</b>\\"dark'"}, "session": {"step": "2"}, "language": "de-DE", "locale": "de-DE", "timeZone": "Asia/Tokyo", "online": true, "dark": true, "width": 375, "height": 667}
    And "https://app.test/" should have been requested with:
      | header Accept-Language | ~^de-DE      |
      | header Cookie          | session=abc  |
    And the browser should have:
      | cookie session       | abc   |
      | local storage theme  | ~dark |
      | session storage step | 2     |
    When I click "Locate"
    Then I should see "48.85 2.35"
    Given "/api" returns text "Fine"
    When the browser goes offline
    Then I should see "offline at /"
    When I click "Load"
    Then I should see "Failed"
    And "/api" should not have been requested
    When the browser goes online
    Then I should see "online at /"
    When I click "Load"
    Then I should see "200 Fine"
    When the browser goes offline`,

  'leaves no state': `When I visit "/"
    Then window.start should contain {"cookie": "", "language": "en-US", "locale": "en-US", "timeZone": "UTC", "online": true, "dark": false, "width": 1280}
    And "https://app.test/" should have been requested with:
      | header Accept-Language | ~^en-US |
    And the browser should not have:
      | cookie session       |
      | local storage theme  |
      | session storage step |
    ${script(`window.position = (await navigator.permissions.query({ name: 'geolocation' })).state`)}
    Then window.position should equal "prompt"`,

  'stores once, so that an app can sign out and redirect at once': `Given the browser has:
      | local storage token   | abc |
      | session storage token | abc |
    When I visit "/expired.html"
    Then I should see "Shop"
    When I reload the page
    Then the browser should not have:
      | local storage token   |
      | session storage token |`,

  'answers a login, and has a cookie for another site': `Given a private API
    And an API that tells the cookie
    And the browser has:
      | login | ada:se:cret |
    And the browser has for "https://id.test":
      | cookie id         | 7 |
      | local storage own | 1 |
    When I visit "/"
    And I click "Load"
    Then I should see "200 Hello"
    And the browser should not have:
      | cookie id         |
      | local storage own |
    When I visit "https://id.test/me"
    Then I should see "id=7"
    And the browser should have:
      | cookie id         | 7 |
      | local storage own | 1 |`,

  'leaves no login, and gives up a wrong one': `Given a private API
    When I visit "/"
    And I click "Load"
    Then I should see "401 Who?"
    Given the browser has:
      | login | ada:wrong |
    When I click "Load"
    Then "/api" should have been requested 3 times
    And I should see "401 Who?"`,

  'goes back and forward over documents, pushed states and fragments': {
    steps: `When I visit "/"
      And I click "Part"
      And I click "Push"
      And I go back
      Then I should see "popstate at /#part"
      When I go back
      And I go forward
      And I click "Help"
      Then I should see "Manual"
      When I go back
      Then window.location.hash should equal "#part"
      When I go forward
      Then I should see "Manual"
      When I go forward`,
    fails: /^StubbedError: There is no page to go forward to/,
  },

  'acts in a pop-up, and returns to its opener': `${CONSENT}
    Given the browser has:
      | time zone | Asia/Tokyo |
    When I visit "/"
    And I click "New tab"
    And I switch to the new window
    Then window.location.search should equal "?tab"
    And window.zoneNow should equal "Asia/Tokyo"
    When I click "Connect"
    And I switch to the new window
    Then I should not see "Shop"
    When I click "Allow"
    Then I should not see "Allow"
    And I should see "Connected"
    And window.location.search should equal "?tab"
    When I switch to the first window
    And I click "Push"
    Then I should not see "Connected"
    When I switch to the new window
    Then I should see "Connected"`,

  'leaves no window': {
    steps: `When I visit "/"\nAnd I switch to the new window`,
    fails: /no new window to switch to\.\nThe page has opened no window or tab/,
  },

  'downloads from a link and from a script': `${exported('report-2031.csv')}
    When I visit "/"
    And I click "Export"
    Then the file "report-2031.csv" should have been downloaded
    And the file "report-*.csv" should have been downloaded with the text "Total"
    When I click "Save"
    Then the file "notes.txt" should have been downloaded with the text "Größe"
    Given "/export" returns:
      """
      200
      Content-Disposition: attachment; filename="report-2031.csv"

      Second
      """
    When I click "Export"
    Then the file "report-2031.csv" should have been downloaded with the text "Second"
    And I should not see "Manual"`,

  'leaves no download': {
    steps: `When I visit "/"\nThen the file "notes.txt" should have been downloaded`,
    fails: /Expected the file "notes.txt" to have been downloaded\.\nNothing was downloaded/,
  },

  'downloads a PDF that a link leads to': `${returns('/export', '200\nContent-Type: application/pdf\n', '%PDF-1.4')}
    When I visit "/"
    And I click "Export"
    Then the file "export.pdf" should have been downloaded`,

  'follows a preflighted redirect to another origin': `Given "https://app.test/old" redirects to "https://api.test/new"
    And "https://api.test/new" returns text "moved"
    When I visit "/"
    ${script(`get('/old', { headers: { 'x-token': '1' } })`)}
    Then I should see "200 moved"`,

  'drags and drops as HTML does, and can click afterwards': `When I visit "/"
    And I drag "Card" to "Bin"
    Then I should see "Dropped card 7"
    When I click "Copy"
    Then I should see "Copied"`,

  'copies to the clipboard after a click': `When I visit "/"
    And I click "Copy"
    Then I should see "Copied"`,

  'lets a newer stub beat the cache, which is otherwise left alone': `${CACHED}
    When I visit "/"
    And I click "Load"
    Then I should see "200 Kept"
    Given "/other" returns status 204
    When I click "Load"
    Then "/api" should have been requested 1 time
    Given "/api" returns status 500
    When I click "Load"
    Then I should see "500"`,

  'says that a count falls short because of the cache': {
    steps: `${CACHED}
      When I visit "/"
      And I click "Load"
      Then I should see "200 Kept"
      When I click "Load"
      Then "/api" should have been requested 2 times`,
    fails: /but there was 1:\n.*\nThe browser answered 1 more from its cache/,
  },

  'copes with a frame whose server is down, over plain HTTP too': `${DOWN}
    When I visit "http://app.test/"
    ${script(`document.body.append(Object.assign(document.createElement('iframe'), { src: 'http://localhost:$CLOSED/' }))`)}
    Then I should not see "Manual"
    And "http://localhost:$CLOSED/" should have been requested`,
};

const has = (row, fails) => ({ steps: `Given the browser has:\n| ${row} |`, fails });

/** What is the same code on every browser. */
const ON_ONE_BROWSER = {
  'changes the state of a page that is open': `When I visit "/"
    And the window is 500 by 400
    Then window.resizedTo should equal 500
    Given the browser has:
      | local storage key | 1 |
    And an API that tells the cookie
    And the browser has for "https://id.test/any/path":
      | cookie id | 7 |
    Then the browser should have:
      | local storage key | 1 |
    When I click "Who"
    Then I should see "200 id=7"`,

  'leaves storage waiting for a site': `Given the browser has:\n| local storage unused | 1 |`,
  'leaves no storage that was waiting': `When I visit "/"\nThen window.start.local should equal {}`,

  'sees a cookie that scripts cannot': {
    steps: `${returns('/api', '200\nSet-Cookie: theme=dark; HttpOnly\n')}
      When I visit "/"
      And I click "Load"
      Then the browser should not have:
        | local storage theme | dark |
        | cookie theme        |      |`,
    fails: /the browser has what it should not:\n {2}cookie theme is "dark"/,
  },
  'says what the browser lacks': {
    steps: `Given the browser has:
        | local storage theme | dark |
      When I visit "/"
      Then the browser should have:
        | local storage theme   | light |
        | local storage them    | dark  |
        | session storage theme | dark  |`,
    fails: [
      /local storage theme is "dark", not "light"/,
      /local storage them is not set\. Did you mean "theme"\?/,
      /session storage theme is not set\. There are none/,
    ],
  },
  'checks no absence without a page': {
    steps: 'Then the browser should not have:\n| cookie a |',
    fails: /No page is open/,
  },

  'keeps CORS for an answer that was cached without it': `${returns('https://cdn.test/a', '200\nCache-Control: max-age=600\nVary: Accept-Encoding\n', 'Shared')}
    When I visit "/"
    ${script(`await (await fetch('https://cdn.test/a', { mode: 'no-cors' })).text(); get('https://cdn.test/a')`)}
    Then I should see "200 Shared"`,
  'lets a hold and a removal beat the cache': `Given "/api" returns text "Older"
    And a newer answer that may be cached
    When I visit "/"
    And I click "Load"
    Then I should see "200 Kept"
    Given "/api" is held
    When I click "Load"
    Then "/api" should have been requested 2 times
    When "/api" is released
    Then I should not see "Older"
    Given the newer answer is removed
    When I click "Load"
    Then I should see "200 Older"`,
  'fails on a link to a server that is down': {
    steps: `${DOWN}\nWhen I visit "http://app.test/"\n${script(`location = 'http://localhost:$CLOSED/'`)}`,
    fails: /localhost:\d+/,
  },

  'refuses an unknown row': has(
    'local storge theme | dark',
    /Did you mean "local storage theme"\?\nThe rows are: cookie NAME/,
  ),
  'refuses a row without a value': has('language', /two cells/),
  'refuses an invalid zone': has('time zone | Tokyo', /no time zone "Tokyo"\.\nDid you mean "Asia\/Tokyo"/),
  'refuses an invalid language': has('language | de_DE', /"de_DE" is not a language tag/),
  'refuses an invalid color scheme': has('color scheme | black', /"light" or "dark"/),
  'refuses an invalid position': has('position | 148.85, 2.35', /is not a position/),
  'refuses a login without a password': has('login | ada', /The login has no colon/),
  'refuses a cookie with attributes': has('cookie a | 1; Path=/', /without attributes/),
  'refuses a check of a setting': {
    steps: 'Then the browser should have:\n| language | de |',
    fails: /cannot be checked for a row "language"/,
  },
  'refuses a window of no size': { steps: 'Given the window is 0 by 667', fails: /cannot be 0 by 667/ },
  'refuses a site that is a pattern': {
    steps: 'Given the browser has for "https://*.test":\n| cookie a | 1 |',
    fails: /not the address of one site/,
  },
  'says that a page cannot be opened offline': {
    steps: 'When the browser goes offline\nAnd I visit "/"',
    fails: /The browser is offline/,
  },

  'does not go back to the blank page': {
    steps: 'When I visit "/"\nAnd I go back',
    fails: /There is no page to go back to/,
  },
  'goes back within a frame': `When I visit "/framed.html"
    And I click "Help"
    Then I should see "Manual"
    When I go back
    Then I should not see "Manual"
    And I should see "Shop"`,
  'stays when the question before leaving is dismissed': `When I visit "/help.html"
    And I visit "/"
    ${script('onbeforeunload = (event) => event.preventDefault()')}
    And I click "Locate"
    And dialogs are dismissed
    And I go back
    Then I should see "Shop"`,

  'waits for a window that opens later, and takes the driver along': `When I visit "/"
    And I click "New tab"
    And I switch to the new window
    And I switch to the first window
    Then the driver should be at "https://app.test/"
    When I click "Help soon"
    And I switch to the new window
    Then I should see "Manual"
    And the driver should be at "https://app.test/help.html"
    When I click "Close"
    Then the driver should be at "https://app.test/"`,

  'keeps a download in its folder, whatever its name': `${exported('../../escaped.csv')}
    When I visit "/"
    And I click "Export"
    Then the file "*escaped.csv" should have been downloaded with the text "Total"`,
  'lists the downloads when the name is wrong': {
    steps: 'When I visit "/"\nAnd I click "Save"\nThen the file "note.txt" should have been downloaded',
    fails: /The downloads are:\n {2}"notes.txt"/,
  },
  'shows a download that lacks the text': {
    steps:
      'When I visit "/"\nAnd I click "Save"\nThen the file "notes.txt" should have been downloaded with the text "Size"',
    fails: /does not have the text "Size"\.\nIt has:\n {2}Größe/,
  },
  'gives up a download over the limit': {
    steps: 'When I visit "/"\nAnd I click "Save all"\nThen the file "huge.bin" should have been downloaded',
    fails: /"huge.bin" \(it is over the limit of 64 MB/,
  },
};

/** A port on which a server of this test has just stopped. */
async function closedPort() {
  const { port, stop } = await serve(() => {});
  await stop();
  return port;
}

/** Runs the browser steps in one `cucumber-js`. With `isThorough`, also the cases that do not depend on the browser. */
export function browserStepTests(title, browser, { isThorough = false } = {}) {
  const setup = async () => ({
    values: { CLOSED: await closedPort() },
    background: 'Given the site "https://app.test" is served from "shop"',
    files: FILES,
    options: { browser },
    env: { TZ: 'UTC', LANG: 'en_US.UTF-8', LANGUAGE: undefined, LC_ALL: undefined },
  });
  scenarios(title, setup, { ...ON_EVERY_BROWSER, ...(isThorough && ON_ONE_BROWSER) });
}
