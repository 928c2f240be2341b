// The text that an element shows.
import { normalize } from './spelling';
import { childrenOf, isElement } from './tree';
import { styleOf } from './viewport';
import { type Hiding, hidingAround, hidingWithin, isLaidOut } from './visibility';

export interface TextOptions {
  /** Applies `text-transform`. */
  cased?: boolean;
  /** Takes the text that is not shown too. */
  hidden?: boolean;
  /** A selector of descendants to leave out. */
  skip?: string;
}

const NO_TEXT = /^(script|style|noscript|template|title|desc|iframe|textarea|canvas|video|audio)$/;

/** The text as a person reads it, on one line. */
export function visibleText(root: HTMLElement, options?: TextOptions): string {
  return normalize(readBlocks(root, options).join(' '));
}

/** The same text, with each block, such as a paragraph or a chip, apart. */
export function visibleBlocks(root: HTMLElement, options?: TextOptions): string[] {
  return readBlocks(root, options).map(normalize).filter(Boolean);
}

/** The text as it is drawn, and as it was written if a style sheet changes its letter case. A step may use either. */
export function textsOf(root: HTMLElement, skip?: string): string[] {
  return [...new Set([visibleText(root, { skip, cased: true }), visibleText(root, { skip })])];
}

/** All that the document shows, frames apart. */
export function pageText(options?: TextOptions): string {
  const root = document.body ?? document.documentElement;
  return root ? visibleText(root, options) : '';
}

function readBlocks(root: HTMLElement, { cased = false, hidden = false, skip = '' }: TextOptions = {}): string[] {
  const blocks: string[] = [];
  let block = '';
  const endBlock = () => {
    if (block) blocks.push(block);
    block = '';
  };

  const visit = (element: HTMLElement, byParent: Hiding | undefined) => {
    const name = element.localName;
    if (NO_TEXT.test(name) || (skip && element !== root && element.matches(skip))) return;
    const style = styleOf(element);
    if (!hidden && (style.display === 'none' || style.contentVisibility === 'hidden')) return;
    const hiding = byParent && hidingWithin(element, style, byParent);
    const isShown = !hiding || (!hiding.inFlow && !hiding.offCanvas && style.visibility === 'visible');
    const add = (text: string) => {
      if (isShown) block += cased ? transformed(text, style.textTransform) : text;
    };
    const standsApart =
      !hiding?.inFlow && (/^(br|input|select|text)$/.test(name) || !/^(inline|contents|ruby|none)/.test(style.display));

    if (standsApart) endBlock();
    if (name === 'input') {
      const { type, value } = element as HTMLInputElement;
      if (/^(button|submit|reset)$/.test(type)) add(value);
    } else if (name === 'select') {
      const { multiple, size, options, selectedOptions } = element as HTMLSelectElement;
      for (const { label } of multiple || size > 1 ? options : selectedOptions) add(`${label} `);
    } else {
      const isFolded = name === 'details' && !hidden && !(element as HTMLDetailsElement).open;
      for (const child of childrenOf(element)) {
        if (isElement(child) && (!isFolded || child.localName === 'summary')) visit(child, hiding);
        else if (child.nodeType === 3 && !isFolded) add((child as Text).data);
      }
    }
    if (standsApart) endBlock();
  };

  if (hidden) visit(root, undefined);
  else if (isLaidOut(root)) visit(root, hidingAround(root));
  endBlock();
  return blocks;
}

function transformed(text: string, transform: string): string {
  if (transform === 'capitalize') return text.replace(/(?<=^|\s)\p{L}/gu, (letter) => letter.toUpperCase());
  if (transform === 'uppercase') return text.toUpperCase();
  return transform === 'lowercase' ? text.toLowerCase() : text;
}
