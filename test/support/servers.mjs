import { once } from 'node:events';
import http from 'node:http';

/** A "live" service on loopback. It does not keep the tests' process alive. */
export async function serve(handler, server = http.createServer()) {
  server.on('request', handler).unref().listen(0, '127.0.0.1');
  server.on('connection', (socket) => socket.unref());
  await once(server, 'listening');
  const { port } = server.address();
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { server, port, url: `http://127.0.0.1:${port}`, stop };
}
