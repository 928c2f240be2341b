import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { HttpsProxyAgent } from 'https-proxy-agent';

/** Opens a request through the proxy, as a client with a proxy setting and the proxy's CA would. */
export function open(proxy, url, { method = 'GET', headers = {} } = {}) {
  if (url.startsWith('https:')) {
    const agent = new HttpsProxyAgent(`http://127.0.0.1:${proxy.port}`);
    // The agent would check an IP address's certificate against "localhost".
    const host = new URL(url).hostname.replace(/[[\]]/g, '');
    const checkServerIdentity = (_, certificate) => tls.checkServerIdentity(host, certificate);
    return https.request(url, { method, headers, agent, ca: proxy.certificate, checkServerIdentity });
  }
  const route = { host: '127.0.0.1', port: proxy.port, path: url, agent: false };
  return http.request({ ...route, method, headers: { host: new URL(url).host, ...headers } });
}

/** Sends a request through the proxy and gathers the answer. */
export async function send(proxy, url, { body, ...options } = {}) {
  const [response] = await once(open(proxy, url, options).end(body), 'response');
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, body: bytes, text: bytes.toString() };
}
