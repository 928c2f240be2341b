// The text that names a field or a table only by where it is drawn: to its left, above it, or after a checkbox.
import { BUTTON, CHECKBOX, INPUT, TABLE, TITLE } from '../../locator/selectors';
import { type Area, areLevel, boxOf, intersect, widthOf } from './areas';
import { labelsOf } from './labels';
import { hasWord } from './names';
import { perLook } from './one-look';
import { PAGE } from './scope';
import { surfaceOf } from './stand-ins';
import { columnNamesOf } from './table-rows';
import { closest, elementsIn, holdersOf, isElement, isWithin, lineage, parentOf, siblingsOf } from './tree';
import { styleOf } from './viewport';
import { isVisible } from './visibility';
import { areaOfBlock, type Block, readBlocks, spellingsOf, textsOf } from './visible-text';

const NO_LABEL = `${BUTTON},nav,aside,[role=tablist],[role=toolbar],[role=listbox]`;
const OUTER_BOUND = 'body,dialog,[role$=dialog]';

export const textsBeside = perLook((control: HTMLElement): string[] => {
  if (control.matches(TABLE)) return linesAbove(control);
  const surface = surfaceOf(control);
  if (!surface) return [];
  const box = boxOf(surface);
  const label = (control.matches(CHECKBOX) && textAfter(control, box)) || textBefore(control, box);
  // Of a control whose label shows, only words on its own line can be a second name.
  if (labelsOf(control).some((own) => textsOf(own, INPUT)[0])) {
    return label && areLevel(areaOfBlock(label), box) ? spellingsOf([label]) : [];
  }
  // A hint may stand between a field and its name, which then opens the box that they share.
  const shared = label && lineage(control).find((at) => isWithin(label.first, at));
  const isOwnBox = shared && !shared.matches(`${OUTER_BOUND},form`) && countsOf(INPUT).get(shared) === 1;
  const blocks = [...(isOwnBox ? labelsIn([shared]).slice(0, 1) : []), ...(label ? [label] : [])];
  return [...columnNamesOf(control), ...blocks.flatMap((block) => spellingsOf([block]))];
});

/** The nearest text that is level with the field or straight above it, with no other field between. */
function textBefore(control: HTMLElement, box: Area): Block | undefined {
  let previous: Area | undefined;
  for (const nodes of neighboursOf(control, -1, INPUT)) {
    if (!Array.isArray(nodes)) {
      if (!areLevel(boxOf(nodes), box)) return undefined;
      previous ??= boxOf(nodes);
      continue;
    }
    // A switch may stand level with neither a title nor its subtitle, but with the two together.
    const isLeft =
      nodes.length === 1 && isElement(nodes[0]) && boxOf(nodes[0]).right <= box.left && areLevel(boxOf(nodes[0]), box);
    const found = labelsIn(nodes).findLast((block) => {
      const area = areaOfBlock(block);
      if (isLeft || areLevel(area, box)) return !previous;
      // A line above several fields names the first.
      if (previous) return area.top < box.top && area.left >= previous.right && widthOf(intersect(area, box)) > 0;
      return area.top < box.top && widthOf(intersect(boxOf(parentOf(block.first) ?? block.first), box)) > 0;
    });
    if (found) return labelsAnother(found) ? undefined : found;
  }
  return undefined;
}

function textAfter(control: HTMLElement, box: Area): Block | undefined {
  for (const nodes of neighboursOf(control, 1, INPUT)) {
    if (!Array.isArray(nodes)) return undefined;
    const [first] = labelsIn(nodes);
    if (first) return areLevel(areaOfBlock(first), box) && !labelsAnother(first) ? first : undefined;
  }
  return undefined;
}

/** The line right above a table, and the heading that it stands under. */
function linesAbove(table: HTMLElement): string[] {
  const lines: string[] = [];
  const { top } = boxOf(table);
  let isLineSought = true;
  for (const nodes of neighboursOf(table, -1, TABLE)) {
    if (!Array.isArray(nodes)) break;
    // The text in a form above belongs to its fields.
    isLineSought &&= !nodes.some((node) => countsOf(INPUT).has(node));
    const line =
      isLineSought && lines.length === 0 && labelsIn(nodes).findLast((block) => areaOfBlock(block).bottom <= top + 1);
    if (line) lines.push(...spellingsOf([line]));
    const title = nodes.flatMap((node) => elementsIn(node)).findLast((at) => at.matches(TITLE) && isVisible(at));
    if (title) return [...lines, ...textsOf(title)];
  }
  return lines;
}

/**
 * What lies on one side of an element, from near to far: a run of nodes that read as one line or box, or else an
 * element that holds a rival.
 */
function* neighboursOf(element: HTMLElement, direction: 1 | -1, rivals: string): Generator<Node[] | HTMLElement> {
  for (const at of lineage(element)) {
    if (at.matches(OUTER_BOUND)) return;
    const run: Node[] = [];
    const endRun = () => (direction < 0 ? run.splice(0).reverse() : run.splice(0));
    for (const sibling of siblingsOf(at, direction)) {
      const isRival = isElement(sibling) && countsOf(rivals).has(sibling);
      const isBox = isElement(sibling) && !/^(inline|contents|none)/.test(styleOf(sibling).display);
      if (run.length > 0 && (isRival || isBox || sibling.nodeName === 'BR')) yield endRun();
      if (isRival) yield sibling;
      else if (isBox) yield [sibling];
      else run.push(sibling);
    }
    if (run.length > 0) yield endRun();
  }
}

/** How many visible elements of a selector each element is or holds. */
const countsOf = perLook((selector: string) => {
  const counts = new Map<Node, number>();
  for (const element of PAGE.all(selector).filter((at) => at.ariaHidden !== 'true' && surfaceOf(at))) {
    for (const holder of [element, ...holdersOf([element])]) counts.set(holder, (counts.get(holder) ?? 0) + 1);
  }
  return counts;
});

function labelsIn(nodes: Node[]): Block[] {
  return readBlocks(nodes, { skip: `${NO_LABEL},${INPUT}` }).filter(({ written }) => hasWord(written));
}

/** A label whose `for` leads to a hidden twin is only text. */
function labelsAnother({ first }: Block): boolean {
  const parent = parentOf(first);
  const control = parent && (closest(parent, 'label') as HTMLLabelElement | undefined)?.control;
  return !!control && !!surfaceOf(control);
}
