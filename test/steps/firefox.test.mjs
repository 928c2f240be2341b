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
      'a frame that failed to load lets the page settle': `Given "/map" drops the connection
      ${script(`document.body.insertAdjacentHTML('beforeend', '<iframe src="/map"></iframe>')`)}
      Then "/map" should have been requested
      And I should not see "Gone"`,
      'nothing is absent from its error page': {
        steps: `Given "/next" drops the connection
      ${script(`setTimeout(() => (location = '/next'))`)}
      Then I should not see "Gone"`,
        fails: /the page failed to load/,
      },
      'a host that ends in a dot': `Given "https://app.test./" returns text "Dotted"
      When I visit "https://app.test./"
      Then I should see "Dotted"`,
      'an event stream opens before its first event': `Given "/news" is an event stream
      ${script(`new EventSource('/news').onopen = () => (window.got = 'open')`)}
      Then window.got should equal "open"`,
    },
  );
});
