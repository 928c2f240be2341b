import { scenarios } from '../support/project.mjs';
import { EARLY, html, js, page, script } from '../support/gherkin.mjs';

/** These scenarios mostly wait, so they can overlap even on two cores. */
const OVERLAPPING = { args: ['--parallel', '2'] };

const worker = (source) => `new Worker(URL.createObjectURL(new Blob([${JSON.stringify(source)}])))`;

/** One script for each way in which a page gets round to something later. Each ends by calling `done`. */
const ROUTES = {
  'a chain of timers': 'setTimeout(() => setTimeout(() => setTimeout(done, 50), 50), 50)',
  'a countdown from one place in the code': 'let n = 8; (function tick() { n-- ? setTimeout(tick, 40) : done() })()',
  'a timer of a whole second': 'setTimeout(done, 1000)',
  'an interval that is used once, as RxJS does': 'const id = setInterval(() => done(clearInterval(id)), 200)',
  'a short countdown on an interval': 'let n = 5; const id = setInterval(() => --n || done(clearInterval(id)), 200)',
  'a timer with code in a string': 'window.done = done; setTimeout("done()", 100)',
  'a slow request, its body and a timer': "fetch('/slow').then((r) => r.json()).then(() => setTimeout(done, 30))",
  'a body that is read as a stream': "(async () => { for await (const _ of (await fetch('/slow')).body); done() })()",
  XMLHttpRequest: "const x = new XMLHttpRequest(); x.open('GET', '/slow'); x.onload = done; x.send()",
  'an image': "Object.assign(new Image(), { src: '/slow', onerror: done })",
  'a script element':
    "window.done = done; document.head.append(Object.assign(document.createElement('script'), { src: '/late.js' }))",
  'a dynamic import': "window.done = done; import('/late.js')",
  'messages on a channel':
    'const { port1, port2 } = new MessageChannel(); port1.onmessage = ({ data }) => (data ? port2.postMessage(data - 1) : done()); port2.postMessage(300)',
  'messages to the window': 'onmessage = ({ data }) => (data ? postMessage(data - 1) : done()); postMessage(300)',
  'two animation frames': 'requestAnimationFrame(() => requestAnimationFrame(done))',
  'a fade that a script draws':
    'const end = Date.now() + 300; (function draw() { Date.now() > end ? done() : requestAnimationFrame(draw) })()',
  'an idle callback': 'requestIdleCallback(done)',
  'idle callbacks between timers':
    'setTimeout(() => requestIdleCallback(() => setTimeout(() => requestIdleCallback(done), 500)), 500)',
  'a scheduled task': 'scheduler.postTask(done, { delay: 100 })',
  IndexedDB:
    "indexedDB.open('db').onupgradeneeded = ({ target }) => { target.result.createObjectStore('s').put(1, 1); target.onsuccess = () => (target.result.transaction('s').objectStore('s').get(1).onsuccess = done) }",
  'Web Crypto':
    "crypto.subtle.importKey('raw', new Uint8Array(8), 'PBKDF2', false, ['deriveBits']).then((key) => crypto.subtle.deriveBits({ name: 'PBKDF2', hash: 'SHA-256', salt: new Uint8Array(8), iterations: 2e5 }, key, 8)).then(done)",
  'a file reader': "Object.assign(new FileReader(), { onload: done }).readAsText(new Blob(['x']))",
  'a new worker': `${worker('setTimeout(() => postMessage(1), 50)')}.onmessage = done`,
  'the work of a worker that has said it is ready': `const w = ${worker('postMessage(0); onmessage = () => setTimeout(() => postMessage(1), 100)')}; w.onmessage = ({ data }) => data && done(); w.postMessage(1)`,
  'writing a file':
    "navigator.storage.getDirectory().then((dir) => dir.getFileHandle('a', { create: true })).then((file) => file.createWritable()).then((out) => out.close()).then(done)",
  'a view transition': 'document.startViewTransition(() => {}).finished.then(done)',
  'an animation in a shadow root':
    "document.body.attachShadow({ mode: 'open' }).appendChild(document.createElement('p')).animate({ opacity: 0.5 }, 150).onfinish = done",
  'a CSS transition':
    "const p = document.body.appendChild(document.createElement('p')); p.style.transition = 'opacity 150ms'; p.offsetTop; p.style.opacity = 0.5; p.ontransitionend = done",
  'an intersection observer': 'new IntersectionObserver(done).observe(document.body)',
  'a frame of another origin':
    "onmessage = done; document.body.append(Object.assign(document.createElement('iframe'), { src: 'https://other.test/' }))",
};

// The second check reads what the first saw, with no wait of its own to hide an early verdict.
const sawTheEnd = `When the page has settled\n${script("if (!window.finished) throw new Error('It settled too soon')")}`;

