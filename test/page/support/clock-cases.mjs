// Cases for `scenarios` about waiting and the clock, which every browser must pass.
import { EARLY, gives, html, js, page, script } from '../../support/gherkin.mjs';

const inPage = (code) => page(`<script>${code}</script>`);
const cookies = (expected) => gives("document.cookie.split('; ').sort().join()", expected);
const PAST = 'Given the time is "2024-03-01T12:00:00Z"';
const FUTURE = 'Given the time is "2060-01-01T00:00:00Z"';

/** Work that takes real time, each against a time-out that a jump of the clock would fire. */
const WORK = {
  'an image that is encoded':
    "const canvas = new OffscreenCanvas(2000, 2000); canvas.getContext('2d').fillRect(0, 0, 9, 9); await canvas.convertToBlob()",
  'a pipe':
    "await new Blob(['abc'.repeat(1e6)]).stream().pipeThrough(new CompressionStream('gzip')).pipeTo(new WritableStream())",
  'a stream that a response reads':
    "await new Response(new Blob(['abc'.repeat(1e6)]).stream().pipeThrough(new CompressionStream('gzip'))).blob()",
  'a stream that a loop reads': "for await (const _ of new Blob(['abc'.repeat(1e7)]).stream());",
  "an image of the page's own data":
    "const canvas = new OffscreenCanvas(2000, 2000); canvas.getContext('2d'); const src = URL.createObjectURL(await canvas.convertToBlob()); await new Promise((onload) => Object.assign(new Image(), { onload, src }))",
  'such an image in the markup':
    "const canvas = new OffscreenCanvas(2000, 2000); canvas.getContext('2d'); document.body.innerHTML = `<img src=${URL.createObjectURL(await canvas.convertToBlob())}>`; await new Promise((done) => (document.images[0].onload = done))",
  'the listing of a folder':
    "const folder = await navigator.storage.getDirectory(); for (const name of 'abc') await folder.getFileHandle(name, { create: true }); for await (const _ of folder.keys());",
  'a broadcast':
    "await new Promise((done) => { (window.ear = new BroadcastChannel('a')).onmessage = done; new BroadcastChannel('a').postMessage(1) })",
  'sound that is rendered': 'await new OfflineAudioContext(2, 44100 * 60, 44100).startRendering()',
  'smooth scrolling':
    "document.body.style.height = '9000px'; scrollTo({ top: 5000, behavior: 'smooth' }); await new Promise((done) => (onscrollend = done))",
  'scrolling that a style makes smooth':
    "document.body.style.height = '9000px'; document.documentElement.style.scrollBehavior = 'smooth'; document.documentElement.scrollTop = 5000; await new Promise((done) => (onscrollend = done))",
};

export const RACES = Object.fromEntries(
  Object.entries(WORK).map(([name, code]) => [
    `no jump overtakes ${name}`,
    `${page()}\n${script(`Promise.race([(async () => { ${code}; return 'Finished' })(), sleep(4000).then(() => 'Timed out')]).then(log)`)}
      When the page has settled
      ${gives('logs', ['Finished'])}`,
  ]),
);

const FORM = `<form onsubmit="show('Too early'); return false"><input placeholder="Tags"><button>Publish</button></form>`;
const HYDRATE =
  "document.querySelector('input').onkeydown = (event) => event.key !== 'Enter' || (show('Tag added'), false)";
const addsTag = `When I fill in "Tags" with "tea"\nAnd I press "Enter"`;

