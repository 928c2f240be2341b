// Where the app listens, and whether it answers there.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import type { AppSettings } from '../../options/schema';
import { isSecure, plainAddress, portOf } from '../../proxy/addresses';
import { lookup } from '../../proxy/upstream/name-lookup';

const PLACEHOLDER = '{port}';

/** Whether the app has one address for all workers. */
export function hasFixedUrl({ url }: AppSettings): boolean {
  return url !== undefined && !url.includes(PLACEHOLDER);
}

/** The app's address: the fixed one, or one with a port that is free now. */
export async function chooseUrl(settings: AppSettings): Promise<URL> {
  const { url = `http://localhost:${PLACEHOLDER}` } = settings;
  if (hasFixedUrl(settings)) return new URL(url);
  const server = net.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), 'close');
  return new URL(withPort(url, port));
}

/** Puts the port in place of every `{port}`. */
export function withPort(text: string, port: number): string {
  return text.replaceAll(PLACEHOLDER, String(port));
}

/** Whether anything accepts connections at the URL's port. */
export async function isListening(url: URL, signal: AbortSignal): Promise<boolean> {
  const socket = net.connect({ host: plainAddress(url.hostname), port: portOf(url), lookup });
  try {
    await once(socket, 'connect', { signal });
    // A connection to a free port of this machine may be given that very port, and then reaches itself.
    return socket.localPort !== socket.remotePort;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Whether a GET of the URL gets an answer, with any status. */
export function answers(url: URL, signal: AbortSignal): Promise<boolean> {
  // Nothing secret is sent, and a certificate that is not trusted is better explained at the first visit.
  const options = { agent: false, lookup, signal, rejectUnauthorized: false };
  return new Promise((resolve) => {
    (isSecure(url) ? https : http)
      .get(url, options, (response) => {
        response.on('error', () => {}).resume();
        resolve(true);
      })
      .on('error', () => resolve(false));
  });
}
