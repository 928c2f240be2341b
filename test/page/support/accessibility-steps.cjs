// Compares the library's kinds and names with Chromium's accessibility tree, on generated forms.
/* global document */
const assert = require('node:assert/strict');
const { Then } = require('@cucumber/cucumber');

/** The kind of each role, as Chromium spells it. */
const KINDS = {
  ...{ button: 'button', DisclosureTriangle: 'button', link: 'link', tab: 'tab', menuitem: 'menu item' },
  ...{ checkbox: 'checkbox', switch: 'checkbox', radio: 'radio button', heading: 'heading', image: 'image' },
  ...{ textbox: 'field', searchbox: 'field', spinbutton: 'field', slider: 'field', combobox: 'list' },
  ...{ dialog: 'dialog', alertdialog: 'dialog', form: 'form', listitem: 'item' },
};

/** Runs in the page. Every word is used once, so that each name belongs to one element. */
function generate(seed, count) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = (...choices) => choices[Math.floor(random() * choices.length)]();
  const oneOf = (...choices) => choices[Math.floor(random() * choices.length)];
  let serial = 0;
  const word = () => `Word${++serial}x`;
  const mark = () => `data-n="${++serial}"`;
  const PICTURE = `src="data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E" width="9" height="9"`;

  const piece = () =>
    pick(
      word,
      word,
      () => ` ${word()} `,
      () => `<b>${word()}</b>`,
      () => `<div>${word()}</div>`,
      () => `<span style="display: inline-block">${word()}</span>`,
      () => `<span ${oneOf('hidden', 'aria-hidden="true"', 'style="visibility: hidden"')}>${word()}</span>`,
      () => `<span style="position: absolute; width: 1px; height: 1px; overflow: hidden">${word()}</span>`,
      () => `<img ${mark()} alt="${word()}" ${PICTURE}>`,
      () => `<img alt="" ${PICTURE}>`,
      () => `<svg ${mark()} width="9" height="9"><title>${word()}</title></svg>`,
      () => `<span class="before" data-word="${word()}"></span>`,
      () => `<span style="text-transform: uppercase">${word()}</span>`,
      () => `<x-part><template shadowrootmode="open">${word()} <slot></slot></template>${word()}</x-part>`,
    );
  const content = () => word() + Array.from({ length: oneOf(0, 1, 2) }, piece).join('');
  /** Wraps the making of an element in one of the ways to name it from outside. */
  const named = (make) => {
    const id = `e${++serial}`;
    return pick(
      () => make(`aria-label="${word()}"`),
      () => make(`title="${word()}"`),
      () => `<div id="${id}">${content()}</div>${make(`aria-labelledby="${id}"`)}`,
      () => `<div id="${id}" hidden>${word()}<b>${word()}</b></div>${make(`aria-labelledby="${id}"`)}`,
      () =>
        `<i id="${id}a">${word()}</i><i id="${id}b">${word()}</i>${make(`aria-labelledby="${id}b ${id}a" aria-label="${word()}"`)}`,
      () => make(`aria-labelledby="missing" aria-label="${word()}"`),
    );
  };
  const labelled = (make) => {
    const id = `e${++serial}`;
    return pick(
      () => named(make),
      () => `<label>${content()} ${make('')}</label>`,
      () => `<label for="${id}">${content()}</label>${make(`id="${id}"`)}`,
      () =>
        `<label for="${id}">${word()}</label>${make(`id="${id}" title="${word()}"`)}<label for="${id}">${word()}</label>`,
    );
  };
  const withContent = (tag, attributes) => {
    const make = (naming) => `<${tag} ${mark()} ${attributes} ${naming}>${content()}</${tag}>`;
    return pick(
      () => make(''),
      () => make(''),
      () => named(make),
    );
  };
  const input = (type) => (naming) => `<input ${mark()} type="${type}" ${naming}>`;
  const thing = () =>
    pick(
      () =>
        withContent('button', oneOf('', 'role="tab"', 'role="presentation"', 'role="link"', 'role="switch checkbox"')),
      () => withContent('a', oneOf('href="#"', 'href="#" role="button"', 'href="#" role="menuitem"', '')),
      () => withContent('div', `role="${oneOf('button', 'link', 'checkbox', 'radio', 'heading', 'BUTTON')}"`),
      () => withContent(oneOf('h1', 'h3'), oneOf('', 'role="none"')),
      () => withContent('summary', '').replace(/<summary[^]*/, '<details>$&</details>'),
      () => labelled(input(oneOf('text', 'search', 'email', 'password', 'number', 'range', 'checkbox', 'radio'))),
      () => labelled((naming) => `<textarea ${mark()} ${naming}>${word()}</textarea>`),
      () => labelled((naming) => `<select ${mark()} ${naming}><option>${word()}</select>`),
      () => input('text')(`placeholder="${word()}"`),
      () => input(oneOf('submit', 'button', 'reset'))(`value="${word()}"`),
      () => input('image')(`alt="${word()}" ${PICTURE}`),
      () =>
        named((naming) => `<div ${mark()} role="${oneOf('dialog', 'alertdialog', 'img')}" ${naming}>${word()}</div>`),
      () => named((naming) => `<form ${mark()} ${naming}>${word()}</form>`),
      () => `<ul><li ${mark()}>${word()}</ul>`,
    );
  const things = Array.from({ length: count }, () => `<div>${thing()}</div>`);
  document.body.setHTMLUnsafe(`<style>.before::before { content: attr(data-word) }</style>${things.join('')}`);
}

/** The attributes of every element, by the id that the accessibility tree knows it by. */
function marksIn(node, marks = new Map()) {
  const at = node.attributes?.indexOf('data-n') ?? -1;
  if (at >= 0) marks.set(node.backendNodeId, node.attributes[at + 1]);
  for (const child of node.children ?? []) marksIn(child, marks);
  return marks;
}

Then('the library names things as the accessibility tree does, for seed {int}', { timeout: -1 }, async function (seed) {
  const { stubbed } = this;
  await stubbed.runScript(`(${generate})(${seed}, 120)`);
  const ask = (method, parameters) => stubbed.driver.sendAndGetDevToolsCommand(method, parameters);
  const marks = marksIn((await ask('DOM.getDocument', { depth: -1 })).root);
  const { nodes } = await ask('Accessibility.getFullAXTree', {});
  const things = nodes
    .filter(({ ignored, role, backendDOMNodeId }) => !ignored && KINDS[role?.value] && marks.has(backendDOMNodeId))
    .map(({ role, name, backendDOMNodeId }) => ({
      kind: KINDS[role.value],
      name: name?.value.trim(),
      mark: marks.get(backendDOMNodeId),
    }));
  assert.ok(things.filter(({ name }) => name).length > 80);

  const faults = [];
  for (const { kind, name, mark } of things.filter(({ name }) => name)) {
    await stubbed.shouldHave({ kind, name }, { 'attribute data-n': mark }).catch(async ({ message }) => {
      const markup = await stubbed.runScript(
        `return document.querySelector('[data-n="${mark}"]').closest('body > *').innerHTML`,
      );
      faults.push(`${message.split('\n').slice(0, 4).join(' ')}\n${markup}`);
    });
  }
  assert.deepEqual(faults, []);
  // The tree leaves out an image that is within a control.
  for (const kind of new Set(Object.values(KINDS).filter((one) => one !== 'image'))) {
    await stubbed.shouldSeeCount(things.filter((thing) => thing.kind === kind).length, { kind });
  }
});
