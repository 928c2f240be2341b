// The parts of a page that no markup declares, and that a person tells by how they are drawn.
import { CONTROL, TITLE } from '../../locator/selectors';
import { areLevel, boxOf, widthOf } from './areas';
import { perLook } from './one-look';
import {
  childrenOf,
  closest,
  elementsIn,
  holdersOf,
  isElement,
  isText,
  isWithin,
  lineage,
  nodesIn,
  parentOf,
  siblingsOf,
} from './tree';
import { styleOf } from './viewport';
import { isTextVisible, isVisible } from './visibility';
import { areaOfBlock, readBlocks, visibleBlocks } from './visible-text';

/** With utility classes, only its border or shadow says that a `<div>` is a card. */
export function isDrawnAsCard(element: HTMLElement): boolean {
  if (element.localName !== 'div' || element.matches(CONTROL)) return false;
  const style = styleOf(element);
  const borders = [style.borderTopWidth, style.borderRightWidth, style.borderBottomWidth, style.borderLeftWidth];
  return style.boxShadow !== 'none' || borders.every((width) => parseFloat(width) > 0);
}

/** Whether a box is only the strip with a heading, on top of the content that belongs to it. */
export function isHeaderOf(box: HTMLElement, text: HTMLElement): boolean {
  const [next] = closest(text, TITLE) && shownSiblings(box, -1, 1).length === 0 ? shownSiblings(box, 1, 1) : [];
  if (!next || Math.abs(boxOf(next).top - boxOf(box).bottom) > 1 || isRepeated(box)) return false;
  return readBlocks(box).every((block) => areLevel(areaOfBlock(block), boxOf(text)));
}

/** The cells that are level with a text, in a CSS grid that has no element for a row. */
export function gridRowOf(text: HTMLElement): [HTMLElement, ...Node[]] | undefined {
  const cell = lineage(text).find((at) => shownSiblings(at, -1, 1).length + shownSiblings(at, 1, 1).length > 0);
  const grid = cell && parentOf(cell);
  if (!cell || !grid || !styleOf(grid).display.endsWith('grid')) return undefined;
  const cells = childrenOf(grid).filter(isElement).filter(isShown);
  const [first, ...others] = cells.filter((other) => areLevel(boxOf(other), boxOf(cell)));
  const length = others.length + 1;
  // The rows are alike. A card's own grid has a title, a text and a button in cells of any shape.
  const isTabular = length > 1 && cells.length > length && cells.length % length === 0;
  return first &&
    isTabular &&
    cells.every((other, at) => at < length || boxOf(other).left === boxOf(cells[at - length] as Node).left)
    ? [first, ...others]
    : undefined;
}

/** Whether it is a row or a tile among others: it shows several things, and is built and sized like its neighbour. */
export const isRepeated = perLook((box: HTMLElement): boolean => {
  if (box.matches(TITLE) || !showsSeveral(box)) return false;
  return ([-1, 1] as const).some((direction) => {
    // A rule may lie between two rows. What has words there belongs to the box before it, which is then only a header.
    const other = shownSiblings(box, direction, 2).find((node) => node.textContent?.trim());
    if (!isElement(other) || Math.abs(widthOf(boxOf(other)) - widthOf(boxOf(box))) >= 1) return false;
    return buildOf(other) === buildOf(box) && showsSeveral(other);
  });
});

/** Whether it is a heading, a term that is being described, or a line that is drawn like one. */
export function isTitle(element: HTMLElement): boolean {
  if (element.matches(`${TITLE},dt`)) return true;
  const around = lineage(element).find((at) => at.textContent.trim() !== element.textContent.trim());
  const [own, other] = [styleOf(element), around && styleOf(around)];
  const standsOut =
    !!other &&
    (parseFloat(own.fontSize) > parseFloat(other.fontSize) || Number(own.fontWeight) >= Number(other.fontWeight) + 200);
  return (
    standsOut &&
    !element.closest(CONTROL) &&
    !!around &&
    visibleBlocks(around).includes(visibleBlocks(element)[0] ?? '')
  );
}

/** The other titles of that rank or above that lie no deeper in the box, and so begin parts of their own. */
export function rivalsOf(title: HTMLElement, box: HTMLElement): HTMLElement[] {
  const depth = lineage(title).length;
  const isAlike = (other: HTMLElement) =>
    title.matches(TITLE)
      ? other.matches(TITLE) && rankOf(other) <= rankOf(title)
      : other.localName === title.localName && fontOf(other) === fontOf(title) && isTitle(other);
  return elementsIn(box).filter((at) => at !== title && isAlike(at) && lineage(at).length <= depth && isVisible(at));
}

