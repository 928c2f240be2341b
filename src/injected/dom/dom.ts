import type { Point } from '../../browser/tab';

const isElement = (node: Node | null): node is HTMLElement => node?.nodeType === 1;

const parentOf = (node: Node): HTMLElement | undefined => {
  // A form's field of the same name would hide the property, and lead back into the form.
  const parent = (node as Element).assignedSlot ?? Reflect.get(Object.getPrototypeOf(node) as Node, 'parentNode', node);
  if (isElement(parent)) return parent;
  return parent?.nodeType === 11 ? ((parent as ShadowRoot).host as HTMLElement) : undefined;
};

const childrenOf = (element: Element): Node[] => {
  const assigned = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : [];
  return assigned.length > 0 ? assigned : [...(element.shadowRoot ?? element).childNodes];
};

/** The element, then its ancestors. */
export const lineage = (element: Element): HTMLElement[] => {
  const line: HTMLElement[] = [];
  for (let at: Element | undefined = element; at; at = parentOf(at)) line.push(at as HTMLElement);
  return line;
};

export const all = (selector: string, root: Document | ShadowRoot = document): HTMLElement[] => {
  const found = [...root.querySelectorAll<HTMLElement>(selector)];
  for (const { shadowRoot } of root.querySelectorAll('*')) if (shadowRoot) found.push(...all(selector, shadowRoot));
  return found;
};

export const isSelector = (selector: string): boolean => {
  try {
    document.createDocumentFragment().querySelector(selector);
    return true;
  } catch {
    return false;
  }
};

/** Whether it clips away all that is in it, as collapsed panels do. */
export const clips = (element: HTMLElement, style = getComputedStyle(element)): boolean => {
  if (style.overflow === 'visible' || /^(inline|contents)$/.test(style.display)) return false;
  if (element === document.body || element === document.documentElement) return false;
  return (
    (style.overflowX !== 'visible' && element.offsetWidth <= 1) ||
    (style.overflowY !== 'visible' && element.offsetHeight <= 1)
  );
};

export const conceals = (element: HTMLElement, style = getComputedStyle(element)): boolean =>
  style.display === 'none' || style.opacity === '0' || clips(element, style);

export const isDrawn = (element: HTMLElement): boolean =>
  lineage(element)
    .find((at) => getComputedStyle(at).display !== 'contents')
    ?.checkVisibility() ?? false;

export const isShown = (element: HTMLElement): boolean =>
  isDrawn(element) && !lineage(element).some((at) => conceals(at));

/** The text in an element. `cased` applies `text-transform`; `hidden` takes what is not shown too. */
export const textOf = (root: HTMLElement, { cased = false, hidden = false, skip = '' } = {}): string => {
  const parts: string[] = [];
  const add = (text: string, { visibility, textTransform }: CSSStyleDeclaration) => {
    if (visibility !== 'visible' && !hidden) return;
    const transform = cased ? textTransform : '';
    if (transform === 'capitalize') parts.push(text.replace(/(?<=^|\s)\p{L}/gu, (letter) => letter.toUpperCase()));
    else
      parts.push(
        transform === 'uppercase' ? text.toUpperCase() : transform === 'lowercase' ? text.toLowerCase() : text,
      );
  };
  const visit = (element: HTMLElement) => {
    const name = element.localName;
    if (/^(script|style|noscript|template|title|desc|iframe|textarea|canvas|video|audio)$/.test(name)) return;
    if (skip && element !== root && element.matches(skip)) return;
    const style = getComputedStyle(element);
    if (!hidden && (conceals(element, style) || style.contentVisibility === 'hidden')) return;
    const apart =
      name === 'br' || /^(input|select|text)$/.test(name) || !/^(inline|contents|ruby|none)/.test(style.display)
        ? ' '
        : '';
    parts.push(apart);
    if (name === 'input') {
      const { type, value } = element as HTMLInputElement;
      if (/^(button|submit|reset)$/.test(type)) add(value, style);
    } else if (name === 'select') {
      const { multiple, size, options, selectedOptions } = element as HTMLSelectElement;
      for (const { label } of multiple || size > 1 ? options : selectedOptions) add(`${label} `, style);
    } else {
      const folded = name === 'details' && !hidden && !(element as HTMLDetailsElement).open;
      for (const child of childrenOf(element)) {
        if (isElement(child) && (!folded || child.localName === 'summary')) visit(child);
        else if (child.nodeType === 3 && !folded) add((child as Text).data, style);
      }
    }
    parts.push(apart);
  };
  if (hidden || isShown(root)) visit(root);
  return parts.join('');
};

export const elementAt = ({ x, y }: Point): Element | undefined => {
  let element = document.elementFromPoint(x, y);
  for (let inner; (inner = element?.shadowRoot?.elementFromPoint(x, y)) && inner !== element;) element = inner;
  return element ?? undefined;
};

export const describe = (element: Element): string => {
  const attributes = ['id', 'type', 'name', 'role', 'href', 'class'].flatMap((name) => {
    const value = element.getAttribute(name);
    return value ? [` ${name}="${value.slice(0, 60)}"`] : [];
  });
  return `<${element.localName}${attributes.slice(0, 3).join('')}>`;
};

/** Text as a person reads it, whichever spaces, invisible characters and form of accents it is written with. */
export function normalize(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]|\ufe0f/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}
