// Scenarios about seeing, hitting, filling in and dragging, for every browser.
import { html, page, wrongTwins } from '../../support/gherkin.mjs';

const SLIDES = `<div style="width: 200px; overflow: hidden; white-space: nowrap" id="slides">
  <span style="display: inline-block; width: 200px">First</span><span style="display: inline-block; width: 200px">Second <button>Buy</button></span></div>`;
const closed = (inner) => `<template shadowrootmode="closed">${inner}</template>`;

export const SEEING = {
  'what is scrolled away in any direction, and the end of a text that is cut short': `
  ${page(`<div dir="rtl" style="width: 200px; overflow: auto"><p style="width: 4000px; text-align: left">Far left</p></div>
    <div style="height: 50px; overflow: auto; display: flex; flex-direction: column-reverse"><p style="flex: 0 0 2000px">Far up</p></div>
    <p style="width: 50px; overflow: hidden; white-space: nowrap">A title with a <b>bold</b> <a href="#">end</a></p>
    <div style="content-visibility: auto; contain-intrinsic-size: 10px; margin-top: 9000px"><p style="padding-top: 900px">Deferred</p></div>
    <svg height="20"><line id="rule" x2="200" y1="9" y2="9" stroke="red"/><defs><text y="15">Spare</text></defs></svg><hr>`)}
  Then I should see "Far left Far up A title with a bold end Deferred"
  And the link "end" should be visible
  And "rule" should be visible
  And "css=hr" should be visible
  And I should not see "Spare"`,
  ...wrongTwins(`${SLIDES}<p style="position: absolute; left: -999px">Aside</p>`, [
    ['Then I should see "Second"', /in the page, but cut off/],
    ['Then I should see "Aside"', /where no scrolling leads/],
    ['When I click "Buy"', /"Buy" is not visible: <button>\nIt lies where no scrolling leads/],
    ['When I scroll to "Buy"', /is not visible/],
  ]),
  'a space is where the screen has a gap': `
  ${page(`<p style="display: flex"><span>$</span><b>29</b><span>/month</span></p><p>Status:<b style="margin-left: 8px">Active</b></p><p>End</p>`)}
  Then I should see "$29/month"
  And I should see "Status: Active"
  And I should not see "ActiveEnd"`,
  'a click leaves a box that only cuts off where it is': `
  ${page(`<div style="height: 3000px"></div>${SLIDES.replace('First', '<button style="margin-left: 150px">Go</button>')}`)}
  When I click "Go"
  Then window.slides.scrollLeft should equal 0`,
  'a box that moves its content on the wheel, heard by itself or further out': `
  ${page(`${['own', 'outer'].map((id) => `<div id="${id}" style="height: 60px; overflow: hidden"><div><p style="height: 500px"></p><button onclick="log('${id}')">In ${id}</button><p>Below ${id}</p></div></div>`).join('')}
    <script>
      const roll = (box, by) => (box.firstChild.style.translate = '0 ' + (box.at = (box.at ?? 0) - Math.sign(by) * Math.min(Math.abs(by), 150)) + 'px');
      own.addEventListener('wheel', (event) => (event.preventDefault(), roll(own, event.deltaY)));
      addEventListener('wheel', ({ target, deltaY }) => document.getElementById('outer').contains(target) && roll(document.getElementById('outer'), deltaY));
    </script>`)}
  Then I should see "Below own"
  When I click "In own"
  And I click "In outer"
  Then window.logs should equal ["own", "outer"]`,
  'closed shadow roots, from a script and from the HTML': `
  ${page(`<div>${closed(`<button onclick="log('outer')"><slot></slot></button><x-in>${closed('<label>Code <input oninput="log(value)"></label>')}</x-in>`)}Pay</div>
    <p id="late"></p><script>late.attachShadow({ mode: 'closed' }).innerHTML = '<b>Declined</b>'</script>`)}
  Then I should see "PayCode Declined"
  When I click the button "Pay"
  And I fill in "Code" with "7"
  Then window.logs should equal ["outer", "7"]`,
  ...wrongTwins(`<span>${closed('<p>Declined</p><slot></slot>')}Total</span>`, [
    ['Then I should not see "Declined"', /shows:\s+Declined Total/],
    ['Then "Declined" should not be visible', /but the page shows 1/],
    ['Then I should never have seen "Declined"', /has shown it/],
  ]),
  "the browser's own view of JSON": `Given "https://app.test/" returns JSON:\n"""\n{"plan": "trial"}\n"""
  When I visit "https://app.test/"
  Then I should see "trial"`,
};

const EVENTS =
  'onmousedown="log(event.type)" onmouseup="log(event.type)" onclick="log(event.type)" ondblclick="log(event.type)"';