/** What stands under a title: the box that it opens, or else all that follows it up to the next such title. */
export function nodesUnder(title: HTMLElement): Node[] {
  let header = title;
  const isBelow = (node: Node) => !areLevel(boxOf(node), boxOf(header));
  for (let box = parentOf(header); box && header !== document.body; box = parentOf(header)) {
    const rivals = new Set<Node>(rivalsOf(title, box).flatMap(lineage));
    const following: Node[] = [];
    for (const node of siblingsOf(header, 1)) {
      if (rivals.has(node) || (box === document.body && node.nodeName === 'FOOTER')) break;
      following.push(node);
    }
    const opensBox = shownSiblings(header, -1, Infinity).every((node) => !isBelow(node)) && box !== document.body;
    const hasContent = following.some((node) => isShown(node) && isBelow(node));
    if (rivals.size > 0 || !opensBox) return following.some(isShown) ? [header, ...following] : [];
    if (hasContent) return [box];
    header = box;
  }
  return [];
}

/** A label with its field, hint and error: all around it, or after it, up to the next label. Empty for the only one. */
export function fieldBoxOf(label: HTMLElement, bound: HTMLElement): Node[] {
  const others = holdersOf(
    elementsIn(bound)
      .filter((at) => at.localName === 'label' && at !== label && isVisible(at))
      .flatMap((at) => childrenOf(at).slice(0, 1)),
  );
  const own = lineage(label).findLast((at) => isWithin(at, bound) && !others.has(at));
  if (!own || own === bound) return [];
  const following = own === label ? [...siblingsOf(own, 1)] : [];
  const next = following.findIndex((node) => others.has(node));
  return [own, ...following.slice(0, next < 0 ? undefined : next)];
}

/** The row that a text stands in, or else the box that it is the line above. */
export function plainBoxOf(text: HTMLElement): Node[] {
  const line = lineage(text).filter((at) => !at.matches('body,html'));
  const others = (at: HTMLElement) => [...shownSiblings(at, -1, 1), ...shownSiblings(at, 1, 1)];
  const own = line.find((at) => others(at).length > 0);
  if (!own) return [];
  const [[previous], [next]] = [shownSiblings(own, -1, 1), shownSiblings(own, 1, 1)];
  const isLevel = (at: HTMLElement) => others(at).every((other) => areLevel(boxOf(other), boxOf(at)));
  if (parentOf(own) === document.body || (previous && !isLevel(own))) return next ? [own, next] : [];
  // A name and its subtitle are only the first cell of their row.
  const boxes = line.slice(line.indexOf(own) + 1);
  return [boxes.find((box) => !isLevel(box)) ?? boxes.at(-1) ?? own];
}

function shownSiblings(node: Node, direction: 1 | -1, most: number): Node[] {
  const shown: Node[] = [];
  for (const sibling of siblingsOf(node, direction)) {
    if (isShown(sibling) && shown.push(sibling) >= most) break;
  }
  return shown;
}

function isShown(node: Node): boolean {
  if (isElement(node)) return isVisible(node);
  const parent = parentOf(node);
  return isText(node) && !!parent && !!node.data.trim() && isTextVisible(node, parent);
}

/** Two texts or controls at least. */
function showsSeveral(box: HTMLElement): boolean {
  let count = 0;
  const visit = (node: Node): boolean => {
    if (isElement(node) && !node.matches(CONTROL)) return childrenOf(node).some(visit);
    return isShown(node) && ++count > 1;
  };
  return childrenOf(box).some(visit);
}

/** Rows that one template has made are alike in this, whatever they say. */
const buildOf = perLook((box: HTMLElement): string => {
  const text = nodesIn(box).find((node) => isText(node) && isShown(node));
  const holder = (text && parentOf(text)) ?? box;
  const path = lineage(holder).slice(0, 1 - lineage(box).length || undefined);
  const { display, padding } = styleOf(box);
  return [display, padding, styleOf(holder).fontSize, ...path.map(({ localName }) => localName)].join();
});

function rankOf(title: HTMLElement): number {
  return Number(title.ariaLevel ?? /^h(\d)$/.exec(title.localName)?.[1] ?? 7);
}

function fontOf(element: HTMLElement): string {
  const { fontSize, fontWeight } = styleOf(element);
  return `${fontWeight} ${fontSize}`;
}
