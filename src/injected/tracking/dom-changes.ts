// Notices changes to the document and to its shadow roots, each of which keeps its changes to itself.
import { onShadowRoot } from '../dom/shadow-roots';
import { treesIn } from '../dom/tree';
import { notify, observed } from './task-tracker';

const NativeObserver = MutationObserver;
const LOADERS = 'script[src],img,link,iframe,source,video,audio,object,embed';
const watched = new WeakSet<Node>();
const listeners = new Set<(records: MutationRecord[]) => void>();
let observer: MutationObserver | undefined;

export function watchDom(): void {
  watch(document);
  onShadowRoot((root) => {
    watch(root);
    observed.domChanges++;
  });
}

/** Calls back after every change, before the page runs its next task. Returns the way to stop. */
export function onDomChange(listener: (records: MutationRecord[]) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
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

/** The document and its shadow roots. Those that came with the HTML are watched from here on. */
export const allTrees = untilDomChanges(() => {
  const trees = treesIn(document) as (Document | ShadowRoot)[];
  trees.forEach(watch);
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
  for (const listener of listeners) listener(records);
}

function mayLoad({ attributeName, addedNodes }: MutationRecord): boolean {
  const isLoader = (node: Element) => node.nodeType === 1 && (node.matches(LOADERS) || node.querySelector(LOADERS));
  return attributeName === 'src' || ([...addedNodes] as Element[]).some(isLoader);
}
