import { scenarios } from '../support/project.mjs';
import { FULL_CHROMIUM } from './support/rig.mjs';

const PAGES = {
  'form.html': `<!doctype html><title>Sign up</title><form method="post" action="/in">
    <label>Name <input name="name" autocomplete="name"></label><label>Email <input name="email" type="email"></label>
    <label>City <input name="city"></label><label>Password <input name="password" type="password"></label>
    <button>Sign up</button></form>`,
  'icon.html': `<!doctype html><link rel="icon" href="https://cdn.test/icon.png">`,
  'own-icon.html': `<!doctype html><link rel="icon" href="/icon.png">`,
  'app.html': `<!doctype html><link rel="manifest" href="/app.webmanifest"><link rel="apple-touch-icon" href="/touch.png">
    <link rel="search" type="application/opensearchdescription+xml" href="/search.xml" title="Search">
    <script>\n//# sourceMappingURL=/app.js.map\n</script>`,
};
const OWN_HOSTS = ['content-autofill.googleapis.com', 'accounts.google.com', 'update.googleapis.com'];

const script = (body) => `And I run the script:\n"""\n${body}\n"""`;
/** The browser's request for an icon shows among the page's resources once it has ended. */
const ICON_WAS_ASKED_FOR = script(
  `await new Promise((seen) => new PerformanceObserver(() => seen()).observe({ type: 'resource', buffered: true }))`,
);
const loadImage = (src) => script(`await Object.assign(new Image(), { src: '${src}' }).decode().catch(() => {})`);

const CASES = {
  'fail nothing and are not logged': `
    Given "POST https://app.test/in" returns text "Welcome"
    When I visit "/form.html"
    And I fill in "Email" with "a@example.test"
    And I fill in "Password" with "secret"
    And I click "Sign up"
    Then I should see "Welcome"
    And "~." should have been requested 2 times`,
  "are told from the page's calls to the same hosts": `
    ${OWN_HOSTS.map((host) => `Given "https://${host}/**" returns text "stubbed"`).join('\n')}
    When I visit "/form.html"
    ${script(`for (const host of ${JSON.stringify(OWN_HOSTS)}) await fetch('https://' + host + '/v1');`)}
    Then "~google" should have been requested ${OWN_HOSTS.length} times`,
  ...Object.fromEntries(
    Object.entries({
      'the automatic favicon': 'https://first.test/',
      'an icon that the page declares': '/own-icon.html',
      'an icon that it declares on another host': '/icon.html',
    }).map(([icon, page]) => [
      `include ${icon}`,
      `When I visit "${page}"\n${ICON_WAS_ASKED_FOR}\nThen "~." should have been requested 1 time`,
    ]),
  ),
  'include what it reads about an app, and source maps': `
    Given the site "http://localhost:1234" is served from "blank"
    When I visit "http://localhost:1234/app.html"
    ${ICON_WAS_ASKED_FOR}
    Then "~." should have been requested 1 time`,
  'do not include an image with the address of an icon': {
    steps: `When I visit "/icon.html"\n${loadImage('https://cdn.test/icon.png')}`,
    fails: /nothing answers.*cdn\.test\/icon\.png/s,
  },
  'do not include the favicon when the page loads it too': `
    Given "/favicon.ico" returns status 204
    When I visit "https://second.test/"
    ${ICON_WAS_ASKED_FOR}
    ${script(`document.body.innerHTML = '<img src="/favicon.ico">'`)}
    Then "/favicon.ico" should have been requested 1 time`,
  'do not include a sheet of SVG symbols': {
    steps: `When I visit "/"\n${script(`document.body.innerHTML = '<svg><use href="/symbols.svg#a"/></svg>'`)}\nThen "/symbols.svg" should have been requested`,
    fails: /nothing answers.*symbols\.svg/s,
  },
  "do not excuse the page's": {
    steps: `When I visit "/"\n${script(`await fetch('https://${OWN_HOSTS[0]}/v1').catch(() => {});`)}`,
    fails: /nothing answers.*content-autofill/s,
  },
};

const BROWSERS = {
  'over DevTools': {},
  'over BiDi': { protocol: 'bidi' },
  // A real window with its developer tools, drawn on no screen.
  ...(process.platform === 'linux' && { 'with a window': { headless: false, args: ['--ozone-platform=headless'] } }),
};

for (const [way, browser] of Object.entries(BROWSERS)) {
  const setup = {
    // The browser remembers a missing favicon, so a scenario that waits for that request has a host to itself.
    background: ['app', 'first', 'second']
      .map((host) => `Given the site "https://${host}.test" is served from "blank"`)
      .join('\n'),
    options: { browser: { ...FULL_CHROMIUM, ...browser } },
    files: Object.fromEntries(Object.entries(PAGES).map(([name, text]) => [`fixtures/blank/${name}`, text])),
  };
  scenarios(`Full Chromium's own calls, ${way},`, setup, CASES);
}
