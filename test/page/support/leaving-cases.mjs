// Scenarios that open a page straight after a step that has begun to leave the last one, for every browser.
import { doc, html, page } from '../../support/gherkin.mjs';

const FORM = (attributes) =>
  `<form method="post" action="/in" ${attributes}><input name="who"><button>Enter</button></form>`;
const SERVER = (delay) => `Given "POST /in" returns:\n${doc('303\nLocation: /on')}
  And "/on" returns:\n${doc('303\nLocation: /home\nSet-Cookie: who=ann')}
  And "/on" is delayed by ${delay} ms
  ${html('https://app.test/home', 'Home')}
  ${html('https://app.test/me', '<script>document.write(document.cookie || "nobody")</script>')}`;
const THEN_KNOWN = 'And I visit "https://app.test/me"\nThen I should see "who=ann"';

export const LEAVING = {
  ...Object.fromEntries(
    [0, 1300].flatMap((delay) =>
      ['click "Enter"', 'press "Enter"'].map((action) => [
        `a visit after I ${action}, with a redirect that takes ${delay} ms`,
        `${SERVER(delay)}\n${page(FORM(''))}\nAnd I fill in "who" with "ann"\nAnd I ${action}\n${THEN_KNOWN}`,
      ]),
    ),
  ),
  'a visit after a form that a script sends': `${SERVER(200)}
  ${page(FORM(`onsubmit="fetch(action, { method }); return false"`))}
  And I click "Enter"
  ${THEN_KNOWN}`,
  'a visit after a link, and a check of the traffic': `${SERVER(300)}
  ${page('<a href="/on">Enter</a>')}
  And I click "Enter"
  And "/on" should have been requested
  ${THEN_KNOWN}`,
  'a reload is of the page that the form has led to': `${SERVER(1300)}
  ${page(FORM(''))}
  And I click "Enter"
  And I reload the page
  Then "/home" should have been requested 2 times`,
  'a visit leaves a form that is held': `${SERVER(0)}
  And "POST /in" is held
  ${page(FORM(''))}
  And I click "Enter"
  And "POST /in" should have been requested
  And I visit "https://app.test/me"
  Then I should see "nobody"`,
  'a visit cuts off a request that is no form': `${SERVER(3000)}
  ${page(`<button onclick="fetch('/on')">Load</button>`)}
  And I click "Load"
  And I visit "https://app.test/me"
  Then I should see "nobody"`,
};
