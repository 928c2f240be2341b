// Sorts everything that is not over yet by what it means for a waiting step. Pure functions.
import type { PendingRequest } from '../../browser/tab';
import { isHeldOrSilent, type Parked } from '../../http/activity';
import type { Retry } from '../../injected/tracking/task';
import { plural, truncate } from '../../text/quote';
import { comparable, type Observation, type ObservedRequest, type ObservedTask } from './observation';
import { SCRIPTED_ANIMATION, LONG_POLL, SHORT, SHORT_CHAIN, STALLED, UNSURE_END } from '../../thresholds';

/**
 * - `busy` keeps the page unsettled.
 * - `mayChange` lets the page settle, but could still change it, so a failing check goes on waiting.
 * - `cannotChange` does nothing before the time-out.
 */
export type Effect = 'busy' | 'mayChange' | 'cannotChange';

export interface Pending {
  /** As a failure names it. */
  what: string;
  effect: Effect;
  /** What it waits for: a moment on the page's clock, an answer on the wire, or anything else that takes real time. */
  waitsFor: 'clock' | 'answer' | 'real time' | 'nothing';
  /** For what waits for the clock, the ms until it acts. */
  dueIn?: number;
  isTimer?: boolean;
  /** For a timer that comes round without end. */
  repeats?: boolean;
  /** For a timer that follows another like it, with no request between, as that of a label with the time does. */
  isTick?: boolean;
  retry?: Retry;
  /** For a request, whether it is for a script of the page. */
  isScript?: boolean;
  /** For a request that a real server has not answered yet. */
  liveUrl?: string;
}

const PARKED: Record<Parked, [Effect, string]> = {
  held: ['cannotChange', 'held until it is released'],
  silent: ['cannotChange', 'never responds'],
  scripted: ['cannotChange', 'open, and quiet until a step sends'],
  streaming: ['mayChange', 'streaming'],
  'long poll': ['mayChange', 'a long poll'],
};
/** How many plain HTTP requests a browser sends to one host at once. */
const CONNECTIONS_PER_HOST = 6;

/** Lists what is pending. A request that the page, the browser and the proxy all know of may be listed by each. */
export function findPendingWork(seen: Observation): Pending[] {
  const polled = [
    ...seen.tasks.flatMap(({ isLoop, url }) => (isLoop && url ? [comparable(url)] : [])),
    ...seen.atProxy.flatMap(({ seemsLongPoll, url }) => (seemsLongPoll ? [comparable(url)] : [])),
  ];
  const isStalled = seen.atProxy.some(({ parked, parkedFor }) => parked && parkedFor >= STALLED);
  const tasks = tasksNotAtProxy(seen, isStalled);
  const queued = tasks.filter((task) => isQueued(task, seen.atProxy));
  const pending = [
    ...seen.atProxy.filter((request) => !isForReloads(request, seen)).map((request) => ofProxyRequest(request, polled)),
    ...tasks.map((task) => (queued.includes(task) ? ofQueuedRequest(task) : ofTask(task, seen))),
    ...ofBrowserRequests(seen, polled, queued),
    ...ofSurroundings(seen),
  ];
  // A page that waits for a held script will never finish loading.
  if (isStalled || pending.some(({ effect }) => effect === 'busy')) return pending;
  const loading = seen.documents.filter(({ loaded }) => !loaded);
  return [...pending, ...loading.map(({ url }) => inRealTime(`the loading of ${truncate(url)}`, 'busy'))];
}

function inRealTime(what: string, effect: Effect): Pending {
  return { what, effect, waitsFor: 'real time' };
}

/** A development server only announces changed files over such a socket, and does not care what time it is. */
function isForReloads({ url, parked }: ObservedRequest, { documents }: Observation): boolean {
  return !!parked && documents.some(({ reloadSockets }) => reloadSockets.map(comparable).includes(comparable(url)));
}

