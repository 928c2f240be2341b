// Notices changes to the document and to its open shadow roots, each of which keeps its changes to itself.
import { wrap } from '../intercept';
import { notify, observed } from './task-tracker';

const NativeObserver = MutationObserver;
const LOADERS = 'script[src],img,link,iframe,source,video,audio,object,embed';
const watched = new WeakSet<Node>();
const listeners: (() => void)[] = [];
let observer: MutationObserver | undefined;

export function watchDom(): void {
  watch(document);
  wrap(Element.prototype, 'attachShadow', (call, args) => {
    const root = call(...args) as ShadowRoot;
    if (root.mode === 'open') watch(root);
    observed.domChanges++;
    return root;
  });
}

/** Calls back after every change, before the page runs its next task. */
export function onDomChange(listener: () => void): void {
  listeners.push(listener);
}

/** Makes a search of the DOM that is done anew only once the DOM has changed. */
export function untilDomChanges<T>(search: () => T): () => T {
  let last: { at: number; found: T } | undefined;
  return () => {
    // The parser attaches the shadow roots that come with the HTML, and no observer hears of that.
    const at = document.readyState === 'loading' ? NaN : observed.domChanges;
    if (last?.at !== at) last = { at, found: search() };
    return last.found;
  };
}

/** The document and its open shadow roots. Those that came with the HTML are watched from here on. */
export const allTrees = untilDomChanges(() => {
  const trees: (Document | ShadowRoot)[] = [document];
  for (const tree of trees) {
    watch(tree);
    for (const { shadowRoot } of tree.querySelectorAll('*')) if (shadowRoot) trees.push(shadowRoot);
  }
  return trees;
});

function watch(tree: Node): void {
  if (watched.has(tree)) return;
  watched.add(tree);
  observer ??= new NativeObserver(changed);
  observer.observe(tree, { subtree: true, childList: true, attributes: true, characterData: true });
}

function changed(records: MutationRecord[]): void {
  observed.domChanges++;
  if (observed.isFiringTimers && records.some(mayLoad)) observed.loads++;
  notify();
  for (const listener of listeners) listener();
}

function mayLoad({ attributeName, addedNodes }: MutationRecord): boolean {
  const isLoader = (node: Element) => node.nodeType === 1 && (node.matches(LOADERS) || node.querySelector(LOADERS));
  return attributeName === 'src' || ([...addedNodes] as Element[]).some(isLoader);
}
