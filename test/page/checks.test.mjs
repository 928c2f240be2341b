import { scenarios } from '../support/project.mjs';
import { EARLY, html, page, script } from '../support/gherkin.mjs';

const HIDDEN = [
  '<p hidden>A1</p>',
  '<p style="visibility: hidden">A2</p>',
  '<p style="opacity: 0"><b>A3</b></p>',
  '<div style="height: 0; overflow: hidden">A4</div>',
  '<details><summary>More</summary>A5</details>',
  '<dialog>A6</dialog>',
  '<script>"A7"</script>',
  '<select><option>Chosen<option>A8</select>',
  '<iframe hidden srcdoc="A9"></iframe>',
];

scenarios(
  'Visible text',
  {},
  {
    'is read as a person reads it': `
    ${page(`<p>Total:\n  <b>12</b>&nbsp;€</p><p>hy&shy;phen<br>next</p><table><td>a</td><td>b</td></table>
      <p style="text-transform: uppercase">Loud</p><input type="submit" value="Send"><p>Cafe\u0301 &lt;b&gt; "q" 😀</p>`)}
    Then I should see "Total: 12 €"
    And I should see "hyphen next a b"
    And I should see "LOUD"
    And I should see "Loud"
    And I should see "Send"
    And I should see "Café <b> \\"q\\" 😀"`,
    'leaves out what is hidden': `
    ${page(HIDDEN.join(''))}
    Then I should see "More Chosen"
    ${HIDDEN.map((_, n) => `And I should not see "A${n + 1}"`).join('\n')}`,
    'includes shadow roots and frames': `
    ${html('https://other.test/', '<p id="inner">Framed</p>')}
    ${page(`<x-card><template shadowrootmode="open"><h2>Dear <slot></slot></h2></template>Ada</x-card>
      <div id="box"><iframe src="https://other.test/"></iframe></div><iframe sandbox srcdoc="Sandboxed"></iframe><p id="rest">Rest</p>`)}
    Then I should see "Dear Ada" in "h2"
    And I should see "Framed" in "#inner"
    And I should see "Framed" in "#box"
    And I should see "Sandboxed"
    And I should not see "Framed" in "#rest"`,
    'shows what the page says instead': {
      steps: `${page('<p>Order failed</p>')}\nThen I should see "Order placed"`,
      fails: [/Expected to see "Order placed", but the page at https:\/\/app.test\/ shows:\s+Order failed/, EARLY],
    },
    'says when the text is hidden': {
      steps: `${page(HIDDEN[0])}\nThen I should see "A1"`,
      fails: /in the page, but hidden/,
    },
    'says when the letter case differs': {
      steps: `${page('Saved')}\nThen I should see "saved"`,
      fails: /another letter case/,
    },
    'says when the text is in a field': {
      steps: `${page('<input value="Ada">')}\nThen I should see "Ada"`,
      fails: /in a field/,
    },
    'keeps to the selector': {
      steps: `${page('<p id="a">One</p>Two')}\nThen I should see "Two" in "#a"`,
      fails: /in "#a", but it shows:\s+One/,
    },
    'is not absent from an element that is not there': {
      steps: `${page('Error')}\nThen I should not see "Error" in "#tpyo"`,
      fails: /no element of the page .* matches that selector/,
    },
    'is not absent from no page': { steps: 'Then I should not see "Error"', fails: /No page is open/ },
    'is not absent from a frame that runs no scripts': {
      steps: `${page('<iframe sandbox srcdoc="Preview"></iframe>')}\nThen I should not see "Preview"`,
      fails: /shows:\s+Preview/,
    },
    'is not absent from a page that failed to load': {
      steps: `Given "/next" drops the connection\n${page('<a href="/next">Next</a>')}\nWhen I click "Next"\nThen I should not see "Oops"`,
      fails: /the page failed to load/,
    },
    'cannot be empty': { steps: `${page()}\nThen I should see ""`, fails: /would check nothing/ },
    'needs a real selector': {
      steps: `${page()}\nThen I should not see "a" in "//p"`,
      fails: /"\/\/p" is not a CSS selector/,
    },
  },
);

const holding = (value) => `${page()}\n${script(`window.v = ${value}`)}`;

