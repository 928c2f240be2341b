// Follows the requests of the page's scripts. The proxy sees only their time on the wire; this sees the rest.
import { FOR_EVER, UNSURE_END } from '../../thresholds';
import { wrap, wrapGetter, wrapSetter } from '../intercept';
import { apply, get, listen, type Method, prototypeOf, scope } from '../natives';
import { noteAsking } from './causes-of-change';
import { pageNow } from './page-time';
import { noteAttempt } from './retries';
import type { Task } from './task';
import { begin, beginWhile, observed } from './task-tracker';
import { forgetTicks, schedule } from './timer-queue';
import { isLocalData } from './watch-streams';

const { URL, Request } = scope;
const MOST_ADDRESSES = 500;

export function watchRequests(): void {
  watchFetch();
  watchXhr();
  wrap(prototypeOf('Navigator'), 'sendBeacon', (call, args) => (observed.loads++, call(...args)));
}

export function requestTask(method: unknown, address: unknown, body?: unknown): Task & { url: string; method: string } {
  const written = typeof address === 'string' || address instanceof URL ? String(address) : '';
  const url = absolute(written).slice(0, 20_000);
  const verb = typeof method === 'string' ? method.toUpperCase() : 'GET';
  const what = `${verb} ${url.slice(0, 2000)}`;
  const content = typeof body === 'string' ? `${body.length} ${body.slice(0, 500)}` : '';
  return { kind: 'request', what, url, method: verb, variant: `${what} ${content}`, busyFor: FOR_EVER };
}

/** An address as the document or worker resolves it. One that is not valid stays as it is. */
export function absolute(written: string): string {
  const base = (scope.document as Document | undefined)?.baseURI ?? location.href;
  return URL.canParse(written, base) ? new URL(written, base).href : written;
}

/** Notes that a script makes a request. Returns what to call with its status, which is 0 if no answer came. */
function noteCall({ method, url, variant }: Task & { method: string; url: string }): (status: number) => void {
  if (url.startsWith('http')) remember(observed.called, url.replace(/[?#].*/s, ''));
  forgetTicks();
  const [answered, noteOutcome] = [noteAsking(variant), noteAttempt(method, url)];
  return (status) => {
    noteOutcome(status === 0 || status >= 400);
    answered();
  };
}

function remember(addresses: Set<string>, url: string): void {
  if (addresses.size > MOST_ADDRESSES) addresses.clear();
  addresses.add(url);
}

function watchFetch(): void {
  wrap(scope, 'fetch', (call, args) => {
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
      const busyFor = url || isLocalData(response) ? FOR_EVER : UNSURE_END;
      const task: Task = { kind: url ? 'request' : 'other', what, url, busyFor };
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

interface OpenedXhr {
  args: unknown[];
  /** In page time, while it is under way. */
  sentAt?: number;
  end?: () => void;
  answered?: (status: number) => void;
  cancelTimeOut?: () => void;
}

const opened = new WeakMap<XMLHttpRequest, OpenedXhr>();

function watchXhr(): void {
  const prototype = prototypeOf('XMLHttpRequest');
  const armTimeOut = replaceXhrTimeOut(prototype);
  wrap<XMLHttpRequest>(prototype, 'open', (call, args, xhr) => {
    const earlier = opened.get(xhr);
    // Opening it again drops the request under way, with no event.
    earlier?.end?.();
    if (!earlier) {
      listen(xhr, 'readystatechange', () => xhr.readyState === 4 && opened.get(xhr)?.answered?.(xhr.status));
      listen(xhr, 'loadend', () => xhr.readyState !== 1 && opened.get(xhr)?.end?.());
    }
    opened.set(xhr, { args });
    armTimeOut(xhr);
    return call(...args);
  });
  wrap<XMLHttpRequest>(prototype, 'send', (call, args, xhr) => {
    call(...args);
    const entry = opened.get(xhr);
    if (!entry || xhr.readyState !== 1 || entry.end) return;
    const task = requestTask(entry.args[0], entry.args[1], args[0]);
    const end = begin(task);
    entry.sentAt = pageNow();
    entry.answered = noteCall(task);
    entry.end = () => {
      entry.sentAt = undefined;
      entry.cancelTimeOut?.();
      end();
    };
    armTimeOut(xhr);
  });
}

/**
 * The browser would measure a request's time-out in real time. So it is given none until that much page time has passed,
 * and then the shortest. Returns the way to set the timer for that.
 */
function replaceXhrTimeOut(prototype: object | undefined): (xhr: XMLHttpRequest) => void {
  const timeOuts = new WeakMap<XMLHttpRequest, number>();
  const setReal = get(Object.getOwnPropertyDescriptor(prototype ?? {}, 'timeout') ?? {}, 'set') as Method;
  // A synchronous request lets no timer fire, so it keeps the browser's own.
  const realTimeOut = (xhr: XMLHttpRequest) => {
    const args = opened.get(xhr)?.args ?? [];
    return args.length > 2 && !args[2] ? (timeOuts.get(xhr) ?? 0) : 0;
  };
  const arm = (xhr: XMLHttpRequest) => {
    const [entry, ms] = [opened.get(xhr), timeOuts.get(xhr)];
    entry?.cancelTimeOut?.();
    if (!entry || !ms) return;
    if (entry.sentAt === undefined) return void apply(setReal, xhr, [realTimeOut(xhr)]);
    entry.cancelTimeOut = schedule(
      `a request's time-out of ${ms} ms`,
      Math.max(0, entry.sentAt + ms - pageNow()),
      () => {
        entry.cancelTimeOut = begin({ kind: 'other', what: 'a request that times out', busyFor: UNSURE_END });
        apply(setReal, xhr, [1]);
      },
    );
  };
  wrapGetter<XMLHttpRequest>(prototype, 'timeout', (real, xhr) => timeOuts.get(xhr) ?? real);
  wrapSetter<XMLHttpRequest>(prototype, 'timeout', (given, xhr) => {
    timeOuts.set(xhr, Number(given) >>> 0);
    if (opened.get(xhr)?.sentAt !== undefined) arm(xhr);
    return realTimeOut(xhr);
  });
  return arm;
}
