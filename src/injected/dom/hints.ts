// What a document has in place of a thing that is not there, for a message to suggest.
import { type Kind, KINDS, SOUGHT } from '../../locator/kinds';
import { isStrong, type Thing } from '../../locator/locator';
import { ANY, CHECKBOX, FILE_INPUT, INPUT, TABLE } from '../../locator/selectors';
import { normalize } from '../../text/spelling';
import { findMatches, kindOf, namesAs } from './kind-search';
import { namesOf } from './names';
import { PAGE, type Scope } from './scope';
import { surfaceOf } from './stand-ins';
import { identifiersOf, otherTestIdsOf, testIdsOf } from './test-ids';
import { textsBeside } from './text-beside';
import { isSelector } from './tree';
import { isVisible } from './visibility';
import { visibleBlocks } from './visible-text';

export interface Hints {
  names: { name: string; kind: Kind }[];
  /** How many visible controls of the sort have no name. */
  unnamed: number;
  /** The name is a selector, and matches something visible. */
  isBareSelector?: boolean;
  /** What has the name, but is of another kind. */
  other?: { kind: Kind; isFile: boolean; isCheckable: boolean };
}

const MOST_CONTROLS = 500;
const MOST_TEXTS = 1000;
const LONGEST_TEXT = 80;

export function hintsFor(thing: Thing, scope: Scope): Hints {
  const { kind, name, sought } = thing;
  const { controls, takesAny } = SOUGHT[sought];
  if (name?.type === 'selector' && takesAny) return { names: [], unnamed: 0 };
  const ofKind = kind === 'text' ? [] : scope.all(kind ? KINDS[kind].selector : controls);
  const named = firstOf(ofKind, MOST_CONTROLS, (element) => !!surfaceOf(element)).map((element) => ({
    name: bestNameOf(element, kind),
    kind: kindOf(element),
  }));
  const hasTexts = kind ? kind === 'text' : sought === 'anything' || sought === 'stateful';
  // "Menu" is a selector too, but nobody who means it as one writes a capital.
  const selector = name?.type === 'bare' && !/^\p{Lu}/u.test(name.text) && isSelector(name.text) && name.text;
  const others =
    name && (kind || !takesAny) ? findMatches({ name, sought: kind ? 'anything' : 'clickable' }, scope) : [];
  const other = others.find(({ surface, fit }) => surface && (isStrong(fit) || (kind && fit === 'text')))?.element;
  return {
    names: [...named.filter((one) => one.name), ...(hasTexts ? textsIn(scope) : [])],
    unnamed: named.filter((one) => !one.name).length,
    isBareSelector: !!selector && PAGE.all(selector).some((element) => isVisible(element)),
    other: other && { kind: kindOf(other), isFile: other.matches(FILE_INPUT), isCheckable: other.matches(CHECKBOX) },
  };
}

function bestNameOf(element: HTMLElement, kind: Kind | undefined): string {
  const [own] = kind ? namesAs(kind, element) : namesOf(element).own;
  const isPart = kind && KINDS[kind].group === 'part' && element.textContent.length < 2000;
  const beside = () => (element.matches(`${INPUT},${TABLE}`) ? textsBeside(element)[0] : undefined);
  return own ?? (isPart ? visibleBlocks(element)[0] : beside()) ?? identifiersOf(element)[0] ?? '';
}

/** The short texts and test ids of the visible elements. */
function textsIn(scope: Scope): Hints['names'] {
  const wordsOf = (element: HTMLElement) =>
    [
      ...testIdsOf(element),
      ...otherTestIdsOf(element),
      element.firstElementChild ? '' : normalize(element.textContent),
    ].filter((name) => name && name.length <= LONGEST_TEXT);
  const elements = firstOf(scope.all(ANY), MOST_TEXTS, (element) => wordsOf(element).length > 0 && isVisible(element));
  return elements.flatMap((element) => wordsOf(element).map((name) => ({ name, kind: kindOf(element) })));
}

function firstOf(elements: HTMLElement[], most: number, test: (element: HTMLElement) => boolean): HTMLElement[] {
  const found: HTMLElement[] = [];
  for (const element of elements) if (test(element) && found.push(element) >= most) break;
  return found;
}
