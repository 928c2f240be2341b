import { scenarios } from '../support/project.mjs';
import { EARLY, html, page, script } from '../support/gherkin.mjs';

const button = (text, attributes = '') => `<button ${attributes} onclick="log(this.textContent)">${text}</button>`;

scenarios(
  'Finding controls',
  {},
  {
    'by text, label, placeholder, accessible name, name and id': `
    ${page(`
      <button id="a">Text</button> <input id="b" type="submit" value="Value"> <button id="c" aria-label="Close">×</button>
      <span id="caption">Caption</span><button id="d" aria-labelledby="caption">?</button>
      <a id="e" href="#"><img alt="Home" width="20" height="20"></a> <button id="f" name="named">1</button>
      <button id="g">2</button> <input id="h" placeholder="Search"> <label>Notes <textarea id="i">old</textarea></label>
      <div id="j" role="tab">Details</div> <ul><li id="k">Plain row</li></ul>
      <script>onclick = (event) => log(event.isTrusted && event.target.closest('[id]').id)</script>`)}
    ${['Text', 'Value', 'Close', 'Caption', 'Home', 'named', 'g', 'Search', 'Notes', 'Details', 'Plain row', 'css=#a'].map((name) => `And I click "${name}"`).join('\n')}
    Then window.logs should equal ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "a"]`,
    'an exact match beats a partial one, a label an id, and a button a heading': `
    ${page(`<h1>Save</h1>${button('Save draft')}${button('Save')}${button('Other', 'id="Save"')}<h2>Sign in</h2>${button('Sign in now')}`)}
    And I click "Save"
    And I click "draft"
    And I click "Sign in"
    Then window.logs should equal ["Save", "Save draft", "Sign in now"]`,
    'a partial match is not taken while the exact one is on its way': `
    ${page(button('Save draft'))}
    ${script(`setTimeout(() => document.body.insertAdjacentHTML('beforeend', '${button('Save')}'), 300)`)}
    And I click "Save"
    Then window.logs should equal ["Save"]`,
    'a partial match is not taken for a hidden exact one': {
      steps: `${page(button('Delete all') + button('Delete', 'hidden'))}\nAnd I click "Delete"`,
      fails: [/"Delete" is not visible/, /only in part:\s+"Delete all"/],
    },
    'in a form whose fields are named like properties of the form': `
    ${page(`<form id="booking" onsubmit="return false"><input name="parentNode"><input name="children">${button('Book')}</form>`)}
    And I click "booking"
    And I click "Book"
    Then window.logs should contain "Book"`,
    'part of a word is no match': {
      steps: `${page('<label><input type="radio">Female</label>')}\nAnd I check "Male"`,
      fails: /There is no checkbox or radio button "Male"/,
    },
    'a button that shows on hover': `
    ${page(`<style>button:not(:hover) { opacity: 0 }</style>${button('Remove')}`)}
    And I click "Remove"
    Then window.logs should equal ["Remove"]`,
    'a hidden twin is no rival': `
    ${page(button('Go', 'hidden') + button('Go'))}
    And I click "Go"
    Then window.logs should equal ["Go"]`,
    'a twin behind a modal dialog or in an inert part is no rival': `
    ${page(`${button('Delete')}<dialog id="sure"><button onclick="log('sure'); sure.close()">Delete</button></dialog><p inert>${button('Delete')}</p>`)}
    ${script('sure.showModal()')}
    And I click "Delete"
    And I click "Delete"
    Then window.logs should equal ["sure", "Delete"]`,
    'two equal matches are both listed': {
      steps: `${page(button('Edit', 'id="first"') + button('Edit', 'id="second"'))}\nAnd I click "Edit"`,
      fails: [/matches 2 controls/, /id="first"/, /id="second"/, EARLY],
    },
    'no match lists the nearest controls': {
      steps: `${page(button('Cancel') + button('Submit'))}\nAnd I click "Sumbit"`,
      fails: [/There is no button or link "Sumbit"/, /nearest buttons and links:\s+"Submit"\s+"Cancel"/, EARLY],
    },
    'a malformed selector is named': {
      steps: `${page()}\nAnd I click "css=a[["`,
      fails: /"a\[\[" is not a CSS selector/,
    },
    'an empty name is refused': {
      steps: `${page(button('Go'))}\nAnd I click " "`,
      fails: /name of the control is empty/,
    },
    'quotes, accents, emoji and markup are plain text': `
    ${page(['Say "hi"', 'Don’t', 'Cafe\u0301&nbsp;crème', '🚀 Go', '&lt;/script&gt;${x}`\\'].map((text) => button(text)).join(''))}
    And I click "Say \\"hi\\""
    And I click "Don't"
    And I click " Café  crème "
    And I click "🚀 Go"
    And I click "</script>\${x}\`"
    Then window.logs.length should equal 5
    And window.logs[3] should equal "🚀 Go"`,
    'capitals from a style sheet, and a label with an asterisk': `
    ${page(`${button('Save', 'style="text-transform: uppercase"')}<label>Email: * <input id="email"></label><label>Email again <input></label>`)}
    And I click "SAVE"
    And I click "Save"
    And I fill in "Email" with "a"
    Then window.logs should equal ["Save", "Save"]
    And window.email.value should equal "a"`,
    'in open shadow roots, through slots': `
    ${page(`<x-form><template shadowrootmode="open">
      <label for="n">Name</label><input id="n" oninput="window.typed = value"><button onclick="log('clicked')"><slot></slot></button>
    </template>Send</x-form>`)}
    And I fill in "Name" with "Ada"
    And I click "Send"
    Then window.typed should equal "Ada"
    And window.logs should equal ["clicked"]`,
    'in nested frames of other origins, below the fold': `
    ${html('https://pay.test/', '<div style="height: 300px"></div><iframe src="https://card.test/" style="border: 9px solid; padding: 7px"></iframe>')}
    ${html('https://card.test/', `<input id="card" placeholder="Card"><button onclick="top.postMessage(card.value, '*')">Pay</button>`)}
    ${page(`<div style="height: 2000px"></div><iframe src="https://pay.test/" width="500" height="250"></iframe><script>onmessage = ({ data }) => log(data)</script>`)}
    And I fill in "Card" with "4242"
    And I click "Pay"
    Then window.logs should equal ["4242"]`,
    'not in a hidden frame': {
      steps: `${page('<iframe style="visibility: hidden" srcdoc="<button>Pay</button>"></iframe>')}\nAnd I click "Pay"`,
      fails: /"Pay" is not visible/,
    },
    'not before a page is open': { steps: 'When I click "Save"', fails: [/No page is open/, /When I visit/] },
  },
);

scenarios(
  'Using controls',
  {},
  {
    'a click waits until the control is visible, enabled and uncovered': `
    ${page(`${button('Go', 'id="go" hidden disabled')}<div id="veil" onclick="log('veil')" style="position: fixed; inset: 0"></div>`)}
    ${script('sleep(100).then(() => { go.hidden = false; setTimeout(() => (go.disabled = false), 100); setTimeout(() => veil.remove(), 200); })')}
    And I click "Go"
    Then window.logs should equal ["Go"]`,
    'a disabled control says so': {
      steps: `${page(`<fieldset disabled>${button('Go')}</fieldset>`)}\nAnd I click "Go"`,
      fails: /"Go" <button> is disabled/,
    },
    'a covered control names its cover': {
      steps: `${page(`${button('Go')}<div id="cookies" style="position: fixed; inset: 0"></div>`)}\nAnd I click "Go"`,
      fails: /is covered by <div id="cookies">/,
    },
    'a control is scrolled out from under a fixed header': `
    ${page(`<div style="position: fixed; inset: 0 0 40%"></div><div style="height: 3000px"></div>${button('Go')}<div style="height: 3000px"></div>`)}
    And I click "Go"
    Then window.logs should equal ["Go"]`,
    'a control that moves away from the pointer does not get its neighbour clicked': `
    ${page(`<div id="row">${button('Keep', 'style="width: 99px"')}${button('Drop', 'style="width: 99px"')}</div>
      <script>row.addEventListener('pointerover', () => row.append(row.firstChild), { once: true })</script>`)}
    And I click "Keep"
    Then window.logs should equal ["Keep"]`,
    'a control that is re-rendered all the time is clicked once for each step': `
    ${page(`<div id="root"></div><script>setInterval(() => (root.innerHTML = \`${button('Go')}\`), 15)</script>`)}
    ${'And I click "Go"\n'.repeat(10)}
    Then window.logs.length should equal 10`,
    'a control that acts on the press and goes away is used once': `
    ${page(`<button onmousedown="log('pressed'); this.remove()">Go</button>`)}
    And I click "Go"
    Then window.logs should equal ["pressed"]`,
    'the same name on one page after another': `
    ${html('https://app.test/2', '<form action="/3"><button>Next</button></form>')}
    ${html('https://app.test/3', '<a href="https://other.test/4">Next</a>')}
    ${html('https://other.test/4', 'Done')}
    And "/3" is delayed by 200 ms
    ${page('<a href="/2">Next</a>')}
    ${'And I click "Next"\n'.repeat(3)}
    Then I should see "Done"
    And "/3" should have been requested 1 time`,
    'a link to a held page': `
    ${html('https://app.test/next', 'Arrived')}
    And "/next" is held
    ${page('<a href="/next">Next</a>')}
    And I click "Next"
    Then "/next" should have been requested 1 time
    When "/next" is released
    Then I should see "Arrived"`,
    'filling in types real keys over the old value': `
    ${page(`<input id="q" aria-label="Query" value="old" onkeydown="log(event.isTrusted && event.key)">`)}
    And I fill in "Query" with "é😀\\""
    Then window.q.value should equal "é😀\\""
    And window.logs should equal ["é", "😀", "\\""]
    When I fill in "Query" with ""
    Then window.q.value should equal ""`,
    'fields of every kind': `
    ${page(`<input id="n" type="number" value="1"><input id="d" type="date" onchange="log(value)"><div id="e" contenteditable><b>old</b> text</div>`)}
    And I fill in "n" with "42"
    And I fill in "d" with "2031-12-24"
    And I fill in "e" with "new"
    Then window.n.value should equal "42"
    And window.logs should equal ["2031-12-24"]
    And window.e.textContent should equal "new"`,
    'a date in another form is refused': {
      steps: `${page('<input id="d" type="date">')}\nAnd I fill in "d" with "24/12/2031"`,
      fails: /does not take "24\/12\/2031"[^]*"2031-12-24"/,
    },
    'a read-only field says so': {
      steps: `${page('<input id="r" readonly>')}\nAnd I fill in "r" with "x"`,
      fails: /is read-only/,
    },
    'a field that is replaced in mid-word is filled again': `
    ${page(`<p><input id="q" oninput="if (value.length === 2) parentNode.innerHTML = '<input id=q>'"></p>`)}
    And I fill in "q" with "hello"
    Then window.q.value should equal "hello"`,
    'a field that loses the focus in mid-word is filled again': `
    ${page('<input id="q"><script>q.addEventListener("input", () => q.blur(), { once: true })</script>')}
    And I fill in "q" with "hello"
    Then window.q.value should equal "hello"`,
    'a code that moves on from box to box is typed once': `
    ${page('<p oninput="log(event.target.value); event.target.nextSibling?.focus()"><input id="code" maxlength="1"><input maxlength="1"></p>')}
    And I fill in "code" with "42"
    Then window.logs should equal ["4", "2"]`,
    'selecting waits for the option': `
    ${page(`<label>Colour <select id="c" onchange="log(value)"><option>Red</option></select></label>`)}
    ${script(`setTimeout(() => c.add(new Option('Blue', 'b')), 200)`)}
    And I select "Blue" from "Colour"
    And I select "Blue" from "Colour"
    Then window.logs should equal ["b"]`,
    'a missing option lists the others': {
      steps: `${page('<select id="c"><option>Red<option>Green</select>')}\nAnd I select "Blue" from "c"`,
      fails: /has no option "Blue". It has "Red", "Green"/,
    },
    'selecting from an ARIA combobox': `
    ${page(`<button role="combobox" aria-label="Colour" onclick="list.hidden = false">Pick</button>
      <ul id="list" role="listbox" hidden onclick="log(event.target.textContent)"><li role="option">Red<li role="option">Blue</ul>`)}
    And I select "Blue" from "Colour"
    Then window.logs should equal ["Blue"]`,
    'checking and unchecking click only when they must': `
    ${page(`<label><input type="checkbox" onchange="log(checked)">Terms</label>
      <input id="news" type="checkbox" hidden><label for="news">I read <a href="/terms">all of the terms of this service</a> news</label>
      <div role="switch" id="dark" aria-checked="false" onclick="ariaChecked = 'true'">Dark</div>`)}
    And I check "Terms"
    And I check "Terms"
    And I uncheck "Terms"
    And I check "news"
    And I check "Dark"
    Then window.logs should equal [true, false]
    And window.news.checked should equal true
    And window.dark.ariaChecked should equal "true"`,
    'a checkbox that refuses the click fails the step': {
      steps: `${page('<input id="t" type="checkbox" onclick="return false">')}\nAnd I check "t"`,
      fails: /was clicked, but the page left it unchecked/,
    },
    'a radio button cannot be unchecked': {
      steps: `${page('<input id="r" type="radio" checked>')}\nAnd I uncheck "r"`,
      fails: /radio button, which cannot be unchecked/,
    },
    'keys, as people write them': `
    ${page(`<form onsubmit="log('sent'); return false"><input id="q"></form>`)}
    And I fill in "q" with "a"
    And I press "Enter"
    ${script('onkeydown = (event) => log((event.ctrlKey ? "^" : "") + event.key)')}
    ${['esc', 'Arrow Down', 'PAGEUP', 'f2', 'Space', '+', 'Ctrl + B'].map((key) => `And I press "${key}"`).join('\n')}
    Then window.logs should equal ["sent", "Escape", "ArrowDown", "PageUp", "F2", " ", "+", "^Control", "^b"]`,
    'pressing a button points to clicking': {
      steps: `${page()}\nAnd I press "Save"`,
      fails: [/There is no key "Save"/, /When I click "Save"/],
    },
    'dialogs are accepted unless a step says otherwise': `
    ${page(`<script>alert('Welcome')</script><button onclick="log([confirm('Sure?'), prompt('Name?', 'nobody')])">Ask</button>`)}
    And I click "Ask"
    Given dialogs are dismissed
    When I click "Ask"
    Given dialogs are accepted with "Ada"
    When I click "Ask"
    Given dialogs are accepted
    When I click "Ask"
    Then window.logs should equal [[true, "nobody"], [false, null], [true, "Ada"], [true, "nobody"]]
    And a dialog should have shown "Welcome"`,
    'a dialog that never came': {
      steps: `${page("<script>alert('Welcome')</script>")}\nThen a dialog should have shown "Goodbye"`,
      fails: /the dialogs showed:\s+Welcome/,
    },
    'a page that asks before it is left': `
    ${html('https://app.test/next', 'Arrived')}
    ${page('<a href="/next">Leave</a><script>onbeforeunload = (event) => event.preventDefault()</script>')}
    Given dialogs are dismissed
    When I click "Leave"
    Then a dialog should have shown "Leave site?"
    And I should not see "Arrived"
    When I reload the page
    Then "https://app.test/" should have been requested 1 time
    Given dialogs are accepted
    When I click "Leave"
    Then I should see "Arrived"`,
    reloading: `
    ${page('<script>sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1</script>')}
    And I reload the page
    Then window.sessionStorage.loads should equal "2"`,
    'a script that throws': {
      steps: `${page()}\n${script('await 0; missing()')}`,
      fails: /The script failed:\s+.*ReferenceError: missing is not defined/,
    },
    'a script that does not parse': {
      steps: `${page()}\n${script('let let')}`,
      fails: /The script failed:\s+.*SyntaxError/,
    },
    'a script that leaves the page': `
    ${html('https://app.test/next', 'Arrived')}
    ${page()}
    ${script(`location.href = '/next'; await new Promise(() => {}); // never`)}
    Then I should see "Arrived"`,
  },
);
