import { html, page, script } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';

const XMAS = 'Given the time is "2031-12-24T18:00:00Z"';
const STOPPED = 'Given the clock is stopped';
const inPage = (code) => page(`<script>${code}</script>`);
const gives = (expression, expected) =>
  `${script(`window.got = await (${expression})`)}\nThen window.got should equal ${JSON.stringify(expected)}`;

/** A frame of another origin that answers each message with its date, and says when a timer of 2 s has fired. */
const FRAME = html(
  'https://other.test/',
  `<script>
    onmessage = () => parent.postMessage(Date.now(), '*');
    setTimeout(() => parent.postMessage('frame', '*'), 2000);
  </script>`,
);
const withFrame = (code) => `${FRAME}\n${page(`<script>${code}</script><iframe src="https://other.test/"></iframe>`)}`;

scenarios(
  'Setting the time',
  { background: 'Given "/api" returns text "ok"' },
  {
    'moves every way of reading it': `${XMAS}\n${STOPPED}\n${page()}
      ${gives(
        `[new Date().toJSON(), Date.now(), /2031/.test(Date()), new (class extends Date {})().getUTCFullYear(),
          new Intl.DateTimeFormat('en', { year: 'numeric' }).format(), new Date(0).getTime(), new Date() instanceof Date,
          window.Temporal?.Now.plainDateISO('UTC').year ?? 2031, Math.abs(performance.timeOrigin + performance.now() - Date.now()) < 50]`,
        ['2031-12-24T18:00:00.000Z', 1955901600000, true, 2031, '2031', 0, true, 2031, true],
      )}`,
    'is gone for the next scenario, as is the stop': `${page()}\n${gives('sleep(5).then(() => new Date().getFullYear() < 2031)', true)}`,
    'lets the clock run on, across a reload': `${XMAS}\n${page()}\nWhen 1 hour passes\nAnd I reload the page
      ${gives('[new Date().getUTCHours(), await (async (before) => (await sleep(5), Date.now() > before))(Date.now())]', [19, true])}`,
    'changes an open page and its frames, and fires no timer': `${withFrame("setTimeout(log, 60000, 'fired')")}\n${XMAS}
      ${gives("new Promise((done) => { onmessage = ({ data }) => data > 0 && done([new Date(data).getFullYear(), logs]); frames[0].postMessage(1, '*') })", [2031, []])}`,
    'takes an offset, and a day alone': `Given the time is "2031-12-24 18:00+01:00"\n${STOPPED}\n${page()}
      ${gives('new Date().toJSON()', '2031-12-24T17:00:00.000Z')}
      Given the time is "1999-01-02"\n${gives('new Date().toJSON()', '1999-01-02T00:00:00.000Z')}`,
    'refuses a date that could be read in two ways': {
      steps: 'Given the time is "01/02/2031"',
      fails: /"01\/02\/2031" is not a date and time.\nWrite it like/,
    },
    'refuses a day that does not exist': { steps: 'Given the time is "2031-02-30T10:00:00Z"', fails: /is not a date/ },
  },
);

