import { resolveOptions } from '../../../src/options/resolve.ts';
import { ProxyCore } from '../../../src/proxy/proxy-core.ts';
import { StubProxy } from '../../../src/proxy/stub-proxy.ts';

const BLANK = { headers: { 'content-type': 'text/html' }, text: '<!doctype html><body>' };

/** The library's proxy as a whole web: `answers` maps a URL to its response, and any other URL is a blank page. */
export async function startWeb(options) {
  const core = new ProxyCore(resolveOptions([{ cors: false }, options], {}), { cwd: process.cwd(), env: {} });
  await Promise.all([core.load(), core.listener.listen()]);
  const proxy = new StubProxy(core);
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
      spkiFingerprint: core.authority.spkiFingerprint,
      certificate: async () => proxy.certificate,
      greetingUrl: core.listener.greetingUrl,
      wasGreeted: core.watchForGreeting(),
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
    endScenario: () => core.stopAnswering(),
    reset: () => proxy.reset().then(answerAll),
    stop: () => proxy.stop(),
  };
}
