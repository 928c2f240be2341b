// Finds the elements whose whole text is a given one.
import { loosen, normalize } from './spelling';
import { innermost } from './tree';
import { textsOf } from './visible-text';

export interface TextMatch {
  element: HTMLElement;
  /** As the page has it. */
  text: string;
  isShown: boolean;
}

/** What may stand beside an item's text without being part of it. */
const ACCESSORIES = 'button,input,select,svg,[aria-hidden=true]';

const squeeze = (text: string) => loosen(normalize(text)).replaceAll(' ', '');

/** The innermost of `elements` that have just that text, in any letter case. */
export function elementsWithText(text: string, elements: HTMLElement[]): TextMatch[] {
  const wanted = squeeze(text);
  const isWanted = (content: string) => content.length < text.length + 500 && squeeze(content) === wanted;
  const holders = elements.filter(
    (element) =>
      (isWanted(element.textContent) || (element.firstElementChild && isWanted(ownTextOf(element)))) &&
      !element.matches('script,style,option,title,textarea'),
  );
  return innermost(holders).flatMap((element): TextMatch[] => {
    const shown = [...textsOf(element), ...textsOf(element, ACCESSORIES)];
    const found = shown.includes(text) ? text : shown.find(isWanted);
    if (found !== undefined) return [{ element, text: found, isShown: true }];
    return shown[0] ? [] : [{ element, text, isShown: false }];
  });
}

function ownTextOf(element: HTMLElement): string {
  let text = '';
  for (const node of element.childNodes) if (node.nodeType === 3) text += (node as Text).data;
  return text;
}