const GROWING = `<textarea id="note" rows="1" onblur="rows = 9"></textarea><p><button ${EVENTS}>Send</button></p>`;
const afterBlur = (change, attributes = 'onclick="log(1)"') =>
  `${page(`<input id="q" onblur="${change}"><p><button id="go" ${attributes}>Go</button></p><div id="veil" hidden style="position: fixed; inset: 0"></div>`)}
  When I fill in "q" with "a"
  And I click "Go"`;
const PLAN = `<img width="200" height="100" usemap="#plan" src="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E">
  <map name="plan" onclick="log(event.target.alt); return false"><area shape="circle" coords="100,50,20" href="#" alt="Pond">
  <area shape="poly" coords="0,0,200,0,200,20,20,20,20,100,0,100" href="#" alt="Hall"><area shape="default" href="#" alt="Yard"></map>`;

export const HITTING = {
  'the areas of an image map, a ring and a label on a shape': `
  ${page(`${PLAN}<script>onmouseup = ({ target }) => target.id && log(target.id)</script><svg height="100"><circle id="ring" cx="50" cy="50" r="40" fill="none" stroke="red" stroke-width="3"/>
    <rect id="node" x="120" width="99" height="40"/><text x="130" y="25" pointer-events="none">Pump</text></svg>`)}
  ${['Pond', 'Hall', 'Yard', 'ring', 'Pump'].map((name) => `And I click "${name}"`).join('\n')}
  Then window.logs should equal ["Pond", "Hall", "Yard", "ring", "node"]`,
  ...wrongTwins(
    `<svg height="60"><text y="25" pointer-events="none">Pump</text><rect id="lid" width="99" height="40"/></svg>
    <main><div style="pointer-events: none"><span>Greyed</span> <a href="#">Publish</a></div></main><a href="#" style="cursor: not-allowed">Merge</a><p>Draft</p><p inert><button>Pay</button></p>`,
    [
      ['Then "Merge" should be enabled', /looks disabled, though the browser does not take it to be/],
      ['Then "Pay" should be enabled', /looks disabled/],
      ['When I drag "Draft" to "Merge"', /"Draft" cannot be dragged/],
      ['When I click "Pump"', /is covered by <rect id="lid">/],
      ['When I click "Greyed"', /is covered by <main>/],
      ['When I click "Publish"', /is disabled/],
      ['Then "Publish" should be enabled', /is disabled/],
    ],
  ),
  'a button between two sticky columns, and a tab beside its own close button': `
  ${page(`<div style="width: 500px; overflow: auto"><div style="display: flex; width: 3000px"><i style="position: sticky; left: 0; width: 110px"></i>
    <button style="margin: 0 auto; width: 70px" onclick="log('cell')">Cell</button><i style="position: sticky; right: 0; width: 310px"></i></div></div>
    <div role="tab" style="width: 150px" onclick="log(event.target.localName)">A<button style="width: 120px">Close</button></div>
    <div role="button" aria-label="Card" style="width: 99px; padding: 20px" onclick="log(event.target.localName)"><button style="width: 99px">Delete</button></div>`)}
  When I click "Cell"
  And I click the tab
  And I click "Card"
  Then window.logs should equal ["cell", "div", "div"]`,
  "a card's text under its stretched link, and a link with no box of its own": `
  ${page(`<style>#card::after { content: ''; position: absolute; inset: 0 }</style>
    <div style="position: relative"><h3>Lamp</h3><a id="card" href="#" onclick="log(id)">More</a></div>
    <p style="margin-top: 3000px"><a href="#" style="display: contents" onclick="log('contents')">Archive</a></p>`)}
  When I click "Lamp"
  And I click "Archive"
  Then window.logs should equal ["card", "contents"]`,
  'a button that moves as a field loses the focus gets each event once': `
  ${page(GROWING)}
  When I fill in "note" with "a"
  And I click "Send"
  Then window.logs should equal ["mousedown", "mouseup", "click"]`,
  'and so it gets a double click': `
  ${page(GROWING)}
  When I fill in "note" with "a"
  And I double-click "Send"
  Then window.logs should contain "dblclick"`,
  'a button that the loss of focus hides': { steps: afterBlur('go.hidden = true'), fails: /"Go" is not visible/ },
  'a button that it disables': { steps: afterBlur('go.disabled = true'), fails: /is disabled/ },
  'a button that it covers': { steps: afterBlur('veil.hidden = false'), fails: /is covered by <div id="veil">/ },
  'one that acts on the press before that': `${afterBlur('go.hidden = true', 'onmousedown="log(1)"')}
  Then window.logs should equal [1]`,
  'one that covers itself with its menu': `${afterBlur('', 'onpointerdown="log(1); veil.hidden = false"')}
  Then window.logs should equal [1]`,
};