scenarios(
  'The page is not settled during',
  {
    background: `
      Given "/slow" returns text "{}"
      And "/slow" is delayed by 100 ms
      ${js('/late.js', 'done()')}
      ${html('https://other.test/', "<script>setTimeout(() => parent.postMessage(1, '*'), 100)</script>")}
      ${page()}`,
  },
  Object.fromEntries(
    Object.entries(ROUTES).map(([name, code]) => [
      name,
      `${script(`const done = () => (window.finished = true);\n${code}`)}\n${sawTheEnd}`,
    ]),
  ),
);

const absent = 'Then I should not see "Late"';
const late = (steps) => ({ steps: `${steps}\n${absent}`, fails: /Expected not to see "Late"/ });

scenarios('An absence is not judged before', OVERLAPPING, {
  'a released request has arrived': late(`
    Given "/api" returns text "Late"
    And "/api" is held
    ${page("<script>fetch('/api').then((r) => r.text()).then(show)</script>")}
    ${absent}
    When "/api" is released`),
  'a socket message has arrived': late(`
    Given "wss://live.test/" accepts WebSocket connections
    ${page("<script>new WebSocket('wss://live.test/').onmessage = ({ data }) => show(data)</script>")}
    ${absent}
    When "wss://live.test/" sends "Late"`),
  'a server-sent event has arrived': late(`
    Given "/events" is an event stream
    ${page("<script>new EventSource('/events').onmessage = ({ data }) => show(data)</script>")}
    ${absent}
    When "/events" sends "Late"`),
  'the next page has loaded': late(`
    ${html('https://other.test/', "<script>setTimeout(() => document.body.append('Late'), 100)</script>")}
    ${page('<form action="https://other.test/"><button>Go</button></form>')}
    When I click "Go"`),
  'the way back has been gone': late(`
    ${html('https://app.test/first', 'Late')}
    When I visit "https://app.test/first"
    ${page()}
    ${script('history.back()')}`),
  'the timer of the fifth click has fired': late(`
    ${page(`<button onclick="setTimeout(() => logs.push(1) === 5 && show('Late'), 550)">Go</button>`)}
    ${`When I click "Go"\n${absent}\n`.repeat(4)}
    When I click "Go"`),
  'a timer has fired that a library sets from the same place as its polling': late(`
    ${page(`<button onclick="later(() => show('Late'), 200)">Go</button><script>
      const later = (run, ms, depth = 10) => (depth ? later(run, ms, depth - 1) : setTimeout(run, ms));
      (function poll() { later(poll, 200) })();
    </script>`)}
    ${absent}
    When I click "Go"`),
  'a frame that is hard at work has finished': late(`
    ${html('https://other.test/', "<script>onmessage = () => { for (const end = Date.now() + 1300; Date.now() < end; ); document.body.append('Late') }</script>")}
    ${page('<iframe src="https://other.test/"></iframe>')}
    ${script("frames[0].postMessage(1, '*')")}`),
  'four slow retries are over': late(
    page("<script>(async () => { for (let n = 0; n < 4; n++) await sleep(700); show('Late') })()</script>"),
  ),
  'the second request has been made': {
    steps: `
      Given "/api" returns status 204
      ${page("<script>fetch('/api').then(() => sleep(300)).then(() => fetch('/api'))</script>")}
      Then "/api" should have been requested 1 time`,
    fails: /but there were 2/,
  },
  'the scenario ends, for a request that nothing answers': {
    steps: page("<script>setTimeout(() => fetch('/forgotten'), 300)</script>"),
    fails: /\/forgotten/,
  },
});

const settles = (body) => `${page(body)}\n${absent}`;

scenarios(
  'A page settles although it',
  { ...OVERLAPPING, background: 'Given "/api" returns text "{}"' },
  {
    'polls with an interval': settles("<script>setInterval(() => fetch('/api'), 50)</script>"),
    'polls with timers': settles(
      "<script>[100, 170].map(async (ms) => { for (;;) await fetch('/api').then(() => sleep(ms)) })</script>",
    ),
    'polls faster than it is answered': `Given "/api" is delayed by 150 ms\n${settles("<script>setInterval(() => fetch('/api'), 100)</script>")}`,
    animates:
      settles(`<style>@keyframes spin { to { rotate: 1turn } }</style><p id="p" style="animation: spin 1s infinite">x</p>
    <script>(function draw(time) { p.textContent = time; requestAnimationFrame(draw) })()</script>`),
    'has a long timer, and one that it cleared': settles(
      "<script>setTimeout(show, 1500, 'Late'); clearTimeout(setTimeout(show, 900, 'Late'))</script>",
    ),
    'never reads an answer': `Given "/api" returns:\n"""\n200\nCache-Control: no-store\n\nbody\n"""\n${settles("<script>fetch('/api')</script>")}`,
    'waits for a script that is held': `Given "/api" is held\n${settles('Before<script src="/api"></script>Late')}\nAnd I should see "Before"`,
    'waits for a script that never comes': `Given "/api" never responds\n${settles('<script src="/api"></script>')}`,
    'waits for a frame that never comes': `Given "/api" never responds\n${settles('<iframe src="/api"></iframe>')}`,
    'asks twice for what is held, as React does in strict mode': `Given "/api" is held\n${settles("<script>fetch('/api'); fetch('/api')</script>")}`,
    'has more plain HTTP requests open than a browser sends at once': `
    Given "/open/*" never responds
    ${html('http://plain.test/', "<script>for (let n = 0; n < 8; n++) fetch('/open/' + n)</script>")}
    When I visit "http://plain.test/"
    ${absent}`,
    'was redirected to a held request': `Given "/old" redirects to "https://app.test/api"\nAnd "/api" is held\n${settles("<script>fetch('/old')</script>")}`,
    'has a held request that needed a preflight': `Given "/api" is held\n${settles("<script>fetch('https://api.test/api', { method: 'PUT' })</script>")}`,
  },
);

