import { onConstruct, wrap } from '../intercept';
import { listen } from '../natives';
import { send } from '../outbox';
import { type Task } from './task';
import { begin, beginUntil, beginWhile, notify, observed } from './task-tracker';

/** The proxy sees a request only between its leaving the page and the answer's arriving there. This sees the rest. */
export function watchRequests(): void {
  const FOR_EVER = 1e9;
  const { URL, Request, Proxy } = window;

  const request = (method: unknown, address: unknown, body?: unknown): Task => {
    const written = typeof address === 'string' || address instanceof URL ? String(address) : '';
    const url = URL.canParse(written, document.baseURI) ? new URL(written, document.baseURI).href : written;
    const what = `${typeof method === 'string' ? method.toUpperCase() : 'GET'} ${url.slice(0, 2000)}`;
    const content = typeof body === 'string' ? `${body.length} ${body.slice(0, 500)}` : '';
    return { kind: 'request', what, url: url.slice(0, 20_000), variant: `${what} ${content}`, busyFor: FOR_EVER };
  };

  wrap(window, 'fetch', (call, args) => {
    const [input, init] = args as [unknown, RequestInit | undefined];
    const answer = call(...args);
    const given = input instanceof Request ? input : { url: input, method: 'GET' };
    return beginWhile(request(init?.method ?? given.method, given.url, init?.body), answer, (response) => {
      if (observed.answered.size > 500) observed.answered.clear();
      observed.answered.add((response as Response).url);
    });
  });

  for (const read of ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text']) {
    wrap<Response | undefined>(Response.prototype, read, (call, args, response) => {
      const url = response?.url ?? '';
      const what = `reading the body of ${url.slice(0, 2000) || 'a response'}`;
      return beginWhile({ kind: url ? 'request' : 'other', what, url, busyFor: url ? FOR_EVER : 1000 }, call(...args));
    });
  }
  // A page that takes the stream reads it in ways that cannot all be followed, so the browser's word counts again.
  const body = Object.getOwnPropertyDescriptor(Response.prototype, 'body') as { get: () => unknown };
  const get = new Proxy(body.get, {
    apply(native, response: Response) {
      observed.answered.delete(response.url);
      observed.connected = true;
      return native.call(response);
    },
  });
  Object.defineProperty(Response.prototype, 'body', { get });

  const opened = new WeakMap<XMLHttpRequest, { args: unknown[]; end?: () => void }>();
  wrap<XMLHttpRequest>(XMLHttpRequest.prototype, 'open', (call, args, xhr) => {
    const earlier = opened.get(xhr);
    // Opening it again drops the request under way, with no event.
    earlier?.end?.();
    if (!earlier) listen(xhr, 'loadend', () => xhr.readyState !== 1 && opened.get(xhr)?.end?.());
    opened.set(xhr, { args });
    return call(...args);
  });
  wrap<XMLHttpRequest>(XMLHttpRequest.prototype, 'send', (call, args, xhr) => {
    call(...args);
    const entry = opened.get(xhr);
    if (!entry || xhr.readyState !== 1 || entry.end) return;
    const ends = [begin(request(entry.args[0], entry.args[1], args[0]))];
    // Its time-out is what ends a request that is never answered.
    const delay = xhr.timeout;
    const what = `a request's time-out of ${delay} ms`;
    if (delay > 0) ends.push(begin({ kind: 'timer', what, delay, busyFor: delay <= 1000 ? FOR_EVER : 0 }));
    entry.end = () => ends.forEach((end) => end());
  });

  onConstruct<WebSocket>('WebSocket', (socket) => {
    observed.connected = true;
    beginUntil(request('GET', socket.url), socket, 'open error close');
    listen(socket, 'message close', () => notify());
  });
  onConstruct<EventSource>('EventSource', (source) => {
    observed.connected = true;
    // Closing it fires no event, so the task also ends with the `close` below.
    const end = begin(request('GET', source.url));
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
  const closers = new WeakMap<EventSource, () => void>();
  wrap<EventSource>(EventSource.prototype, 'close', (call, _, source) => {
    closers.get(source)?.();
    return call();
  });

  // An answer of 204 or a download leaves the document in place and says nothing, hence the lifetime.
  const leaving = (url?: string): Task => {
    const what = url ? `the navigation to ${url.slice(0, 2000)}` : 'a navigation';
    return { kind: 'navigation', what, url, busyFor: 1000, lifetime: 1000 };
  };
  // The blank page between two scenarios may report in when the next is already on its way.
  if (window === top && location.href !== 'about:blank') send({ type: 'arrived' });
  const navigation = Reflect.get(window, 'navigation') as EventTarget | undefined;
  if (navigation) {
    listen(navigation, 'navigate', (event) => {
      const { destination, downloadRequest } = event as NavigateEvent;
      if (destination.sameDocument || downloadRequest !== null) return;
      if (window === top) send({ type: 'leaving', url: destination.url });
      beginUntil(leaving(destination.url), navigation, 'navigatesuccess navigateerror');
    });
  } else {
    listen(window, 'beforeunload', () => begin(leaving()));
  }
  for (const move of ['back', 'forward', 'go']) {
    wrap(History.prototype, move, (call, args) => {
      beginUntil(leaving(), window, 'popstate');
      return call(...args);
    });
  }
}