export const SCRIPTS = {
  'an action waits for a chain of imports': `
    ${[1, 2, 3].map((n) => js(`/${n}.js`, `import('/${n + 1}.js')`)).join('\n')}
    ${js('/4.js', HYDRATE)}
    And "/*.js" is delayed by 150 ms
    ${page(`${FORM}<script>import('/1.js')</script>`)}
    ${addsTag}
    Then I should see "Tag added"`,
  'an action waits for an import that is put off by two frames': `
    ${js('/tags.js', HYDRATE)}
    And "/tags.js" is delayed by 300 ms
    ${page(`${FORM}<script>onload = () => requestAnimationFrame(() => requestAnimationFrame(() => import('/tags.js')))</script>`)}
    ${addsTag}
    Then I should see "Tag added"`,
  'an action waits for a script that the action before asked for': `
    ${js('/tags.js', HYDRATE)}
    And "/tags.js" is delayed by 300 ms
    ${page(`${FORM}<button onclick="document.head.append(Object.assign(document.createElement('script'), { src: '/tags.js' }))">Edit</button>`)}
    When I click "Edit"
    ${addsTag}
    Then I should see "Tag added"`,
  'an action does not wait for a script that is held': `
    ${js('/tags.js', HYDRATE)}
    And "/tags.js" is held
    ${page(`${FORM}<script>import('/tags.js')</script>`)}
    ${addsTag}
    Then I should see "Too early"`,
  'an action does not wait for data': `
    Given "/api" returns text "x"
    And "/api" is delayed by 60000 ms
    ${page(`${FORM}<script>const cancel = new AbortController(); fetch('/api', cancel).catch(() => {}); onsubmit = () => cancel.abort()</script>`)}
    ${addsTag}
    Then I should see "Too early"`,
};

const IN_A_WEEK = 'new Date(Date.now() + 7 * 864e5)';

export const COOKIES = {
  "a script's cookie lasts as long as it meant, at a date in the past": `${PAST}
    ${inPage(`document.cookie = 'a=1; expires=' + ${IN_A_WEEK}.toUTCString(); cookieStore.set({ name: 'b', value: '2', expires: +${IN_A_WEEK} })`)}
    When 6 days pass\n${cookies('a=1,b=2')}
    When 2 days pass\n${cookies('')}`,
  'a script removes its cookie with a date that is past only for the page': `${FUTURE}
    ${inPage("document.cookie = 'a=1'; document.cookie = 'a=1; expires=' + new Date(Date.now() - 1000).toUTCString()")}
    ${cookies('')}`,
  "a server's cookies end by their own lifetimes, whatever the date": `${FUTURE}
    ${html('https://www.app.test/in/here', '', 'Date: Mon, 01 Jan 2035 00:00:00 GMT\nSet-Cookie: a=1; Max-Age=600; HttpOnly; Secure\nSet-Cookie: b=2; Domain=app.test; Path=/; Expires=Mon, 01 Jan 2035 01:00:00 GMT\nSet-Cookie: c=3')}
    When I visit "https://www.app.test/in/here"
    And 9 minutes pass
    Then the browser should have:\n| cookie a | 1 |\n| cookie b | 2 |
    When 2 minutes pass
    Then the browser should not have:\n| cookie a |
    ${cookies('b=2,c=3')}
    When 50 minutes pass\n${cookies('c=3')}`,
  'a cookie that is renewed lives on, and each timer sees it as it is then': `Given the clock is stopped
    ${inPage(`let n = 0; setInterval(() => { log(document.cookie); if (++n <= 20) document.cookie = 'a=1; max-age=150' }, 60000)`)}
    When 30 minutes pass
    ${gives("logs.map((cookie) => cookie ? 1 : 0).join('')", `0${'1'.repeat(21)}${'0'.repeat(8)}`)}`,
  'a cookie that has become one for the session does not end': `
    ${inPage("document.cookie = 'a=1; max-age=60'; document.cookie = 'a=1'")}
    When 1 hour passes\n${cookies('a=1')}`,
};

const RATES = `Given "/rate" returns in order:
  | status | header Cache-Control | text |
  | 200    | max-age=60           | old  |
  | 200    | max-age=60           | new  |`;
const NEXT = html('https://app.test/next', 'Signed out');

