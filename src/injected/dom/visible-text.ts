// The text that an element shows.
import { matchIn, type TextPattern } from '../../text/find-text';
import { normalize } from '../../text/spelling';
import { type Area, areLevel, around, boxOf, lineBoxesOf } from './areas';
import { inOneLook } from './one-look';
import { reachOf } from './reach';
import { childrenOf, isElement, isText, parentOf } from './tree';
import { styleOf } from './viewport';
import { isBoxVisible, isLaidOut, isTextVisible, type Overlooked, SVG_DEFINITIONS } from './visibility';

/** A node, or several that follow each other. */
export type Root = Node | Node[];

export interface TextOptions {
  /** Applies `text-transform`. */
  cased?: boolean;
  /** Takes the text that is not shown too. */
  hidden?: boolean;
  overlooked?: Overlooked;
  /** A selector of descendants to leave out. */
  skip?: string;
  /** Is told of each piece of text that is taken. */
  onText?: (text: string, node: Node, element: HTMLElement) => void;
}

/** A paragraph, a cell or a chip. */
export interface Block {
  /** As the document has it, and in the letter case that the style sheet gives it. */
  written: string;
  drawn: string;
  /** The first and last nodes that show any of it. */
  first: Node;
  last: Node;
}

/** In ems. */
const NARROWEST_SPACE = 0.15;
const NO_TEXT = /^(script|style|noscript|template|title|desc|iframe|textarea|canvas|video|audio)$/;

/** The text as a person reads it, on one line. */
export function visibleText(root: Root, options?: TextOptions): string {
  return joined(readBlocks(root, options), options?.cased);
}

/** The same text, with each block apart. */
export function visibleBlocks(root: Root, options?: TextOptions): string[] {
  return readBlocks(root, options).flatMap((block) => joined([block], options?.cased) || []);
}

/** The text as it is drawn, and as it was written if a style sheet changes its letter case. A step may use either. */
export function textsOf(root: Root, skip?: string, overlooked?: Overlooked): string[] {
  return spellingsOf(readBlocks(root, { skip, overlooked }));
}

/** The same for blocks that have been read. */
export function spellingsOf(blocks: Block[]): string[] {
  const isCased = blocks.some(({ written, drawn }) => written !== drawn);
  return isCased ? [joined(blocks, true), joined(blocks)] : [joined(blocks)];
}

/**
 * The text with a space just where there is a gap on the screen. A margin makes one that the markup lacks, and the
 * children of a flex box may touch. It takes the box of every line, so it is for when the other spellings have failed.
 */
export function textAsSpaced(root: Root): string {
  let text = '';
  let before: Area | undefined;
  const onText = (words: string, node: Node, element: HTMLElement) => {
    const lines = lineBoxesOf(node);
    const [first] = lines;
    const gap =
      first && before && areLevel(first, before)
        ? Math.max(first.left - before.right, before.left - first.right)
        : Infinity;
    text += (gap > NARROWEST_SPACE * parseFloat(styleOf(element).fontSize) ? ' ' : '') + inDrawnCase(words, element);
    before = lines.at(-1);
  };
  readBlocks(root, { onText });
  return normalize(text);
}

/** What a pattern matches in the blocks, as they are drawn or else as they are written. */
export function matchInBlocks(blocks: Block[], pattern: TextPattern): string | undefined {
  const inCase = (spelling: 'drawn' | 'written') => blocks.flatMap((block) => normalize(block[spelling]) || []);
  return matchIn(inCase('drawn'), pattern) ?? matchIn(inCase('written'), pattern);
}

export function areaOfBlock({ first, last }: Block): Area {
  return around([boxOf(first), boxOf(last)]);
}

/** All that the document shows, frames apart. */
export function pageText(options?: TextOptions): string {
  const root = document.body ?? document.documentElement;
  return root ? visibleText(root, options) : '';
}

export function readBlocks(root: Root, { hidden = false, skip = '', overlooked, onText }: TextOptions = {}): Block[] {
  const blocks: Block[] = [];
  let block: Block | undefined;

  const add = (text: string, node: Node, element: HTMLElement) => {
    if (!block) blocks.push((block = { written: '', drawn: '', first: node, last: node }));
    block.written += text;
    block.drawn += inDrawnCase(text, element);
    block.last = node;
    onText?.(text, node, element);
  };
  const addText = (text: Text, parent: HTMLElement) => {
    if (!/\S/.test(text.data)) addSpace();
    else if (hidden || isTextVisible(text, parent, overlooked)) add(text.data, text, parent);
  };
  const addSpace = () => {
    if (block) [block.written, block.drawn] = [`${block.written} `, `${block.drawn} `];
  };

  const visit = (element: HTMLElement) => {
    const name = element.localName;
    if (NO_TEXT.test(name) || SVG_DEFINITIONS.test(name) || (skip && element !== root && element.matches(skip))) return;
    const display = hidden ? styleOf(element).display : reachOf(element).display;
    if (!hidden && (display === 'none' || styleOf(element).contentVisibility === 'hidden')) return;
    const standsApart = /^(br|input|select|text)$/.test(name) || !/^(inline|contents|ruby|none)/.test(display);
    const [interrupted, count] = [block, blocks.length];

    if (standsApart) block = undefined;
    if (name === 'input' || name === 'select') {
      const text = textOfControl(element);
      if (text && (hidden || isBoxVisible(element, overlooked))) add(text, element, element);
    } else {
      const isFolded = name === 'details' && !hidden && !(element as HTMLDetailsElement).open;
      for (const child of childrenOf(element)) {
        if (isElement(child) && (!isFolded || child.localName === 'summary')) visit(child);
        else if (isText(child) && !isFolded) addText(child, element);
      }
    }
    // What is kept for screen readers in the middle of a word does not split it.
    const isUnseen = standsApart && interrupted && blocks.length === count && !hidden && isOutOfFlow(element);
    if (standsApart) block = isUnseen ? interrupted : undefined;
  };

  inOneLook(() => {
    for (const node of [root].flat()) {
      const element = isElement(node) ? node : parentOf(node);
      if (!element || !(hidden || isLaidOut(element))) continue;
      if (node === element) visit(element);
      else if (isText(node)) addText(node, element);
    }
  });
  return blocks;
}

/** The text in the letter case that the element's style gives it. */
export function inDrawnCase(text: string, element: HTMLElement): string {
  const transform = styleOf(element).textTransform;
  if (transform === 'capitalize') return text.replace(/(?<=^|\s)\p{L}/gu, (letter) => letter.toUpperCase());
  if (transform === 'uppercase') return text.toUpperCase();
  return transform === 'lowercase' ? text.toLowerCase() : text;
}

function joined(blocks: Block[], cased = false): string {
  return normalize(blocks.map(({ written, drawn }) => (cased ? drawn : written)).join(' '));
}

function textOfControl(control: HTMLElement): string {
  if (control.localName === 'input') {
    const { type, value } = control as HTMLInputElement;
    return /^(button|submit|reset)$/.test(type) ? value : '';
  }
  const { multiple, size, options, selectedOptions } = control as HTMLSelectElement;
  return [...(multiple || size > 1 ? options : selectedOptions)].map(({ label }) => label).join(' ');
}

function isOutOfFlow(element: HTMLElement): boolean {
  return /absolute|fixed/.test(styleOf(element).position);
}