const comes = (code) => `${page()}\n${script(code)}\nThen I should see "Late"`;

scenarios('A check does not fail early while there is', OVERLAPPING, {
  'a long timer': comes("setTimeout(show, 1200, 'Late')"),
  'an interval': comes("let n = 0; setInterval(() => ++n === 2 && show('Late'), 300)"),
  'a worker': comes(`${worker('setTimeout(() => postMessage(1), 1400)')}.onmessage = () => show('Late')`),
  'a long animation': comes("document.body.animate({ opacity: 0.5 }, 1100).onfinish = () => show('Late')"),
  'a signal that times out': comes("AbortSignal.timeout(500).onabort = () => show('Late')"),
  'a request that times out': `Given "/api" never responds\n${comes("const x = new XMLHttpRequest(); x.open('GET', '/api'); x.timeout = 1100; x.ontimeout = () => show('Late'); x.send()")}`,
  'a stream': `Given "/feed" streams:\n| after | chunk |\n| 0 | La |\n| 500 | te |\n${comes("fetch('/feed').then((r) => r.text()).then(show)")}`,
  'a refresh': `${html('https://app.test/next', 'Late')}\n${page('<meta http-equiv="refresh" content="1; url=/next">')}\nThen I should see "Late"`,
  'a toast that takes its time to go': `${page('<p id="toast">Late</p><script>setTimeout(() => toast.remove(), 1200)</script>')}\n${absent}`,
});

scenarios(
  'A check fails early and names',
  {},
  {
    'a held request': {
      steps: `Given "/api" returns text "x"\nAnd "/api" is held\n${comes("fetch('/api')")}`,
      fails: [EARLY, /GET https:\/\/app.test\/api \(held until it is released\)/],
    },
    'a timer that is due after the time-out': {
      steps: comes('setTimeout(() => {}, 60000)'),
      fails: [EARLY, /a timer of 60000 ms/],
    },
    'a held document': {
      steps: `Given "https://app.test/" is held\n${page()}\nThen I should see "Late"`,
      fails: [/waiting for its document/, /held until/],
    },
  },
);

scenarios(
  'At the time-out',
  {
    options: { timeout: 1000 },
    files: { 'features/support/hasty.js': "require('@cucumber/cucumber').setDefaultTimeout(50);" },
  },
  {
    'a slow request is named': {
      steps: `Given "/api" returns text "x"\nAnd "/api" is delayed by 60000 ms\n${settles("<script>fetch('/api')</script>")}`,
      fails: [/did not settle within 1000 ms/, /Still pending:\s+GET https:\/\/app.test\/api/],
    },
    'a timer is named with its place': {
      steps: `${js('/app.js', 'setTimeout(() => setTimeout(() => setTimeout(() => {}, 1000), 999), 998)')}\n${settles('<script src="/app.js"></script>')}`,
      fails: [/did not settle/, /a timer of \d+ ms, from https:\/\/app.test\/app.js:1:\d+/],
    },
    'polling with jitter counts as settled': settles(
      '<script>(function poll() { setTimeout(poll, 50 + Math.random() * 50) })()</script>',
    ),
    'the last value is shown with what kept the check waiting': {
      steps: `${page('<script>window.n = 7; setInterval(() => {}, 100)</script>')}\nThen window.n should equal 8`,
      fails: [/but it is\s+7/, /Waited 1000 ms/, /an interval of 100 ms/],
    },
    'a script that never ends is given up': {
      steps: `Given "/api" never responds\n${page()}\n${script("await fetch('/api')")}`,
      fails: [/The script did not finish within 1000 ms/, /\/api \(never responds\)/],
    },
    'a page that hangs is given up': {
      steps: `${page()}\n${script('setTimeout(() => { for (;;); }, 100)')}\n${absent}`,
      fails: /The page did not answer within 1000 ms/,
    },
  },
);