export const ONE_TIME = {
  'a cached answer is fresh for its lifetime, whatever the date, and no longer': `${RATES}\n${page()}
    ${gives("text('/rate')", 'old')}\n${FUTURE}\nWhen 50 seconds pass
    ${gives("text('/rate')", 'old')}\nWhen 11 seconds pass
    ${gives("text('/rate')", 'new')}`,
  'a refresh tag fires at its time, once': `${NEXT}\n${page('<meta http-equiv="refresh" content="900; URL=\'/next\'">')}
    When 14 minutes pass\nThen I should not see "Signed out"
    When 2 minutes pass\nThen I should see "Signed out"\nAnd "/next" should have been requested 1 time`,
  'a refresh header does too': `${NEXT}\n${page('', 'Refresh: 900;url=/next')}
    When 14 minutes pass\nThen I should not see "Signed out"
    When 2 minutes pass\nThen I should see "Signed out"`,
  'a refresh with no address loads the page again and again': `${page('', 'Refresh: 60')}
    When 210 seconds pass\nThen "https://app.test/" should have been requested 4 times`,
  'an absence waits for a short refresh': {
    steps: `${NEXT}\n${page('', 'Refresh: 1;url=/next')}\nThen I should not see "Signed out"`,
    fails: /Expected not to see "Signed out"/,
  },
  'a refresh waits for a stopped clock': `Given the clock is stopped\n${NEXT}
    And "/slow" returns status 204\nAnd "/slow" is delayed by 1500 ms
    ${page("<script>onload = () => fetch('/slow')</script>", 'Refresh: 1;url=/next')}
    Then I should not see "Signed out"
    When 1 second passes\nThen I should see "Signed out"\nAnd "/next" should have been requested 1 time`,
  'a short refresh requests its page once': `${NEXT}\n${page('', 'Refresh: 0;url=/next')}
    Then I should see "Signed out"\nAnd "/next" should have been requested 1 time`,
  'marks and measures are in page time': `Given "/a" returns text "a"
    ${inPage("performance.mark('start')")}\nWhen 5 minutes pass
    ${gives(
      `[performance.measure('a', 'start').duration, performance.measure('b').duration, performance.mark('c').startTime,
        performance.measure('d', { start: performance.now(), detail: 1 }).duration, performance.measure('e', 'start', 'c').duration,
        (await text('/a'), await sleep(0), performance.getEntriesByType('resource').at(-1).responseEnd)].map((ms) => Math.floor(ms / 60000))`,
      [5, 5, 5, 0, 5, 5],
    )}`,
  'an event keeps its time stamp': `${inPage("window.first = new Event('a')")}\nWhen 5 minutes pass
    ${gives("Math.floor((new Event('b').timeStamp - first.timeStamp) / 60000)", 5)}`,
  'a script that spins until the time moves ends': `Given the clock is stopped
    ${inPage(`const spin = (now) => { for (const end = now() + 20; now() < end; ); };
      setTimeout(log, 10, 'due meanwhile'); spin(Date.now); spin(() => +new Date());
      setTimeout(() => log(spin(() => performance.now()) ?? 'spun'), 10000)`)}
    When 11 seconds pass
    Then window.logs should equal ["due meanwhile", "spun"]`,
  'a script that waits out the rest of a ms does so once': `Given the clock is stopped
    ${inPage(`const end = performance.now() + 0.5;
      (function wait() { log(0); if (performance.now() < end) setTimeout(wait, end - performance.now()) })()`)}
    When 1 ms passes
    Then window.logs should equal [0, 0]`,
  "a request's time-out stands still with the clock, and is kept for its next use": `Given "/never" never responds
    And "/slow" returns text "fine"\nAnd "/slow" is delayed by 300 ms\nAnd the clock is stopped
    ${inPage(`const xhr = Object.assign(new XMLHttpRequest(), { timeout: 100, onload: () => log(xhr.responseText) });
      const send = (url) => (xhr.open('GET', url), xhr.send());
      xhr.ontimeout = () => (log(xhr.timeout), send('/slow'));
      send('/never')`)}
    When 100 ms pass
    Then window.logs should equal [100, "fine"]`,
  'a check does not wait for a page that has no refresh to come': {
    steps: `${page('<meta http-equiv="refresh" content="900">')}\nThen I should see "Late"`,
    fails: [EARLY, /a refresh after 900 s/, /When 15 minutes pass/],
  },
};

const RELAY = html(
  'https://other.test/',
  "<script>onmessage = ({ data, source }) => source.postMessage(data - 1, '*')</script>",
);

export const FRAMES = {
  'an absence waits for messages between origins, and the page sees no others': `${RELAY}
    ${page(`<iframe src="https://other.test/"></iframe><script>onmessage = ({ data }) => (log(data), data && frames[0].postMessage(data, '*'))</script>`)}
    ${script("frames[0].postMessage(3, '*')")}
    When the page has settled
    ${gives('logs', [2, 1, 0])}`,
};
