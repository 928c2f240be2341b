import * as dom from './dom';
import { normalize } from './dom';

export type ControlKind = 'clickable' | 'field' | 'list' | 'checkbox' | 'option';

/** How well a control fits the name in a step, best first. */
export type Fit = 'label' | 'attribute' | 'loose' | 'text' | 'transparent' | 'partial' | 'heading';

export interface Match {
  element: HTMLElement;
  /** What the pointer goes to: the element or, where a style sheet has replaced it, its label. None if it is hidden. */
  surface: HTMLElement | undefined;
  fit: Fit;
  name: string;
}

export interface Search {
  matches: Match[];
  /** The names of all visible controls of the kind. */
  names: () => string[];
}

export function searchControls(kind: ControlKind, wanted: string): Search {
  const roles = (names: string) => names.replace(/\w+/g, '[role=$&]').replaceAll(' ', ',');
  const SELECTORS: Record<ControlKind, string> = {
    clickable: `a[href],button,input:not([type=hidden]),select,textarea,summary,[onclick],${roles(
      'button link tab menuitem menuitemcheckbox menuitemradio option treeitem checkbox radio switch combobox',
    )}`,
    field: `input:not(${'hidden checkbox radio button submit reset image file'.replace(/\w+/g, '[type=$&]').replaceAll(' ', ',')}),textarea,[contenteditable]:not([contenteditable=false])`,
    list: `select,${roles('combobox listbox')},[aria-haspopup=listbox]`,
    checkbox: `input[type=checkbox],input[type=radio],${roles('checkbox radio switch menuitemcheckbox menuitemradio')}`,
    option: roles('option'),
  };
  // A control's own `labels` searches the whole document each time.
  const labels = new Map<HTMLElement | null, HTMLElement[]>();
  const labelsOf = (element: HTMLElement | null) => labels.get(element) ?? [];
  for (const label of dom.all('label') as HTMLLabelElement[])
    labels.set(label.control, [...labelsOf(label.control), label]);

  const namesOf = (element: HTMLElement): string[] => {
    const root = element.getRootNode() as Document;
    const labelling = (element.getAttribute('aria-labelledby') ?? '')
      .split(/\s+/)
      .flatMap((id) => root.getElementById(id) ?? []);
    const holdsValue = element.matches('select,textarea,[contenteditable],[role=listbox]');
    const texts = (source: HTMLElement, skip = '') => [
      dom.textOf(source, { skip }),
      dom.textOf(source, { skip, cased: true }),
      dom.textOf(source, { skip: `${skip && `${skip},`}[aria-hidden=true]`, hidden: true }),
    ];
    return [
      ...labelsOf(element).flatMap((label) => texts(label, 'select,input,button')),
      ...(holdsValue ? [] : texts(element)),
      labelling.map((label) => dom.textOf(label, { hidden: true })).join(' '),
      ...['aria-label', 'placeholder', 'aria-placeholder', 'alt', 'title'].map(
        (name) => element.getAttribute(name) ?? '',
      ),
      ...[...element.querySelectorAll('img[alt],svg[aria-label],svg title')].map(
        (icon) => icon.getAttribute('alt') ?? icon.getAttribute('aria-label') ?? icon.textContent,
      ),
      element.matches('input[type=submit]:not([value])') ? 'Submit' : '',
    ]
      .map(normalize)
      .filter(Boolean);
  };

  const takesSpace = (element: HTMLElement): boolean => {
    const boxes = [element, ...element.querySelectorAll(':scope > *')].map((part) => part.getBoundingClientRect());
    return (
      dom.isDrawn(element) &&
      getComputedStyle(element).visibility === 'visible' &&
      !dom.lineage(element).some((at) => dom.clips(at)) &&
      boxes.some(({ width, height, right }) => width > 1 && height > 1 && right + scrollX > -1000)
    );
  };
  const isVisible = (element: HTMLElement): boolean => {
    // A transparent checkbox that lies over its picture is how many are styled.
    const around = dom.lineage(element).slice(element.matches('[type=checkbox],[type=radio],select') ? 1 : 0);
    return takesSpace(element) && !around.some((at) => dom.conceals(at));
  };
  const surfaceOf = (element: HTMLElement) =>
    [element, ...(element.matches('[type=checkbox],[type=radio],[type=file]') ? labelsOf(element) : [])].find(
      isVisible,
    );

  const controls = dom.all(SELECTORS[kind]);
  const names = () =>
    controls.filter(surfaceOf).map((control) => namesOf(control)[0] ?? (control.getAttribute('name') || control.id));
  const match = (element: HTMLElement, fit: Fit, name = ''): Match => {
    const surface = surfaceOf(element);
    // Such as a row's buttons, which show when the pointer is over them.
    const isTransparent = !surface && kind === 'clickable' && /label|attribute|loose/.test(fit) && takesSpace(element);
    return isTransparent ? { element, name, fit: 'transparent', surface: element } : { element, name, fit, surface };
  };

  if (wanted.startsWith('css=')) {
    const selected = dom.all(wanted.slice(4)).filter((element) => kind === 'clickable' || controls.includes(element));
    return { matches: selected.map((element) => match(element, 'label', namesOf(element)[0])), names };
  }

  const text = normalize(wanted);
  // Letter case, the kind of apostrophe and a label's colon or asterisk are not what a person reads.
  const loosen = (name: string) =>
    name
      .toLowerCase()
      .replace(/[‘’]/g, "'")
      .replace(/[“”]/g, '"')
      .replace(/^\*\s*(?=.)|(?<=.)[\s:*]+$/g, '');
  const loose = loosen(text);
  // Reading a name as it is drawn is slow, and a table may hold thousands of links that plainly say something else.
  const words = text.toUpperCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const isPlainlyOther = (control: HTMLElement) => {
    if (!control.matches('a,button') || control.hasAttribute('aria-labelledby') || labels.has(control)) return false;
    if ([...control.querySelectorAll('*')].some((part) => part.shadowRoot || part.localName === 'slot')) return false;
    const source = normalize(control.textContent + control.outerHTML).toUpperCase();
    return !words.every((word) => source.includes(word));
  };
  const matches = controls.flatMap((control): Match[] => {
    if (isPlainlyOther(control)) return [];
    const known = namesOf(control);
    if (known.includes(text)) return [match(control, 'label', text)];
    if (control.id === text || control.getAttribute('name') === text) return [match(control, 'attribute', known[0])];
    const alike = known.find((name) => loosen(name) === loose);
    if (alike) return [match(control, 'loose', alike)];
    // "Male" is no part of "Female".
    const startsWord = (name: string) =>
      loosen(name)
        .split(loose)
        .slice(0, -1)
        .some((before) => !/[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\d]$/u.test(before));
    const longer = known.find(startsWord);
    return longer ? [match(control, 'partial', longer)] : [];
  });

  // Anything can have a click listener, so plain text is a last resort.
  if (kind === 'clickable' && !matches.some(({ fit, surface }) => surface && fit !== 'partial')) {
    const squeeze = (phrase: string) => loosen(normalize(phrase)).replaceAll(' ', '');
    const squeezed = squeeze(text);
    for (const element of dom.all('body *,:host *')) {
      const content = element.textContent;
      const attributes = ['aria-label', 'alt', 'title', 'id'].map((name) =>
        normalize(element.getAttribute(name) ?? ''),
      );
      const isText =
        content.length < text.length + 500 &&
        squeeze(content) === squeezed &&
        !element.matches('script,style,option,title');
      if ((!isText && !attributes.includes(text)) || matches.some((known) => known.element === element)) continue;
      const isHeading =
        element.closest('h1,h2,h3,h4,h5,h6,legend,caption') && getComputedStyle(element).cursor !== 'pointer';
      matches.push(match(element, isHeading ? 'heading' : 'text', text));
    }
  }

  const modal = dom.all('dialog:modal').at(-1);
  const isInert = (element: HTMLElement) => {
    const line = dom.lineage(element);
    return modal ? !line.includes(modal) : line.some((at) => at.hasAttribute('inert'));
  };
  const distinct = [...new Set(matches.map(({ fit }) => fit))].flatMap((fit) => {
    const alike = matches.filter((other) => other.fit === fit);
    // A button in a link is one thing to click.
    const holders = new Set(alike.flatMap(({ element, surface }) => (surface ? dom.lineage(element).slice(1) : [])));
    const innermost = alike.filter(({ element }) => !holders.has(element));
    // What lies behind a modal dialog is no rival to its twin within.
    const usable = innermost.filter(({ element, surface }) => surface && !isInert(element));
    return usable.length > 0 ? usable : innermost;
  });
  return { matches: distinct, names };
}
