// Finds the elements of one document that fit a name with no kind. The step then picks among those of all frames.
import { type Sought, SOUGHT } from '../../locator/kinds';
import { type Fit, isStrong, type Name } from '../../locator/locator';
import { ANY, INPUT, ROW, TABLE, TITLE } from '../../locator/selectors';
import { hasWords, loosen } from '../../text/spelling';
import { labelsOf } from './labels';
import { type Match, matchFor, withoutDoubles } from './match';
import { type Spelling, type Wanted, wantedBy } from './name-match';
import { givenNamesOf, hasWord, mayBeCalled, namesOf } from './names';
import { partAround } from './parts';
import type { Scope } from './scope';
import { isDrawnItself, replacedControlOf, surfaceOf } from './stand-ins';
import { wholeTableOf } from './table-rows';
import { identified, identifiersOf, otherTestIdsOf, testIdsOf } from './test-ids';
import { textsBeside } from './text-beside';
import { elementsWithText } from './text-matches';
import { closest, elementsIn, holdersOf, lineage, referencedBy } from './tree';
import { styleOf } from './viewport';
import { isVisible } from './visibility';

const LABELLED = '[aria-label],[aria-labelledby],[alt],[title]';

/** The matches for a name, hidden ones included. With `isCounted`, a selector keeps those that hold another. */
export function findByName(sought: Sought, name: Name, scope: Scope, isCounted: boolean): Match[] {
  const search = new Search(sought, scope);
  const matches = name.type === 'selector' ? search.bySelector(name.text, isCounted) : search.byName(wantedBy(name));
  if (sought !== 'table') return matches;
  return withoutDoubles(matches.map((match) => ({ ...match, element: wholeTableOf(match.element) })));
}

/** The controls of that sort that an element stands for: itself, the widget that replaced it, or the one that it wraps. */
export function controlsFor(element: HTMLElement, sought: Sought, scope: Scope): HTMLElement[] {
  const { controls, takesAny } = SOUGHT[sought];
  if (takesAny) return [element];
  // Libraries draw a table's head and body as two tables, so the box around both is the table.
  if (sought === 'table') return elementsIn(element).some((at) => at !== element && at.matches(ROW)) ? [element] : [];
  const isReplaceable = element.matches('select,textarea') && !isVisible(element);
  const widgets = isReplaceable ? scope.all(controls).filter((control) => replacedControlOf(control) === element) : [];
  if (widgets.length > 0) return widgets;
  if (element.matches(controls)) return [element];
  const wrapped = elementsIn(element).filter((at) => at.matches(controls) && surfaceOf(at));
  return wrapped.length === 1 ? wrapped : [];
}

class Search {
  readonly #sought: Sought;
  readonly #scope: Scope;
  /** A check may count its matches, and is about the very element that it names. */
  readonly #isCheck: boolean;

  constructor(sought: Sought, scope: Scope) {
    this.#sought = sought;
    this.#scope = scope;
    this.#isCheck = sought === 'anything' || sought === 'stateful';
  }

  bySelector(selector: string, isCounted: boolean): Match[] {
    const elements = this.#scope.all(selector).flatMap((at) => controlsFor(at, this.#sought, this.#scope));
    const matches = [...new Set(elements)].map((element, at) => {
      const name = at < 20 && element.textContent.length < 2000 ? (namesOf(element).own[0] ?? '') : '';
      const match = this.#match(element, 'label', { name, isExact: true });
      return this.#isCheck ? { ...match, surface: isDrawnItself(element) ? element : undefined } : match;
    });
    return this.#isCheck || isCounted ? matches : withoutDoubles(matches);
  }

