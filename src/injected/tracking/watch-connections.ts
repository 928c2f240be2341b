// Follows sockets and event streams, over which more can arrive with no new request.
import { SHORT, SOCKET_REPLY } from '../../thresholds';
import { isReloadSocket } from '../dom/adapters';
import { onConstruct, wrap } from '../intercept';
import { listen, prototypeOf, realNow } from '../natives';
import { noteMessage } from './causes-of-change';
import { begin, beginUntil, notify, observed } from './task-tracker';
import { notePing } from './timer-queue';
import { requestTask } from './watch-requests';

export function watchConnections(): void {
  watchSockets();
  watchEventStreams();
}

function noteConnection(url: string, protocols?: unknown): void {
  if (isReloadSocket(url, String(protocols))) observed.reloadSockets.add(url);
  else observed.connected = true;
}

function hear(event: Event): void {
  noteMessage(event);
  notify();
}

function watchSockets(): void {
  onConstruct<WebSocket>('WebSocket', (socket, [, protocols]) => {
    noteConnection(socket.url, protocols);
    beginUntil(requestTask('GET', socket.url), socket, 'open error close');
    listen(socket, 'message close', hear);
  });

  // Nothing tells a reply from an acknowledgement or from other news, so no message ends the wait for one.
  const asked = new WeakMap<WebSocket, { at: number; end: () => void }>();
  wrap<WebSocket>(prototypeOf('WebSocket'), 'send', (call, args, socket) => {
    call(...args);
    const [last, { url }, { promptedAt }] = [asked.get(socket), socket, observed];
    if (observed.reloadSockets.has(url)) return notePing();
    // What goes on being sent long after an action is a heartbeat.
    const isPrompted = !last || last.at < promptedAt || realNow() - promptedAt < SHORT;
    if (!isPrompted) return;
    last?.end();
    const what = `a reply over ${url.slice(0, 2000)}`;
    const end = begin({ kind: 'reply', what, socket: url, busyFor: SOCKET_REPLY, lifetime: SOCKET_REPLY });
    asked.set(socket, { at: realNow(), end });
  });
}

function watchEventStreams(): void {
  const closers = new WeakMap<EventSource, () => void>();
  onConstruct<EventSource>('EventSource', (source) => {
    noteConnection(source.url);
    // Closing it fires no event, so the task also ends with the `close` below.
    const end = begin(requestTask('GET', source.url));
    let endRetry = () => {};
    const ended = () => [end, endRetry].forEach((finish) => finish());
    closers.set(source, ended);
    listen(source, 'message', hear);
    listen(source, 'open error', () => {
      ended();
      if (source.readyState !== 0) return;
      endRetry = begin({ kind: 'other', what: `the event stream ${source.url}, reconnecting`, busyFor: 0 });
    });
  });
  wrap<EventSource>(prototypeOf('EventSource'), 'close', (call, _, source) => {
    closers.get(source)?.();
    return call();
  });
}
