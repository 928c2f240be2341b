// Opens Cucumber's real HTML report in the browser. `npm run test:package` runs this file on Cucumber 13.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { assertAllPassed, cucumber, project } from '../support/project.mjs';

const markup = (place) => `<img src=x onerror=window.ran=1><b id=${place}>&amp;${place}`;
const PLACES = ['console', 'error', 'body', 'text'];

// The text is in a fixture, since the report also shows the feature file.
const PAGE = `<!doctype html><body><script>
  document.body.append(${JSON.stringify(markup('text'))} + '\\x1b[2J\\x9b\\x07\\u202e');
  console.log(${JSON.stringify(markup('console'))} + '\\x1b]0;title\\x07\\r');
  fetch('/unstubbed?a=1&copy=2', { method: 'POST', body: ${JSON.stringify(markup('body'))} });
  throw new Error(${JSON.stringify(markup('error'))} + '\\x1b[31m');
</script>`;

it("shows a page's markup and control characters as text, in the HTML report and in the terminal", async () => {
  const failing = project({
    'fixtures/site/index.html': PAGE,
    'features/a.feature': `@stubbed\nFeature: F
      Background:
        Given the site "https://app.test" is served from "site"
        When I visit "/"
      Scenario: Text
        Then I should not see "onerror"
      Scenario: Errors
        Then the page should have no errors`,
  });
  const { output } = await cucumber(failing, { args: ['--format', 'html:report.html'], env: { FORCE_COLOR: '0' } });
  assert.ok(output.includes(`${markup('error')}\uFFFD[31m`), output);
  assert.doesNotMatch(output, /[^\P{Cc}\n\t]|\u202e/u);

  const shown = [markup('console'), markup('error'), markup('body'), 'unstubbed?a=1&copy=2'];
  const reading = project({
    'fixtures/report/index.html': fs.readFileSync(path.join(failing, 'report.html')),
    'features/a.feature': `@stubbed\nFeature: F\nScenario: S
      Given the site "https://report.test" is served from "report"
      When I visit "/"
      Then I should see "Console: 2 lines"
      When I run the script:
        """
        for (const details of document.querySelectorAll('details')) details.open = true;
        """
      ${shown.map((text) => `Then I should see "${text}"`).join('\n')}
      And I should see "log ${markup('console')}"
      When I run the script:
        """
        window.made = document.querySelectorAll('img[src=x], ${PLACES.map((place) => `#${place}`)}').length;
        """
      Then window.made should equal 0
      And window.ran should equal undefined`,
  });
  assertAllPassed(await cucumber(reading));
});
