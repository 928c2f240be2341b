// Finds the places in which a page can show a passing message: its alerts, and whatever floats over the rest.
import { BIG_PAGE } from '../../thresholds';
import { childrenOf, closest, elementCount, isElement, lineage } from '../dom/tree';
import { styleOf } from '../dom/viewport';
import { isLaidOut } from '../dom/visibility';
import { allTrees, untilDomChanges } from './dom-changes';

export interface Layer {
  element: HTMLElement;
  /** An alert may lie in the flow of the page. `fixed` keeps its place on the screen. */
  position: 'fixed' | 'absolute' | 'in flow';
  /** The box around it that fills the screen, if one does. */
  cover: HTMLElement | undefined;
}

export const ALERT = '[role=alert],[aria-live=assertive]';
export const LIVE = '[role=alert],[role=status],[role=log],[aria-live],output';
/** These float too, but a person works in them. */
const WORKPLACE = 'dialog,[role=dialog],[role=alertdialog],[role=menu],[role=listbox],[role=tooltip]';
/** In characters. A layer with more is a part of the page, and too dear to read after every change. */
const LONGEST_MESSAGE = 1000;
/** A page with more boxes that are placed absolutely is laid out that way, as a grid or a diagram is. */
const MOST_ABSOLUTE = 500;

const floating = new Set<HTMLElement>();
/** Whose position is still to be read: with `true`, that of all that they hold too. */
const unread = new Map<Node, boolean>([[document, true]]);

/** Notes the elements that may have come to float. */
export function noteChanges(records: MutationRecord[]): void {
  for (const { type, target, addedNodes } of records) {
    if (type === 'attributes' && !unread.has(target)) unread.set(target, false);
    for (const node of addedNodes) if (isElement(node)) unread.set(node, true);
  }
}

/** An inner one comes before those that hold it. To be called in one look. */
export function shownLayers(): Layer[] {
  return candidates().flatMap((element) => {
    if (!isLaidOut(element)) return [];
    const boxes = lineage(element).filter(isOutOfFlow);
    const cover = boxes.find(coversPage);
    const inner = cover ? boxes.slice(0, boxes.indexOf(cover)) : boxes;
    if (inner.length === 0) return element.matches(ALERT) ? ({ element, cover, position: 'in flow' } as const) : [];
    return {
      element,
      cover,
      position: inner.some((box) => styleOf(box).position === 'fixed') ? 'fixed' : 'absolute',
    } as const;
  });
}

const candidates = untilDomChanges(() => {
  readPositions();
  const live = allTrees().flatMap((tree) => [...tree.querySelectorAll<HTMLElement>(LIVE)]);
  const unmarked = [...floating]
    .filter((element) => floating.size <= MOST_ABSOLUTE || styleOf(element).position === 'fixed')
    .filter((element) => !closest(element, WORKPLACE) && !element.querySelector(`${WORKPLACE},input,textarea,select`));
  return [...new Set([...live, ...unmarked])]
    .filter(({ textContent }) => textContent.length <= LONGEST_MESSAGE)
    .map((element) => ({ element, depth: lineage(element).length }))
    .sort((a, b) => b.depth - a.depth)
    .map(({ element }) => element);
});

function readPositions(): void {
  const read = new Set<Node>();
  const visit = (node: Node, isDeep: boolean) => {
    if (!isElement(node) || read.has(node) || node.localName === 'svg') return;
    if (isOutOfFlow(node)) floating.add(node);
    if (!isDeep) return;
    read.add(node);
    // On a big page, the rows of a table are not worth the time.
    if (isBig && node.localName === 'tbody') return;
    for (const child of childrenOf(node)) visit(child, true);
  };
  const isBig = unread.size > 0 && elementCount() >= BIG_PAGE.elements;
  for (const [node, isDeep] of unread) if (node.isConnected) visit(node === document ? document.body : node, isDeep);
  unread.clear();
  for (const element of floating) if (!element.isConnected) floating.delete(element);
}

function isOutOfFlow(element: HTMLElement): boolean {
  return /fixed|absolute/.test(styleOf(element).position);
}

/** As a splash screen, a modal's backdrop or an app's own frame does. A stack of toasts lets clicks through. */
function coversPage(element: HTMLElement): boolean {
  const { width, height } = element.getBoundingClientRect();
  return width >= innerWidth * 0.9 && height >= innerHeight * 0.9 && styleOf(element).pointerEvents !== 'none';
}
