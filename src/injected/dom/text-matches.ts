// Finds the elements whose whole text is a given one.
import { ANY } from '../../locator/selectors';
import { loosen, normalize } from '../../text/spelling';
import { obtain } from '../../util/collections';
import type { Spelling, Wanted } from './name-match';
import { perLook } from './one-look';
import type { Scope } from './scope';
import { innermost, isText } from './tree';
import { textsOf } from './visible-text';

export interface TextMatch extends Spelling {
  element: HTMLElement;
  isShown: boolean;
}

/** What may stand beside an item's text without being part of it. */
const ACCESSORIES = 'button,input,select,svg,[aria-hidden=true]';
/** Nobody names a thing by more characters than this. */
const LONGEST = 2000;

/** Whether white space stands between two elements depends on how they are drawn, which is slow to ask. */
const squeeze = (text: string) => loosen(text).replaceAll(' ', '');

/** The elements by the text in their markup, with and without that of their children. */
const byText = perLook((scope: Scope) => {
  const index = new Map<string, HTMLElement[]>();
  for (const element of scope.all(ANY)) {
    if (/^(script|style|option|title|textarea)$/.test(element.localName)) continue;
    for (const text of [element.textContent, element.firstElementChild ? ownTextOf(element) : '']) {
      if (text && text.length <= LONGEST) obtain(index, text, () => []).push(element);
    }
  }
  return [...index].map(([text, elements]) => ({ text: normalize(text), elements }));
});

const bySqueezedText = perLook((scope: Scope) => {
  const index = new Map<string, HTMLElement[][]>();
  for (const { text, elements } of byText(scope)) obtain(index, squeeze(text), () => []).push(elements);
  return index;
});

/** The innermost elements that have just that text, in any letter case. */
export function elementsWithText(wanted: Wanted, scope: Scope): TextMatch[] {
  const squeezed = wanted.text === undefined ? undefined : squeeze(wanted.text);
  const holders =
    squeezed === undefined
      ? byText(scope).flatMap(({ text, elements }) => (wanted.among([text]) ? elements : []))
      : (bySqueezedText(scope).get(squeezed) ?? []).flat();
  return innermost([...new Set(holders)]).flatMap((element): TextMatch[] => {
    const shown = [...textsOf(element), ...(element.firstElementChild ? textsOf(element, ACCESSORIES) : [])];
    const runTogether = wanted.isBare ? shown.find((text) => squeeze(text) === squeezed) : undefined;
    const found = wanted.among(shown) ?? (runTogether && { name: runTogether, isExact: false });
    if (found) return [{ element, ...found, isShown: true }];
    return shown[0] ? [] : [{ element, name: wanted.text ?? '', isExact: true, isShown: false }];
  });
}

/** The elements whose markup holds the text. */
export function elementsHolding(text: string, scope: Scope): HTMLElement[] {
  const part = squeeze(text);
  return [...bySqueezedText(scope)].flatMap(([whole, elements]) => (whole.includes(part) ? elements.flat() : []));
}

export function ownTextOf(element: HTMLElement): string {
  let text = '';
  for (const node of element.childNodes) if (isText(node)) text += node.data;
  return text;
}
