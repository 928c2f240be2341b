// Styles and sizes, read with the browser's own functions: charts often declare an `innerWidth` of their own.
import { apply, get, type Method } from '../natives';
import type { Area } from './areas';
import { perLook } from './one-look';

const computedStyle = getComputedStyle.bind(window);

/** `getComputedStyle`. */
export const styleOf = perLook((element: Element) => computedStyle(element));

export function pseudoStyleOf(element: Element, pseudo: '::before' | '::after'): CSSStyleDeclaration {
  return computedStyle(element, pseudo);
}

function readerOf(name: string): () => number {
  const getter = get(Object.getOwnPropertyDescriptor(window, name) ?? {}, 'get') as Method | undefined;
  return () => (getter ? apply(getter, window, []) : get(window, name)) as number;
}

const [width, height] = [readerOf('innerWidth'), readerOf('innerHeight')];

export function viewport(): Area {
  return { left: 0, top: 0, right: width(), bottom: height() };
}
