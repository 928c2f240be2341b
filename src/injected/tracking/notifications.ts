// Follows toasts and their like, so that one which came up and hid itself is not taken for one that never came.
import { DISMISSAL } from '../../thresholds';
import { matchIn, type SoughtText } from '../../text/find-text';
import { findLookalike, normalize } from '../../text/spelling';
import { inOneLook } from '../dom/one-look';
import { closest, isElement, isText, isWithin, nodesIn, parentOf } from '../dom/tree';
import { isLaidOut, isTextVisible } from '../dom/visibility';
import { readBlocks, spellingsOf } from '../dom/visible-text';
import { listen } from '../natives';
import { isHandlingMessage, onAnswer, type Question, sinceLastTimer } from './causes-of-change';
import { onDomChange } from './dom-changes';
import { ALERT, type Layer, LIVE, noteChanges, shownLayers } from './layers';
import { pageNow } from './page-time';
import { observed } from './task-tracker';

/** The text that came up in a layer at one time. */
interface Notification {
  layer: Layer;
  /** Each of its text nodes, with what that said. */
  texts: Map<Text, string>;
  /** As it is drawn, and as it was written. */
  spellings: string[];
  /** Whether its markup says that it is a message. */
  isMarked: boolean;
  /** Whether it came with an animation, whose end may remove it with no timer. */
  isAnimated: boolean;
  /** In page time. */
  shownAt: number;
  gaveWayAt?: number;
  /** Whether a step has seen or used it, or it is not news for another reason. */
  isKnown: boolean;
}

const MOST_KEPT = 100;

const showing = new Set<Notification>();
const owners = new WeakMap<Text, Notification>();
let hidThemselves: Notification[] = [];
let sampledAt = -1;
let inputAt = -Infinity;
let answers: (Question & { ended: number })[] = [];

export function watchNotifications(): void {
  onDomChange((records) => {
    noteChanges(records);
    noteReplacements(records);
  });
  listen(window, 'pointerdown keydown input pointermove scroll', (event) => {
    const isInput = event.type !== 'pointermove' && event.type !== 'scroll';
    if (isInput || sampledAt !== observed.domChanges) sampleNotifications();
    if (isInput) inputAt = pageNow();
    const path = isInput ? event.composedPath() : [];
    for (const notification of showing) {
      const { layer, isMarked } = notification;
      // What is only placed absolutely may be a row of a virtual list, which goes whenever the page is used.
      notification.isKnown ||= !isMarked && (layer.position !== 'fixed' || path.includes(layer.element));
    }
  });
  // What the HTML of a visit shows is a splash screen, unless it is a toast. After a form or a link it may be the outcome.
  listen(document, 'DOMContentLoaded', () => {
    sampleNotifications();
    if (document.referrer) return;
    for (const notification of showing) {
      const { element, position } = notification.layer;
      notification.isKnown ||= position !== 'fixed' || !closest(element, ALERT);
    }
  });
  // An answer may be what a progress note was waiting for.
  onAnswer((question) => {
    if (sampledAt !== observed.domChanges) sampleNotifications();
    answers = [...answers.slice(-MOST_KEPT), { ...question, ended: pageNow() }];
  });
}

/** Compares the notifications on the screen with those at the last call. */
export function sampleNotifications(): void {
  sampledAt = observed.domChanges;
  inOneLook(() => {
    const gone = [...showing].filter(
      ({ texts }) => ![...texts].some(([node, data]) => node.data === data && shows(node)),
    );
    for (const notification of gone) showing.delete(notification);
    const come = shownLayers().flatMap((layer) => newTextIn(layer) ?? []);
    for (const notification of gone) {
      // A page may draw the same text anew.
      const twin = come.find(({ spellings }) => spellings[0] === notification.spellings[0]);
      if (twin && inputAt < notification.shownAt)
        [twin.shownAt, twin.isKnown] = [notification.shownAt, notification.isKnown];
      // A note that gives way to another, as "Saving" does to "Saved", has not hidden itself.
      const isReplaced = twin ?? come.some(({ layer }) => layer.element === notification.layer.element);
      if (notification.isKnown || isReplaced || !wentByItself(notification)) continue;
      hidThemselves = [...hidThemselves.slice(-MOST_KEPT), notification];
    }
  });
}

/** Notes that a step has seen the text, and with it any notification that shows it now. */
export function markSeen(text: string): void {
  const wanted = normalize(text);
  const seen = [...showing].filter(({ spellings }) =>
    spellings.some((shown) => shown.includes(wanted) || wanted.includes(shown)),
  );
  for (const notification of seen) notification.isKnown = true;
}

/** The whole text of a notification that had this text in it and hid itself, with no step having seen it. */
export function unseenNotification(sought: SoughtText): string | undefined {
  const wanted = typeof sought === 'string' ? normalize(sought) : sought;
  const has = (shown: string) =>
    typeof wanted === 'string' ? shown.includes(wanted) || findLookalike(shown, wanted) : matchIn([shown], wanted);
  return hidThemselves.flatMap(({ spellings }) => spellings).find(has);
}

function shows(node: Text): boolean {
  const parent = node.isConnected && parentOf(node);
  return !!parent && isLaidOut(parent) && isTextVisible(node, parent);
}

