import { html, page, script } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';

const FIXED = 'style="position: fixed; bottom: 0"';
const HID_ITSELF = /Expected not to see "Failed", but a notification showed "Failed to save" and then hid itself/;
const absent = 'Then I should not see "Failed"';

/** A page whose button runs `onGo`. `toast(ms)` puts a text into `#note` for that long. */
const withNote = (markup, onGo = 'toast(3000)') =>
  `${page(`<button onclick="${onGo}">Go</button>${markup}<script>
    const toast = (ms, text = 'Failed to save') => { note.textContent = text; if (ms) setTimeout(() => (note.textContent = ''), ms) };
  </script>`)}\nWhen I click "Go"`;
const ALERT = `<div id="note" role="alert" ${FIXED}></div>`;
/** It acknowledges a 0 at once and is done after a while. It answers a 1 without end. */
const WORKER = `<script>
  const source = "onmessage = ({ data }) => data ? setInterval(postMessage, 100, 'Tick') : (postMessage('On it'), setTimeout(postMessage, 2000, 'Done'))";
  window.worker = new Worker(URL.createObjectURL(new Blob([source])));
  worker.onmessage = ({ data }) => data === 'Done' && toast(0, '');
</script>`;
const seen = (steps) => ({ steps: `${steps}\n${absent}`, fails: HID_ITSELF });