const TAGS = `<div><span id="tags"></span><input id="tag" onkeydown="if (event.key === ',') { tags.append(Object.assign(document.createElement('b'), { textContent: value })); value = ''; return false }"></div>`;

export const FILLING = {
  'tags, masks and a time with its seconds': `
  ${page(`${TAGS}
    <input id="sum" value="5" oninput="value = Number(value.replaceAll(',', '')).toLocaleString('en')">
    <input id="ref" value="INV-" oninput="if (!value.startsWith('INV-')) value = 'INV-' + value">
    <input id="at" type="time" step="1"><input id="pin" readonly onfocus="readOnly = false">`)}
  When I fill in "pin" with "1"
  When I fill in "tag" with "red,blue,gr"
  And I fill in "sum" with "1234567"
  And I fill in "ref" with "a1"
  And I fill in "at" with "10:11:00"
  Then "tags" should have the text "redblue"
  And "sum" should have the value "1,234,567"
  And "ref" should have the value "INV-a1"`,
  'a text area that completes words, and an editor that draws its text elsewhere': `
  ${page(`<textarea aria-label="Reply" role="combobox"></textarea><textarea id="source" hidden></textarea>
    <div style="position: relative; height: 60px"><div style="width: 3px; height: 0; overflow: hidden; position: relative"><textarea
      style="position: absolute; width: 500px" oninput="lines.append(value); value = ''"></textarea></div><pre id="lines"></pre></div>`)}
  When I fill in "Reply" with "@an"
  And I fill in "source" with "let a"
  Then "Reply" should have the value "@an"
  And "source" should have the value "let a"`,
  ...wrongTwins(
    `<input id="name" oninput="value = value.split(' ').at(-1)"><input id="sum" oninput="if (value === '100') value += 0">
    <input id="kept" value="Ann" onbeforeinput="setSelectionRange(9, 9)" onkeydown="setSelectionRange(9, 9)">
    <div id="rich" contenteditable oninput="if (/\\s/.test(textContent)) textContent = ''">Old</div>
    <input id="hint" oninput="if (value.endsWith(' ')) { hints.textContent = value; value = '' }"><p id="hints" role="listbox"></p>
    <input id="first" oninput="if (value.length === 2) nextSibling.focus()"><input>`,
    [
      ['When I fill in "name" with "Ann Lee"', /did not take "Ann Lee": it holds "Lee"/],
      ['When I fill in "sum" with "100"', /it holds "1000"/],
      ['When I fill in "kept" with "Bo"', /it holds "AnnBo"/],
      ['When I fill in "rich" with "Ann Lee"', /it holds "Lee"/],
      ['When I fill in "hint" with "Ann Lee"', /it holds "Lee"/],
      ['When I fill in "first" with "hello"', /it holds "he"/],
    ],
  ),
  'a list whose options have no role': `
  ${page(`<button role="combobox" aria-label="Size" aria-controls="sizes" onclick="sizes.hidden = false">Pick</button>
    <div id="sizes" role="listbox" hidden onclick="log(event.target.textContent)"><div>Small</div><div>Large</div></div>`)}
  When I select "Large" from "Size"
  Then window.logs should equal ["Large"]`,
};

const CARD = `<p draggable="true" ondragstart="event.dataTransfer.setData('text/plain', 'card')" ondragend="this.append(' ended')">Card</p>`;
const BIN = `<p style="height: 60px" ondragover="return false" ondrop="this.append(' has ' + event.dataTransfer.getData('text/plain')); return false">Bin</p><p>Wall</p>`;
const framed = (origin, outer, inner) =>
  `${html(`${origin}/frame`, inner)}\n${page(`${outer}<iframe src="${origin}/frame"></iframe>`)}`;

export const DRAGGING = Object.fromEntries(
  ['https://app.test', 'https://other.test'].flatMap((origin) =>
    Object.entries({ into: [CARD, BIN], 'out of': [BIN, CARD], within: ['', CARD + BIN] }).flatMap(([way, parts]) => [
      [
        `${way} a frame of ${origin}`,
        `${framed(origin, ...parts)}
        When I drag "Card" to "Bin"
        Then I should see 1 of "Bin has card"
        And I should see 1 of "Card ended"`,
      ],
      [
        `${way} a frame of ${origin}, where it is turned down`,
        {
          steps: `${framed(origin, ...parts).replace(/ ondragend="[^"]*"/, '')}\nWhen I drag "Card" to "Wall"`,
          fails: /did not accept the drop/,
        },
      ],
    ]),
  ),
);
