// Walks a document as it is drawn: through shadow roots and slots.
import type { Point } from '../../browser/tab';
import { apply, get, type Method } from '../natives';
import { perLook } from './one-look';
import { closedRootOf, shadowRootOf } from './shadow-roots';

/** A form's field of the same name would hide these properties. */
const [parentNode, firstChild, nextSibling] = ['parentNode', 'firstChild', 'nextSibling'].map((name) => {
  const getter = get(Object.getOwnPropertyDescriptor(Node.prototype, name) ?? {}, 'get') as Method;
  return (node: Node) => apply(getter, node, []) as Node | null;
}) as [Step, Step, Step];

type Step = (node: Node) => Node | null;

/** It uses no class, since a page may redefine `Element`. */
export function isElement(node: Node | null | undefined): node is HTMLElement {
  return node?.nodeType === 1;
}

export function isText(node: Node | null | undefined): node is Text {
  return node?.nodeType === 3;
}

export function parentOf(node: Node): HTMLElement | undefined {
  const parent = (node as Element).assignedSlot ?? parentNode(node);
  if (!isElement(parent)) return parent?.nodeType === 11 ? ((parent as ShadowRoot).host as HTMLElement) : undefined;
  const slots = closedRootOf(parent)?.querySelectorAll('slot');
  return (slots && [...slots].find((slot) => slot.assignedNodes().includes(node))) ?? parent;
}

export function childrenOf(element: Element): Node[] {
  const children = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : [];
  if (children.length > 0) return children;
  for (let child = firstChild(shadowRootOf(element) ?? element); child; child = nextSibling(child))
    children.push(child);
  return children;
}

const siblingsIn = perLook((parent: HTMLElement) => {
  const nodes = childrenOf(parent);
  return { nodes, indexes: new Map(nodes.map((node, index) => [node, index])) };
});

/** The nodes that are drawn after this one in its parent, or with -1 before it, the nearest first. */
export function* siblingsOf(node: Node, direction: 1 | -1): Generator<Node> {
  const parent = parentOf(node);
  if (!parent) return;
  const { nodes, indexes } = siblingsIn(parent);
  for (let at = (indexes.get(node) ?? NaN) + direction; nodes[at]; at += direction) yield nodes[at] as Node;
}

/** The element, then its ancestors. */
export function lineage(element: Element): HTMLElement[] {
  const line: HTMLElement[] = [];
  for (let at: Element | undefined = element; at; at = parentOf(at)) line.push(at as HTMLElement);
  return line;
}

/** The element itself or its nearest ancestor that matches. */
export function closest(element: Element, selector: string): HTMLElement | undefined {
  let at = element as HTMLElement | undefined;
  while (at && !at.matches(selector)) at = parentOf(at);
  return at;
}

/** Whether `inner` is `outer` or is drawn within it. */
export function isWithin(inner: Node, outer: Node): boolean {
  let at: Node | undefined = inner;
  while (at && at !== outer) at = parentOf(at);
  return !!at;
}

/** The root, and the shadow roots below it. */
export const treesIn = perLook((root: ParentNode) => {
  const own = isElement(root) && shadowRootOf(root);
  const trees = own ? [root, own] : [root];
  for (const tree of trees) {
    for (const element of tree.querySelectorAll('*')) {
      const inner = shadowRootOf(element);
      if (inner) trees.push(inner);
    }
  }
  return trees;
});

/** All that matches below `root`, in its shadow roots too. */
export function queryAll(selector: string, root: ParentNode = document): HTMLElement[] {
  return treesIn(root).flatMap((tree) => [...tree.querySelectorAll<HTMLElement>(selector)]);
}

/** The node and all that is drawn in it, in document order. */
export const nodesIn = perLook((root: Node) => {
  const nodes: Node[] = [];
  const visit = (node: Node) => {
    nodes.push(node);
    if (isElement(node)) childrenOf(node).forEach(visit);
  };
  visit(root);
  return nodes;
});

export const elementsIn = perLook((root: Node) => nodesIn(root).filter(isElement));

const orders = perLook(() => new Map(elementsIn(document.documentElement).map((element, at) => [element, at])));

/** The element's position in document order, shadow roots included. */
export function orderOf(element: HTMLElement): number {
  return orders().get(element) ?? -1;
}

/** Without those in shadow roots. */
export function elementCount(): number {
  return document.documentElement?.getElementsByTagName('*').length ?? 0;
}

/** The ancestors of all the nodes. */
export function holdersOf(nodes: Node[]): Set<Node> {
  const holders = new Set<Node>();
  for (const node of nodes) for (let at = parentOf(node); at && !holders.has(at); at = parentOf(at)) holders.add(at);
  return holders;
}

/** Leaves out each element that holds another of the list. */
export function innermost(elements: HTMLElement[]): HTMLElement[] {
  const holders = holdersOf(elements);
  return elements.filter((element) => !holders.has(element));
}

/** The elements whose ids an attribute such as `aria-labelledby` lists. */
export function referencedBy(element: Element, attribute: string): HTMLElement[] {
  const ids = element.getAttribute(attribute)?.split(/\s+/) ?? [];
  return ids.flatMap((id) => (element.getRootNode() as Document).getElementById?.(id) ?? []);
}

/** The element that has the focus, inside any shadow roots. */
export function focusedElement(): HTMLElement | undefined {
  let element = document.activeElement;
  for (let inner; element && (inner = shadowRootOf(element)?.activeElement);) element = inner;
  return (element as HTMLElement | null) ?? undefined;
}

/** What the pointer would hit at a point of the viewport. */
export function elementAt({ x, y }: Point): HTMLElement | undefined {
  let element = document.elementFromPoint(x, y);
  for (let inner; element && (inner = shadowRootOf(element)?.elementFromPoint(x, y)) && inner !== element;) {
    element = inner;
  }
  return (element as HTMLElement | null) ?? undefined;
}

export function isSelector(selector: string): boolean {
  try {
    document.createDocumentFragment().querySelector(selector);
    return true;
  } catch {
    return false;
  }
}

/** The element's opening tag, cut down for a message. */
export function describe(element: Element): string {
  const attributes = ['id', 'data-testid', 'type', 'name', 'role', 'aria-label', 'href', 'class'].flatMap((name) => {
    const value = element.getAttribute(name);
    return value ? [` ${name}="${value.slice(0, 60)}"`] : [];
  });
  return `<${element.localName}${attributes.slice(0, 3).join('')}>`;
}