scenarios(
  'Window values',
  {},
  {
    'by any path, written in any of the three ways': `
    ${holding(`{ 'unit price': [{ é: 1, b: -0 }], list: ['a | b', ''], "it's": 'x should equal y' }`)}
    Then window.v["unit price"][0].é should equal 1
    And window['v'].list.length should equal   2
    And window.v["it's"] should equal "x should equal y"
    And window.v["unit price"] should equal:
      """json
      [{ "b": 0, "é": 1 }]
      """
    And window.v.list should equal:
      |  a \\| b  |
      |          |`,
    'contain items, text and entries': `
    ${holding(`{ list: ['a', { id: 1 }], text: 'hello', set: new Set([3]), map: new Map([['k', 1]]) }`)}
    Then window.v.list should contain "a"
    And window.v.list should contain {"id": 1}
    And window.v.text should contain "ell"
    And window.v.set should contain 3
    And window.v.map should contain {"k": 1}
    And window.v should contain {"text": "hello"}`,
    'that JSON cannot hold': `
    ${holding('{ nan: NaN, date: new Date(0), bytes: new Uint8Array([1, 2]), far: -Infinity }')}
    Then window.v.nan should equal NaN
    And window.v.far should equal -Infinity
    And window.v.none.at.all should equal undefined
    And window.v.date should equal "1970-01-01T00:00:00.000Z"
    And window.v.bytes should equal [1, 2]`,
    'print as what they are': {
      steps: `${holding(`[undefined, NaN, document.body, 5n, function go() {}, new Error('no'), { get bad() { throw 1 } }, window]; v.push(v)`)}
      Then window.v should equal []`,
      fails: [
        /undefined,\s+NaN,\s+<body>,\s+5n,\s+\[Function go\],\s+\[Error: no\],\s+\[reading it throws 1\],\s+\[Window\],\s+\[Circular\]/,
      ],
    },
    'NaN and undefined are not null': {
      steps: `${holding('[NaN, undefined]')}\nThen window.v should equal [null, null]`,
      fails: /\[ NaN, undefined \]/,
    },
    'a promise is not an empty object': {
      steps: `${holding('Promise.resolve()')}\nThen window.v should equal {}`,
      fails: /\[Promise\]/,
    },
    'a node is not its description': {
      steps: `${holding('document.body')}\nThen window.v should equal "<body>"`,
      fails: /but it is\s+<body>/,
    },
    'undefined is judged on the settled page': {
      steps: `${page('<script>setTimeout(() => (window.v = 1), 200)</script>')}\nThen window.v should equal undefined`,
      fails: /but it is\s+1/,
    },
    'a difference is shown as a diff': {
      steps: `${holding('["a", "b"]')}\nThen window.v should equal ["a", "c"]`,
      fails: [/\["a","b"\]/, /- +"b"/, /\+ +"c"/, EARLY],
    },
    'deep nesting is cut short': {
      steps: `${holding('[]; for (let i = 0; i < 9999; i++) v = [v]')}\nThen window.v should equal 1`,
      fails: /Expected window.v to equal/,
    },
    'a mistyped name gets the nearest': {
      steps: `${holding('{ total: 3 }')}\nThen window.v.totl should equal 3`,
      fails: /window.v has no "totl". The nearest is window.v.total/,
    },
    'a list contains whole items only': {
      steps: `${holding('["abc"]')}\nThen window.v should contain "b"`,
      fails: /only whole items/,
    },
    'a path is never run': {
      steps: `${page()}\nThen window.log("x") should equal 1`,
      fails: /Cannot read the path window.log\("x"\) from \("x"\) on/,
    },
    'invalid JSON is pointed at': {
      steps: `${page()}\nThen window.logs should equal ['a']`,
      fails: [/not valid JSON.* column 2/, /double quotes/],
    },
    'a table has one column': { steps: `${page()}\nThen window.logs should equal:\n| a | b |`, fails: /has 2 columns/ },
  },
);

scenarios(
  'Events, the console and errors',
  {},
  {
    'count from the first script on, and past a navigation': `
    ${html('https://app.test/next', 'Next')}
    ${page(`<script>
      console.warn('low on %s', 'disk');
      document.createElement('p').dispatchEvent(new CustomEvent('app:ready'));
      console.error('only a line');
    </script><a href="/next">Next</a>`)}
    Then the event "DOMContentLoaded" should have fired
    When I click "Next"
    Then window.location.pathname should equal "/next"
    And the event "app:ready" should have fired
    And the console should contain "low on disk"
    And the page should have no errors`,
    'a missing event lists the others': {
      steps: `${page("<script>dispatchEvent(new Event('app:ready'))</script>")}\nThen the event "app:redy" should have fired`,
      fails: [/dispatched:\s+app:ready/, EARLY],
    },
    'a missing line shows the console': {
      steps: `${page("<script>console.log('<b>one</b>')</script>")}\nThen the console should contain "two"`,
      fails: [/it holds:\s+<b>one<\/b>/, EARLY],
    },
    'a late exception': {
      steps: `${page("<script>setTimeout(() => { throw new Error('boom') }, 300)</script>")}\nThen the page should have no errors`,
      fails: /has 1 error:\s+.*Error: boom/,
    },
    'an unhandled rejection of fetch': {
      steps: `Given "/api" drops the connection\n${page()}\n${script("fetch('/api')")}\nThen the page should have no errors`,
      fails: /TypeError/,
    },
    'a handled one is no error': `
    Given "/api" drops the connection
    ${page("<script>fetch('/api').catch(() => {})</script>")}
    Then the page should have no errors`,
  },
);
