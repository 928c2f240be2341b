import { html, page } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';

const forgets = (code) => ({
  steps: `${page(`<button>Go</button><script>const send = () => fetch('/forgotten'); let onGo; ${code}; document.querySelector('button').onclick = onGo</script>`)}
    When I click "Go"`,
  fails: /nothing answers:[^]*\/forgotten/,
});

const LATE_REQUESTS = {
  'five short timers': forgets('onGo = async () => { for (let n = 0; n < 5; n++) await sleep(100); send() }'),
  'timers that differ': forgets('onGo = async () => { for (let n = 0; n < 8; n++) await sleep(20 + n); send() }'),
  'a debounce of one tick': forgets('onGo = () => { const id = setInterval(() => send(clearInterval(id)), 300) }'),
  'a debounce that checks the time at each tick': forgets(
    'let due = Infinity; onGo = () => (due = Date.now() + 500); setInterval(() => Date.now() > due && send((due = Infinity)), 50)',
  ),
  'a few requests': forgets("onGo = async () => { for (let n = 0; n < 6; n++) await fetch('/api?page=' + n); send() }"),
};

for (const clock of ['skip', 'real']) {
  scenarios(
    `With the clock "${clock}", a scenario's end notices an unstubbed request after`,
    { options: { clock }, background: 'Given "/api" returns status 204' },
    LATE_REQUESTS,
  );
}

const polls = (path) => page(`<script>fetch('$SERVER${path}')</script>`);

scenarios(
  'A request that a real server keeps open',
  async () => ({ values: { SERVER: (await serve(() => {})).url }, options: { timeout: 1000 } }),
  {
    'gets the step that declares it': {
      steps: `${polls('/news?since=1')}\nThen I should not see "Late"`,
      fails: /did not settle[^]*\n {2}Given "http:\/\/127.0.0.1:\d+\/news" is a long poll/,
    },
    'is no obstacle with that step': `Given "$SERVER/news" is a long poll\n${polls('/news?since=1')}\nThen I should not see "Late"`,
  },
);

scenarios(
  "A scenario's end",
  // The time-out is past that of the test, so waiting for it would fail the test.
  async () => ({ values: { SERVER: (await serve(() => {})).url }, options: { timeout: 600_000 } }),
  { 'does not wait out the time-out for a long poll': polls('/news') },
);

const FREEZES = 'setTimeout(() => { for (;;); }, 300)';

scenarios(
  'A scenario fails when, after its last step,',
  { options: { timeout: 1000 }, args: ['--parallel', '2'] },
  {
    'the page freezes': {
      steps: `${page(`<button onclick="${FREEZES}">Go</button>`)}\nWhen I click "Go"`,
      fails: /The page froze after the last step[^]*never ends/,
    },
    'a frame freezes': {
      steps: `${html('https://other.test/', `<button onclick="${FREEZES}">Go</button>`)}
        ${page('<iframe src="https://other.test/"></iframe>')}\nWhen I click "Go"`,
      fails: /The page froze after the last step/,
    },
  },
);

scenarios(
  'A scenario passes although, after its last step,',
  async () => ({ values: { SERVER: (await serve(() => {})).url }, options: { timeout: 1000 } }),
  { 'a server is slow with the next page': `${page('<a href="$SERVER/next">Go</a>')}\nWhen I click "Go"` },
);

scenarios(
  'What an earlier scenario has seen of an address',
  async () => {
    const { url } = await serve((request, response) => {
      if (!request.url.endsWith('?soon')) return;
      setTimeout(() => response.setHeader('access-control-allow-origin', '*').end(), 600);
    });
    return { values: { SERVER: url } };
  },
  {
    'is that it stays open': polls('/news?never'),
    'hides no request in the next': {
      steps: page("<script>fetch('$SERVER/news?soon').then(() => fetch('/forgotten'))</script>"),
      fails: /nothing answers:[^]*\/forgotten/,
    },
  },
);