scenarios(
  'Time that passes',
  { background: 'Given "/api" returns text "ok"' },
  {
    'fires each timer at its time, in order': `${STOPPED}
      ${inPage(`const [date, now] = [Date.now(), performance.now()];
        const note = (name) => log([name, Date.now() - date, performance.now() - now].join(' '));
        setTimeout(note, 2500, 'b'); setTimeout(note, 2500, 'c'); setInterval(note, 2000, 'tick');
        setTimeout(() => setTimeout(note, 400, 'a'), 100); setTimeout(note, 0, 'now'); clearTimeout(setTimeout(note, 9, 'never'))`)}
      When 2499 ms pass
      Then window.logs should equal ["now 0 0", "a 500 500", "tick 2000 2000"]
      When 1 ms passes
      And 1.5 seconds pass
      Then window.logs should equal ["now 0 0", "a 500 500", "tick 2000 2000", "b 2500 2500", "c 2500 2500", "tick 4000 4000"]`,
    'lets the request of one timer finish before the next fires': `
      Given "/api" is delayed by 30 ms
      ${inPage(`for (let n = 1; n <= 15; n++) setTimeout(() => (log('ask'), n % 2 ? fetch('/api').then(() => log('answer')) : Object.assign(new Image(), { src: '/api?' + n, onerror: () => log('answer') })), 60000 + n)`)}
      When 2 minutes pass
      ${gives("logs.join('')", 'askanswer'.repeat(15))}`,
    'keeps the timers of frames in order': `${STOPPED}
      ${withFrame("onmessage = ({ data }) => log(data); setTimeout(log, 1999, 'before'); setTimeout(log, 2001, 'after')")}
      When 1 minute passes
      Then window.logs should equal ["before", "frame", "after"]`,
    'misses no tick of a long span': `${STOPPED}\n${inPage('window.ticks = 0; setInterval(() => ticks++, 1000)')}
      When 20 minutes pass
      Then window.ticks should equal 1200`,
    'ends a signal, a scheduled task, a request and an animation': `Given "/never" never responds
      ${inPage(`AbortSignal.timeout(10000).onabort = ({ target }) => log(target.reason.name);
        scheduler.postTask(() => log('task'), { delay: 20000 });
        const xhr = Object.assign(new XMLHttpRequest(), { timeout: 30000, ontimeout: () => log('xhr') });
        xhr.open('GET', '/never'); xhr.send();
        document.body.animate({ opacity: 0.9 }, 40000).onfinish = () => log('animation')`)}
      When 1 minute passes
      Then window.logs should equal ["TimeoutError", "task", "xhr", "animation"]`,
    'moves the time stamps of frames, events and animations too': `${page()}\nWhen 3 days pass
      ${gives(
        `[await new Promise(requestAnimationFrame), new Event('x').timeStamp, document.timeline.currentTime].map((stamp) => Math.abs(stamp - performance.now()) < 60000)`,
        [true, true, true],
      )}
      ${script("Object.assign(document.body.animate({ opacity: 0.9 }, 20), { startTime: performance.now(), onfinish: () => show('Ended') })")}
      Then I should see "Ended"`,
    'goes on across a navigation that a timer makes': `
      ${html('https://app.test/next', "<script>setTimeout(() => document.body.append('Second timer'), 60000)</script>")}
      ${inPage("setTimeout(() => (location = '/next'), 60000)")}
      When 2 minutes pass
      Then I should see "Second timer"`,
    'is not held up by a page that draws without end': `
      ${inPage("(function draw() { requestAnimationFrame(draw) })(); setTimeout(show, 60000, 'Late')")}
      When 1 minute passes
      Then I should see "Late"`,
    'is what a failure advises, and the advice is enough': {
      steps: `${inPage("setTimeout(show, 8500, 'Late')")}\nThen I should see "Late"`,
      fails: [/^(?![^]*Nothing is left)/, /a timer of 8500 ms/, /\n {2}When [6-9] seconds pass/],
    },
    'is what a stopped clock waits for': {
      steps: `${STOPPED}\n${inPage("setTimeout(show, 300, 'Late')")}\nThen I should see "Late"`,
      fails: [/The clock is stopped, so the step did not wait/, /When 300 ms pass/],
    },
    'cannot be negative': { steps: `${page()}\nWhen -5 seconds pass`, fails: /-5000 ms cannot pass/ },
  },
);

/** The timers are inside the time-out of the steps and past that of the test, so these end only by skipping. */
scenarios(
  'Skipping',
  { options: { timeout: 600_000 }, background: 'Given "/api" returns text "ok"' },
  {
    'reaches a late timer': `${inPage("setTimeout(show, 400000, 'Late')")}\nThen I should see "Late"`,
    'stops at a toast': `
      ${page("<p id=toast></p><script>setTimeout(() => (toast.append('Saved'), setTimeout(() => toast.remove(), 90000)), 400000)</script>")}
      Then I should see "Saved"
      ${gives('toast.isConnected', true)}`,
    'stops at what an animation shows midway': `
      ${page('<style>@keyframes toast { 30%, 70% { opacity: 1 } }</style><p style="opacity: 0; animation: toast 500s step-end">Saved')}
      Then I should see "Saved"`,
    'keeps frames in step': `${withFrame(`setTimeout(() => { onmessage = ({ data }) => show('Apart: ' + Math.round(Math.abs(Date.now() - data) / 60000)); frames[0].postMessage(1, '*') }, 400000)`)}
      Then I should see "Apart: 0"`,
    'does not overtake a request': `Given "/api" is delayed by 200 ms
      ${inPage("fetch('/api', { signal: AbortSignal.timeout(100000) }).then(() => 'answered', () => 'timed out').then(log)")}
      Then window.logs should equal ["answered"]`,
    'stops at the time-out': {
      steps: `${inPage("setTimeout(() => setTimeout(show, 400000, 'Late'), 400000)")}\nThen I should see "Late"`,
      fails: /When 14 minutes pass/,
    },
  },
);

/** A page whose clock ticks would use up the time-out at once, if the ticks were skipped. */
const TICKING = 'setInterval(() => {}, 500);';
const worker = (source) => `new Worker(URL.createObjectURL(new Blob([${JSON.stringify(source)}])))`;

