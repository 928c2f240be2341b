// Looks for a text in one document, for `I should see`.
import type { Locator } from '../../locator/locator';
import { longerNumberFor, patternMeantBy, type SoughtText, type TextPattern } from '../../text/find-text';
import { findLookalike, normalize } from '../../text/spelling';
import { markSeen, unseenNotification } from '../tracking/notifications';
import { type Searched, searchDocument } from './document-search';
import { inOneLook } from './one-look';
import type { Places } from './places';
import { elementsIn, isSelector } from './tree';
import { matchInBlocks, readBlocks, spellingsOf, textAsSpaced, visibleText } from './visible-text';

export interface TextReading {
  /** What was found. */
  found?: string;
  /** The text, cut down to what is around the wanted text or its start. */
  excerpt: string;
  /** Why text that is in the document does not count. */
  nearMiss?: 'hidden' | 'cut off' | 'case' | 'field';
  /** Visible text that looks like the wanted one, but is typed otherwise. */
  lookalike?: string;
  /** What the text would match if it were a pattern. */
  asPattern?: string;
  /** The longer number in which alone it was found. */
  inNumber?: string;
}

export interface FrameText extends Searched {
  /** Of the place where the document has it, and otherwise of the whole document. */
  reading?: TextReading;
  /** A notification with the text that has hidden itself, unseen by any step. */
  notification?: string;
}

const isTop = window === top;

/** `isExpected` says whether the step wants the text to be there. */
export function readText(wanted: SoughtText, isExpected: boolean, place?: Locator): FrameText {
  const search = (places: Places | undefined): FrameText => {
    const body = document.body ?? document.documentElement;
    // A frame may lie wholly within the place, which only its parent can tell.
    const nodes = places?.nodes ?? (body && (!place || !isTop) ? [body] : []);
    const reading = typeof wanted === 'string' ? read(nodes, wanted, isExpected) : readPattern(nodes, wanted);
    if (isExpected && reading.found) markSeen(reading.found);
    return { reading, notification: isExpected || place ? undefined : unseenNotification(wanted) };
  };
  const text = inOneLook(() => searchDocument({ place }, search));
  const bare = place?.name?.type === 'bare' && !text.place ? place.name.text : '';
  return /^(\/\/|[.#[][a-z])/i.test(bare) && !isSelector(bare) ? { badSelector: bare } : text;
}

/** The title, as the browser's tab shows it. */
export function readTitle(): string {
  // An image or a form that is named "title" hides the property.
  return normalize(Reflect.get(Object.getPrototypeOf(document) as Document, 'title', document));
}

function readPattern(nodes: Node[], pattern: TextPattern): TextReading {
  const blocks = readBlocks(nodes);
  const [text = ''] = spellingsOf(blocks);
  const found = matchInBlocks(blocks, pattern);
  return { found, excerpt: excerptOf(text, found === undefined ? -1 : text.indexOf(found), found ?? '') };
}

function read(nodes: Node[], wanted: string, isExpected: boolean): TextReading {
  // Text that a style sheet puts in capitals may be written either way.
  const [text = '', uncased = text] = spellingsOf(readBlocks(nodes));
  const hasIt = (spelling: string) => spelling.includes(wanted);
  const differsInSpaces = () => text.replaceAll(' ', '').includes(wanted.replaceAll(' ', ''));
  const holder = [text, uncased].find(hasIt) ?? (differsInSpaces() ? [textAsSpaced(nodes)].find(hasIt) : undefined);
  if (holder !== undefined) {
    const excerpt = excerptOf(text, holder.indexOf(wanted), wanted);
    return { found: wanted, excerpt, inNumber: longerNumberFor(holder, wanted) };
  }

  const lookalike = findLookalike(text, wanted);
  if (lookalike) return { excerpt: excerptOf(text, text.indexOf(lookalike), wanted), lookalike };
  const pattern = patternMeantBy(wanted);
  const { found: asPattern, excerpt: around = '' } = pattern ? readPattern(nodes, pattern) : {};
  if (asPattern) return { excerpt: around, asPattern };
  const inOtherCase = text.toLowerCase().indexOf(wanted.toLowerCase());
  const nearMiss = inOtherCase >= 0 ? 'case' : isExpected ? whyUnseen(nodes, wanted) : undefined;
  return { excerpt: excerptOf(text, inOtherCase, wanted), nearMiss };
}

function whyUnseen(nodes: Node[], wanted: string): TextReading['nearMiss'] {
  if (nodes.some((node) => normalize(node.textContent ?? '').includes(wanted))) {
    if (visibleText(nodes, { overlooked: 'position' }).includes(wanted)) return 'cut off';
    if (visibleText(nodes, { hidden: true }).includes(wanted)) return 'hidden';
  }
  const holds = (field: HTMLElement) =>
    /^(input|textarea)$/.test(field.localName) &&
    (field as HTMLInputElement).type !== 'hidden' &&
    (field as HTMLInputElement).value.includes(wanted);
  return nodes.some((node) => elementsIn(node).some(holds)) ? 'field' : undefined;
}

function excerptOf(text: string, at: number, wanted: string): string {
  const from = Math.max(0, at - 100);
  const to = at < 0 ? 1000 : at + wanted.length + 100;
  return `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`.trim();
}
