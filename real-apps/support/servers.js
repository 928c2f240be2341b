// The real servers that some features use, on loopback, and the steps that open their pages.
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const path = require('node:path');
const { AfterAll, When } = require('@cucumber/cucumber');

const SUITE = path.resolve(__dirname, '..');

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

const chatServers = [];

async function openChat(world, options) {
  const { Server } = require('socket.io');
  const files = { '/': ['index.html', 'text/html'], '/main.js': ['main.js', 'text/javascript'] };
  const server = http.createServer(({ url }, response) => {
    if (!files[url]) return void response.writeHead(404).end();
    const [file, type] = files[url];
    response.writeHead(200, { 'content-type': type }).end(fs.readFileSync(path.join(SUITE, 'built/socket-io', file)));
  });
  const io = new Server(server, options);
  io.on('connection', (socket) => socket.on('chat', (text) => io.emit('chat', `Guest: ${text}`)));
  chatServers.push({ io, server });
  await world.stubbed.visit(await listen(server));
}

When('I open the chat', { timeout: -1 }, function () {
  return openChat(this, {});
});

When('I open the chat on a server without WebSockets', { timeout: -1 }, function () {
  return openChat(this, { transports: ['polling'] });
});

AfterAll(() =>
  Promise.all(
    chatServers.map(({ io, server }) => {
      server.closeAllConnections();
      return io.close();
    }),
  ),
);

let vite;

/** Its cache is new, so that the first scenario meets the server as a fresh checkout would. */
async function startVite() {
  const { createServer } = await import('vite');
  const server = await createServer({
    root: path.join(SUITE, 'vite-app'),
    cacheDir: fs.mkdtempSync(path.join(os.tmpdir(), 'real-apps-vite-')),
    esbuild: { jsx: 'automatic' },
    optimizeDeps: { include: ['react/jsx-dev-runtime'] },
    server: { host: '127.0.0.1' },
    logLevel: 'error',
  });
  return server.listen();
}

When('I open the app on the Vite dev server', { timeout: -1 }, async function () {
  vite ??= await startVite();
  await this.stubbed.visit(vite.resolvedUrls.local[0]);
});

AfterAll(async () => {
  if (!vite) return;
  await vite.close();
  fs.rmSync(vite.config.cacheDir, { recursive: true, force: true });
});
