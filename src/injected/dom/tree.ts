// Walks a document as it is drawn: through open shadow roots and slots.
import type { Point } from '../../browser/tab';
import { get } from '../natives';

/** It uses no class, since a page may redefine `Element`. */
export function isElement(node: Node | null | undefined): node is HTMLElement {
  return node?.nodeType === 1;
}

export function parentOf(node: Node): HTMLElement | undefined {
  // A form's field of the same name would hide the property, and lead back into the form.
  const parent = (node as Element).assignedSlot ?? get(Object.getPrototypeOf(node) as Node, 'parentNode', node);
  if (isElement(parent)) return parent;
  return parent?.nodeType === 11 ? ((parent as ShadowRoot).host as HTMLElement) : undefined;
}

export function childrenOf(element: Element): Node[] {
  const assigned = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : [];
  return assigned.length > 0 ? assigned : [...(element.shadowRoot ?? element).childNodes];
}

/** The element, then its ancestors. */
export function lineage(element: Element): HTMLElement[] {
  const line: HTMLElement[] = [];
  for (let at: Element | undefined = element; at; at = parentOf(at)) line.push(at as HTMLElement);
  return line;
}

/** The element itself or its nearest ancestor that matches. */
export function closest(element: Element, selector: string): HTMLElement | undefined {
  return lineage(element).find((at) => at.matches(selector));
}

/** Whether `inner` is `outer` or is drawn within it. */
export function isWithin(inner: Element, outer: Element): boolean {
  return lineage(inner).includes(outer as HTMLElement);
}

/** All that matches below `root`, in its shadow roots too. */
export function queryAll(selector: string, root: ParentNode = document): HTMLElement[] {
  const found = [...root.querySelectorAll<HTMLElement>(selector)];
  for (const { shadowRoot } of [root as Element, ...root.querySelectorAll('*')]) {
    if (shadowRoot) found.push(...queryAll(selector, shadowRoot));
  }
  return found;
}

/** Leaves out each element that holds another of the list. */
export function innermost(elements: HTMLElement[]): HTMLElement[] {
  const holders = new Set(elements.flatMap((element) => lineage(element).slice(1)));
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
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return (element as HTMLElement | null) ?? undefined;
}

/** What the pointer would hit at a point of the viewport. */
export function elementAt({ x, y }: Point): HTMLElement | undefined {
  let element = document.elementFromPoint(x, y);
  for (let inner; (inner = element?.shadowRoot?.elementFromPoint(x, y)) && inner !== element;) element = inner;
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
