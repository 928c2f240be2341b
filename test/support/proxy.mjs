import net from 'node:net';
import { text } from 'node:stream/consumers';
import { startProxy } from '../../dist/src/index.js';

/** A proxy that is stopped when the test ends. */
export async function proxyFor(t, options) {
  const proxy = await startProxy(options);
  t.after(() => proxy.stop());
  return proxy;
}

/** Writes bytes to a port and gives all that comes back until the other side closes. */
export function exchangeRaw(port, bytes, options = {}) {
  const socket = net.connect({ host: '127.0.0.1', port, ...options });
  socket.write(bytes);
  return text(socket);
}

/** Resolves once the condition holds. The test's own time-out bounds it. */
export async function eventually(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 5));
}
