// What libraries and tools say only by their class names and addresses. No other file knows a library or a class.

interface Adapter {
  widget: string;
  /** Where the markup is made. */
  source: string;
  /** Selectors of: what a list shows in place of a value, */
  placeholder?: string;
  /** an option that cannot be picked, the title of a group of options, */
  disabledOption?: string;
  optionGroup?: string;
  /** a control that may be disabled for a script alone, */
  greyedOut?: string;
  /** and a line of a code editor's text. */
  editorLine?: string;
  /** A card's tag, class or `data-slot`. */
  card?: RegExp;
  /** The address or the subprotocol of the socket over which a development server announces changed files. */
  reloadSocket?: RegExp;
  /** The address of the script that keeps that socket open, if it does nothing else. */
  reloadClient?: RegExp;
}

const ADAPTERS: Adapter[] = [
  {
    widget: "Ant Design's Select",
    source: 'https://github.com/react-component/select/blob/master/src/OptionList.tsx',
    placeholder: '[class*=-select-placeholder],[class*=-select-selection-placeholder]',
    disabledOption: '[class*=-select-item-option-disabled]',
    optionGroup: '[class*=-select-item-group]',
  },
  {
    widget: "Element Plus's Select, which has one box for its placeholder and its value",
    source: 'https://github.com/element-plus/element-plus/blob/dev/packages/components/select/src/select.vue',
    placeholder: '[class*=select__placeholder].is-transparent',
  },
  {
    widget: 'react-select',
    source: 'https://github.com/JedWatson/react-select/blob/master/packages/react-select/src/Select.tsx',
    placeholder: '[id^=react-select-][id$=-placeholder]',
  },
  {
    widget: 'Select2',
    source: 'https://github.com/select2/select2/blob/develop/src/js/select2/selection/placeholder.js',
    placeholder: '.select2-selection__placeholder',
  },
  {
    widget: "Angular Material's Select",
    source: 'https://github.com/angular/components/blob/main/src/material/select/select.html',
    placeholder: '.mat-mdc-select-placeholder,.mat-select-placeholder',
  },
  {
    widget: 'ng-select',
    source: 'https://github.com/ng-select/ng-select/blob/master/src/ng-select/lib/ng-select.component.html',
    placeholder: '.ng-placeholder',
  },
  {
    widget: 'Choices',
    source: 'https://github.com/Choices-js/Choices/blob/main/src/scripts/defaults.ts',
    placeholder: '.choices__placeholder',
  },
  {
    widget: 'Vue-multiselect',
    source: 'https://github.com/shentao/vue-multiselect/blob/master/src/Multiselect.vue',
    placeholder: '.multiselect__placeholder',
  },
  {
    widget: "Bootstrap's links, and those of the apps that follow it",
    source: 'https://getbootstrap.com/docs/5.3/components/buttons/#disabled-state',
    greyedOut: '.disabled,.disabled > *',
  },
  {
    widget: 'Monaco',
    source: 'https://github.com/microsoft/vscode/blob/main/src/vs/editor/browser/viewParts/viewLines/viewLine.ts',
    editorLine: '.view-line',
  },
  {
    widget: 'CodeMirror 5',
    source: 'https://github.com/codemirror/codemirror5/blob/master/src/line/line_data.js',
    editorLine: '.CodeMirror-code .CodeMirror-line',
  },
  {
    widget: "Bootstrap's card, and those that add a prefix: Ant Design's, Angular Material's and a CSS module's",
    source: 'https://getbootstrap.com/docs/5.3/components/card/',
    card: /(^|[-_])card$|_card_/,
  },
  {
    widget: "MUI's Card, and components that are named likewise",
    source: 'https://mui.com/material-ui/api/card/',
    card: /[a-z]Card(-root)?$/,
  },
  {
    widget: "Vite's development server",
    source: 'https://github.com/vitejs/vite/blob/main/packages/vite/src/client/client.ts',
    reloadSocket: /^vite-hmr$/,
    reloadClient: /\/@vite\/client:/,
  },
  {
    widget: "Next.js's development server",
    source: 'https://nextjs.org/docs/pages/guides/upgrading/version-12#nextjs-hmr-connection-now-uses-a-websocket',
    reloadSocket: /\/_next\/(webpack-)?hmr/,
  },
  {
    widget: "webpack's hot middleware, and Angular's development server on webpack",
    source: 'https://github.com/webpack/webpack-hot-middleware#config',
    reloadSocket: /\/__webpack_hmr|\/ng-cli-ws/,
  },
];

/** A selector for that part of any of the widgets. */
export function adapted(
  part: Exclude<keyof Adapter, 'widget' | 'source' | 'card' | 'reloadSocket' | 'reloadClient'>,
): string {
  return ADAPTERS.flatMap((adapter) => adapter[part] ?? []).join();
}

const CARDS = ADAPTERS.flatMap(({ card }) => card ?? []);

export function isCalledCard(element: HTMLElement): boolean {
  const names = [element.localName, element.getAttribute('data-slot') ?? '', ...element.classList];
  return names.some((name) => CARDS.some((card) => card.test(name)));
}

export function isReloadSocket(url: string, protocols: string): boolean {
  return ADAPTERS.some(({ reloadSocket }) => reloadSocket?.test(url) || reloadSocket?.test(protocols));
}

export function isInReloadClient(stack: string): boolean {
  return ADAPTERS.some(({ reloadClient }) => reloadClient?.test(stack));
}