scenarios(
  'A notification that hides itself',
  { background: 'Given "/api" returns status 204\nAnd "/api" is delayed by 100 ms' },
  {
    'counts as seen': seen(withNote(ALERT)),
    'counts when it is brief': seen(withNote(ALERT, 'toast(400)')),
    'counts after an answer': seen(withNote(ALERT, "fetch('/api').then(() => toast(3000))")),
    'counts when it has gone before the step': seen(`${withNote(ALERT)}\nAnd 10 seconds pass`),
    'counts inside a live region': seen(
      withNote(`<section aria-live="polite"><ol ${FIXED}><li id="note"></ol></section>`),
    ),
    'counts in a box that floats': seen(withNote(`<div ${FIXED}><div id="note" class="message-notice"></div></div>`)),
    'counts when it only fades': seen(
      withNote(ALERT, "toast(); note.animate({ opacity: 0 }, { delay: 3000, duration: 200, fill: 'forwards' })"),
    ),
    'counts beside a spinner that has faded out': seen(
      withNote(
        `<div role="status" ${FIXED}><i style="opacity: 0"><b id="spinner"></b></i><span id="note"></span></div>`,
        "toast(3000); spinner.animate({ rotate: '1turn' }, { duration: 500, iterations: Infinity })",
      ),
    ),
    'counts when a step saw another text': seen(`${withNote(ALERT)}\nThen I should see "Go"`),
    'counts when a step saw an earlier one': seen(
      `${withNote(ALERT)}\nThen I should see "Failed"\n${absent}\nWhen I click "Go"`,
    ),
    'counts as visible': {
      steps: `${withNote(ALERT)}\nThen "Failed to save" should not be visible`,
      fails: /hid itself/,
    },
    'is waited away once a step has seen it': `${withNote(ALERT)}\nThen I should see "to save"\n${absent}`,
    'is waited away although its last timer ends after the time-out': `${withNote(ALERT, 'toast(4400); sleep(4400).then(() => sleep(1000))')}
      Then I should see "Failed"\n${absent}`,
    'is waited away once a step has found it visible': `${withNote(ALERT)}\nThen "Failed to save" should be visible\n${absent}`,
    'is still the one that was seen after a move into a live region': `${withNote(
      `<div ${FIXED}><p id="note" class="snack-bar"></p><div id="live" aria-live="polite"></div></div>`,
      'toast(3000); sleep(150).then(() => live.append(note))',
    )}\nThen I should see "Failed"\n${absent}`,
    'is forgotten with its document': `${withNote(ALERT)}\nAnd 10 seconds pass\nAnd I reload the page\n${absent}`,
    'is not one that a click closed': `${withNote(`${ALERT}<button onclick="toast(0, '')">Close</button>`, 'toast()')}
      And I click "Close"\n${absent}`,
    'is not a note that waits for an answer': `${withNote(ALERT, "toast(); fetch('/api').then(() => sleep(200)).then(() => toast(0, ''))")}\n${absent}`,
    'is not a note that waits for a worker': `${withNote(`${ALERT}${WORKER}`, 'toast(); worker.postMessage(0)')}\n${absent}`,
    'counts beside a worker that keeps talking': seen(
      withNote(`${ALERT}${WORKER}`, 'toast(3000); worker.postMessage(1)'),
    ),
    'is not a note that gives way to another': `${withNote(ALERT, "toast(); setTimeout(toast, 500, 0, 'Saved')")}\n${absent}`,
    'is not an alert that gives way to the result': `${withNote('<div id="box"><p id="note" role="alert"></p></div>', "toast(); sleep(1500).then(() => (box.innerHTML = 'Result'))")}\n${absent}`,
    'is not an alert that a choice clears': `${withNote(`<p id="note" role="alert"></p><select aria-label="Size" onchange="toast(0, '')"><option>S<option>M</select>`, 'toast(); setInterval(() => {}, 300)')}
      And I select "M" from "Size"\n${absent}`,
    'is not an alert that a slow second try clears': `${withNote(`<p id="note" role="alert"></p><button onclick="fetch('/slow').then(() => toast(0, ''))">Again</button>`, 'toast()')}
      And "/slow" returns status 204\nAnd "/slow" is delayed by 1200 ms\nAnd 5 seconds pass\nAnd I click "Again"\n${absent}`,
    'is not the text in the middle of a splash screen': `${withNote(
      '<div id="box" hidden style="position: fixed; inset: 0"><p id="note" role="alert" style="position: absolute; top: 50%"></p></div>',
      'box.hidden = false; toast(); sleep(1500).then(() => box.remove())',
    )}\n${absent}`,
    'counts in an app whose frame fills the screen': seen(
      withNote('<main style="position: absolute; inset: 30px 0 0"><p id="note" role="alert"></p></main>'),
    ),
    'counts when the end of its animation removes it': seen(
      withNote(ALERT, 'toast(); note.animate({ opacity: 0.9 }, 3000).onfinish = () => note.remove()'),
    ),
    'counts when only a style sheet shows and hides it': seen(
      withNote(
        `<style>@keyframes f { 0%, 100% { opacity: 0 } 10%, 85% { opacity: 1 } }</style>${ALERT}`,
        "toast(); note.style.animation = 'f 3s forwards'",
      ),
    ),
    'counts with a dot that pulses': seen(
      withNote(
        `<div role="alert" ${FIXED}><i id="dot"></i><span id="note"></span></div>`,
        'toast(3000); dot.animate({ opacity: [1, 0] }, { duration: 500, iterations: Infinity })',
      ),
    ),
    'counts beside polling': seen(
      withNote(`${ALERT}<script>setInterval(() => fetch('/api'), 500)</script>`, 'toast(900)'),
    ),
    'counts when its button gets its label back': seen(
      withNote(
        `<p id="note" ${FIXED}></p>`,
        "toast(); this.textContent = 'Saving'; sleep(900).then(() => (toast(0, ''), (this.textContent = 'Go')))",
      ),
    ),
    'is not a note with no role that gives way to a picture': `${withNote(`<p id="note" ${FIXED}></p>`, "toast(); sleep(700).then(() => (toast(0, ''), document.body.append(document.createElement('canvas'))))")}\n${absent}`,
    'is not a spinner': `${withNote(ALERT, "toast(1500); note.animate({ rotate: '1turn' }, { duration: 500, iterations: Infinity })")}\n${absent}`,
    'is not a splash screen': `${withNote('<div id="note" role="status"></div>', "note.style = 'position: fixed; inset: 0'; toast(1500)")}\n${absent}`,
    'is not a status that came with the page': `${page(`<p id="note" role="status" ${FIXED}>Failed</p><script>setTimeout(() => note.remove(), 1500)</script>`)}\n${absent}`,
    'counts as an alert in the page itself': seen(withNote('<div id="note" role="alert"></div>')),
    'counts with no role and any class': seen(withNote(`<p id="note" class="flash" ${FIXED}></p>`)),
    'counts when it is placed absolutely': seen(withNote('<p id="note" style="position: absolute; top: 50px"></p>')),
    'counts in the top layer': seen(withNote('<p id="note" popover="manual"></p>', 'note.showPopover(); toast(3000)')),
    'counts when it is only uncovered': seen(
      withNote(
        `<p id="note" hidden ${FIXED}>Failed to save</p>`,
        'note.hidden = false; sleep(3000).then(() => (note.hidden = true))',
      ),
    ),
    'counts beside one that a step saw': seen(
      `${withNote(
        `<div ${FIXED}><p id="first"></p><p id="note"></p></div>`,
        "first.append('Welcome'); sleep(200).then(() => toast(3000))",
      )}\nAnd 1 second passes\nThen I should see "Welcome"`,
    ),
    'counts when the page is drawn anew without it': seen(
      `${page(`<main></main><script>
        const draw = (note) => (document.querySelector('main').innerHTML = '<button onclick="go()">Go</button>' + note);
        const go = () => (draw('<p ${FIXED}>Failed to save</p>'), setTimeout(draw, 3000, ''));
        draw('');
      </script>`)}\nWhen I click "Go"`,
    ),
    'counts in the page that a form has led to': seen(`
      ${html('https://app.test/sent', `<p id="note" ${FIXED}>Failed to save</p><script>setTimeout(() => note.remove(), 3000)</script>`)}
      ${page('<form action="/sent"><button>Go</button></form>')}\nWhen I click "Go"`),
    'is not text in the page itself': `${withNote('<div id="note"></div>')}\n${absent}`,
    'is not a note with no role that gives way to the result': `${withNote(`<p id="note" ${FIXED}></p>`, "toast(); sleep(1500).then(() => (toast(0, ''), show('Result')))")}\n${absent}`,
    'is not a row of a virtual list that a later action removes': `${withNote(
      `<p id="note" style="position: absolute; top: 50px"></p><button onclick="setTimeout(toast, 1500, 0, '')">Filter</button>`,
      'toast()',
    )}\nAnd I click "Filter"\n${absent}`,
    'is not a box that a step has used': `${withNote(
      `<div id="box" hidden ${FIXED}>Failed, try again? <button onclick="setTimeout(() => box.remove(), 1500)">Yes</button></div>`,
      'box.hidden = false',
    )}\nAnd I click "Yes"\n${absent}`,
  },
);

