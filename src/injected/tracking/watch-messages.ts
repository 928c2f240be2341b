// Follows messages between the page and its channels, workers and windows.
import { QUICK_REPLY, UNSURE_END } from '../../page/waiting/thresholds';
import { onConstruct, wrap } from '../intercept';
import { listen, prototypeOf } from '../natives';
import { begin } from './task-tracker';

/** What the other side does is out of sight, so a message keeps the page unsettled until one comes back, or for a while. */
export function watchMessages(): void {
  const awaited = new WeakMap<EventTarget, (() => void)[]>();

  /** A message on any of the targets answers the oldest that was sent. */
  const follow = (...targets: EventTarget[]) => {
    const ends: (() => void)[] = [];
    for (const target of targets) {
      awaited.set(target, ends);
      listen(target, 'message', () => ends.shift()?.());
    }
    return ends;
  };
  const expectReply = (what: string, on: EventTarget) => {
    const ends = awaited.get(on) ?? follow(on);
    // A page may send without end and get no reply.
    if (ends.length >= 100) ends.shift()?.();
    ends.push(begin({ kind: 'other', what, busyFor: UNSURE_END }));
  };
  const watchPosts = (name: string, what: string, replyTarget = (sender: EventTarget) => sender) =>
    wrap<EventTarget>(prototypeOf(name), 'postMessage', (call, args, sender) => {
      call(...args);
      expectReply(what, replyTarget(sender));
    });

  // React and others schedule their rendering through a channel.
  onConstruct<MessageChannel>('MessageChannel', ({ port1, port2 }) => follow(port1, port2));
  watchPosts('MessagePort', 'a message on a channel');
  watchPosts('ServiceWorker', 'a message to the service worker', () => navigator.serviceWorker);

  watchPosts('Worker', 'a message to a worker');
  onConstruct<Worker>('Worker', (worker) => expectReply('a new worker', worker));
  onConstruct<SharedWorker>('SharedWorker', ({ port }) => expectReply('a new worker', port));
  wrap<Worker>(Worker.prototype, 'terminate', (call, _, worker) => {
    call();
    for (const end of awaited.get(worker)?.splice(0) ?? []) end();
  });

  // A post to another origin cannot be intercepted, but one that has come is likely to be answered.
  listen(window, 'message', (event) => {
    if ((event as MessageEvent).source === window) return;
    begin({ kind: 'other', what: 'messages between frames', busyFor: UNSURE_END, lifetime: QUICK_REPLY });
  });

  wrap(window, 'open', (call, args) => {
    const opened = call(...args);
    if (opened) expectReply('a new window', window);
    return opened;
  });
}
