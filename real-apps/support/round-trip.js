// The step that holds the list of controls to its promise: each name finds one element, and a click on it lands there.
/* global window, document */
const assert = require('node:assert/strict');
const { Then } = require('@cucumber/cucumber');

const PLACES = ['row', 'item', 'dialog', 'form', 'section', 'table', 'frame'];

/** Runs in the element's frame. It keeps the pointer from the page, so that the page stays as it is, and notes the click. */
function intercept() {
  window.clickedPath = undefined;
  if (window.isIntercepting) return;
  window.isIntercepting = true;
  const types = 'pointerdown pointerup pointerover pointermove mousedown mouseup mouseover mousemove click';
  for (const type of types.split(' ')) {
    const note = (event) => {
      if (type === 'click') window.clickedPath = event.composedPath();
      if (type !== 'pointerdown') event.preventDefault();
      event.stopPropagation();
    };
    window.addEventListener(type, note, true);
  }
}

/** A click may go to a label, or to the box that a library draws around a control which takes no pointer itself. */
function hasLanded(element) {
  const path = window.clickedPath ?? [];
  if ([element, ...(element.labels ?? [])].some((part) => path.includes(part))) return true;
  const { x, y, width, height } = element.getBoundingClientRect();
  const takesPointer = document.elementFromPoint(x + width / 2, y + height / 2) === element;
  const box = path.find((at) => at.contains?.(element));
  return (
    !takesPointer && !!box && !box.matches('body,html,form') && box.getBoundingClientRect().height < window.innerHeight
  );
}

/** The browser's own controls that the pointer reaches as the page stands, and that no name has found. */
function unlisted() {
  return [...document.querySelectorAll('a[href],button,input,select,textarea,summary')]
    .filter((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const isDrawn = element.checkVisibility({ opacityProperty: true }) && width > 2 && height > 2;
      return (
        !element.wasListed && isDrawn && element.contains(document.elementFromPoint(x + width / 2, y + height / 2))
      );
    })
    .map((element) => element.outerHTML.slice(0, 200));
}

Then('each listed name finds its own element, and a click on it lands there', { timeout: -1 }, async function () {
  const { stubbed } = this;
  const { driver } = stubbed;
  const names = await stubbed.listControls();
  const found = new Map();
  const faults = [];
  for (const name of names) {
    const label = JSON.stringify(name);
    const element = await stubbed.find(name);
    const id = await element.getId();
    if (found.has(id)) faults.push(`${label} finds the same as ${found.get(id)}`);
    found.set(id, label);
    await driver.executeScript((at) => (at.wasListed = true), element);
  }
  await driver.switchTo().defaultContent();
  faults.push(...(await driver.executeScript(unlisted)).map((markup) => `Not listed: ${markup}`));

  for (const name of names.filter(({ kind }) => !PLACES.includes(kind))) {
    const element = await stubbed.find(name);
    await driver.executeScript(intercept);
    if (await isDisabled(driver, element)) continue;
    await stubbed.click(name);
    if (!(await driver.executeScript(hasLanded, element)))
      faults.push(`A click on ${JSON.stringify(name)} landed elsewhere`);
  }
  assert.deepEqual(faults, []);
});

function isDisabled(driver, element) {
  return driver.executeScript((at) => !!at.closest(':disabled,[aria-disabled=true]'), element);
}
