// The control that an action has found and is about to use.

export interface Chosen {
  element: HTMLElement;
  /** The control, or what a re-render has put in its place. */
  current(): HTMLElement | undefined;
  /** A control and its labels. */
  partsOf(control: HTMLElement): HTMLElement[];
  heardKeys?: boolean;
  /** Stops guarding the click, and tells whether it reached the control. */
  release?: () => boolean;
}

export let chosen: Chosen | undefined;

export function setChosen(next: Chosen): void {
  chosen?.release?.();
  chosen = next;
}
