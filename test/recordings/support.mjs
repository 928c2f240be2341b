import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { startProxy } from '../../dist/src/index.js';
import { send } from '../support/client.mjs';
import { folder } from '../support/project.mjs';
import { serve } from '../support/servers.mjs';

/** What saving has printed. It is kept out of the tests' own output. */
export const summaries = [];
const write = process.stderr.write.bind(process.stderr);
process.stderr.write = (text, ...rest) => (/^\nSaved /.test(text) ? summaries.push(text) > 0 : write(text, ...rest));

/** A JSON Web Token with these claims and a random signature. */
export function jwt(claims) {
  const part = (data) => Buffer.from(JSON.stringify(data)).toString('base64url');
  return [part({ alg: 'RS256', typ: 'JWT' }), part(claims), randomBytes(32).toString('base64url')].join('.');
}

/** A live service. `answer` gets the request with its body, and returns JSON or writes the response itself. */
export async function service(answer) {
  const requests = [];
  const live = await serve(async (message, response) => {
    const { method, headers } = message;
    const request = { method, headers, url: new URL(message.url, live.url), body: await buffer(message) };
    requests.push(request);
    const json = await answer(request, response);
    if (json === undefined || json === response) return;
    response.setHeader('content-type', 'application/json').end(JSON.stringify(json));
  });
  return { ...live, requests };
}

/** A folder with recordings and fixtures. `run` is one scenario on a new proxy, which records loopback services too. */
export function workspace(files = {}) {
  const dir = folder(files);
  const file = path.join(dir, 'recordings/test.har');
  const start = (recordings = {}, options = {}) =>
    startProxy({
      fixtures: dir,
      recordings: { dir: path.dirname(file), mode: 'once', include: ['**'], ...recordings },
      ...options,
    });
  const session = async (load, steps, recordings, options) => {
    const proxy = await start(recordings, options);
    try {
      await load(proxy);
      return await steps((url, request) => send(proxy, url, request), proxy);
    } finally {
      await proxy.stop();
    }
  };
  return {
    dir,
    file,
    start,
    text: () => fs.readFileSync(file, 'utf8'),
    entries: () => JSON.parse(fs.readFileSync(file, 'utf8')).log.entries,
    run: (...rest) => session((proxy) => proxy.useRecording('test'), ...rest),
    replay: (name, ...rest) => session((proxy) => proxy.replayFrom(name), ...rest),
  };
}

export function post(body, type = 'application/json', headers = {}) {
  const text = typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
  return { method: 'POST', headers: { 'content-type': type, ...headers }, body: text };
}

export const json = ({ text }) => JSON.parse(text);

const pairs = (headers) =>
  (Array.isArray(headers) ? headers : Object.entries(headers)).map(([name, value]) => ({ name, value }));

/** An entry as another tool would save it. `address` is `[METHOD ]URL`. */
export function entry(address, content, { status = 200, headers = {}, request = {}, response = {}, ...rest } = {}) {
  const [url, method = 'GET'] = address.split(' ').reverse();
  return {
    request: { method, url, ...request, headers: pairs(request.headers ?? {}) },
    response: {
      status,
      headers: pairs(headers),
      content: typeof content === 'string' ? { text: content } : content,
      ...response,
    },
    ...rest,
  };
}

export const har = (...entries) => JSON.stringify({ log: { version: '1.2', entries } });