function ofProxyRequest(request: ObservedRequest, polled: string[]): Pending {
  const [what, url] = [describeRequest(request), comparable(request.url)];
  if (request.seemsLongPoll) return inRealTime(what, 'mayChange');
  if (!request.parked) {
    const liveUrl = request.isLive ? request.url : undefined;
    return { what, effect: polled.includes(url) ? 'mayChange' : 'busy', waitsFor: 'answer', liveUrl };
  }
  const [effect, why] = PARKED[request.parked];
  return inRealTime(`${what} (${why})`, effect);
}

/** The page's tasks, less those for a request that the proxy keeps open on purpose. */
function tasksNotAtProxy({ tasks, atProxy, inBrowser }: Observation, isStalled: boolean): ObservedTask[] {
  const unclaimed = openOnPurpose(atProxy);
  const begun = new Set(inBrowser.map(({ url }) => comparable(url)));
  // After a redirect, the page knows a parked request by another address.
  const wasRedirected = ({ kind, age, url = '' }: ObservedTask) =>
    kind === 'request' && isStalled && age >= STALLED && !begun.has(comparable(url)) && unclaimed.pop();
  return tasks.filter(({ url }) => !(url && take(unclaimed, comparable(url)))).filter((task) => !wasRedirected(task));
}

function openOnPurpose(atProxy: ObservedRequest[]): string[] {
  return atProxy.filter(({ parked, seemsLongPoll }) => parked ?? seemsLongPoll).map(({ url }) => comparable(url));
}

function ofTask(task: ObservedTask, seen: Observation): Pending {
  const { kind, isLoop, age, busyFor, dueIn, streak = 0 } = task;
  if (kind === 'timer' || kind === 'interval') return ofTimer(task, seen);
  if (kind === 'reply') return inRealTime(task.what, awaitsReply(task, seen) ? 'busy' : 'cannotChange');
  const isDrawing = kind === 'frame' || kind === 'animation';
  const what = isLoop && !isDrawing ? `${describeTask(task)}, polling` : describeTask(task);
  // While time passes the clock is stopped between jumps, and a drawing that follows it would never end.
  const followsClock = seen.purpose === 'passing time' && (kind === 'animation' || streak >= SCRIPTED_ANIMATION);
  const effect = !isLoop && !followsClock && age < busyFor ? 'busy' : 'mayChange';
  if (kind === 'animation') return { what, effect, waitsFor: dueIn === undefined ? 'nothing' : 'clock', dueIn };
  return { what, effect, waitsFor: kind === 'request' ? 'answer' : 'real time' };
}

/** A stub has replied at once, if at all, and after the last step nobody looks at a reply. */
function awaitsReply({ socket = '' }: ObservedTask, { atProxy, purpose }: Observation): boolean {
  const isToRealServer = atProxy.some(({ url, isLive }) => isLive && comparable(url) === comparable(socket));
  return isToRealServer && purpose !== 'after last step';
}

function ofTimer(task: ObservedTask, { clock, purpose, elapsed, remaining }: Observation): Pending {
  const { kind, isLoop, busyFor, delay = 0, dueIn = 0, isTick, retry } = task;
  const what = `${describeTask(task)}${isLoop ? ', polling' : ''}`;
  const repeats = isLoop || (kind === 'interval' && busyFor === 0);
  const timer = { what, waitsFor: 'clock', dueIn, isTimer: true, repeats, isTick, retry } as const;
  if (clock === 'stopped' && dueIn > 0) return { ...timer, effect: 'cannotChange' };
  if (purpose === 'passing time') return { ...timer, effect: isLoop ? 'mayChange' : 'busy' };
  if (purpose === 'after last step' && kind === 'interval') {
    return { ...timer, effect: delay <= SHORT && elapsed + dueIn <= SHORT_CHAIN ? 'busy' : 'mayChange' };
  }
  if (busyFor > 0 && !isLoop) return { ...timer, effect: 'busy' };
  // One that has been coming round all through the wait is why the step waits to the end.
  const hasComeRound = repeats && delay <= elapsed;
  return { ...timer, effect: dueIn <= remaining || hasComeRound ? 'mayChange' : 'cannotChange' };
}

