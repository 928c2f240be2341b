// Compares what the library calls visible with a picture of the page, on generated layouts.
/* global document, createImageBitmap, OffscreenCanvas, getComputedStyle */
const assert = require('node:assert/strict');
const { Then } = require('@cucumber/cucumber');

const GRID = { columns: 10, rows: 4, size: 120 };

/** Runs in the page. Each cell of a grid gets boxes with random styles around one black label, and nothing else to draw. */
function generate(seed, { columns, rows, size }) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const sometimes = (share, ...choices) => (random() < share ? pick(...choices) : '');
  const offset = () => `${pick(0, 0, 0, 0, 0, 20, 20, 140, 260, -140)}px`;
  const position = () =>
    `position: ${pick('static', 'relative', 'relative', 'absolute', 'fixed')}; top: ${offset()}; ${pick('left', 'right')}: ${offset()}`;
  const box = (isInnermost) => [
    sometimes(0.4, position()),
    pick('width: 100px; height: 100px', 'width: 100px; height: 100px', 'width: 80px; height: 60px', 'height: 0'),
    pick(
      '',
      'overflow: auto',
      'overflow: auto',
      'overflow: scroll',
      'overflow: hidden',
      'overflow-x: clip',
      'overflow: hidden auto',
    ),
    sometimes(
      0.3,
      'direction: rtl',
      'display: flex; flex-direction: column-reverse',
      'display: flex; flex-direction: row-reverse',
    ),
    sometimes(
      0.3,
      'scale: 0.5',
      'scale: 1 -1',
      'rotate: 180deg',
      'rotate: y 180deg',
      'transform: rotateX(180deg)',
      'contain: paint',
    ),
    // Chromium draws a 3D scene within a face that is turned away, against the standard. So a face holds none.
    isInnermost
      ? sometimes(0.25, 'backface-visibility: hidden; rotate: y 180deg', 'backface-visibility: hidden; rotate: y 10deg')
      : sometimes(0.25, 'transform-style: preserve-3d; transform: rotateY(180deg)'),
    sometimes(
      0.15,
      'scale: 1 0',
      'font-size: 0',
      'opacity: 0',
      'clip-path: inset(0 0 100%)',
      'clip-path: inset(50% 0 0)',
      'clip-path: polygon(0 0, 0 0, 0 100%)',
    ),
  ];
  const layouts = Array.from({ length: columns * rows }, (_, number) => {
    let markup = `<div style="${position()}; flex: none; width: max-content"><span id="l${number}">L${number}.</span></div>`;
    for (let depth = 0, most = pick(1, 1, 2, 2, 3); depth < most; depth++) {
      markup = `<div style="${box(depth === 0).join(';')}">${markup}</div>`;
    }
    return markup;
  });
  document.body.innerHTML = `<style>
    * { scrollbar-width: none } body { margin: 0; display: grid; grid: auto-flow ${size}px / repeat(${columns}, ${size}px) }
    section { contain: strict; font: 16px / 20px monospace } span { background: black }
  </style>${layouts.map((layout) => `<section>${layout}</section>`).join('')}`;
  return layouts;
}

/** Runs in the page. It scrolls each box that a person can scroll to where its label is nearest the middle. */
function scrollToLabels() {
  for (const label of document.querySelectorAll('span')) {
    const axes = [];
    for (let box = label.parentElement; box.localName !== 'section'; box = box.parentElement) {
      const { overflowX, overflowY } = getComputedStyle(box);
      if (/auto|scroll/.test(overflowX)) axes.push([box, 'scrollLeft', 'x', 'width']);
      if (/auto|scroll/.test(overflowY)) axes.push([box, 'scrollTop', 'y', 'height']);
    }
    for (const [box, position, start, length] of axes) {
      const middle = (element) => element.getBoundingClientRect()[start] + element.getBoundingClientRect()[length] / 2;
      const windows = [box, label.closest('section')];
      const apart = (to) => {
        box[position] = to;
        return Math.max(...windows.map((around) => Math.abs(middle(label) - middle(around))));
      };
      const tried = Array.from({ length: 161 }, (_, step) => step * 10 - 800).map((to) => [apart(to), to]);
      box[position] = tried.sort(([a], [b]) => a - b)[0][1];
    }
  }
}

/** Runs in the page. Counts the dark pixels in each cell of a picture. */
async function inkOf(png, { columns, rows, size }) {
  const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]));
  const canvas = new OffscreenCanvas(picture.width, picture.height).getContext('2d');
  canvas.drawImage(picture, 0, 0);
  return Array.from({ length: columns * rows }, (_, cell) => {
    const { data } = canvas.getImageData((cell % columns) * size, Math.floor(cell / columns) * size, size, size);
    return data.filter((value, at) => at % 4 === 0 && value < 128).length;
  });
}

Then(
  'the library sees what a picture shows, for the seeds {int} to {int}',
  { timeout: -1 },
  async function (first, last) {
    const { stubbed } = this;
    const inPage = (code, ...args) => stubbed.runScript(`return (${code})(...${JSON.stringify(args)})`);
    const textNow = () => stubbed.shouldHaveText('css=body', '?').catch(({ actual }) => actual);
    const faults = [];
    let drawn = 0;
    for (let seed = first; seed <= last; seed++) {
      const layouts = await inPage(generate, seed * 7919, GRID);
      const ink = async () => inPage(inkOf, await stubbed.driver.takeScreenshot(), GRID);
      const [text, unscrolled] = [await textNow(), await ink()];
      await inPage(scrollToLabels);
      const scrolled = await ink();
      const shown = layouts.map((_, at) => unscrolled[at] + scrolled[at] > 0);
      for (const [at, layout] of layouts.entries()) {
        if (shown[at] !== text.includes(`L${at}.`))
          faults.push(`${shown[at] ? 'Drawn' : 'Not drawn'}, seed ${seed}: ${layout}`);
      }
      drawn += shown.filter(Boolean).length;
      if (faults.length > 0) continue;
      // The elements are judged like their text, and alike wherever the boxes are scrolled to.
      const selector = (wanted) => `css=${shown.flatMap((is, at) => (is === wanted ? `#l${at}` : [])).join()}`;
      await stubbed.shouldSeeCount(shown.filter(Boolean).length, selector(true));
      await stubbed.shouldSeeCount(0, selector(false));
    }
    assert.deepEqual(faults, []);
    const share = drawn / ((last - first + 1) * GRID.columns * GRID.rows);
    assert.ok(share > 0.2 && share < 0.8, `Too few layouts of one kind: ${share} of them are drawn`);
  },
);