const never = 'Then I should never have seen "Failed"';
const shown = (steps) => ({
  steps: `${steps}\n${never}`,
  fails: /Expected never to have seen "Failed", but the page at/,
});

scenarios(
  'I should never have seen',
  {
    files: {
      'features/support/own.js': `const { Given, Then } = require('@cucumber/cucumber');
        Given('I watch', function () { return this.stubbed.watchForText('Failed'); });
        Then('nothing failed', function () { return this.stubbed.shouldNeverHaveSeen('Failed'); });`,
    },
  },
  {
    'fails on text that was there between two tasks': shown(
      `${page('<p id="p"></p>')}\n${script("p.append('Fai', 'led'); await sleep(0); p.remove()")}`,
    ),
    'fails on text that a class uncovered': shown(
      `${page('<p id="p" hidden>Failed</p>')}\n${script('p.hidden = false; await sleep(0); p.hidden = true')}`,
    ),
    'fails on an earlier page': shown(
      `${html('https://app.test/old', 'Failed')}\nWhen I visit "https://app.test/old"\n${page()}`,
    ),
    'fails in a frame': shown(
      `${html('https://other.test/', '<p>Failed</p><script>setTimeout(() => document.body.remove(), 50)</script>')}\n${page('<iframe src="https://other.test/"></iframe>')}`,
    ),
    'fails in a shadow root': shown(
      `${page('<p id="p"></p>')}\n${script("const root = p.attachShadow({ mode: 'open' }); await sleep(0); root.append('Failed'); await sleep(0); p.remove()")}`,
    ),
    'fails on text that is still to come': shown(page("<script>setTimeout(show, 800, 'Failed')</script>")),
    'fails on another apostrophe': {
      steps: `${page("Can't save")}\nThen I should never have seen "Can’t save"`,
      fails: /It is spelt "Can't save" there/,
    },
    'passes on text that stayed hidden': `${page('<p hidden>Failed</p><iframe hidden srcdoc="Failed"></iframe>')}\n${never}`,
    'passes on text that a late style sheet hides': `
      Given "/a.css" returns:\n"""\n200\nContent-Type: text/css\n\np { display: none }\n"""
      And "/a.css" is delayed by 100 ms
      ${page('<link rel="stylesheet" href="/a.css"><p>Failed</p>')}\n${never}`,
    'fails in a step of the suite that watches': {
      steps: `Given I watch\n${page('Failed')}\nThen nothing failed`,
      fails: /has shown it/,
    },
    'says so when nothing was watching': {
      steps: `${page()}\nThen nothing failed`,
      fails: /call this.stubbed.watchForText\("Failed"\) before/,
    },
  },
);
