// Waiting on pages that are connected to a real server, which no clock of the library's can hurry.
import { WebSocketServer } from 'ws';
import { EARLY, js, page } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';

/** Its sockets acknowledge each message at once, and refuse "save" soon after. A job takes two seconds from its first request. */
async function server() {
  const ends = new Map();
  const { url, server } = await serve((request, response) => {
    response.setHeader('access-control-allow-origin', '*').setHeader('cache-control', 'no-store');
    if (request.url === '/events') return response.setHeader('content-type', 'text/event-stream').write(': open\n\n');
    if (!ends.has(request.url)) ends.set(request.url, Date.now() + 2000);
    response.end(Date.now() >= ends.get(request.url) ? 'Job failed' : 'Job running');
  });
  new WebSocketServer({ server }).on('connection', (socket) =>
    socket.on('message', (data) => {
      socket.send('Heard');
      if (String(data) === 'save') setTimeout(() => socket.send('Refused'), 200);
    }),
  );
  return { values: { SERVER: url, SOCKET: url.replace('http', 'ws') }, args: ['--parallel', '2'] };
}

const withSocket = (code) =>
  `${page(`<button>Go</button><script>
    const socket = new WebSocket('$SOCKET/live');
    socket.onmessage = ({ data }) => data === 'Heard' || show(data);
    const button = document.querySelector('button');
    button.disabled = true;
    socket.onopen = () => { button.disabled = false; ${code} };
  </script>`)}\nWhen I click "Go"`;
const refused = (code) => ({
  steps: `${withSocket(code)}\nThen I should not see "Refused"`,
  fails: /Expected not to see/,
});
const absent = 'Then I should not see "Refused"';
const LABEL = '(function draw() { document.title = Date.now(); setTimeout(draw, 1000 - (Date.now() % 20)) })();';

scenarios('Beside a real server', server, {
  'an absence waits for the reply to what a click sent, past its acknowledgement': refused(
    "button.onclick = () => socket.send('save')",
  ),
  'an absence waits for the reply to what a click sent after a pause': refused(
    "button.onclick = () => (socket.send('typing'), setTimeout(() => socket.send('save'), 700))",
  ),
  'silence passes': `${withSocket("button.onclick = () => socket.send('hello')")}\n${absent}`,
  'a heartbeat keeps nothing unsettled': `${withSocket("setInterval(() => socket.send('ping'), 100)")}\n${absent}`,
  'a countdown that is skipped does not ask the server too soon': {
    steps: `${page(`<script>
      const ask = () => fetch('$SERVER/job').then((r) => r.text()).then(show);
      ask().then(async () => { for (let n = 0; n < 5; n++) await sleep(500); ask() });
    </script>`)}\nThen I should not see "Job failed"`,
    fails: /Expected not to see "Job failed"/,
  },
  "a wrong check waits neither for Vite's socket nor for its ping": {
    steps: `${js('/@vite/client', "const hmr = new WebSocket('$SOCKET/', 'vite-hmr'); setInterval(() => hmr.send('ping'), 30000)")}
      ${page('<script src="/@vite/client"></script>')}\nThen I should see "Late"`,
    fails: [EARLY, /^(?![^]*seconds pass)/],
  },
  "a wrong check does not wait for another server's pings, once it has seen one": {
    steps: `${page(`<script>
      const hmr = new WebSocket('$SOCKET/_next/webpack-hmr');
      hmr.onopen = () => setInterval(() => hmr.send('ping'), 500);
      fetch('$SERVER/data');
    </script>`)}\nThen I should see "Late"`,
    fails: EARLY,
  },
});

scenarios(
  'With less time than polling needs to show itself',
  async () => ({ ...(await server()), options: { timeout: 900 } }),
  {
    'a label that ticks beside an event stream lets the page settle': `
      ${page(`<script>new EventSource('$SERVER/events'); ${LABEL}</script>`)}\n${absent}`,
  },
);
