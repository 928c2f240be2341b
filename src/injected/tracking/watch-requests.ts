// Follows the requests of the page's scripts. The proxy sees only their time on the wire; this sees the rest.
import { FOR_EVER, UNSURE_END } from '../../page/waiting/thresholds';
import { onConstruct, wrap, wrapGetter, wrapSetter } from '../intercept';
import { listen } from '../natives';
import { noteRequestEnded } from './notifications';
import { pageNow } from './page-time';
import { noteAttempt } from './retries';
import type { Task } from './task';
import { begin, beginUntil, beginWhile, notify, observed } from './task-tracker';
import { schedule } from './timer-queue';

const { URL, Request } = window;
const MOST_ADDRESSES = 500;
/** The sockets of Vite, Next.js, Angular and webpack, by their subprotocol or their path. */
const RELOAD_SOCKET = /^vite-hmr$|\/_next\/(webpack-)?hmr|\/ng-cli-ws|\/__webpack_hmr/;

export function watchRequests(): void {
  watchFetch();
  watchXhr();
  watchConnections();
  const loading = (call: (...args: unknown[]) => unknown, args: unknown[]) => (observed.loads++, call(...args));
  wrap(Navigator.prototype, 'sendBeacon', loading);
  wrapSetter(HTMLImageElement.prototype, 'src', (value) => (observed.loads++, value));
}

function requestTask(method: unknown, address: unknown, body?: unknown): Task & { url: string; method: string } {
  const written = typeof address === 'string' || address instanceof URL ? String(address) : '';
  const url = (URL.canParse(written, document.baseURI) ? new URL(written, document.baseURI).href : written).slice(
    0,
    20_000,
  );
  const verb = typeof method === 'string' ? method.toUpperCase() : 'GET';
  const what = `${verb} ${url.slice(0, 2000)}`;
  const content = typeof body === 'string' ? `${body.length} ${body.slice(0, 500)}` : '';
  return { kind: 'request', what, url, method: verb, variant: `${what} ${content}`, busyFor: FOR_EVER };
}

/** Notes that a script makes a request. Returns what to call with its status, which is 0 if no answer came. */
function noteCall({ method, url }: { method: string; url: string }): (status: number) => void {
  if (url.startsWith('http')) remember(observed.called, url.replace(/[?#].*/s, ''));
  const [began, noteOutcome] = [pageNow(), noteAttempt(method, url)];
  return (status) => {
    noteOutcome(status === 0 || status >= 400);
    noteRequestEnded(began);
  };
}

function remember(addresses: Set<string>, url: string): void {
  if (addresses.size > MOST_ADDRESSES) addresses.clear();
  addresses.add(url);
}

function watchFetch(): void {
  wrap(window, 'fetch', (call, args) => {
    const [input, init] = args as [unknown, RequestInit | undefined];
    const answer = call(...args);
    const given = input instanceof Request ? input : { url: input, method: 'GET' };
    const task = requestTask(init?.method ?? given.method, given.url, init?.body);
    const ended = noteCall(task);
    return beginWhile(task, answer, (value) => {
      const response = value as Response | undefined;
      if (response) remember(observed.answered, response.url);
      // An opaque answer hides its status.
      ended(response ? response.status || 200 : 0);
    });
  });

  for (const read of ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text']) {
    wrap<Response | undefined>(Response.prototype, read, (call, args, response) => {
      const url = response?.url ?? '';
      const what = `reading the body of ${url.slice(0, 2000) || 'a response'}`;
      const task: Task = { kind: url ? 'request' : 'other', what, url, busyFor: url ? FOR_EVER : UNSURE_END };
      return beginWhile(task, call(...args));
    });
  }
  // A page that takes the stream reads it in ways that cannot all be followed, so the browser's word counts again.
  wrapGetter<Response>(Response.prototype, 'body', (stream, response) => {
    observed.answered.delete(response.url);
    observed.connected = true;
    return stream;
  });
}

function watchXhr(): void {
  const opened = new WeakMap<
    XMLHttpRequest,
    { args: unknown[]; end?: () => void; answered?: (status: number) => void }
  >();
  wrap<XMLHttpRequest>(XMLHttpRequest.prototype, 'open', (call, args, xhr) => {
    const earlier = opened.get(xhr);
    // Opening it again drops the request under way, with no event.
    earlier?.end?.();
    if (!earlier) {
      listen(xhr, 'readystatechange', () => xhr.readyState === 4 && opened.get(xhr)?.answered?.(xhr.status));
      listen(xhr, 'loadend', () => xhr.readyState !== 1 && opened.get(xhr)?.end?.());
    }
    opened.set(xhr, { args });
    return call(...args);
  });
  wrap<XMLHttpRequest>(XMLHttpRequest.prototype, 'send', (call, args, xhr) => {
    call(...args);
    const entry = opened.get(xhr);
    if (!entry || xhr.readyState !== 1 || entry.end) return;
    const task = requestTask(entry.args[0], entry.args[1], args[0]);
    const ends = [begin(task)];
    // The browser measures its time-out in real time, so it is cut short once that much page time has passed.
    const timeOut = () => {
      ends.push(begin({ kind: 'other', what: 'a request that times out', busyFor: UNSURE_END }));
      xhr.timeout = 1;
    };
    if (xhr.timeout > 0) ends.push(schedule(`a request's time-out of ${xhr.timeout} ms`, xhr.timeout, timeOut));
    entry.answered = noteCall(task);
    entry.end = () => ends.forEach((end) => end());
  });
}

function watchConnections(): void {
  const noteConnection = (url: string, protocols?: unknown) => {
    if (RELOAD_SOCKET.test(url) || RELOAD_SOCKET.test(String(protocols))) observed.reloadSockets.add(url);
    else observed.connected = true;
  };
  onConstruct<WebSocket>('WebSocket', (socket, [, protocols]) => {
    noteConnection(socket.url, protocols);
    beginUntil(requestTask('GET', socket.url), socket, 'open error close');
    listen(socket, 'message close', () => notify());
  });

  const closers = new WeakMap<EventSource, () => void>();
  onConstruct<EventSource>('EventSource', (source) => {
    noteConnection(source.url);
    // Closing it fires no event, so the task also ends with the `close` below.
    const end = begin(requestTask('GET', source.url));
    let endRetry = () => {};
    const ended = () => [end, endRetry].forEach((finish) => finish());
    closers.set(source, ended);
    listen(source, 'message', () => notify());
    listen(source, 'open error', () => {
      ended();
      if (source.readyState !== 0) return;
      endRetry = begin({ kind: 'other', what: `the event stream ${source.url}, reconnecting`, busyFor: 0 });
    });
  });
  wrap<EventSource>(EventSource.prototype, 'close', (call, _, source) => {
    closers.get(source)?.();
    return call();
  });
}
