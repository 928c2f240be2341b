import { page } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';

/**
 * Runs in the page. It nests boxes with random styles around a leaf, all in the window's corner, and asks the browser's
 * own IntersectionObserver whether the leaf is clipped away. That judge shares no logic with the library.
 */
/* global document, window */
async function generate(seed, count) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const sometimes = (...choices) => (random() < 0.3 ? pick(...choices) : '');
  const position = () =>
    `position: ${pick('static', 'static', 'relative', 'absolute', 'fixed', 'sticky')}; top: 0; left: 0`;
  const box = () => [
    position(),
    pick('width: 90px; height: 90px', 'width: 90px; height: 0', 'width: 0; height: 90px'),
    pick('', '', 'overflow: hidden', 'overflow: clip', 'overflow-x: clip', 'overflow-y: hidden'),
    sometimes(
      'transform: scale(1)',
      'filter: blur(0)',
      'contain: paint',
      'contain: layout',
      'will-change: transform',
      'perspective: 9px',
      'translate: 0',
    ),
    random() < 0.15
      ? pick(
          'display: none',
          'display: contents',
          'visibility: hidden',
          'visibility: visible',
          'opacity: 0',
          'clip-path: inset(50%)',
          'clip: rect(0 0 0 0)',
        )
      : '',
  ];

  const layouts = Array.from({ length: count }, (_, number) => {
    let markup = `<div class="leaf" style="${position()}; width: 40px; height: 20px">L${number}.</div>`;
    for (let depth = pick(1, 2, 3, 4); depth > 0; depth--) markup = `<div style="${box().join(';')}">${markup}</div>`;
    return `<div style="position: absolute; top: 0; left: 0">${markup}</div>`;
  });
  document.body.innerHTML = layouts.join('');
  const leaves = [...document.querySelectorAll('.leaf')];
  const entries = await new Promise((report) => {
    const observer = new window.IntersectionObserver(report);
    for (const leaf of leaves) observer.observe(leaf);
  });
  return entries.map(({ target: leaf, intersectionRatio }, number) => {
    const isDrawn = intersectionRatio > 0 && leaf.checkVisibility({ opacityProperty: true, visibilityProperty: true });
    leaf.classList.add(isDrawn ? 'drawn' : 'undrawn');
    return { isDrawn, text: leaf.textContent, layout: layouts[number] };
  });
}

const STEPS = `const { Then } = require('@cucumber/cucumber');
  const assert = require('node:assert');
  Then('the library agrees with the browser on the layouts of seed {int}', { timeout: -1 }, async function (seed) {
    const judged = await this.stubbed.runScript(${JSON.stringify(`return (${generate})`)} + '(' + seed + ', 400)');
    const drawn = judged.filter(({ isDrawn }) => isDrawn);
    assert.ok(drawn.length > 80 && drawn.length < 320, 'Too few layouts of one kind: ' + drawn.length + ' are drawn');
    await this.stubbed.shouldHaveText('css=body', drawn.map(({ text }) => text).join(' ')).catch((error) => {
      const wrong = judged.filter(({ isDrawn, text }) => isDrawn !== error.actual.includes(text));
      assert.fail(JSON.stringify(wrong.slice(0, 3), null, 2) + error.message);
    });
    await this.stubbed.shouldSeeCount(drawn.length, 'css=.drawn');
    await this.stubbed.shouldSeeCount(0, 'css=.undrawn');
  });`;

scenarios(
  'Visibility',
  { files: { 'features/support/steps.js': STEPS } },
  {
    'follows containing blocks in generated layouts': `
    ${page()}
    ${[1, 20, 300].map((seed) => `Then the library agrees with the browser on the layouts of seed ${seed}`).join('\n')}`,
    'a modal dialog is drawn whatever is around it, and a closed drawer is not': `
    ${page(`<div style="opacity: 0; height: 0; overflow: hidden; transform: scale(1)"><dialog id="sure">Sure?</dialog></div>
      <nav style="position: fixed; left: 0; width: 200px; translate: -100%">Drawer<b style="position: absolute; left: 210px">Handle</b></nav>
      <p style="margin-top: 5000px">Far below</p><script>sure.showModal(); const innerWidth = 0;</script>`)}
    Then I should see "Sure?"
    And I should see "Handle"
    And "Far below" should be visible
    And I should not see "Drawer"`,
  },
);
