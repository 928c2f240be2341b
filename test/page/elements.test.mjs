import { EARLY, html, page, script, wrongTwins } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';

const row = (name, total) =>
  `<tr><td>${name}</td><td>${total}</td><td><input aria-label="Note"><button onclick="log('${name}')">Delete</button></td></tr>`;
const ORDERS = `<table aria-label="Orders"><thead><tr><th>Customer ▲</th><th>Total</th><th></th></tr></thead>
  <tbody>${row('Ada', 30)}${row('Adam', 7)}${row('Bob Ross', 12)}</tbody><tfoot><tr><td>Sum</td><td>49</td></tr></tfoot></table>`;
const FORM = `<title>Sign  up</title><a href="/help" class="link external" style="color: red; font-weight: 700">Help</a>
  <span data-testid="likes">12</span> <p id="error"></p> <span class="spinner" hidden>Working</span> <h2>Total</h2>
  <div data-testid="email"><label>Email <input value="a@example.test"></label></div>
  <label>Size <select><option value="s">Small<option value="l" selected>Large</select></label>
  <label><input type="checkbox" onchange="send.disabled = !checked">I accept the <a href="/terms">Terms</a></label>
  <button id="send" disabled>Send</button> <button>Delete all</button> <button>Don't save</button> <i>Newsletter</i>
  <input id="pin" type="password" value="1234">`;

