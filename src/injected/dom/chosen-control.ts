// The element that an action has found and is about to use. The action's later calls into the page refer to it.

export interface Chosen {
  element: HTMLElement;
  /** The element, or what a re-render has put in its place. */
  current(): HTMLElement | undefined;
}

export let chosen: Chosen | undefined;

/** `findAgain` gives the element's successor once it has left the document. */
export function setChosen(element: HTMLElement, findAgain: () => HTMLElement | undefined): void {
  chosen = { element, current: () => (element.isConnected ? element : findAgain()) };
}

/** Leaves an element where a script of Selenium's can pick it up: the chosen one, or the frame that leads to it. */
export function offerToDriver(element = chosen?.current()): void {
  Object.defineProperty(document, Symbol.for('cucumber-stubbed found'), { value: element, configurable: true });
}
