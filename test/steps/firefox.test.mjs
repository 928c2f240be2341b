import { describe } from 'node:test';
import { installed } from '../browser/support/rig.mjs';
import { scenarios } from '../support/project.mjs';
import { gives, ON_BLANK_PAGE, script } from '../support/gherkin.mjs';

describe('Firefox', { skip: !installed({ name: 'firefox' }) && 'It is not installed' }, () => {
  scenarios(
    'where it treats the network in its own way',
    {
      background: ON_BLANK_PAGE,
      options: { browser: { name: 'firefox' } },
      env: { STUBBED_BROWSER_BINARY: undefined },
    },
    {
      'a dropped connection counts once': `Given "/a" drops the connection
      ${gives(`text('/a')`, 'failed')}
      And "/a" should have been requested 1 time`,
      'a host that ends in a dot': `Given "https://app.test./" returns text "Dotted"
      When I visit "https://app.test./"
      Then I should see "Dotted"`,
      'an event stream opens before its first event': `Given "/news" is an event stream
      ${script(`new EventSource('/news').onopen = () => (window.got = 'open')`)}
      Then window.got should equal "open"`,
    },
  );
});