  byName(wanted: Wanted): Match[] {
    const { takesAny, readsBeside, controls: selector } = SOUGHT[this.#sought];
    const controls = this.#controls(wanted, selector);
    const isFound = controls.some(({ fit, surface }) => surface && isStrong(fit));
    if (isFound && !this.#isCheck) return withoutDoubles(controls);
    const matches = [
      ...controls,
      ...(readsBeside && !isFound ? this.#beside(wanted, selector) : []),
      ...(takesAny ? this.#others(wanted, controls) : this.#inBoxes(wanted)),
    ];
    if (matches.some(({ surface }) => surface)) return withoutDoubles(matches);
    return withoutDoubles([...matches, ...this.#byOtherTestId(wanted)]);
  }

  #controls(wanted: Wanted, selector: string): Match[] {
    const part = wanted.isBare ? loosen(wanted.text ?? '') : '';
    const needsWholeWords = this.#isCheck || this.#sought === 'valued' || this.#sought === 'table';
    const partly = (control: HTMLElement, names: string[]): Match[] => {
      const name = names.find((other) => hasWords(loosen(other), part, needsWholeWords));
      return name ? [this.#match(control, 'partial', { name, isExact: false })] : [];
    };
    const mayFit = mayBeCalled(wanted.text);
    const all = this.#scope.all(selector).filter(mayFit);
    const matches = all.flatMap((control): Match[] => {
      const { own, tooltips } = namesOf(control);
      const spelling = wanted.among(own);
      if (spelling?.isExact) return [this.#match(control, 'label', spelling)];
      const id = wanted.amongIds(wanted.text === undefined ? testIdsOf(control) : identifiersOf(control));
      if (id) return [this.#match(control, 'attribute', { ...id, name: own[0] ?? '' })];
      if (spelling) return [this.#match(control, 'loose', spelling)];
      const tooltip = wanted.among(tooltips);
      return tooltip ? [this.#match(control, 'tooltip', tooltip)] : partly(control, [...own, ...tooltips]);
    });
    // Such a link has no role, so by its whole text it is found as any other element is.
    const anchors = part && SOUGHT[this.#sought].takesAny ? this.#scope.all(`a:not([name],${selector})`) : [];
    const others = anchors.filter((anchor) => mayFit(anchor) && !wanted.among(namesOf(anchor).own));
    return [...matches, ...others.flatMap((anchor) => partly(anchor, namesOf(anchor).own))];
  }

  #beside(wanted: Wanted, selector: string): Match[] {
    const controls = this.#scope.all(selector).filter((at) => at.matches(this.#sought === 'table' ? TABLE : INPUT));
    return controls.flatMap((control) => {
      const spelling = wanted.among(textsBeside(control));
      return spelling ? [this.#match(control, 'beside', spelling)] : [];
    });
  }

  /** The controls that are alone in a box with the name. */
  #inBoxes(wanted: Wanted): Match[] {
    const scope = this.#scope;
    const within = (boxes: HTMLElement[], fit: Fit) =>
      [...new Set(boxes)]
        .flatMap((box) => (scope.has(box) ? controlsFor(box, this.#sought, scope) : []))
        .map((control) => this.#match(control, fit, { name: wanted.text ?? '', isExact: true }));
    const identifiedBoxes = scope.all(identified()).filter((box) => this.#idOf(box, wanted));
    const labelled = scope.all(LABELLED).filter((box) => !box.matches(INPUT) && wanted.among(givenNamesOf(box)));
    // A card's title need not be a heading.
    const titles = elementsWithText(wanted, scope).filter(
      ({ element, isShown }) => isShown && (this.#sought === 'table' || closest(element, TITLE)),
    );
    const titled = titles.flatMap(({ element }) => partAround(element)?.[0] ?? []);
    // A control with words of its own is not called by those of the section that it happens to be alone in.
    const isNameless = ({ element }: Match) => this.#sought === 'table' || !namesOf(element).own.some(hasWord);
    return [
      ...within(identifiedBoxes, 'attribute'),
      ...[...within(labelled, 'named'), ...within(titled, 'text')].filter(isNameless),
    ];
  }

  /** The matches that are not controls of the sort. */
  #others(wanted: Wanted, controls: Match[]): Match[] {
    // The label of a control that is found, and the text in it, are that control.
    const whole = controls.filter(({ fit }) => fit !== 'partial');
    const found = whole.filter(({ surface }) => surface).map(({ element }) => element);
    const taken = new Set(found.flatMap((at) => [at, ...labelsOf(at), ...referencedBy(at, 'aria-labelledby')]));
    const known = new Set(whole.map(({ element }) => element));
    const isNew = (element: HTMLElement) => !known.has(element) && !lineage(element).some((at) => taken.has(at));

    const byText = elementsWithText(wanted, this.#scope)
      .filter(({ element }) => isNew(element))
      .map(({ element, isShown, ...spelling }): Match => {
        const isHeading = !this.#isCheck && element.closest(TITLE) && styleOf(element).cursor !== 'pointer';
        const surface = isShown && isVisible(element) ? element : undefined;
        return { element, surface, ...spelling, fit: isHeading ? 'heading' : 'text' };
      });
    // A click on "Orders" is meant for that text, and not for the middle of the section that is named after it.
    const shown = this.#isCheck ? [] : byText.flatMap(({ surface }) => surface ?? []);
    const aroundText = new Set([...shown, ...holdersOf(shown)]);

    const byName = this.#scope.all(`:is(${ANY}):is(${identified()},${LABELLED})`).flatMap((element): Match[] => {
      const testId = wanted.amongIds(testIdsOf(element));
      const given =
        testId ?? this.#idOf(element, wanted) ?? (element.matches(LABELLED) && wanted.among(givenNamesOf(element)));
      if (!given || !given.isExact || !isNew(element) || (!testId && aroundText.has(element))) return [];
      return [this.#match(element, testId ? 'attribute' : 'named', given)];
    });
    return [...byName, ...byText];
  }

  #byOtherTestId(wanted: Wanted): Match[] {
    return this.#scope.all(identified()).flatMap((element) => {
      const id = wanted.amongIds(otherTestIdsOf(element));
      return id
        ? controlsFor(element, this.#sought, this.#scope).map((at) => this.#match(at, 'other test id', id))
        : [];
    });
  }

  /** A pattern would match many an `id` by chance. */
  #idOf(element: HTMLElement, wanted: Wanted): Spelling | undefined {
    const id = wanted.text === undefined ? null : element.getAttribute('id');
    return wanted.amongIds([...testIdsOf(element), ...(id ? [id] : [])]);
  }

  #match(element: HTMLElement, fit: Fit, spelling: Spelling): Match {
    return matchFor(this.#sought, element, fit, spelling);
  }
}
