import type { PendingRequest } from '../../browser/tab';
import { indent } from '../../errors';
import type { OpenRequest, Parked } from '../../http/activity';
import { truncate } from '../../text/quote';
import type { PageState, PendingTask } from '../../injected/tracking/task';

/** What is not over yet, each in the words of a failure. */
export interface Unfinished {
  /** Keeps the page unsettled. */
  busy: string[];
  /** Lets the page settle, but could still change it. */
  doubts: string[];
  /** Can change nothing before the time-out. */
  dormant: string[];
  /** Whether the page polls with no gap between its requests. */
  requestsOverlap: boolean;
}

/** What the page, the browser and the proxy each know. Every one of them has blind spots that the others cover. */
export interface Evidence {
  documents: { state: PageState; loops: Set<PendingTask> }[];
  inBrowser: PendingRequest[];
  atProxy: OpenRequest[];
  /** For how many ms each request has been parked, or else known to the browser but not to the proxy. */
  waited: (url: string) => number;
  /** The ms until the time-out. */
  remaining: number;
}

/** Once a request has been parked this long, what it may be holding up is put down to it. */
export const STALLED_MS = 200;
/** How long the browser may take to send a request that it has begun, or to finish one that the proxy has answered. */
const IN_TRANSIT_MS = 1000;

const PARKED: Record<Parked, string> = {
  held: 'held until it is released',
  silent: 'never responds',
  scripted: 'open, and quiet until a step sends',
  streaming: 'streaming',
  'long poll': 'a long poll',
};

export function findUnfinished({ documents, inBrowser, atProxy, waited, remaining }: Evidence): Unfinished {
  const found: Omit<Unfinished, 'requestsOverlap'> = { busy: [], doubts: [], dormant: [] };
  const tasks = documents.flatMap(({ state, loops }) => state.tasks.map((task) => ({ task, loops: loops.has(task) })));
  const polled = tasks.flatMap(({ task, loops }) => (loops && task.url ? [comparable(task.url)] : []));
  const parked = atProxy.filter((request) => request.parked).map(({ url }) => comparable(url));
  const stalled = parked.some((url) => waited(url) >= STALLED_MS);

  for (const request of atProxy) {
    const what = describeRequest(request);
    if (!request.parked) found[polled.includes(comparable(request.url)) ? 'doubts' : 'busy'].push(what);
    else found[request.parked === 'streaming' ? 'doubts' : 'dormant'].push(`${what} (${PARKED[request.parked]})`);
  }

  const begun = new Set(inBrowser.map(({ url }) => comparable(url)));
  const unclaimed = [...parked];
  const queued: string[] = [];
  const live = tasks.filter(({ task }) => !(task.url && take(unclaimed, comparable(task.url))));
  for (const { task, loops } of live) {
    // After a redirect, the page knows a parked request by another address.
    if (
      task.kind === 'request' &&
      stalled &&
      task.age >= STALLED_MS &&
      !begun.has(comparable(task.url ?? '')) &&
      unclaimed.pop()
    )
      continue;
    const what = describeTask(task);
    if (task.kind === 'request' && task.age >= IN_TRANSIT_MS && isQueued(task, atProxy)) {
      queued.push(comparable(task.url ?? ''));
      found.dormant.push(`${what} (queued in the browser behind one that stays open)`);
    } else if (loops) found.doubts.push(task.kind === 'frame' || task.kind === 'animation' ? what : `${what}, polling`);
    else if (task.age < task.busyFor) found.busy.push(what);
    else found[(task.delay ?? 0) - task.age > remaining ? 'dormant' : 'doubts'].push(what);
  }

  const known = new Set([...polled, ...documents.flatMap(({ state }) => state.answered.map(comparable))]);
  const unmatched = [...parked, ...queued];
  for (const request of inBrowser) {
    const url = comparable(request.url);
    if (take(unmatched, url) || known.has(url)) continue;
    found[waited(url) < IN_TRANSIT_MS ? 'busy' : 'doubts'].push(describeRequest(request));
  }

  if (found.busy.length === 0 && !stalled) {
    for (const { state } of documents) if (!state.loaded) found.busy.push(`the loading of ${truncate(state.url)}`);
  }
  return { ...found, requestsOverlap: polled.length > 0 };
}

/** A browser does not send a GET while its twin awaits an answer, nor a seventh plain HTTP request to one host. */
function isQueued({ url = '', what }: PendingTask, atProxy: OpenRequest[]): boolean {
  const twins = atProxy.filter((request) => comparable(request.url) === comparable(url));
  if (twins.some(({ parked }) => !parked)) return false;
  if (what.startsWith('GET ') && twins.some(({ parked }) => parked === 'held' || parked === 'silent')) return true;
  const origin = /^http:\/\/[^/]+\//.exec(url)?.[0];
  return !!origin && atProxy.filter((request) => request.parked && request.url.startsWith(origin)).length >= 6;
}

export function describeUnfinished({ busy, doubts, dormant }: Unfinished): string | undefined {
  const all = [...new Set([...busy, ...doubts, ...dormant])];
  if (all.length === 0) return undefined;
  const more = all.length > 10 ? [`and ${all.length - 10} more`] : [];
  return `Still pending:\n${indent([...all.slice(0, 10), ...more].join('\n'))}`;
}

/** The page, the browser and the proxy spell a socket's scheme and a URL's fragment differently. */
export function comparable(url: string): string {
  return url.replace(/^ws/, 'http').replace(/#.*/, '');
}

function take(list: string[], item: string): boolean {
  const at = list.indexOf(item);
  if (at >= 0) list.splice(at, 1);
  return at >= 0;
}

function describeRequest({ method, url }: PendingRequest): string {
  return truncate(`${method} ${url}`);
}

function describeTask({ kind, what, origin }: PendingTask): string {
  // The stack starts in the watcher, whose last frame is its `apply` trap.
  const callers = origin.replace(/^[^]*?\bapply\b.*/, '');
  const place = kind === 'request' ? undefined : /https?:\/\/[^\s)]+/.exec(callers)?.[0];
  return place ? `${truncate(what)}, from ${truncate(place)}` : truncate(what);
}
