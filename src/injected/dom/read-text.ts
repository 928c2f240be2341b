// Looks for a text in one document, for `I should see`.
import { markSeen, unseenNotification } from '../tracking/notifications';
import { findPlaces } from './places';
import { findLookalike, normalize } from './spelling';
import { isSelector, queryAll } from './tree';
import { type TextOptions, visibleText } from './visible-text';

export interface TextReading {
  found: boolean;
  /** The text, cut down to what is around the wanted text or its start. */
  excerpt: string;
  /** Why text that is in the document does not count. */
  nearMiss?: 'hidden' | 'case' | 'field';
  /** Visible text that looks like the wanted one, but is typed otherwise. */
  lookalike?: string;
}

export interface FrameText {
  whole: TextReading;
  /** Given where the document has the place. */
  inPlace?: TextReading;
  placeRank?: number;
  badSelector?: string;
  /** A notification with the text that has hidden itself, unseen by any step. */
  notification?: string;
}

const isTop = window === top;

/** `isExpected` says whether the step wants the text to be there. */
export function readText(wanted: string, isExpected: boolean, place?: string): FrameText {
  const text = readAt(wanted, place);
  if (isExpected && (text.inPlace ?? text.whole).found) markSeen(wanted);
  return isExpected || place !== undefined ? text : { ...text, notification: unseenNotification(wanted) };
}

function readAt(wanted: string, place?: string): FrameText {
  const root = document.body ?? document.documentElement;
  if (place === undefined) return { whole: read(root ? [root] : [], wanted) };
  const places = findPlaces(place);
  // A frame may lie wholly within the place, which only its parent can tell.
  const whole = read(root && !isTop ? [root] : [], wanted);
  if (places) return { whole, inPlace: read(places.elements, wanted), placeRank: places.rank };
  const selector = place.replace(/^css=/, '');
  const isMeantAsSelector = selector !== place || /^(\/\/|[.#[][a-z])/i.test(place);
  return { whole, badSelector: isMeantAsSelector && !isSelector(selector) ? selector : undefined };
}

/** The title, as the browser's tab shows it. */
export function readTitle(): string {
  // An image or a form that is named "title" hides the property.
  return normalize(Reflect.get(Object.getPrototypeOf(document) as Document, 'title', document));
}

function read(roots: HTMLElement[], wanted: string): TextReading {
  const gather = (options: TextOptions) => roots.map((root) => visibleText(root, options)).join('\n');
  const text = gather({ cased: true });
  if (text.includes(wanted)) return { found: true, excerpt: excerptOf(text, text.indexOf(wanted), wanted) };

  const lookalike = findLookalike(text, wanted);
  if (lookalike) return { found: false, excerpt: excerptOf(text, text.indexOf(lookalike), wanted), lookalike };
  const inOtherCase = text.toLowerCase().indexOf(wanted.toLowerCase());
  const excerpt = excerptOf(text, inOtherCase, wanted);
  // Text that a style sheet puts in capitals may be written either way.
  if (inOtherCase >= 0)
    return gather({}).includes(wanted) ? { found: true, excerpt } : { found: false, excerpt, nearMiss: 'case' };
  if (roots.some((root) => normalize(root.textContent).includes(wanted)) && gather({ hidden: true }).includes(wanted)) {
    return { found: false, excerpt, nearMiss: 'hidden' };
  }
  const fields = roots.flatMap((root) => queryAll('input:not([type=hidden]),textarea', root).concat(root));
  const isInField = fields.some(
    (field) => field.matches('input,textarea') && (field as HTMLInputElement).value.includes(wanted),
  );
  return { found: false, excerpt, nearMiss: isInField ? 'field' : undefined };
}

function excerptOf(text: string, at: number, wanted: string): string {
  const from = Math.max(0, at - 100);
  const to = at < 0 ? 1000 : at + wanted.length + 100;
  return `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`.trim();
}
