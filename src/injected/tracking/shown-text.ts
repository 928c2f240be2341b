// Remembers text that was on the screen and has gone: notifications, and whatever text a step has asked to watch for.
import { BETWEEN_LOOKS } from '../../thresholds';
import type { SoughtText } from '../../text/find-text';
import { findLookalike } from '../../text/spelling';
import { onShadowRoot } from '../dom/shadow-roots';
import { matchInBlocks, readBlocks, spellingsOf } from '../dom/visible-text';
import { listen, setRealTimer } from '../natives';
import { send } from '../outbox';
import { onDomChange } from './dom-changes';
import { sampleNotifications } from './notifications';

/** By the key under which the step knows each. */
const watchedTexts = new Map<string, SoughtText>();
let isSampleDue = false;

export function watchShownText(): void {
  const changed = () => {
    // Reading the page after every change is slow, so it is done only for a scenario that asks about a text.
    findWatchedTexts();
    sampleSoon();
  };
  onDomChange(changed);
  onShadowRoot((root) => root.firstChild && changed());
  listen(window, 'load transitionend animationstart animationend', changed);
}

/** Reports each of the texts the first time that this document shows it, however briefly. */
export function watchForTexts(texts: [key: string, text: SoughtText][]): void {
  for (const [key, text] of texts) watchedTexts.set(key, text);
  findWatchedTexts();
}

export function sampleShownText(): void {
  sampleNotifications();
  findWatchedTexts();
}

function sampleSoon(): void {
  if (isSampleDue) return;
  isSampleDue = true;
  setRealTimer(() => {
    isSampleDue = false;
    sampleShownText();
    // Text may fade in and out with no change to the document.
    if (watchedTexts.size > 0 && document.getAnimations().length > 0) sampleSoon();
  }, BETWEEN_LOOKS);
}

function findWatchedTexts(): void {
  const { body } = document;
  if (watchedTexts.size === 0 || !body || innerWidth <= 1 || innerHeight <= 1 || awaitsStyles()) return;
  const blocks = readBlocks(body);
  const spellings = spellingsOf(blocks);
  const find = (wanted: SoughtText) =>
    typeof wanted === 'string'
      ? spellings.map((shown) => (shown.includes(wanted) ? wanted : findLookalike(shown, wanted)))
      : [matchInBlocks(blocks, wanted)];
  for (const [text, wanted] of watchedTexts) {
    const spelling = find(wanted).find(Boolean);
    if (spelling === undefined) continue;
    watchedTexts.delete(text);
    send({ type: 'shown', text, spelling, url: location.href });
  }
}

/** The browser draws nothing until the first style sheets have come, which may hide the text. */
function awaitsStyles(): boolean {
  const links = document.querySelectorAll<HTMLLinkElement>('link[rel~=stylesheet i][href]:not([disabled])');
  return document.readyState !== 'complete' && [...links].some(({ sheet }) => !sheet);
}
