// Follows toasts and their like, so that one which came up and hid itself is not taken for one that never came.
import { DISMISSAL } from '../../page/waiting/thresholds';
import { matchIn, type SoughtText } from '../../text/find-text';
import { findLookalike, normalize } from '../../text/spelling';
import { adapted } from '../dom/adapters';
import { inOneLook } from '../dom/one-look';
import { innermost, isWithin, lineage } from '../dom/tree';
import { textsOf, visibleText } from '../dom/visible-text';
import { listen } from '../natives';
import { allTrees, untilDomChanges } from './dom-changes';
import { pageNow } from './page-time';
import { observed } from './task-tracker';

interface Notification {
  /** As it is drawn, and as it was written. */
  spellings: string[];
  /** In page time. */
  shownAt: number;
  /** Whether a step has checked that it shows. */
  wasSeen: boolean;
}

const LIVE = '[role=alert],[role=status],[role=log],[aria-live],output';
const URGENT = '[role=alert],[aria-live=assertive]';
const MOST_KEPT = 100;

const showing = new Map<HTMLElement, Notification>();
let hidThemselves: Notification[] = [];
let sampledAt = -1;
let inputAt = -Infinity;
let requests: { began: number; ended: number }[] = [];

export function watchNotifications(): void {
  listen(window, 'pointerdown keydown', () => {
    sampleNotifications();
    inputAt = pageNow();
  });
  // What the HTML itself shows is a splash screen, unless it says that it is an alert.
  listen(document, 'DOMContentLoaded', () => {
    if (!document.querySelector(LIVE)) return;
    sampleNotifications();
    showing.forEach((notification, element) => (notification.wasSeen ||= !element.closest(URGENT)));
  });
}

/** Notes that a request of a script has ended, which may be what a progress note was waiting for. */
export function noteRequestEnded(began: number): void {
  if (sampledAt !== observed.domChanges) sampleNotifications();
  requests = [...requests.slice(-MOST_KEPT), { began, ended: pageNow() }];
}

/** Compares the notifications on the screen with those at the last call. */
export function sampleNotifications(): void {
  sampledAt = observed.domChanges;
  const current = inOneLook(findNotifications);
  for (const [element, notification] of showing) {
    const [before = '', after = ''] = [notification.spellings[0], current.get(element)];
    if (before === after) continue;
    showing.delete(element);
    // Angular moves the text into its live region only after a moment, and a re-render may replace the element.
    const moved = [...current].find(([other, text]) => text === before && !showing.has(other))?.[0];
    if (moved) {
      showing.set(moved, notification);
      continue;
    }
    // A note that gives way to another, as "Saving" does to "Saved", has not hidden itself.
    const hasGone = before.includes(after);
    if (hasGone && !wasDismissed(notification)) hidThemselves = [...hidThemselves.slice(-MOST_KEPT), notification];
    if (after && (hasGone || after.includes(before))) {
      showing.set(element, { ...notification, spellings: textsOf(element), wasSeen: hasGone && notification.wasSeen });
    }
  }
  for (const element of current.keys()) {
    if (!showing.has(element))
      showing.set(element, { spellings: textsOf(element), shownAt: pageNow(), wasSeen: false });
  }
}

/** Notes that a step has seen the text, and with it any notification that shows it now. */
export function markSeen(text: string): void {
  const wanted = normalize(text);
  for (const notification of showing.values()) {
    notification.wasSeen ||= notification.spellings.some((shown) => shown.includes(wanted) || wanted.includes(shown));
  }
}

/** The whole text of a notification that had this text in it and hid itself, with no step having seen it. */
export function unseenNotification(sought: SoughtText): string | undefined {
  const wanted = typeof sought === 'string' ? normalize(sought) : sought;
  const has = (shown: string) =>
    typeof wanted === 'string' ? shown.includes(wanted) || findLookalike(shown, wanted) : matchIn([shown], wanted);
  const unseen = hidThemselves.filter(({ wasSeen }) => !wasSeen);
  return unseen.flatMap(({ spellings }) => spellings).find(has);
}

/** The elements that are notifications by their markup, whether or not they show. */
const findCandidates = untilDomChanges(() => {
  const trees = allTrees();
  const withText = (selector: string) =>
    trees
      .flatMap((tree) => [...tree.querySelectorAll<HTMLElement>(selector)])
      .filter(({ textContent }) => textContent.trim());
  const live = withText(`${LIVE},:is(${LIVE}) li`);
  const named = withText(adapted('notification')).filter(
    (element) => !live.some((other) => isWithin(element, other) || isWithin(other, element)),
  );
  return [...live, ...named];
});

/** Each notification on the screen, with its text. */
function findNotifications(): Map<HTMLElement, string> {
  const texts = innermost(findCandidates().filter(floats)).map(
    (element) => [element, visibleText(element, { cased: true })] as const,
  );
  return new Map(texts.filter(([element, text]) => text && !showsProgress(element)));
}

/** Whether it lies over the page, without covering it as a splash screen or a modal's backdrop does. */
function floats(element: HTMLElement): boolean {
  const layer = lineage(element).find((at) => getComputedStyle(at).position === 'fixed');
  if (!layer) return false;
  const { width, height } = layer.getBoundingClientRect();
  return width < innerWidth * 0.9 || height < innerHeight * 0.9 || getComputedStyle(layer).pointerEvents === 'none';
}

function showsProgress(element: Element): boolean {
  // A toast that was a spinner before it became an error may keep that spinner, faded out.
  const spins = ({ effect }: Animation) =>
    effect?.getComputedTiming().endTime === Infinity &&
    !!(effect as KeyframeEffect).target?.parentElement?.checkVisibility({
      opacityProperty: true,
      visibilityProperty: true,
    });
  return !!element.closest('[aria-busy=true]') || element.getAnimations({ subtree: true }).some(spins);
}

/** Whether it went because of something else than time: a click or a key, or the answer that it was waiting for. */
function wasDismissed({ shownAt }: Notification): boolean {
  const now = pageNow();
  const isCause = (at: number) => at >= shownAt && now - at <= DISMISSAL;
  return (
    isCause(inputAt) ||
    requests.some(
      ({ began, ended }) =>
        isCause(ended) && began <= shownAt + DISMISSAL && now - ended <= ended - shownAt + DISMISSAL / 2,
    )
  );
}