scenarios(
  'Checks of elements',
  {},
  {
    'states, values, text and rows': `
    ${page(FORM)}
    Then "Send" should be visible
    And "likes" should be visible
    And "css=.spinner" should not be visible
    And "Sent" should not be visible
    And "Send" should be disabled
    And "Send" should not be enabled
    And "Terms" should not be checked
    And "Email" should have the value "a@example.test"
    And "email" should have the value "a@example.test"
    And "Size" should have the value "Large"
    And "likes" should have the text "12"
    And "error" should have the text ""
    And "Help" should have:
      | text              | ~^He     |
      | attribute href    | /help    |
      | class             | external |
      | style color       | red      |
      | style font-weight | bold     |
    And "Help" should not have:
      | class            | extern |
      | attribute target | ~.*    |
      | style color      | blue   |
    And "css=.spinner" should have:
      | style display | none |
    And the title should be "Sign up"
    When I check "Terms"
    Then "Terms" should be checked
    And "css=[type=checkbox]" should be focused
    And "Email" should not be focused
    And "Send" should be enabled
    And the console should have no errors`,
    'a state is judged on the settled page': {
      steps: `${page('<button id="go">Go</button><script>setTimeout(() => (go.disabled = true), 200)</script>')}
      Then "Go" should be enabled`,
      fails: /to be enabled, but "Go" <button id="go"> is disabled/,
    },
    'a thing is visible the moment it is': `
    ${page('<p id="flash">Saving</p><script>setTimeout(() => flash.remove(), 900)</script>')}
    Then "Saving" should be visible
    And "Saving" should not be visible`,
    'a name that a step has found is no slip for another': `
    ${page('<button onclick="this.remove()">Jon</button><button>John</button><button>Jon Snow</button>')}
    And I click "Jon"
    Then "Jon" should not be visible`,
    'a count takes controls and text alike, each once, and only those that are visible': `
    ${page('<button><b>Paid</b></button><p>Paid</p><p hidden>Paid</p><p>Unpaid</p><label>Tag <input></label><iframe srcdoc="<p>Paid</p>"></iframe>')}
    Then I should see 3 of "Paid"
    And I should see 1 of "Tag"
    And I should see 3 of "css=p"
    And I should see 0 of "Refunded"`,
    'an address is written as a target, and its fragment counts': `
    ${page()}
    ${script("history.pushState(null, '', '/cart/7?step=2&a=1#/pay')")}
    Then I should be on "/cart/7?step=2"
    And I should be on "https://app.test/cart/*#/pay"
    And I should be on "~step=\\d"`,
    'an address does not pass before a redirect': {
      steps: `${page("<script>setTimeout(() => history.replaceState(null, '', '/login'), 200)</script>")}\nThen I should be on "/"`,
      fails: /Expected to be on "\/", but the page is at https:\/\/app.test\/login/,
    },
    'an error that is only logged': {
      steps: `${page("<script>console.warn('Fine'); console.error('Kaboom')</script>")}\nThen the console should have no errors`,
      fails: /console to have no errors, but it has 1 error:\s+Kaboom/,
    },
    ...wrongTwins(FORM, [
      ['Then "Working" should be visible', [/to be visible.\nThe element "Working" is not visible/, EARLY]],
      ['Then "Send" should not be visible', /not to be visible, but the page shows 1:\s+"Send" <button id="send">/],
      ['Then "Sned" should not be visible', /"Send" is visible. Did you mean that/],
      ['Then "Newletter" should not be visible', /"Newsletter" is visible/],
      ['Then "Don’t save" should not be visible', /nearly that name:\s+"Don't save"/],
      ['Then "Delete" should not be visible', /nearly that name:\s+"Delete all"/],
      ['Then ".link" should not be visible', /needs "css=" before it: "css=.link"/],
      ['Then "Sned" should not be disabled', /There is no element "Sned".\nThe nearest names and texts:\s+"Send"/],
      ['Then "Total" should be enabled', /"Total" <h2> is not a control/],
      ['Then "Terms" should be checked', /is not checked/],
      ['Then "pin" should have the value "4321"', /but it has a password of 4 characters/],
      ['Then "Send" should be focused', /is not focused/],
      ['Then "Size" should have the value "Small"', /the value "Small", but it has "Large"/],
      ['Then "likes" should have the text "2"', /the text "2", but it has "12"/],
      ['Then "likes" should have the text "~\\d+"', /but it has "12"/],
      ['Then "Email" should have the text ""', /is a field, which has a value and no text/],
      [
        'Then "Help" should have:\n| class | active |\n| attribute rel | me |',
        [/it has "link external"/, /no such attribute/],
      ],
      [
        'Then "Help" should not have:\n| class | active |\n| style color | #f00 |',
        /not to have the style color "#f00"/,
      ],
      ['Then "Help" should not have:\n| style colour | red |', /has no style "colour"/],
      ['Then "Help" should not have:\n| class | .link |', /without a dot/],
      ['Then "Help" should have:\n| atribute href | /help |', /Did you mean "attribute href"/],
      ['Then I should see 2 of "css=button"', /to see 2 of "css=button", but the page shows 3/],
      ['Then I should be on "/#/pay"', /the fragment differs: none, not #\/pay/],
      ['Then the title should be "Sign"', /but it is "Sign up"/],
    ]),
    ...wrongTwins("<p>Can't save – café…</p>", [
      ['Then I should not see "Can’t save"', /The step has ’[^]*Then I should not see "Can't save"/],
      ['Then I should not see "save - café..."', /Then I should not see "save – café…"/],
      ['Then I should not see "caf\ufffd"', /not UTF-8/],
      ['Then I should not see "sa\u200dve"', /an invisible character/],
      ['Then I should see "Can’t save"', /Then I should see "Can't save"/],
    ]),
  },
);

scenarios(
  'Places and tables',
  {},
  {
    'a row is a place for actions and checks': `
    ${page(ORDERS)}
    And I click "Delete" in "Ada"
    And I click "Delete" in 'Ross'
    And I click "Delete" in "css=tr:nth-child(2)"
    And I fill in "Note" with "late" in "Adam"
    Then window.logs should equal ["Ada", "Bob Ross", "Adam"]
    And "Note" should have the value "late" in "Adam"
    And "Note" should have in "Ada":
      | value | |
    And I should see "30" in "Ada"
    And I should not see "7" in "Ada"
    And I should see 3 of "Delete" in "Orders"
    And I should see 1 of "Delete" in "css=tbody > :first-child"`,
    'a section, a card, a dialog and a frame are places': `
    ${html('https://pay.test/', '<button>Edit</button>')}
    ${page(`<nav><ul><li>Address</ul></nav><address>Not this</address>
      <section><h2>Address</h2><p>Main St</p><iframe src="https://pay.test/"></iframe></section>
      <section><div class="card"><div class="card-header">Pro</div>9 €</div><div class="card">Team <p>20 €</p></div>
      <div style="border: 1px solid"><b>Free</b> 0 €</div></section>
      <div role="dialog" aria-label="Help"><button>Edit</button></div>`)}
    Then I should see "Main St" in "Address"
    And I should see 1 of "Edit" in "Address"
    And I should see 1 of "Edit" in "Help"
    And I should see "9 €" in "Pro"
    And I should not see "20 €" in "Pro"
    And I should not see "9 €" in "Free"`,
    'a table by some of its columns': `
    ${page(ORDERS)}
    Then the table "Orders" should have the rows:
      | Total | customer |
      | 30    | Ada      |
      | ~^\\d$ | Adam     |
      | 12    | Bob Ross |`,
    'a grid with pinned cells and reused rows, spanning cells, and an empty table': `
    ${page(`<div role="grid" aria-label="Stock">
      <div role="row" aria-rowindex="1"><b role="columnheader" aria-colindex="1">Item</b><b role="columnheader" aria-colindex="2">Left</b></div>
      <div role="row" aria-rowindex="3"><i role="gridcell" aria-colindex="1">Pear</i></div>
      <div role="row" aria-rowindex="2"><i role="gridcell" aria-colindex="1">Fig</i></div>
      <div role="row" aria-rowindex="2"><i role="gridcell" aria-colindex="2">4</i></div>
      <div role="row" aria-rowindex="3"><i role="gridcell" aria-colindex="2">0</i></div></div>
      <h2>Days</h2><table><tr><th>Day<th>Talk<tr><td rowspan="2">Mon<td>A<tr><td>B</table>
      <table id="none"><tr><th>A<th>B<tr><td colspan="2">No data</table>`)}
    Then the table "Stock" should have the rows:
      | Item | Left |
      | Fig  | 4    |
      | Pear | 0    |
    And I should see "4" in "Fig"
    And the table "Days" should have the rows:
      | Day | Talk |
      | Mon | A    |
      | Mon | B    |
    And the table "none" should have the rows:
      | A |`,
    ...wrongTwins(ORDERS, [
      ['When I click "Delete"', /matches 3 controls[^]*<button> in "Bob Ross"\n.*such as: in "Ada"/],
      ['When I click "Edit" in "Ada"', /There is no button or link "Edit" in "Ada"/],
      ['Then "Delete" should not be visible in "Linus"', /There is no place "Linus": no row, list item/],
      ['Then I should not see "30" in "Linus"', /no row, list item, dialog, form, section or card/],
      ['Then I should not see "30" in "css=tr["', /"tr\[" is not a CSS selector/],
      [
        'Then the table "Orders" should have the rows:\n| Customer | Total |\n| Ada | 30 |\n| Bob Ross | 13 |',
        / {2}\| Ada +\| 30 +\|\n +\+ \| Bob Ross \| 13 +\|\n +- \| Adam +\| 7 +\|\n +- \| Bob Ross \| 12 +\|/,
      ],
      [
        'Then the table "Orders" should have the rows:\n| Price |',
        /has no column "Price".\nIt has "Customer ▲", "Total"/,
      ],
      ['Then the table "Sales" should have the rows:\n| Total |', /There is no table "Sales"[^]*"Orders"/],
    ]),
  },
);

const VIRTUAL = `<div id="box" style="height: 200px; overflow: auto"><div id="rows" style="height: 4000px; position: relative"></div></div>
  <script>
    (box.onscroll = () => {
      const first = Math.floor(box.scrollTop / 40);
      rows.innerHTML = [0, 1, 2, 3, 4, 5].filter((n) => first + n < 100).map((n) => '<div style="position: absolute; top: ' + (first + n) * 40 + 'px">Row ' + (first + n) + '</div>').join('');
    })();
  </script>`;
const DRAG =
  '<p draggable="true">Draft</p><p ondragover="return false" ondrop="log(\'dropped\'); return false">Bin</p><p>Wall</p>';
const READ = `<script>window.read = async ({ files: [file] }) => log([file.name, file.type, await file.text()].join())</script>`;

const FIND_STEPS = `const { Then } = require('@cucumber/cucumber');
  Then('Selenium reads {string} from {string}', { timeout: 60000 }, async function (text, name) {
    require('node:assert').equal(await (await this.stubbed.find(name)).getAttribute('title'), text);
  });`;

scenarios(
  'Pointer actions and files',
  { files: { 'fixtures/sheet.csv': 'a;é', 'features/support/steps.js': FIND_STEPS } },
  {
    'double click, right click and hover': `
    ${page(`<style>li:not(:hover) button { display: none }</style>
      <ul><li ondblclick="log('double')" oncontextmenu="log('menu')">Milk <button onclick="log('done')">Done</button></ul>
      <span onmouseover="log('why')"><button disabled style="pointer-events: none">Send</button></span>`)}
    And I double-click "Milk"
    And I right-click "Milk"
    And I hover over "Send"
    Then "Done" should not be visible
    When I hover over "Milk"
    And I click "Done" in "Milk"
    Then window.logs should equal ["double", "menu", "why", "done"]`,
    'scrolling down a virtual list, and up again': `
    ${page(VIRTUAL)}
    And I scroll to "Row 90"
    Then "Row 90" should be visible
    And "Row 9" should not be visible
    When I scroll to "Row 9"
    Then "Row 9" should be visible`,
    'scrolling an endless list': `
    Given "/more" returns text "ok"
    And "/more" is delayed by 50 ms
    ${page(`<div id="rows"></div><p id="end">Loading</p><script>
      let pages = 0;
      new IntersectionObserver(async ([{ isIntersecting }]) => {
        if (isIntersecting && await fetch('/more')) rows.insertAdjacentHTML('beforeend', '<p style="height: 1500px">Page ' + ++pages);
      }).observe(end);
    </script>`)}
    And I scroll to "Page 3"
    Then I should see "Page 3"`,
    'dragging by HTML and by the pointer': `
    ${page(`${DRAG}<div style="user-select: none"><p onpointerdown="window.held = true; zone.hidden = false">Card</p>
      <p id="zone" hidden onpointerup="log(held && 'moved')">Done</p></div>`)}
    And I drag "Draft" to "Bin"
    And I drag "Card" to "Done"
    Then window.logs should equal ["dropped", "moved"]`,
    'attaching to an input, a label, and buttons that open a chooser': `
    ${page(`${READ}<label>Photo <input type="file" hidden onchange="read(this)"></label>
      <input id="sheet" type="file" hidden onchange="read(this)"><button onclick="sheet.click()">Import</button>
      <button onclick="sheet.showPicker()">Pick</button>
      <button onclick="const input = document.createElement('input'); input.type = 'file'; input.onchange = () => read(input); input.click()">Add</button>`)}
    ${['Photo', 'css=#sheet', 'Import', 'Pick', 'Add'].map((name) => `And I attach fixture "sheet.csv" to "${name}"`).join('\n')}
    Then window.logs should equal ${JSON.stringify(Array(5).fill('sheet.csv,text/csv,a;é'))}`,
    'an element for Selenium, in a frame and outside it': `
    ${html('https://pay.test/', '<button title="inner">Pay</button>')}
    ${page('<button title="outer">Save</button><iframe src="https://pay.test/"></iframe>')}
    Then Selenium reads "inner" from "Pay"
    And Selenium reads "outer" from "Save"`,
    'a control that is in another window': {
      steps: `${html('https://id.test/', '<button>Allow</button>')}
      ${page(`<button onclick="window.open('https://id.test/')">Connect</button>`)}
      And I click "Connect"
      And I click "Allow"`,
      fails: /It is in another window:\s+When I switch to the new window/,
    },
    ...wrongTwins(`${VIRTUAL}${DRAG}<button class="go">Go</button><input id="off" type="file" disabled>`, [
      ['When I scroll to "Row 100"', /There is no button or link "Row 100"/],
      ['When I hover over "Nobody"', /There is no button or link "Nobody"/],
      ['When I double-click ".go"', /needs "css=" before it: "css=.go"/],
      ['When I drag "Draft" to "Wall"', /"Draft" was dragged, but "Wall" did not accept the drop/],
      ['When I attach fixture "sheet.csv" to "Go"', /opened no file chooser/],
      ['When I attach fixture "sheet.csv" to "off"', /is disabled/],
      ['When I attach fixture "shet.csv" to "Go"', /There is no fixture "shet.csv"[^]*"sheet.csv"/],
    ]),
  },
);

const list = (onPick) =>
  `<div id="box" role="combobox" aria-label="Country" aria-expanded="false" onclick="menu.hidden = false; ariaExpanded = true">Spain</div>
  <ul id="menu" role="listbox" aria-label="Country" hidden onclick="${onPick}">
    <li role="option" aria-selected="true">Spain<li role="option" aria-selected="false">Papua New <b>Guinea</b>
    <li role="option" aria-selected="false">Peru</ul>`;
const CLOSE = 'hidden = true; box.ariaExpanded = false';

scenarios(
  'Controls as libraries build them',
  {},
  {
    'a twin behind a modal is no rival, however the modal is made': `
    ${page(`<main id="app"><label>Name <input></label><button>Save</button></main>
      <div style="position: fixed; inset: 0"><div id="modal" role="dialog" aria-modal="true" style="margin: 99px">
      <label>Name * <input id="inner"></label><button onclick="log(inner.value)">Save</button></div></div>`)}
    And I fill in "Name" with "a"
    And I click "Save"
    ${script("modal.ariaModal = null; app.ariaHidden = 'true'")}
    And I fill in "Name" with "b"
    And I click "Save"
    Then window.logs should equal ["a", "b"]`,
    'an open list is no rival to its combobox': `
    ${page(list('log((box.textContent = event.target.textContent))'))}
    And I select "Peru" from "Country"
    And I select "Spain" from "Country"
    Then "Country" should have the value "Spain"
    And window.logs should equal ["Peru", "Spain"]`,
    'a list that shows its options only for a search': `
    ${page(`<div><input id="city" role="combobox" aria-label="City" oninput="menu.innerHTML = '<li role=option>' + value + ' Nord<li role=option>' + value"></div>
      <ul id="menu" role="listbox" onclick="log(event.target.textContent)"></ul>`)}
    And I select "Paris" from "City"
    Then window.logs should equal ["Paris"]`,
    'a slider without an input, and a box that is partly checked': `
    ${page(`<div role="slider" aria-label="Volume" tabindex="0" aria-valuenow="30"
      onkeydown="ariaValueNow = +ariaValueNow + (event.key === 'ArrowRight' ? 5 : -5)">o</div>
      <input id="all" type="checkbox"><script>document.getElementById('all').indeterminate = true</script>`)}
    And I fill in "Volume" with "10"
    And I uncheck "all"
    Then "Volume" should have the value "10"
    And "css=input:not(:indeterminate)" should not be checked`,
    'a field may reshape what is typed': `
    ${page(`<input id="code" oninput="value = value.toUpperCase().replace(/^(..)(?=[^-])/, '$1-')">`)}
    And I fill in "code" with "ab12"
    Then "code" should have the value "AB-12"`,
    ...wrongTwins(list(CLOSE), [
      ['When I select "Guinea" from "Country"', /has no option "Guinea". It has "Spain", "Papua New Guinea", "Peru"/],
      ['When I select "Peru" from "Country"', /"Peru" was picked, but the list "Country" shows "Spain"/],
    ]),
    ...wrongTwins(
      `<input id="age" type="number"><input id="pin" maxlength="4"><input id="fixed" value="old" oninput="value = 'old'">
      <label>Size <select onchange="value = 'S'"><option>S<option>L</select></label>
      <div style="height: 0; overflow: hidden"><input id="shut" role="combobox"></div><button>Item 10</button>`,
      [
        ['When I fill in "age" with "old"', /"age" did not take "old": it is empty.\nIt takes only a number/],
        ['When I fill in "pin" with "123456"', /it holds "1234".\nIt takes at most 4 characters/],
        ['When I fill in "fixed" with "new"', /did not take "new": it holds "old"/],
        ['When I fill in "Size" with "L"', /It is a list:\s+When I select "…" from "Size"/],
        ['When I select "L" from "Size"', /"L" was picked, but the list "Size" shows "S"/],
        ['When I select "L" from "shut"', /The list "shut" is not visible/],
        ['When I click "Item 1"', /There is no button or link "Item 1"/],
      ],
    ),
  },
);
