// Scenarios about names and places, for every browser.
import { html, page, script, wrongTwins } from '../../support/gherkin.mjs';

const LOGGED = '<script>onclick = ({ target }) => target.id && log(target.id)</script>';
const member = (name) => `<tr><td>${name}<td><input aria-label="Role"><td><button id="${name}">Remove</button>`;
const TEAM = `${LOGGED}<h1>Team</h1><a id="link" href="#a">Invite</a> <button id="button">Invite</button>
  <button id="many">Invite several</button> <a id="ticket" href="#t">Ticket 81</a> <p>12 warnings</p>
  <table aria-label="Members"><thead><tr><th>Name<th>Role<th>Remove</thead>
  ${member('Ann')}${member('Bo').replace('<tr', '<tr hidden')}${member('Cy')}${member('Di')}</table>`;

export const EXACT_NAMES = {
  'a kind, an ordinal and a pattern': `
  ${page(TEAM)}
  When I click the link "INVITE"
  And I click the button "Invite"
  And I click the second "Remove"
  And I click the last button
  And I click the 1st button 'Remove'
  And I click the button in the row "Cy"
  And I click "Remove" in the last row
  And I click /^ticket \\d+$/i
  And I click the 3rd "css=td button"
  And I fill in the 2nd field with "Admin" in the table "Members"
  Then window.logs should equal ["link", "button", "Cy", "Di", "Ann", "Cy", "Di", "ticket", "Di"]
  And the field "Role" should have the value "Admin" in the row /^C/
  And the heading "team" should be visible
  And the link "Team" should not be visible
  And the 4th button "Remove" should not be visible
  And I should see 3 of the row
  And I should see 1 of the cell "Ann"
  And I should see 2 of the button /^Invite/
  And I should see /^\\d+ warnings$/
  And I should not see /^warnings/
  And the first table should have the rows:
    | Name |
    | Ann  |
    | Cy   |
    | Di   |`,
  'an ordinal counts through shadow roots and frames, in the order of the page': `
  ${html('https://pay.test/', `<ul><li><button onclick="top.postMessage('frame', '*')">Go</button></ul>`)}
  ${page(`<script>onmessage = ({ data }) => log(data)</script>
    <x-box><template shadowrootmode="open"><button onclick="log('shadow')">Go</button></template></x-box>
    <ul><li><button onclick="log('before')">Go</button></ul><iframe title="Pay" src="https://pay.test/"></iframe>
    <ul><li><button onclick="log('after')">Go</button></ul>`)}
  When I click the first "Go"
  And I click the 2nd "Go"
  And I click the third "Go"
  Then window.logs should equal ["shadow", "before", "frame"]
  When I click "Go" in the 3rd item
  And I click "Go" in the 2nd item
  And I click the button in the frame "Pay"
  Then window.logs should equal ["shadow", "before", "frame", "after", "frame", "frame"]`,
  'an ordinal waits for the settled page': `
  ${page(`${LOGGED}<button id="old">Open</button>`)}
  ${script(`setTimeout(() => document.body.insertAdjacentHTML('afterbegin', '<button id="new">Open</button>'), 300)`)}
  When I click the first "Open"
  Then window.logs should equal ["new"]`,
  'an ordinal beyond the first few is read like them': `
  ${page(Array.from({ length: 15 }, (_, at) => `<input value="${at + 1}">`).join(''))}
  Then the 13th field should have the value "13"`,
  'a dialog, a form and a section by their own names or their texts': `
  ${page(`${LOGGED}<nav><a href="#">Billing</a></nav><section><h2>Billing</h2><button id="billing">Edit</button></section>
    <form><label>Town <input></label><button id="town" type="button">Edit</button></form>
    <div role="dialog"><p>Are you sure?</p><button id="sure">Edit</button></div>`)}
  When I click "Edit" in the section "Billing"
  And I click "Edit" in the form "Town"
  And I click "Edit" in the dialog "Are you sure?"
  And I click "Edit" in the dialog
  Then window.logs should equal ["billing", "town", "sure", "sure"]`,
  'a pattern that was never shown, and one that was': {
    steps: `${page(`<p id="p"></p><script>p.append('7 errors'); setTimeout(() => p.remove(), 50)</script>`)}
    Then I should never have seen /\\d+ warnings/
    And I should never have seen /\\d+ errors/`,
    fails: /never to have seen \/\\d\+ errors\/[^]*"7 errors"/,
  },
  ...wrongTwins(TEAM, [
    ['When I click the button "several"', /There is no button "several"/],
    ['When I click the link "Ticket"', /The nearest links:\s+"Ticket 81"/],
    ['When I click the tab "Ticket 81"', /There is the link "Ticket 81"/],
    ['When I click the 4th "Remove"', /There is no 4th "Remove": the page shows only 3/],
    ['When I click the 0th "Remove"', /0 is not an ordinal/],
    ['When I click "Invite"', /Say which one by its kind, such as: the button "Invite"/],
    ['When I click the button "Remove"', /such as: in "Ann"/],
    ['When I click /(/', /\/\(\/ is not a regular expression/],
    ['When I fill in the heading "Team" with "x"', /needs a field, but "Team" <h1> is none/],
    ['Then I should see "Cy" in the row', /shows 3 such places[^]*such as: in the 1st row/],
    ['Then I should not see "Cy" in the 4th row', /shows only 3/],
    ['Then I should not see "Cy" in the row "An"', /shows no row that has that name/],
    ['Then the 3rd button "Remove" should not be visible', /but the page shows 1/],
    ['Then I should not see /\\d+ WARN/i', /12 warnings/],
    ['Then I should see /x*/', /matches even no text/],
    ['Then I should not see "~\\d+ warnings"', /Then I should not see \/\\d\+ warnings\//],
    ['Then I should never have seen "~\\d+ warnings"', /Then I should never have seen \/\\d\+ warnings\//],
    ['Then "~Ticket \\d+" should not be visible', /Then \/Ticket \\d\+\/ should not be visible/],
    ['Then "Ticket" should not be visible', /Then the link "Ticket" should not be visible/],
    ['Then "Taem" should not be visible', /Then the heading "Taem" should not be visible/],
    ['When I click "several"\nThen I should see "Sent"', /"several" was taken for "Invite several" <button id="many">/],
    [
      'Then I should see "2 warnings"\nAnd I should see "Sent"',
      /"2 warnings" was found only as a part of "12 warnings"/,
    ],
    ['When I click the button "Invite"\nThen I should see "Sent"', /^(?![^]*was taken)[^]*"Sent"/],
  ]),
};

const FORM = (link) => `<a href="${link}" onclick="log('link'); return false">Join</a>
  <form onsubmit="log('form'); return false"><input aria-label="Nick"><button>Join</button></form>`;
const tile = (name, price) => `<div><span>${name}</span> <span>${price}</span> <button id="${name}">Buy</button></div>`;

export const PLAIN_NAMES = {
  'a field by the text to its left, above it or after it': `
  ${page(`<div style="display: grid; grid-template-columns: 9em 9em"><span>Host</span><input id="host"><span>Port</span><input id="port"></div>
    <div><b>Motto</b><p>Shown on every page</p><div>» <input id="motto" placeholder="Be brief"></div></div>
    <table><tr><td>From<td>Until<tr><td><input id="from"><td><input id="until"></table>
    <p>Page <i>size</i>: <select id="size"><option>10<option>50</select></p>
    <p><input id="tls" type="checkbox"> Encrypt <input id="zip" type="checkbox"> Compress</p>
    <script>onchange = oninput = ({ target }) => logs.at(-1) === target.id || log(target.id)</script>`)}
  ${['Host', 'Port', 'Motto', 'From', 'Until'].map((name) => `And I fill in "${name}" with "1"`).join('\n')}
  And I press "Tab"
  And I select "50" from "Page size"
  And I check "Compress"
  And I check the checkbox "Encrypt"
  Then window.logs should equal ["host", "port", "motto", "from", "until", "size", "zip", "tls"]
  And "Encrypt" should be focused`,
  ...wrongTwins('<p>Title <input></p><p><input></p><label for="a">Body</label><input><input id="a" readonly>', [
    ['When I fill in "Body" with "x"', /is read-only/],
    ['Then I should see 2 of the field "Title"', /but the page shows 1/],
  ]),
  'a field by its column, a switch by its row, a card by its title and a code by its first box': `
  ${page(`<table><tr><th>Book<th>Price<th>Stock<tr><td>Emma<td>5<td><input id="emma"><tr><td>Ulysses<td>9<td><input id="ulysses"></table>
    <div style="display: flex; align-items: center"><div><p>Alerts</p><p>By text message</p></div><input id="alerts" type="checkbox"></div>
    <label><input id="basic" type="radio"><h3>Basic</h3>One user</label><label><input type="radio"><h3>Team</h3>All in Basic</label>
    <p>Verification code</p><p><input id="code" size="1"><input size="1"><input size="1"></p>
    <label for="day">Due</label><p>Date: <input id="day"></p>
    <script>oninput = ({ target }) => log(target.id)</script>`)}
  When I fill in "Stock" with "1" in "Ulysses"
  And I fill in the 1st field "Stock" with "1"
  And I check "Alerts"
  And I check "Basic"
  And I fill in "Verification code" with "1"
  And I fill in "Date" with "1"
  Then window.logs should equal ["ulysses", "emma", "alerts", "basic", "code", "day"]`,
  'a label is the place of its own field, in a box or not': `
  ${page(`<form><div><label>Title <input></label></div><div><p>Is taken</p><label>Slug <input></label></div></form>
    <form><label for="a">Town</label><input id="a"><p>Is unknown</p><label for="b">Zip</label><input id="b"></form>`)}
  Then I should see "Is taken" in "Slug"
  And I should not see "Is taken" in "Title"
  And "Is taken" should not be visible in "Title"
  And I should see "Is unknown" in "Town"
  And I should not see "Is unknown" in "Zip"`,
  'a dialog on a backdrop is modal, and one without is not': {
    steps: `${page(`${LOGGED}<button id="page">Rename</button><div id="veil" style="position: fixed; inset: 0"></div>
      <div role="dialog" style="position: fixed; top: 99px"><button id="dialog">Rename</button></div>`)}
    When I click "Rename"
    Then window.logs should equal ["dialog"]
    ${script('veil.remove()')}
    And I click "Rename"`,
    fails: /"Rename" matches 2 controls/,
  },
  'a field by a named box around it, and by the label of its custom element': `
  ${page(`<section aria-label="Filter"><input id="filter"></section><label for="town">Town</label><x-town id="town"></x-town>
    <script>customElements.define('x-town', class extends HTMLElement { static formAssociated = true;
      connectedCallback() { this.attachShadow({ mode: 'closed' }).innerHTML = '<input oninput="log(value)">' } })</script>`)}
  When I fill in "Filter" with "a"
  And I fill in the field "Town" with "b"
  Then window.filter.value should equal "a"
  And window.logs should equal ["b"]`,
  'but not a control that has a name of its own': {
    steps: `${page('<section aria-label="Billing"><label><input type="checkbox">As shipping</label></section>')}\nWhen I check "Billing"`,
    fails: /There is no checkbox or radio button "Billing"/,
  },
  'what stands under a heading, a bold line or a plain one is a place': `
  ${page(`<input><main><h2>Hot</h2><p>Tea</p>Cocoa<h3>Extras</h3><p>Milk</p><h2>Cold</h2><p>Juice</p></main>
    <div style="display: flex"><div><b>Input</b><pre>one</pre></div><div><b>Output</b><pre>a much longer one</pre></div></div>
    <p>Log</p><pre>Started</pre><p>The end</p>`)}
  Then I should see "Tea Cocoa Extras Milk" in "Hot"
  And I should not see "Juice" in "Hot"
  And I should not see "Tea" in the section "Cold"
  And I should not see "Cocoa" in "Extras"
  And I should see "one" in "Input"
  And I should not see "longer" in "Input"
  And I should see "Started" in "Log"
  And I should not see "The end" in "Log"`,
  'a heading is nearer than a repeated box that has another like it': `
  ${page(`<div><p>Name</p><p>Ann</p></div><div><p>Rights</p><div><h3>Open</h3><p>Write</p></div><div><h3>Given</h3><ul><li>Read</ul></div></div>`)}
  Then I should see "Read" in "Given"
  And I should not see "Write" in "Given"`,
  'one of several plain boxes is a place, and so is the last one left': `
  ${page(`${LOGGED}<section><h2>Shop</h2>${tile('Figs', 4)}${tile('Nuts', 9)}</section><div>${tile('Salt', 2)}</div><p>Thanks</p>`)}
  When I click "Buy" in "Nuts"
  And I click "Buy" in "Salt"
  Then window.logs should equal ["Nuts", "Salt"]
  And I should not see "9" in "Figs"
  And I should see 2 of "Buy" in "Shop"`,
  "a dialog's question, and for an action a form's label, mean the whole": `
  ${page(`${LOGGED}<form><div><label>A <input></label></div><div><label>B <input></label></div><button id="form" type="button">OK</button></form>
    <div role="dialog"><div><p>Delete it?</p><p>This is final.</p></div><div><button id="dialog">OK</button><button>No</button></div></div>`)}
  When I click "OK" in "A"
  And I click "OK" in "Delete it?"
  Then window.logs should equal ["form", "dialog"]`,
  ...wrongTwins('<output>Ready</output><nav><a href="#">Cart</a></nav><footer>Imprint</footer>', [
    ['Then I should not see "Error" in "Output"', /no row, list item, dialog/],
    ['Then I should not see "Imprint" in "Footer"', /but it shows:\s+Imprint\nThe place begins with <footer>/],
  ]),
  'a heading with an id, a header strip, a term, a row of a grid and a spanning cell': `
  ${page(`<h2><span id="Care">Care</span> [<a href="#">edit</a>]</h2><p>Keep warm</p><h2><span>Data</span> [<a href="#">edit</a>]</h2>
    <div><div style="box-shadow: 0 1px 2px; display: flex"><h4>Body</h4><select><option>JSON</select></div><div style="padding: 9px"><p>As text</p><textarea></textarea></div></div>
    <dl><dt>Billing<dd>Paris<dt>Shipping<dd>Rome</dl>
    <div style="display: grid; grid-template-columns: 1fr 1fr"><div>Ann</div><div>Admin</div><div>Bo</div><div>Guest</div></div>
    <table><tr><td rowspan="2">Cy<td>Paid<tr><td>Overdue<tr><td>Di<td>Open</table><footer>Imprint</footer>`)}
  When I fill in the field with "[]" in "Body"
  And I fill in "Body" with "{}"
  Then I should see "Keep warm" in "Care"
  And I should see "Keep warm" in the section "Care"
  And I should not see "Imprint" in "Data"
  And I should see /^Billing Paris$/ in "Billing"
  And I should see /^Bo Guest$/ in "Guest"
  And I should see /^Cy Paid Overdue$/ in "Cy"
  And I should see /^Cy Paid Overdue$/ in the row "Cy"`,
  'a link with no address by a part of its text, and a text before a tooltip': `
  ${page(`${LOGGED}<a id="invite">Invite Ann</a> <span id="file">a.txt</span> <button id="drop" title="a.txt">Delete</button>
    <button id="close" title="Close">×</button> <p>Close</p>`)}
  When I click "Invite"
  And I click "a.txt"
  And I click "Close"
  Then window.logs should equal ["invite", "file", "close"]`,
  "a form's button wins over a link to its page, once it is filled in": `
  ${page(FORM('/?next=home'))}
  When I fill in "Nick" with "ann"
  And I click "Join"
  Then window.logs should equal ["form"]`,
  'but not before': { steps: `${page(FORM('/'))}\nWhen I click "Join"`, fails: /matches 2 controls/ },
  'nor over a link to another page': {
    steps: `${page(FORM('/team'))}\nWhen I fill in "Nick" with "ann"\nAnd I click "Join"`,
    fails: /matches 2 controls/,
  },
  'two links to one address are one': `
  ${html('https://app.test/help', 'Manual')}
  ${page('<a href="/help">Help</a><ul><li><a href="https://app.test/help">Help</a></ul>')}
  When I click "Help"
  Then I should see "Manual"`,
  ...wrongTwins(
    `<a href="#">Undo</a><a href="#">Undo</a><a href="/1">Open</a><a href="/2">Open</a>
    <ul><li>A <a href="#sure">Drop</a><li>B <a href="#sure">Drop</a></ul>`,
    ['Undo', 'Open', 'Drop'].map((name) => [`When I click "${name}"`, /matches 2 controls/]),
  ),
  'the other test ids come last': `
  ${page(`${LOGGED}<button id="cy" data-cy="send">1</button><button id="qa" data-qa="save">2</button><button id="draft">Save draft</button>
    <div data-test="mail"><input></div>`)}
  When I click "send"
  And I click "save"
  And I fill in "mail" with "a"
  Then window.logs should equal ["cy", "draft"]
  And "mail" should have the value "a"`,
  'a name that was found is no slip for another after a reload either': `
  ${page(`<button onclick="sessionStorage.gone = 1; this.remove()" id="one">Stop</button><button>Stop all</button>
    <script>if (sessionStorage.gone) one.remove()</script>`)}
  When I click "Stop"
  And I reload the page
  Then "Stop" should not be visible`,
  'tables under a heading or a line, with bold rows and spans': `
  ${page(`<h2>Rooms</h2><p>As of today</p><div><table><tr><th rowspan="2">Floor<th colspan="2">Room<tr><th>Name<th>Seats
    <tbody><tr><th rowspan="0">1<td>Oak<td>4<tr hidden><td>Elm<td>2<tr><td>Ash<td hidden>?<td>6
    <tbody><tr><th>2<th>Roof<th>9</table></div>
    <p>Waiting list</p><table><tr><th>Who<tr><th>Ann<tr><td>Bo</table>`)}
  Then the table "Rooms" should have the rows:
    | Floor | Name | Seats |
    | 1     | Oak  | 4     |
    | 1     | Ash  | 6     |
    | 2     | Roof | 9     |
  And the table "Waiting list" should have the rows:
    | Who |
    | Ann |
    | Bo  |`,
  'a table whose head is a table of its own, cut off at the side': `
  ${page(`<p>Parcels</p><div style="width: 100px"><div style="overflow: hidden"><table width="600"><thead><tr><th>Code<th>Weight</table></div>
    <div style="overflow: auto"><table width="600"><tr><td>A1<td>9</table></div></div>`)}
  Then the table "Parcels" should have the rows:
    | Code | Weight |
    | A1   | 9      |
  And I should see 1 of the table`,
};