/** Takes the visible text of the layer that belongs to no notification yet. */
function newTextIn(layer: Layer): Notification | undefined {
  const isOwned = (node: Text) => {
    const owner = owners.get(node);
    return !!owner && showing.has(owner) && owner.texts.get(node) === node.data;
  };
  const nodes = nodesIn(layer.element)
    .filter(isText)
    .filter((node) => /\S/.test(node.data) && !isOwned(node) && shows(node));
  const parents = nodes.flatMap((node) => parentOf(node) ?? []);
  if (nodes.length === 0 || parents.some((parent) => showsProgress(parent, layer))) return undefined;
  const order: Node[] = nodesIn(layer.element);
  const places = nodes.map((node) => order.indexOf(node));
  const blocks = readBlocks(layer.element).filter(({ first, last }) =>
    places.some((place) => order.indexOf(first) <= place && place <= order.indexOf(last)),
  );
  const notification: Notification = {
    layer,
    texts: new Map(nodes.map((node) => [node, node.data])),
    spellings: spellingsOf(blocks),
    isMarked: parents.some((parent) => closest(parent, LIVE)),
    isAnimated: layer.element.getAnimations({ subtree: true }).length > 0,
    shownAt: pageNow(),
    isKnown: false,
  };
  showing.add(notification);
  for (const node of nodes) owners.set(node, notification);
  return notification;
}

/** Looks at the message that holds the text, and not at the others in the same layer. */
function showsProgress(holder: HTMLElement, layer: Layer): boolean {
  // A toast that was a spinner before it became an error may keep that spinner, faded out.
  const spins = ({ effect }: Animation) =>
    effect?.getComputedTiming().endTime === Infinity &&
    !!(effect as KeyframeEffect).target?.parentElement?.checkVisibility({
      opacityProperty: true,
      visibilityProperty: true,
    });
  const marked = closest(holder, `${LIVE},li`);
  const message = marked && isWithin(marked, layer.element) ? marked : layer.element;
  const [first, second] = message.getAnimations({ subtree: true }).filter(spins);
  return (
    !!closest(holder, '[aria-busy=true]') || !!second || (!!first && !isPulsingDot(first.effect as KeyframeEffect))
  );
}

/** One such dot only draws the eye. */
function isPulsingDot(effect: KeyframeEffect): boolean {
  const onlyFades = (frame: Keyframe) => 'opacity' in frame && !('transform' in frame || 'rotate' in frame);
  return !effect.target?.textContent && effect.getKeyframes().every(onlyFades);
}

/**
 * Text was a note of progress if a message from a worker or a server takes it away, or if other text comes in the same
 * task: anywhere for text with no role, and in its place for an alert in the flow of the page.
 */
function noteReplacements(records: MutationRecord[]): void {
  for (const note of showing) {
    const { element, position } = note.layer;
    if (note.isKnown) continue;
    const isRestyled = records.some(({ type, target }) => type === 'attributes' && target === element);
    if (!isRestyled && [...note.texts].some(([node, data]) => node.isConnected && node.data === data)) continue;
    const removal = records.find(({ removedNodes }) => [...removedNodes].some((node) => isWithin(element, node)));
    const inItsPlace = records.filter(({ target }) => position === 'in flow' && target === removal?.target);
    if (isHandlingMessage() || bringsNews(note.isMarked ? inItsPlace : records)) note.gaveWayAt = pageNow();
  }
}

/** A page that draws itself anew adds much of what it removes, and a button that gets its label back shows no result. */
function bringsNews(records: MutationRecord[]): boolean {
  const contentOf = (node: Node) => {
    const holder = parentOf(node);
    if (holder && closest(holder, 'button,[role=button]')) return [];
    return isText(node)
      ? node.data.trim()
      : isElement(node) && node.matches('img,svg,canvas,video')
        ? node.outerHTML
        : [];
  };
  const contentIn = (nodes: Iterable<Node>) => [...nodes].flatMap(nodesIn).flatMap(contentOf);
  const removed = new Set(records.flatMap(({ removedNodes }) => contentIn(removedNodes)));
  const added = records.flatMap(({ target, addedNodes }) => contentIn(isText(target) ? [target] : addedNodes));
  return added.some((content) => content && !removed.has(content));
}

/** Whether time took it away, and not a click or a key, what it was waiting for, or the end of its splash screen. */
function wentByItself({ layer, texts, isAnimated, shownAt, gaveWayAt = -Infinity }: Notification): boolean {
  if (layer.cover && !layer.cover.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return false;
  const hasFaded = [...texts].some(
    ([node, data]) => node.isConnected && node.data === data && isLaidOut(parentOf(node)),
  );
  if (!isAnimated && !hasFaded && sinceLastTimer() > DISMISSAL) return false;
  const now = pageNow();
  const isCause = (at: number) => at >= shownAt && now - at <= DISMISSAL;
  const wasAwaited = answers.some(
    ({ askedAt, isPoll, ended }) =>
      isCause(ended) && askedAt <= shownAt + (isPoll ? 0 : DISMISSAL) && now - ended <= ended - shownAt + DISMISSAL / 2,
  );
  return !isCause(inputAt) && !isCause(gaveWayAt) && !wasAwaited;
}
