// Telling when the browser has gone back or forward.
import { listen } from './natives';

let traversal: Promise<void> | undefined;

/** Starts to listen for a move in the history that stays within this document. */
export function expectTraversal(): void {
  traversal = new Promise((resolve) => {
    const stop = listen(window, 'popstate', () => {
      stop();
      resolve();
    });
  });
}

/** Resolves after that move, or at once in a document that has come in place of the one that listened. */
export async function untilTraversed(): Promise<void> {
  await traversal;
}