/** A browser does not send a GET while its twin awaits an answer, nor a seventh plain HTTP request to one host. */
function isQueued({ kind, age, url = '', method }: ObservedTask, atProxy: ObservedRequest[]): boolean {
  if (kind !== 'request' || age < UNSURE_END) return false;
  const twins = atProxy.filter((request) => comparable(request.url) === comparable(url));
  if (twins.some(({ parked }) => !parked)) return false;
  if (method === 'GET' && twins.some(isHeldOrSilent)) return true;
  const origin = /^http:\/\/[^/]+\//.exec(url)?.[0];
  const parkedThere = atProxy.filter((request) => origin && request.parked && request.url.startsWith(origin));
  return parkedThere.length >= CONNECTIONS_PER_HOST;
}

function ofQueuedRequest(task: ObservedTask): Pending {
  return inRealTime(`${describeTask(task)} (queued in the browser behind one that stays open)`, 'cannotChange');
}

/** The browser also knows of images, scripts and documents, from before they reach the proxy until they have arrived. */
function ofBrowserRequests(seen: Observation, polled: string[], queued: ObservedTask[]): Pending[] {
  const known = new Set([...polled, ...seen.documents.flatMap(({ answered }) => answered.map(comparable))]);
  const unmatched = [...openOnPurpose(seen.atProxy), ...queued.map(({ url = '' }) => comparable(url))];
  return seen.inBrowser
    .filter(({ url }) => !take(unmatched, comparable(url)) && !known.has(comparable(url)))
    .map((request) => ({
      ...inRealTime(describeRequest(request), request.waitedFor < UNSURE_END ? 'busy' : 'mayChange'),
      isScript: request.isScript,
    }));
}

function ofSurroundings(seen: Observation): Pending[] {
  const { wasInterrupted, silentFrames, unwatched, atProxy } = seen;
  // A worker may compute for as long as the page is open, which must not cost every scenario its time-out.
  const isWorkerLeft = seen.purpose === 'after last step' && seen.elapsed >= LONG_POLL;
  const frames = `${plural(silentFrames, 'frame')} that did not answer`;
  return [
    wasInterrupted && inRealTime('a navigation', 'busy'),
    // A frame is silent while it waits for a parked document. Otherwise it is at work.
    silentFrames > 0 && inRealTime(frames, atProxy.some(isHeldOrSilent) ? 'mayChange' : 'busy'),
    seen.busyWorkers > 0 && inRealTime('a worker that is at work', isWorkerLeft ? 'mayChange' : 'busy'),
    seen.sleepingWorkers > 0 && inRealTime('a worker that waits for another thread', 'mayChange'),
    seen.hasUnwatchedWorker &&
      inRealTime('a worker, which this browser cannot watch and which keeps real time', 'mayChange'),
    seen.hasOtherWindow && inRealTime('another window', 'mayChange'),
    unwatched !== undefined && inRealTime(unwatched, 'mayChange'),
  ].filter((pending) => pending !== false);
}

/** Removes one such item from the list, and tells whether there was one. */
function take(list: string[], item: string): boolean {
  const at = list.indexOf(item);
  if (at >= 0) list.splice(at, 1);
  return at >= 0;
}

function describeRequest({ method, url }: PendingRequest): string {
  return truncate(`${method} ${url}`);
}

function describeTask({ kind, what, origin }: ObservedTask): string {
  // The stack starts in the library's own script, whose last frame is its `apply` trap.
  const callers = origin.replace(/^[^]*?\bapply\b.*/, '');
  const place = kind === 'request' ? undefined : /https?:\/\/[^\s)]+/.exec(callers)?.[0];
  return place ? `${truncate(what)}, from ${truncate(place)}` : truncate(what);
}
