import { WebSocketServer } from 'ws';
import { BLANK_PAGE, scenarios } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';
import { doc, ON_BLANK_PAGE, script } from '../support/gherkin.mjs';

const FEED = '"wss://live.test/feed"';

/** Opens a WebSocket whose messages and close codes go to `window.got`. */
const connect = (url = FEED, more = '') =>
  script(`window.got ??= [];
    const open = (protocols) => Object.assign(new WebSocket(${url}, protocols), {
      binaryType: 'arraybuffer',
      onmessage: ({ data }) => got.push(data.byteLength ? [...new Uint8Array(data)] : data),
      onclose: ({ code }) => got.push(code),
    });
    ${more || 'open()'}`);

async function setup() {
  const app = await serve((request, response) => {
    if (request.url === '/events')
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: up\n\n');
    else response.writeHead(200, { 'content-type': 'text/html' }).end(BLANK_PAGE);
  });
  new WebSocketServer({ server: app.server, perMessageDeflate: true }).on('connection', (socket) =>
    socket.on('message', (message) => socket.send(`${socket.protocol} ${message}`)),
  );
  return {
    background: ON_BLANK_PAGE,
    values: { APP: app.url },
    files: { 'fixtures/bytes.bin': Buffer.from([0, 255]), 'fixtures/note.txt': 'é' },
  };
}

scenarios('live connections', setup, {
  'text, doc strings and files': `Given ${FEED} accepts WebSocket connections
    ${connect(FEED, `const socket = open(); socket.onopen = () => socket.send('hello')`)}
    When ${FEED} sends "one"
    And ${FEED} sends:\n${doc('{"two": 2}')}
    And ${FEED} sends fixture "bytes.bin"
    And ${FEED} sends fixture "note.txt"
    And ${FEED} closes the connection
    Then window.got should equal ["one", "{\\"two\\": 2}", [0, 255], "é", 1000]
    And ${FEED} should have received "hello"`,
  'several clients all get the message': `Given ${FEED} accepts WebSocket connections
    ${connect(FEED, 'open(); open(); open()')}
    When ${FEED} sends "all"
    Then window.got should equal ["all", "all", "all"]`,
  'a client that is slow to connect gets it too': `Given ${FEED} accepts WebSocket connections
    And "wss://live.test/feed?slow=1" is delayed by 300 ms
    ${connect(FEED, `open(); new WebSocket('wss://live.test/feed?slow=1').onmessage = ({ data }) => got.push(data)`)}
    When ${FEED} sends "all"
    Then window.got should equal ["all", "all"]`,
  'a subprotocol': `Given ${FEED} accepts WebSocket connections with the subprotocol "v2"
    ${connect(FEED, `window.socket = open(['v1', 'v2'])`)}
    Then window.socket.protocol should equal "v2"`,
  'a close code, and a reconnect': `Given ${FEED} accepts WebSocket connections
    ${connect(FEED, `const again = () => open().addEventListener('close', () => setTimeout(again, 20)); again()`)}
    When ${FEED} closes the connection with code 4001
    And ${FEED} closes the connection with code 1006
    And ${FEED} sends "back"
    Then window.got should equal [4001, 1006, "back"]
    And ${FEED} should have been requested 3 times`,
  'a plain WebSocket': `Given the site "http://plain.test" is served from "blank"
    And "ws://live.test/feed" accepts WebSocket connections
    And I visit "http://plain.test/"
    ${connect('"ws://live.test/feed"')}
    When "ws://live.test/feed" sends "plain"
    Then window.got should equal ["plain"]`,
  'server-sent events from another origin': `Given "https://live.test/news" is an event stream
    ${script(`window.got = [];
      const source = new EventSource('https://live.test/news', { withCredentials: true });
      for (const type of ['message', 'headline', 'error']) source.addEventListener(type, ({ data }) => got.push(data ?? type));`)}
    When "https://live.test/news" sends:\n${doc('two\nlines')}
    And "https://live.test/news" sends "Up" as the event "headline"
    Then window.got should equal ["two\\nlines", "Up"]
    When "https://live.test/news" closes the connection
    Then window.got should contain "error"`,
  "the app's own socket and stream": `When I visit "$APP/"
    ${connect(
      `location.href.replace('http', 'ws')`,
      `new EventSource('/events').onmessage = ({ data }) => {
        got.push(data);
        const socket = open('vite-hmr');
        socket.onopen = () => socket.send('ping');
      }`,
    )}
    Then window.got should equal ["up", "vite-hmr ping"]
    And I should not see "error"`,
  'an unstubbed WebSocket': {
    steps: connect(),
    fails:
      /nothing answers:\s+GET wss:\/\/live\.test\/feed[^]*Given "wss:\/\/live\.test\/feed" accepts WebSocket connections/,
  },
  'an unstubbed event stream': {
    steps: script(`new EventSource('https://live.test/news')`),
    fails: /Given "GET https:\/\/live\.test\/news" is an event stream/,
  },
  'a message that was not received': {
    steps: `Given ${FEED} accepts WebSocket connections
      ${connect(FEED, `const socket = open(); socket.onopen = () => socket.send('hello there')`)}
      Then ${FEED} should have received "hello"`,
    fails: /to receive "hello", but it received:\s+"hello there"/,
  },
  'sending when the page never connects': {
    steps: `Given ${FEED} accepts WebSocket connections\nWhen ${FEED} sends "lost"`,
    fails: /There is no open connection to wss:\/\/live\.test\/feed/,
  },
});
