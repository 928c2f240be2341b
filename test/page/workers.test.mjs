import { EARLY, gives, html, js, page, script } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';

const SPIN = 'for (const end = Date.now() + 1300; Date.now() < end; );';

/** For each kind: how a worker gets messages and replies, and how a page starts it and gets `post`. */
const KINDS = {
  'a worker': [
    'const reply = postMessage; onmessage = ({ data }) => work(data);',
    "const worker = new Worker('/work.js'); worker.onmessage = heard; window.post = (data) => worker.postMessage(data)",
  ],
  'a module worker': [
    "import '/helper.js'; const reply = postMessage; onmessage = ({ data }) => work(data);",
    "const worker = new Worker('/work.js', { type: 'module' }); worker.onmessage = heard; window.post = (data) => worker.postMessage(data)",
  ],
  'a worker behind a channel': [
    'let reply; onmessage = ({ ports: [port] }) => { reply = (data) => port.postMessage(data); port.onmessage = ({ data }) => work(data) };',
    "const { port1, port2 } = new MessageChannel(); new Worker('/work.js').postMessage(0, [port2]); port1.onmessage = heard; window.post = (data) => port1.postMessage(data)",
  ],
  'a shared worker': [
    'let reply; onconnect = ({ ports: [port] }) => { reply = (data) => port.postMessage(data); port.onmessage = ({ data }) => work(data) };',
    "const { port } = new SharedWorker('/work.js'); port.onmessage = heard; window.post = (data) => port.postMessage(data)",
  ],
  'a service worker': [
    'let reply; onmessage = ({ data, source }) => { reply = (text) => source.postMessage(text); work(data) };',
    "navigator.serviceWorker.register('/work.js'); navigator.serviceWorker.onmessage = heard; window.post = (data) => navigator.serviceWorker.ready.then(({ active }) => active.postMessage(data))",
  ],
};

const withWorker = (kind, work) => `${js('/helper.js', '')}
  ${js('/work.js', `${KINDS[kind][0]}\nasync function work(data) { ${work} }`)}
  ${page(`<script>const heard = ({ data }) => (log(data), show(data)); ${KINDS[kind][1]}; post()</script>`)}`;
const late = (steps) => ({ steps: `${steps}\nThen I should not see "Late"`, fails: /Expected not to see "Late"/ });
const ofEachKind = (name, make) => Object.fromEntries(Object.keys(KINDS).map((kind) => [name(kind), make(kind)]));

scenarios(
  'Workers',
  { args: ['--parallel', '2'] },
  {
    ...ofEachKind(
      (kind) => `an absence waits for ${kind} that has said "on it" and is at work`,
      (kind) =>
        late(
          withWorker(kind, `reply('On it'); ${SPIN} await new Promise((done) => setTimeout(done, 900)); reply('Late')`),
        ),
    ),
    ...ofEachKind(
      (kind) => `${kind} has the page's date, and its timers fire in order with the page's`,
      (kind) => `Given the time is "2031-12-24T18:00:00Z"\nAnd the clock is stopped
        ${withWorker(kind, 'setTimeout(() => reply(new Date().toJSON()), 600000)')}
        ${script("setTimeout(log, 599999, 'before'); setTimeout(log, 600001, 'after')")}
        When 1 hour passes
        Then window.logs should equal ["before", "2031-12-24T18:10:00.000Z", "after"]`,
    ),
    ...ofEachKind(
      (kind) => `a check does not wait for ${kind} that is idle`,
      (kind) => ({ steps: `${withWorker(kind, '')}\nThen I should see "Late"`, fails: EARLY }),
    ),
    "an absence waits for a worker's request, and its worker": late(`Given "/api" returns text "Late"
      And "/api" is delayed by 1200 ms
      ${js('/inner.js', "fetch('/api').then((r) => r.text()).then((text) => setTimeout(postMessage, 500, text))")}
      ${withWorker('a worker', "new Worker('/inner.js').onmessage = ({ data }) => reply(data)")}`),
    'a shared worker is watched again after the page that used it was left': late(`
      ${html('https://app.test/away', '')}
      ${withWorker('a shared worker', "if (data) setTimeout(() => setTimeout(reply, 900, 'Late'), 900)")}
      Then I should not see "Late"
      When I visit "https://app.test/away"
      Then I should not see "Late"
      When I visit "https://app.test/"
      ${script('post(true)')}`),
    'a worker that ticks misses no tick': `Given the clock is stopped
      ${withWorker('a worker', 'let ticks = 0; setInterval(() => ++ticks % 1800 || reply(ticks), 1000)')}
      When 1 hour passes
      Then window.logs should equal [1800, 3600]`,
    'a step acts while a worker is at work': `${withWorker('a worker', "reply('Working'); for (;;);")}
      Then I should see "Working"
      ${gives('logs', ['Working'])}`,
    'a worker that waits for another thread keeps nothing unsettled': `
      Given "/work.js" returns:\n"""\n200\nContent-Type: text/javascript\nCross-Origin-Embedder-Policy: require-corp\n\nAtomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)\n"""
      ${page("<script>window.worker = new Worker('/work.js')</script>", 'Cross-Origin-Opener-Policy: same-origin\nCross-Origin-Embedder-Policy: require-corp')}
      Then I should not see "Late"
      And the page should have no errors`,
    'a worker whose script is missing or broken keeps nothing unsettled': `Given "/gone.js" returns status 404
      ${js('/broken.js', 'no script')}
      ${page("<script>window.workers = ['/gone.js', '/broken.js'].map((url) => new Worker(url))</script>")}
      Then I should not see "Late"`,
  },
);

scenarios(
  'A worker that never ends',
  { options: { timeout: 1000 } },
  {
    'leaves an absence unjudged': {
      steps: `${withWorker('a worker', 'for (;;);')}\nThen I should not see "Late"`,
      fails: /did not settle within 1000 ms[^]*a worker that is at work/,
    },
  },
);
