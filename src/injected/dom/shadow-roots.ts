// Keeps hold of closed shadow roots, whose content a person sees like any other.
import { wrap } from '../intercept';
import { listen } from '../natives';

/** https://dom.spec.whatwg.org/#valid-shadow-host-name */
const HOST_NAME = /-|^(article|aside|blockquote|body|div|footer|h[1-6]|header|main|nav|p|section|span)$/;

const closedRoots = new WeakMap<Element, ShadowRoot>();
const listeners: ((root: ShadowRoot) => void)[] = [];
/** What the parser has made. It attaches the roots that come with the HTML, and only the browser can tell to which. */
let unasked: ParentNode[] = [];

export function watchShadowRoots(): void {
  wrap(Element.prototype, 'attachShadow', (call, args) => addShadowRoot(call(...args) as ShadowRoot));
  // At this point the deferred scripts have not yet added elements of their own.
  // Chromium 156 crashes when it is asked about the roots of its own viewers, such as the one for JSON.
  listen(document, 'readystatechange', () => {
    if (document.readyState === 'interactive' && document.contentType === 'text/html') noteParsed(document);
  });
  for (const owner of [Element.prototype, ShadowRoot.prototype, Document]) {
    wrap<ParentNode>(owner, owner === Document ? 'parseHTMLUnsafe' : 'setHTMLUnsafe', (call, args, self) => {
      const parsed = call(...args) as Document | undefined;
      if (/shadowrootmode/i.test(String(args[0]))) noteParsed(parsed ?? self);
      return parsed;
    });
  }
}

export function shadowRootOf(element: Element): ShadowRoot | undefined {
  return element.shadowRoot ?? closedRoots.get(element);
}

export function closedRootOf(element: Element): ShadowRoot | undefined {
  return closedRoots.get(element);
}

/** Calls back with each root that a script attaches, or that the browser reveals. */
export function onShadowRoot(listener: (root: ShadowRoot) => void): void {
  listeners.push(listener);
}

export function hasUnaskedHosts(): boolean {
  return unasked.length > 0;
}

/** The elements to ask the browser about, each once. */
export function takeUnaskedHosts(): ParentNode[] {
  const hosts = unasked;
  unasked = [];
  return hosts;
}

/** Takes the closed roots that the browser has found. */
export function revealShadowRoots(roots: ShadowRoot[]): void {
  for (const root of roots) noteParsed(addShadowRoot(root));
}

function addShadowRoot(root: ShadowRoot): ShadowRoot {
  if (root.mode === 'closed') closedRoots.set(root.host, root);
  for (const listener of listeners) listener(root);
  return root;
}

function noteParsed(root: ParentNode): void {
  for (const element of root.querySelectorAll('*')) {
    const known = shadowRootOf(element);
    if (known) noteParsed(known);
    else if (HOST_NAME.test(element.localName)) unasked.push(element);
  }
}
