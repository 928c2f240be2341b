// Puts the delay of a `Refresh` header or tag on the page's clock. The browser's own timer for it keeps real time.
import { UNSURE_END } from '../../thresholds';
import { get, listen, realNow, runsScripts } from '../natives';
import { pageNow, setting } from './page-time';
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
/** Is true, once, for the navigation that the browser's timer makes before the page's has fired. */
let isBrowsersRefresh: ((to: string) => boolean) | undefined;

export function watchRefresh(): void {
  const navigation = get(window, 'navigation') as EventTarget | undefined;
  const holdBack = (event: Event) => {
    const { destination, userInitiated } = event as NavigateEvent;
    if (setting.stoppedAt === undefined || userInitiated || !isBrowsersRefresh?.(destination.url)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  if (navigation) listen(navigation, 'navigate', holdBack);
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
  const realMsLeft = () => from.real + delay - realNow();
  let wasCancelled = false;
  isBrowsersRefresh = (to) => !wasCancelled && (wasCancelled = to === url && realMsLeft() <= 0);
  schedule(`a refresh after ${delay / 1000} s`, Math.max(0, from.page + delay - pageNow()), () => {
    isBrowsersRefresh = undefined;
    begin({ kind: 'other', what: 'a refresh', busyFor: UNSURE_END, lifetime: UNSURE_END });
    // Where the browser's timer is about to fire too, the document would be requested twice.
    if (!wasCancelled && realMsLeft() < UNSURE_END) return;
    if (url === location.href) location.reload();
    else location.assign(url);
  });
}
