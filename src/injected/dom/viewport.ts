// Styles and sizes, read with the browser's own functions: charts often declare an `innerWidth` of their own.
import { apply, get, type Method } from '../natives';

/** `getComputedStyle`. */
export const styleOf = getComputedStyle.bind(window);

function readerOf(name: string): () => number {
  const getter = get(Object.getOwnPropertyDescriptor(window, name) ?? {}, 'get') as Method | undefined;
  return () => (getter ? apply(getter, window, []) : get(window, name)) as number;
}

export const viewportWidth = readerOf('innerWidth');
export const viewportHeight = readerOf('innerHeight');
export const scrolledRight = readerOf('scrollX');

/** Whether any part of a box lies in the viewport. */
export function isInViewport({ left, right, top, bottom }: DOMRect): boolean {
  return right > 0 && bottom > 0 && left < viewportWidth() && top < viewportHeight();
}
