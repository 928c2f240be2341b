// Finds the elements of one document that fit the name in a step. The step then picks among those of all frames.
import { CONTROLS_OF, FILE_INPUT, HEADING, type Kind, ROW, takesAnyElement } from './kinds';
import { givenNamesOf, identifiersOf, indexLabels, type LabelIndex, namesOf } from './names';
import { boxesCalled } from './places';
import { hasWords, loosen, normalize } from './spelling';
import { isDrawnItself, replacedControlOf, surfaceOf } from './stand-ins';
import { elementsWithText } from './text-matches';
import { innermost, isWithin, lineage, parentOf, queryAll, referencedBy } from './tree';
import { styleOf } from './viewport';
import { isLaidOut, isVisible } from './visibility';

/** How well an element fits a name, best first. docs/page-steps.md explains each. */
export type Fit = 'label' | 'attribute' | 'loose' | 'named' | 'text' | 'transparent' | 'partial' | 'heading';

export interface Match {
  element: HTMLElement;
  /** What a person sees of it, and points at. `undefined` if it is hidden. */
  surface: HTMLElement | undefined;
  fit: Fit;
  /** The name that matched, as the page spells it. */
  name: string;
}

/** One search for elements of a kind, in the whole document or within `places`. */
export class Search {
  readonly #kind: Kind;
  readonly #places: Set<HTMLElement> | undefined;
  readonly #labelsOf: LabelIndex = indexLabels();
  readonly #controls: HTMLElement[];

  constructor(kind: Kind, places?: HTMLElement[]) {
    this.#kind = kind;
    this.#places = places && new Set(places);
    this.#controls = this.#all(CONTROLS_OF[kind]);
  }

  /** The matches for a name or for `css=…`, hidden ones included. */
  find(wanted: string): Match[] {
    if (wanted.startsWith('css=')) return this.#bySelector(wanted.slice(4));
    const name = normalize(wanted);
    const controls = this.#controlsNamed(name);
    const isFound = controls.some(({ fit, surface }) => surface && /label|attribute|loose/.test(fit));
    // A check may count its matches, so it needs them all.
    const others = isFound && this.#kind !== 'anything' ? [] : this.#othersNamed(name, controls);
    return withoutDoubles([...controls, ...others]);
  }

  /** The names of the visible controls, to suggest from. */
  controlNames(): string[] {
    const visible = this.#controls.filter((control) => this.#surfaceOf(control)).slice(0, 500);
    return visible.flatMap((control) => namesOf(control, this.#labelsOf)[0] ?? identifiersOf(control)[0] ?? []);
  }

  /** The short texts and test ids of the other visible elements, to suggest from. */
  otherNames(): string[] {
    const elements = this.#all('body *,:host *').filter(
      (element) => element.hasAttribute('data-testid') || (!element.firstElementChild && element.textContent.trim()),
    );
    return elements
      .slice(0, 1000)
      .filter((element) => isVisible(element))
      .flatMap((element) => [element.getAttribute('data-testid') ?? '', normalize(element.textContent)])
      .filter((name) => name && name.length <= 80);
  }

  #all(selector: string): HTMLElement[] {
    return queryAll(selector).filter((element) => this.#isInPlace(element));
  }

  #isInPlace(element: HTMLElement): boolean {
    return !this.#places || lineage(element).some((at) => this.#places?.has(at));
  }

  #bySelector(selector: string): Match[] {
    const selected = this.#all(selector);
    const elements = takesAnyElement(this.#kind) ? selected : selected.flatMap((at) => this.#controlsFor(at));
    const matches = [...new Set(elements)].map((element, at) => {
      const match = this.#match(element, 'label', at < 20 ? (namesOf(element, this.#labelsOf)[0] ?? '') : '');
      // A check of a selector is about that very element, and not about what is drawn in its place.
      return this.#kind === 'anything' ? { ...match, surface: isDrawnItself(element) ? element : undefined } : match;
    });
    return this.#kind === 'anything' ? matches : withoutDoubles(matches);
  }

