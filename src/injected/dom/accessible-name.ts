// The name that a screen reader gives an element: https://www.w3.org/TR/accname-1.2/
// dom-accessibility-api enters no shadow root, and searches the whole document for each control's labels.
import { each, EDITABLE, withRole } from '../../locator/selectors';
import { normalize } from '../../text/spelling';
import { labelsOf } from './labels';
import { childrenOf, isElement, isText, referencedBy } from './tree';
import { pseudoStyleOf, styleOf } from './viewport';
import { inDrawnCase } from './visible-text';

interface Walk {
  root: HTMLElement;
  /** Whether it has followed an `aria-labelledby`, and whether that led to something hidden. */
  isReferenced?: boolean;
  takesHidden?: boolean;
}

const NAMED_BY_CONTENT = withRole(
  'button link tab option heading cell gridcell rowheader columnheader checkbox radio switch treeitem menuitem menuitemcheckbox menuitemradio',
  'a[href],button,summary,option,h1,h2,h3,h4,h5,h6,td,th',
);
const HOLDS_TEXT = `textarea,input:not(${each('type', 'checkbox radio button submit reset image file')})`;
const DEFAULT_LABELS: Record<string, string> = { submit: 'Submit', reset: 'Reset' };

export function accessibleNameOf(element: HTMLElement): string {
  return normalize(nameOf(element, { root: element }));
}

function nameOf(element: HTMLElement, walk: Walk): string {
  const isRoot = element === walk.root && !walk.isReferenced;
  const references = walk.isReferenced ? [] : referencedBy(element, 'aria-labelledby');
  const attribute = (name: string) => () => element.getAttribute(name);
  const sources = [
    () => references.map((at) => nameOf(at, { ...walk, isReferenced: true, takesHidden: isHidden(at) })).join(' '),
    () => element !== walk.root && valueOfEmbedded(element),
    attribute('aria-label'),
    () => isRoot && labelsOf(element).reduce((all, at) => `${all} ${isHidden(at) ? '' : nameOf(at, walk)}`, ''),
    () => nativeNameOf(element, walk),
    () => (!isRoot || element.matches(NAMED_BY_CONTENT)) && contentOf(element, walk),
    attribute('title'),
    attribute('placeholder'),
  ];
  let blank = '';
  for (const source of sources) {
    const text = source() || '';
    if (text.trim()) return text;
    blank ||= text;
  }
  return blank;
}

function valueOfEmbedded(element: HTMLElement): string | undefined {
  if (element.matches(HOLDS_TEXT)) return (element as HTMLInputElement).value;
  if (element.localName !== 'select') return undefined;
  return [...(element as HTMLSelectElement).selectedOptions].map(({ label }) => label).join(' ');
}

function nativeNameOf(element: HTMLElement, walk: Walk): string | null | undefined {
  if (element.matches('img,area,input[type=image]')) return element.getAttribute('alt');
  if (element.matches(`input:is(${each('type', 'button submit reset')})`)) {
    return element.getAttribute('value') ?? DEFAULT_LABELS[(element as HTMLInputElement).type];
  }
  if ('ownerSVGElement' in element) return element.querySelector(':scope > title')?.textContent;
  const title = element.matches('fieldset,table') && element.querySelector<HTMLElement>(':scope > :is(legend,caption)');
  return title ? nameOf(title, walk) : undefined;
}

function contentOf(element: HTMLElement, walk: Walk): string {
  if (element.matches('script,style,textarea,select') || (element === walk.root && element.matches(EDITABLE)))
    return '';
  const texts = childrenOf(element).map((child) => {
    if (isText(child)) return inDrawnCase(child.data, element);
    if (!isElement(child) || child === walk.root || (!walk.takesHidden && isHidden(child))) return '';
    const isWord =
      !walk.takesHidden &&
      styleOf(child).display === 'inline' &&
      !child.matches('br,img:not([alt=""]),svg,[aria-label]');
    return isWord ? nameOf(child, walk) : ` ${nameOf(child, walk)} `;
  });
  return generatedText(element, '::before') + texts.join('') + generatedText(element, '::after');
}

/** The strings of a CSS `content`, or of its alternative after the slash. */
function generatedText(element: HTMLElement, pseudo: '::before' | '::after'): string {
  const { content, display } = pseudoStyleOf(element, pseudo);
  const tokens: string[] = content.match(/url\(".*?"\)|"(?:[^"\\]|\\.)*"|\//g) ?? [];
  const strings = tokens.slice(tokens.indexOf('/') + 1).filter((token) => token.startsWith('"'));
  const text = strings.map((string) => string.slice(1, -1).replace(/\\[\da-f]+ ?|\\(.)/g, '$1')).join('');
  return display === 'none' || !text ? '' : display === 'inline' ? text : ` ${text} `;
}

function isHidden(element: HTMLElement): boolean {
  const { display, visibility } = styleOf(element);
  return element.ariaHidden === 'true' || display === 'none' || visibility !== 'visible';
}
