import { resolveOptions } from '../../../dist/src/options/resolve.js';
import { Engine } from '../../../dist/src/proxy/engine.js';
import { StubProxy } from '../../../dist/src/proxy/stub-proxy.js';

const BLANK = { headers: { 'content-type': 'text/html' }, text: '<!doctype html><body>' };

/** The library's proxy as a whole web: `answers` maps a URL to its response, and any other URL is a blank page. */
export async function startWeb(options) {
  const engine = new Engine(resolveOptions([{ cors: false }, options], {}), { cwd: process.cwd(), env: {} });
  await Promise.all([engine.load(), engine.listener.listen()]);
  const proxy = new StubProxy(engine);
  const answers = new Map();
  const answerAll = () =>
    proxy.stub('~.', (request) => {
      const answer = answers.get(request.url) ?? (request.url.endsWith('/favicon.ico') ? { status: 404 } : BLANK);
      return typeof answer === 'function' ? answer(request) : answer;
    });
  answerAll();
  return {
    answers,
    route: {
      host: '127.0.0.1',
      port: proxy.port,
      spkiFingerprint: engine.authority.spkiFingerprint,
      certificate: async () => proxy.certificate,
      greetingUrl: engine.listener.greetingUrl,
      wasGreeted: () => engine.dispatcher.wasGreeted,
    },
    exchanges: () =>
      proxy.requests
        .filter(({ url }) => !url.endsWith('/favicon.ico'))
        .map(({ method, url, headers, responseHeaders }) => ({
          method,
          url,
          requestHeaders: headers,
          responseHeaders,
        })),
    endScenario: () => (engine.dispatcher.isClosed = true),
    reset: () => proxy.reset().then(answerAll),
    stop: () => proxy.stop(),
  };
}