scenarios(
  'Nothing is skipped while the page waits for',
  async () => {
    const ends = new Map();
    const { url } = await serve((request, response) => {
      if (!ends.has(request.url)) ends.set(request.url, Date.now() + 1000);
      const isDone = Date.now() >= ends.get(request.url);
      response.setHeader('content-type', 'text/html').setHeader('access-control-allow-origin', '*');
      if (request.url === '/stream') return (response.write(' '), void setTimeout(() => response.end('Done'), 1000));
      const again = '<script>setTimeout(() => location.reload(), 1200)</script>';
      response.setHeader('cache-control', 'no-store').end(isDone ? 'Done' : request.url === '/page' ? again : 'Busy');
    });
    return { values: { SERVER: url }, args: ['--parallel', '2'] };
  },
  Object.fromEntries(
    Object.entries({
      'a real server that it polls': inPage(
        "setInterval(() => fetch('$SERVER/a').then((r) => r.text()).then(show), 250)",
      ),
      'a real server that it asks once more': inPage(
        "fetch('$SERVER/b').then(() => sleep(1200)).then(() => fetch('$SERVER/b')).then((r) => r.text()).then(show)",
      ),
      'a real server whose page reloads itself': 'When I visit "$SERVER/page"',
      'a stream': inPage(`${TICKING} fetch('$SERVER/stream').then((r) => r.text()).then(show)`),
      'a worker': inPage(
        `${TICKING} ${worker('postMessage("Ready"); setTimeout(postMessage, 1000, "Done")')}.onmessage = ({ data }) => show(data)`,
      ),
      'an animation that counts its frames': inPage(
        `${TICKING} let n = 0; (function draw() { ++n < 70 ? requestAnimationFrame(draw) : show('Done') })()`,
      ),
    }).map(([name, steps]) => [name, `${steps}\nThen I should see "Done"`]),
  ),
);

const retrying = (pauses, get = "fetch('/api').then((r) => r.ok)") =>
  inPage(`(async () => {
    for (const pause of ${pauses}) {
      if (await ${get}) return show('Loaded');
      await sleep(pause);
    }
    show('Gave up');
    setTimeout(() => document.body.replaceChildren(), 8000);
  })()`);
const BY_XHR = `new Promise((done) => { const x = new XMLHttpRequest(); x.open('GET', '/api?' + Math.random()); x.onloadend = () => done(x.status === 200); x.send() })`;
const FOR_EVER = (pause) => `(function* () { for (let n = 0; ; n++) yield ${pause} })()`;

scenarios(
  'Retries',
  { background: 'Given "/api" returns status 500' },
  {
    'are followed past the time-out, and no further than their end': `${retrying('[1000, 2000, 4000, 8000]')}
      Then "/api" should have been requested 4 times
      And I should see "Gave up"`,
    'are followed by a check for presence': `${retrying('[500, 4000, 16000]')}\nThen I should see "Gave up"`,
    'keep an absence from passing': {
      steps: `${retrying('[1000, 2000, 4000]', BY_XHR)}\nThen I should not see "Gave up"`,
      fails: /Expected not to see "Gave up"/,
    },
    'with equal pauses are not taken for polling': {
      steps: `${retrying('Array(8).fill(1000)')}\nThen I should not see "Gave up"`,
      fails: /Expected not to see "Gave up"/,
    },
    'after a dropped connection count too': {
      steps: `Given "/api" drops the connection\n${retrying('[1000, 3000]', "fetch('/api').catch(() => false)")}\nThen I should not see "Gave up"`,
      fails: /Expected not to see "Gave up"/,
    },
    'exceed a count': {
      steps: `${retrying('[1000, 2000, 4000]')}\nThen "/api" should have been requested 2 times`,
      fails: /but there were 3/,
    },
    'that never end fail no absence': `${retrying(FOR_EVER(1000))}\nThen I should not see "Gave up"\nAnd the page should have no errors`,
    'that never end fail no count that held before them': `${retrying(FOR_EVER('1000 * 2 ** n'))}
      Then "/api" should have been requested 2 times`,
    'that end in an unstubbed request fail the scenario': {
      steps: inPage(`(async () => {
        for (const pause of [1000, 5000, 5000]) await fetch('/api').then(() => sleep(pause));
        fetch('/report');
      })()`),
      fails: /nothing answers:[^]*\/report/,
    },
  },
);

scenarios(
  'With the real clock',
  { options: { clock: 'real' }, background: 'Given "/api" returns status 500', args: ['--parallel', '2'] },
  {
    'a step waits for a timer': `
      ${inPage(`const real = () => new File([], '').lastModified; const began = real();
        setTimeout(() => show(real() - began >= 250 ? 'Waited' : 'Skipped'), 300)`)}
      Then I should see "Waited"`,
    'time can still pass': `${inPage("setTimeout(show, 3600000, 'Late')")}\nWhen 1 hour passes\nThen I should see "Late"`,
    'retries that back off are followed': `${retrying('[200, 1200]')}\nWhen the page has settled
${gives("document.body.innerText.includes('Gave up')", true)}`,
  },
);
