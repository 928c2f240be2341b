import { it } from 'node:test';
import { assertAllPassed, cucumber, project, scenarios } from '../support/project.mjs';
import { doc, gives, ON_BLANK_PAGE, script } from '../support/gherkin.mjs';

const JSON_TEXT = '{"name":\n"Zoë €"}';
const PAGE = '<!doctype html><body>Zoë €<script src="app.js"></script>';
const SCRIPT = 'window.name = "Zoë €"';

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');
const FORMS = {
  plain: (text) => text,
  bom: (text) => `\uFEFF${text}`,
  crlf: (text) => text.replaceAll('\n', '\r\n'),
  utf16le: utf16,
  utf16be: (text) => utf16(text).swap16(),
  'utf16-unmarked': (text) => Buffer.from(text, 'utf16le'),
};

const files = {
  'fixtures/UPPER.JSON': JSON_TEXT,
  [`fixtures/données 1/${'é x.json'.normalize('NFD')}`]: JSON_TEXT,
  'fixtures/legacy.json': windows1252(JSON_TEXT),
  'fixtures/legacy/index.html': windows1252(PAGE),
  'fixtures/declared/index.html': windows1252('<meta charset="windows-1252"><body>Zoë €'),
  'fixtures/misdeclared.html': windows1252('<meta charset="utf-8"><body>Zoë €'),
  'fixtures/blank/Logo.txt': 'logo',
  'fixtures/blank/é 100%.txt': 'odd',
};
for (const [form, save] of Object.entries(FORMS)) {
  files[`fixtures/${form}/index.html`] = save(PAGE);
  files[`fixtures/${form}/app.js`] = save(SCRIPT);
  files[`fixtures/${form}/data.json`] = save(JSON_TEXT);
}

const isRead = gives(`fetch('/a').then((r) => r.json())`, { name: 'Zoë €' });
const served = (fixture) => `Given "/a" returns fixture ${fixture}\n${isRead}`;

scenarios(
  'files and steps as people write them',
  { background: ON_BLANK_PAGE, files },
  {
    ...Object.fromEntries(
      Object.keys(FORMS).map((form) => [
        `saved as ${form}`,
        `Given the site "https://saved.test" is served from "${form}"
        And "/jsonp" returns JSONP fixture "${form}/data.json" with the callback "take"
        When I visit "https://saved.test/"
        Then I should see "Zoë €"
        And window.name should equal "Zoë €"
        ${served(`"${form}/data.json"`)}
        ${script(`window.take = (data) => (window.taken = data); await import('/jsonp')`)}
        Then window.taken should equal {"name": "Zoë €"}`,
      ]),
    ),
    'an upper-case extension': `${served('"UPPER.JSON"')}
      ${gives(`fetch('/a').then((r) => r.headers.get('content-type'))`, 'application/json; charset=utf-8')}`,
    'spaces, accents and a backslash in a path': served('" .\\données 1\\é x.json"'),
    'spaces, accents and a percent sign in a site': gives(`text(encodeURI('/é 100%.txt'))`, 'odd'),
    'a page that declares its code page': `Given the site "https://old.test" is served from "declared"
      When I visit "https://old.test/"
      Then I should see "Zoë €"`,
    'a code page that nothing declares': {
      steps: served('"legacy.json"'),
      fails: /"legacy\.json" is not UTF-8 \(line 2\)[^]*as "application\/json; charset=windows-1252"/,
    },
    'a code page under a declaration of UTF-8': {
      steps: 'Given "/a" returns fixture "misdeclared.html"',
      fails: /"misdeclared\.html" is not UTF-8 \(line 1\)/,
    },
    'the same in a site': {
      steps: 'Given the site "https://old.test" is served from "legacy"\nWhen I visit "https://old.test/"',
      fails: /"legacy\/index\.html" is not UTF-8/,
    },
    'its bytes on request': `Given "/a" returns fixture "legacy/index.html" as "text/html; charset=windows-1252"
      And "/app.js" returns status 200
      When I visit "/a"
      Then I should see "Zoë €"`,
    'another letter case in a step': {
      steps: served('"upper.json"'),
      fails: /letter case[^]*Did you mean "UPPER\.JSON"/,
    },
    'another letter case in a URL': {
      steps: gives(`text('/logo.txt')`, 'logo'),
      fails: /"Logo\.txt", in another letter case/,
    },
    'untidy tables': `Given the remote a is:
        | URL           |   /a |
        |               |      |
        | Method        | get  |
        | Header   X-A  | 1    |
      And the remote a returns in order:
        | STATUS | Text | |
        |        |      | |
        |  503   | busy | |
      ${gives(`text('/a', { headers: { 'x-a': 1 } })`, 'busy')}`,
    'a mistyped column': {
      steps: 'Given "/a" returns in order:\n| stauts |\n| 200 |',
      fails: /column "stauts"\.\s+Did you mean "status"/,
    },
  },
);

it('reads a feature file with Windows line ends', async () => {
  const feature = `@stubbed\nFeature: Saved on Windows\nScenario: A doc string\n${ON_BLANK_PAGE}
    And "/a" returns:\n${doc('200\nX-A: b\n\none\ntwo')}\n${gives(`text('/a')`, 'one\ntwo')}`;
  assertAllPassed(await cucumber(project({ 'features/a.feature': FORMS.crlf(feature) })));
});
