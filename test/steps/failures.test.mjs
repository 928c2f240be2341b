import { shippedSteps } from '../../src/step-docs/shipped-steps.ts';
import { scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';
import { doc, gives, html, ON_BLANK_PAGE, script } from '../support/gherkin.mjs';

const get = (url, init = '') => script(`await fetch('${url}', {${init}}).catch(() => {})`);
const fails = (steps, ...patterns) => ({ steps, fails: patterns });

async function setup() {
  const closed = await serve(() => {});
  await closed.stop();
  return {
    background: ON_BLANK_PAGE,
    values: { CLOSED: closed.url },
    options: { remotes: { ticker: 'https://ticker.test/public' } },
    files: { 'fixtures/remote.json': '{}', 'fixtures/broken.json': '{"a": 1,}', 'fixtures/blank/app.js': '' },
  };
}

scenarios('failures', setup, {
  'a miss, with the closest stub and a step to paste': fails(
    `Given "GET https://api.test/user" returns text "x"\n${get('https://api.test/users?page=2')}`,
    /The page made a request that nothing answers:\n {2}GET https:\/\/api\.test\/users\?page=2\n/,
    /Closest stub \(features\/test\.feature:\d+\): GET https:\/\/api\.test\/user\n {2}the path differs: \/users, not \/user\n/,
    /To stub it:\n {2}Given "GET https:\/\/api\.test\/users" returns fixture "users\.json"/,
  ),
  'a miss on a row': fails(
    `Given the remote search is:\n| url | /search |\n| json page | 2 |\nAnd the remote search returns status 200
    ${get('/search', `method: 'POST', body: '{"page": 3}'`)}`,
    /page.*3.*2/,
  ),
  'a miss that a remote names': fails(get('https://ticker.test/public'), /Given the remote ticker returns fixture/),
  'a file that the site lacks': fails(get('/ap.js'), /has no "ap\.js"\. Did you mean "app\.js"\?/),
  'a miss after the last step': fails(script(`setTimeout(() => fetch('/late'), 200)`), /GET https:\/\/app\.test\/late/),
  'a miss on a host that the browser uses too': fails(
    `${script(`document.body.innerHTML = '<img src="/favicon.ico">'`)}`,
    /GET https:\/\/app\.test\/favicon\.ico/,
  ),
  'a miss comes before the check that it broke': fails(
    `${get('https://api.test/data')}\nThen I should see "Data"`,
    /nothing answers:\s+GET https:\/\/api\.test\/data[^]*likely cause of this:[^]*"Data"/,
  ),
  'a visit that nothing answers': fails(
    'When I visit "https://nowhere.test/"\nThen I should see "nowhere"',
    /GET https:\/\/nowhere\.test\/[^]*returns fixture "index\.html"/,
  ),
  'a visit to an app that is not running': fails(
    'When I visit "$CLOSED/"',
    /refused the connection[^]*Start that server/,
  ),
  'a broken fixture is served, and named as a likely cause': fails(
    `Given "/a" returns fixture "broken.json"\n${gives(`text('/a')`, '{"a": 1,}')}\nThen I should see "parsed"`,
    /"broken\.json" is not valid JSON[^]*likely cause/,
  ),
  'a URL that climbs out of the site': fails(get('/..%2Fremote.json'), /climbs out of the served folder "blank"/),

  'an unknown remote': fails(
    'Given the remote tikcer returns status 200',
    /no remote "tikcer"\.\s+Did you mean "ticker"/,
  ),
  'a missing fixture': fails(
    'Given "/a" returns fixture "remot.json"',
    /no fixture "remot\.json"[^]*Did you mean "remote\.json"/,
  ),
  'a malformed target': fails('Given "api.test/a" returns status 200', /Did you mean "https:\/\/api\.test\/a"/),
  'invalid JSON': fails(`Given "/a" returns JSON:\n${doc('{\n  "a": oops\n}')}`, /line 2, column 8/),
  'a table for a doc string': fails('Given "/a" returns:\n| 200 |', /needs a doc string below it, not a table/),
  'a doc string for a table': fails(`Given the remote a is:\n${doc('/a')}`, /needs a table below it, not a doc string/),
  ...Object.fromEntries(
    shippedSteps()
      .filter(({ pattern }) => pattern.endsWith(':'))
      .map(({ pattern, example }) => [
        `nothing below ${pattern}`,
        fails(example.split('\n')[0], /This step needs a (table|doc string) below it\./),
      ]),
  ),
  'a release with no hold': fails('When "/a" is released', /is not held/),

  'traffic that was as expected': `Given "/orders" returns status 201
    ${get('/orders?id=7', `method: 'POST', headers: { 'x-a': 'b' }, body: '{"item":{"sku":"a1"}}'`)}
    Then "POST /orders" should have been requested
    And "/orders" should have been requested 1 time
    And "GET /orders" should not have been requested
    And "/favicon.ico" should not have been requested
    And "/orders" should have been requested with:
      | query id      | 7   |
      | header X-A    | b   |
      | body contains | sku |
      | json item.sku | a1  |
    And every stub should have been used`,
  'a request that never came': fails(
    `Given "/order" returns status 200\n${get('/order')}\nThen "/orders" should have been requested`,
    /Closest request: GET https:\/\/app\.test\/order\n/,
    /Requested:[^]*GET https:\/\/app\.test\/order → 200, stub \/order \(features\/test\.feature:\d+\)/,
  ),
  'a request with another body': fails(
    `Given "/a" returns status 200\n${get('/a', `method: 'POST', body: '{"n": 1}'`)}
    Then "/a" should have been requested with:\n| json n | 2 |`,
    /Closest request: POST[^]*1.*2/,
  ),
  'a second request that comes late': fails(
    `Given "/a" returns status 200\n${script(`await fetch('/a'); setTimeout(() => fetch('/a'), 300)`)}
    Then "/a" should have been requested 1 time`,
    /Expected 1 request to \/a, but there were 2/,
  ),
  'a second request that the browser keeps behind a held one': fails(
    `Given "/a" returns status 200\nAnd "/a" is held\n${script(`fetch('/a'); fetch('/a')`)}
    Then "/a" should have been requested 2 times
    And "/a" should have been requested 1 time`,
    /Expected 1 request to \/a, but there were 2/,
  ),
  'a forbidden request that comes late': fails(
    `Given "/a" returns status 200\n${script(`setTimeout(() => navigator.sendBeacon('/a'), 300)`)}
    Then "/a" should not have been requested`,
    /Expected no request to \/a, but there was 1:\s+POST/,
  ),
  'an unused stub': fails(
    'Given "/unused" returns status 200\nThen every stub should have been used',
    /1 stub never answered a request:\s+\/unused \(features\/test\.feature:\d+\)/,
  ),
});

scenarios(
  'unstubbed: block',
  { options: { unstubbed: 'block' } },
  {
    'a miss fails nothing': `${html('https://app.test/', '')}\nWhen I visit "https://app.test/"
      ${gives(`text('https://api.test/')`, 'failed')}`,
    'but explains a failed check': fails(
      `${html('https://app.test/', '<script src="/app.js"></script>')}\nWhen I visit "https://app.test/"\nThen I should see "App"`,
      /that was blocked:\s+GET https:\/\/app\.test\/app\.js[^]*likely cause/,
    ),
    'a relative visit with no site': fails('When I visit "/"', /no site for it to be relative to/),
  },
);
