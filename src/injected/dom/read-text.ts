import * as dom from './dom';
import { normalize } from './dom';

export interface TextReading {
  found: boolean;
  /** The text, cut down to what is around the wanted text or its start. */
  excerpt: string;
  /** Why text that is in the document does not count. */
  nearMiss?: 'hidden' | 'case' | 'field';
}

export interface FrameText {
  whole: TextReading;
  /** Nothing where the selector matches no element. */
  scoped?: TextReading;
  badSelector?: boolean;
}

export function readText(wanted: string, selector?: string): FrameText {
  const read = (roots: HTMLElement[]): TextReading => {
    const gather = (options: Parameters<typeof dom.textOf>[1]) =>
      roots.map((root) => normalize(dom.textOf(root, options))).join('\n');
    const text = gather({ cased: true });
    const alike = text.toLowerCase().indexOf(wanted.toLowerCase());
    const at = text.includes(wanted) ? text.indexOf(wanted) : alike;
    const from = Math.max(0, at - 100);
    const to = at < 0 ? 1000 : at + wanted.length + 100;
    const excerpt = `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`.trim();
    // Text that a style sheet puts in capitals may be written either way.
    if (text.includes(wanted) || (alike >= 0 && gather({}).includes(wanted))) return { found: true, excerpt };
    if (alike >= 0) return { found: false, excerpt, nearMiss: 'case' };
    if (
      roots.some((root) => normalize(root.textContent).includes(wanted)) &&
      gather({ hidden: true }).includes(wanted)
    ) {
      return { found: false, excerpt, nearMiss: 'hidden' };
    }
    const fields = [...document.querySelectorAll<HTMLInputElement>('input:not([type=hidden]), textarea')];
    return {
      found: false,
      excerpt,
      nearMiss: fields.some(({ value }) => value.includes(wanted)) ? 'field' : undefined,
    };
  };

  const root = document.body ?? document.documentElement;
  if (selector === undefined) return { whole: read(root ? [root] : []) };
  if (!dom.isSelector(selector)) return { whole: read([]), badSelector: true };
  const scopes = dom.all(selector);
  // A frame may lie wholly within the scope, which only its parent can tell.
  return { whole: read(root && window !== top ? [root] : []), scoped: scopes.length > 0 ? read(scopes) : undefined };
}
