// Puts the delay of a `Refresh` header or tag on the page's clock. The browser's own timer for it keeps real time.
import { UNSURE_END } from '../../thresholds';
import { listen, realNow, runsScripts } from '../natives';
import { pageNow } from './page-time';
import { begin } from './task-tracker';
import { schedule } from './timer-queue';
import { absolute } from './watch-requests';

/** https://html.spec.whatwg.org/multipage/semantics.html#shared-declarative-refresh-steps */
const REFRESH = /^\s*(?=[\d.])(\d*)[\d.]*(?:(?=[\s;,])\s*[;,]?\s*(?:url\s*=\s*)?(?:'([^']*)|"([^"]*)|(.*))|$)/is;

interface Moment {
  page: number;
  real: number;
}

const now = (): Moment => ({ page: pageNow(), real: realNow() });
const tags = new WeakSet<Element>();
let loadedAt: Moment | undefined;
let untilLoaded: string[] = [];

export function watchRefreshTag(): void {
  listen(document, 'readystatechange', () => {
    if (document.readyState !== 'complete') return;
    loadedAt = now();
    untilLoaded.forEach(followRefresh);
    untilLoaded = [];
    findRefreshTag();
  });
}

/** A script may add the tag at any time. */
export function findRefreshTag(): void {
  const tag = loadedAt && document.querySelector<HTMLMetaElement>('meta[http-equiv="refresh" i]');
  if (!tag || tags.has(tag)) return;
  tags.add(tag);
  startTimer(tag.content, now());
}

/** Takes the value of the document's `Refresh` header, which no script can read. */
export function followRefresh(value: string): void {
  if (loadedAt) startTimer(value, loadedAt);
  else untilLoaded.push(value);
}

function startTimer(value: string, from: Moment): void {
  const [isValid, seconds, ...addresses] = REFRESH.exec(value) ?? [];
  const url = absolute(addresses.join('').trim() || location.href);
  if (!isValid || !runsScripts || !/^https?:/.test(url)) return;
  const delay = Number(seconds) * 1000;
  schedule(`a refresh after ${delay / 1000} s`, Math.max(0, from.page + delay - pageNow()), () => {
    begin({ kind: 'other', what: 'a refresh', busyFor: UNSURE_END, lifetime: UNSURE_END });
    // Where the browser's timer is about to fire too, the document would be requested twice.
    if (from.real + delay - realNow() < UNSURE_END) return;
    if (url === location.href) location.reload();
    else location.assign(url);
  });
}