  /** The controls that an element stands for: itself, the widget that replaced it, or those that it wraps. */
  #controlsFor(element: HTMLElement): HTMLElement[] {
    // Libraries draw a table's head and body as two tables, so the box around both is the table.
    if (this.#kind === 'table') return queryAll(ROW, element).length > 0 ? [element] : [];
    const widgets = this.#controls.filter((control) => replacedControlOf(control) === element);
    if (widgets.length > 0) return widgets;
    if (this.#controls.includes(element)) return [element];
    const wrapped = this.#controls.filter((control) => isWithin(control, element) && this.#surfaceOf(control));
    return wrapped.length === 1 ? wrapped : [];
  }

  #controlsNamed(name: string): Match[] {
    const loose = loosen(name);
    const words = name.toUpperCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    const isCheck = /anything|valued|table/.test(this.#kind);
    return this.#controls.flatMap((control): Match[] => {
      if (this.#isPlainlyOther(control, words)) return [];
      const known = namesOf(control, this.#labelsOf);
      if (known.includes(name)) return [this.#match(control, 'label', name)];
      if (identifiersOf(control).includes(name)) return [this.#match(control, 'attribute', known[0] ?? '')];
      const alike = known.find((other) => loosen(other) === loose);
      if (alike) return [this.#match(control, 'loose', alike)];
      const longer = known.find((other) => hasWords(loosen(other), loose, isCheck));
      return longer ? [this.#match(control, 'partial', longer)] : [];
    });
  }

  /** Reading a name as it is drawn is slow, and a table may hold thousands of links that say something else. */
  #isPlainlyOther(control: HTMLElement, words: string[]): boolean {
    if (!control.matches('a,button:not([role])') || control.hasAttribute('aria-labelledby')) return false;
    if (this.#labelsOf(control).length > 0) return false;
    if ([...control.querySelectorAll('*')].some((part) => part.shadowRoot || part.localName === 'slot')) return false;
    const source = normalize(control.textContent + control.outerHTML).toUpperCase();
    return !words.every((word) => source.includes(word));
  }

  /** The matches that are not controls of the kind. */
  #othersNamed(name: string, controls: Match[]): Match[] {
    const hasAttribute = (element: HTMLElement, key: string) => element.getAttribute(key) === name;
    if (!takesAnyElement(this.#kind)) {
      const boxes =
        this.#kind === 'table'
          ? boxesCalled(name).filter((box) => this.#isInPlace(box))
          : this.#all('[data-testid],[id]').filter((at) => hasAttribute(at, 'data-testid') || hasAttribute(at, 'id'));
      return boxes.flatMap((box) => this.#controlsFor(box)).map((control) => this.#match(control, 'attribute', name));
    }

    // The label of a control that is found, and the text in it, are that control.
    const found = controls.filter(({ fit, surface }) => surface && fit !== 'partial').map(({ element }) => element);
    const taken = new Set(found.flatMap((at) => [at, ...this.#labelsOf(at), ...referencedBy(at, 'aria-labelledby')]));
    const known = new Set(controls.filter(({ fit }) => fit !== 'partial').map(({ element }) => element));
    const isNew = (element: HTMLElement) => !known.has(element) && !lineage(element).some((at) => taken.has(at));

    const elements = this.#all('body *,:host *');
    const byName = elements.flatMap((element): Match[] => {
      if (hasAttribute(element, 'data-testid')) return [this.#match(element, 'attribute', name)];
      if (!element.matches('[id],[aria-label],[aria-labelledby],[alt],[title]')) return [];
      const isNamed = hasAttribute(element, 'id') || givenNamesOf(element).includes(name);
      return isNamed ? [this.#match(element, 'named', name)] : [];
    });
    const byText = elementsWithText(name, elements).map(({ element, text, isShown }): Match => {
      const isHeading = this.#kind !== 'anything' && element.closest(HEADING) && styleOf(element).cursor !== 'pointer';
      const surface = isShown && isVisible(element) ? element : undefined;
      return { element, surface, name: text, fit: isHeading ? 'heading' : 'text' };
    });
    // A click on "Orders" is meant for that text, and not for the middle of the section that is named after it.
    const isAroundText = ({ element, fit }: Match) =>
      fit === 'named' &&
      this.#kind !== 'anything' &&
      byText.some((text) => text.surface && isWithin(text.element, element));
    return [...byName.filter((match) => !isAroundText(match)), ...byText].filter(({ element }) => isNew(element));
  }

  #surfaceOf(element: HTMLElement): HTMLElement | undefined {
    const surface = surfaceOf(element, this.#labelsOf(element));
    // A file input is nearly always hidden. It counts for as long as the part of the page around it is there.
    const parent = this.#kind === 'file' && element.matches(FILE_INPUT) ? parentOf(element) : undefined;
    return surface ?? (parent && isLaidOut(parent) ? parent : undefined);
  }

  #match(element: HTMLElement, fit: Fit, name: string): Match {
    const surface = this.#surfaceOf(element);
    // Such as a row's buttons, which show when the pointer is over them.
    const isTransparent =
      !surface && this.#kind === 'clickable' && /label|attribute|loose/.test(fit) && isVisible(element, () => true);
    return isTransparent ? { element, name, fit: 'transparent', surface: element } : { element, name, fit, surface };
  }
}

/** Leaves one match where a person sees one thing: a button in a link, or a combobox and its open list. */
function withoutDoubles(matches: Match[]): Match[] {
  const hasComboBox = matches.some(({ element, surface }) => surface && element.matches('[role=combobox]'));
  const distinct = matches.filter(({ element }) => !hasComboBox || !element.matches('[role=listbox]'));
  return [...new Set(distinct.map(({ fit }) => fit))].flatMap((fit) => {
    const alike = distinct.filter((match) => match.fit === fit);
    const kept = new Set(innermost(alike.filter(({ surface }) => surface).map(({ element }) => element)));
    return alike.filter(({ element, surface }) => !surface || kept.delete(element));
  });
}
