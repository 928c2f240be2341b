// Follows messages between the page and its channels, workers and windows.
import { DELIVERY, UNSURE_END } from '../../thresholds';
import { onConstruct, wrap } from '../intercept';
import { listen, prototypeOf, realDate, scope } from '../natives';
import { noteAsking, noteMessage } from './causes-of-change';
import type { Task } from './task';
import { begin, notify, observed } from './task-tracker';
import { absolute } from './watch-requests';

interface Post {
  /** Where a reply would arrive. */
  on: EventTarget;
  end: () => void;
  answered: () => void;
}

const MOST_UNANSWERED = 100;
const unanswered = new WeakMap<EventTarget, Post[]>();
const workerUrls = new WeakMap<EventTarget, string>();

/**
 * A message is a task until one comes back, or for a while. Where the other side is watched, the waiting step drops the
 * task as soon as that side has heard it.
 */
export function watchMessages(): void {
  const watchPosts = (name: string, what: string, replyTarget = (sender: EventTarget) => sender) =>
    wrap<EventTarget>(prototypeOf(name), 'postMessage', (call, args, sender) => {
      const sent = { at: realDate(), to: workerUrls.get(sender) };
      call(...args);
      expectReply(what, replyTarget(sender), sent);
    });

  follow(scope);
  listen(scope, 'connect', hear);
  // React and others schedule their rendering through a channel.
  onConstruct<MessageChannel>('MessageChannel', ({ port1, port2 }) => follow(port1, port2));
  watchPosts('MessagePort', 'a message on a channel');
  watchPosts('ServiceWorker', 'a message to the service worker', () => navigator.serviceWorker);
  watchPosts('Worker', 'a message to a worker');
  // Nobody may be listening, so no reply is expected.
  wrap(prototypeOf('BroadcastChannel'), 'postMessage', (call, args) => {
    call(...args);
    begin({ kind: 'other', what: 'a broadcast', busyFor: DELIVERY, lifetime: DELIVERY });
  });
  watchWorkers();
  watchWindows();
}

function watchWorkers(): void {
  const drop = (worker: Worker) => (unanswered.get(worker) ?? []).splice(0).forEach(({ end }) => end());
  onConstruct<Worker>('Worker', (worker, [address]) => {
    const to = absolute(String(address));
    workerUrls.set(worker, to);
    expectReply('a new worker', worker, { at: realDate(), to, isStart: true });
    // A plain event says that its script did not load.
    listen(worker, 'error', (event) => 'message' in event || drop(worker));
  });
  onConstruct<SharedWorker>('SharedWorker', ({ port }, [address]) => {
    const to = absolute(String(address));
    workerUrls.set(port, to);
    expectReply('a new worker', port, { at: realDate(), to });
  });
  wrap<Worker>(prototypeOf('Worker'), 'terminate', (call, _, worker) => {
    call();
    drop(worker);
  });
}

/** Other windows are not looked into. A post to one cannot be intercepted, but one from there is likely to be answered. */
function watchWindows(): void {
  const top = scope.top as Window | undefined;
  if (!top) return;
  listen(scope, 'message', (event) => {
    const theirs = ((event as MessageEvent).source as Window | null)?.top;
    if (!theirs || theirs === top) return;
    begin({ kind: 'other', what: 'messages between windows', busyFor: DELIVERY, lifetime: DELIVERY });
  });
  wrap(scope, 'open', (call, args) => {
    const opened = call(...args);
    if (opened) expectReply('a new window', scope);
    return opened;
  });
}

/** A message on any of the targets answers the oldest that was sent. */
function follow(...targets: EventTarget[]): Post[] {
  const posts: Post[] = [];
  for (const target of targets) {
    unanswered.set(target, posts);
    listen(target, 'message', (event) => {
      const post = posts.shift();
      post?.end();
      // What arrives at the other end of a channel is the message itself.
      const isFromHere = (post && post.on !== target) ?? (event as MessageEvent).source === scope;
      if (isFromHere) return;
      post?.answered();
      hear(event);
    });
  }
  return posts;
}

function hear(event: Event): void {
  observed.heardAt = realDate();
  noteMessage(event);
  for (const port of (event as MessageEvent).ports ?? []) if (!unanswered.has(port)) follow(port);
  notify();
}

function expectReply(what: string, on: EventTarget, sent?: Task['sent']): void {
  const posts = unanswered.get(on) ?? follow(on);
  if (posts.length >= MOST_UNANSWERED) posts.shift()?.end();
  posts.push({ on, end: begin({ kind: 'message', what, busyFor: UNSURE_END, sent }), answered: noteAsking() });
}
