import assert from 'node:assert/strict';
import { it } from 'node:test';
import { clickAt, pressKeys, typeText } from '../../../src/browser/input-actions.ts';
import { html, until } from './rig.mjs';

const A = 'https://a.test';
const move = (x, y) => ({ type: 'move', to: { x, y } });
const DOWN = { type: 'buttonDown', button: 'left' };
const UP = { type: 'buttonUp', button: 'left' };
const box = (left) => `style="position: fixed; top: 0; left: ${left}px; width: 100px; height: 100px"`;

/** What `tab.perform` promises, whatever the browser and protocol. */
export function inputTests(rig) {
  /** Opens a page that writes a line into `heard` for each of the events. */
  async function listen(body, events, line) {
    const listener = `(event) => { heard.push(${line}); if (/contextmenu|dragover|drop/.test(event.type)) event.preventDefault(); }`;
    const code = `window.heard = []; for (const name of ${JSON.stringify(events)}) addEventListener(name, ${listener});`;
    rig.answer(`${A}/`, html(`${body}<script>${code}</script>`));
    await rig.visit(`${A}/`);
  }
  const heard = () => rig.run('return heard');

  it('clicks and types with real events', async () => {
    await listen(`<textarea ${box(0)}></textarea>`, ['click'], 'event.isTrusted');
    await rig.tab.perform([...clickAt({ x: 10, y: 10 }), ...typeText('old')]);
    await rig.tab.perform(pressKeys([process.platform === 'darwin' ? 'Meta' : 'Control', 'a']));
    await rig.tab.perform(typeText('A "é" 😀\n1!x'));
    await rig.tab.perform([...pressKeys(['Backspace']), ...pressKeys(['Shift', 'b'])]);
    assert.deepEqual(await rig.run(`return [...heard, document.querySelector('textarea').value]`), [
      true,
      'A "é" 😀\n1!B',
    ]);
    await assert.rejects(rig.tab.perform(pressKeys(['Entre'])), /There is no key "Entre"/);
  });

  it('double-clicks, right-clicks, and clicks with a key down', async () => {
    await listen('', ['click', 'dblclick', 'contextmenu'], `event.type + (event.shiftKey ? ' with Shift' : '')`);
    await rig.tab.perform(clickAt({ x: 10, y: 10 }, { count: 2 }));
    await rig.tab.perform(clickAt({ x: 50, y: 50 }, { button: 'right' }));
    const [shiftDown, shiftUp] = pressKeys(['Shift']);
    await rig.tab.perform([shiftDown, ...clickAt({ x: 90, y: 90 }), shiftUp]);
    assert.deepEqual(await heard(), ['click', 'click', 'dblclick', 'contextmenu', 'click with Shift']);
  });

  it('drags with the pointer, over several calls and with every move', async () => {
    await listen('', ['pointermove', 'pointerup'], `[event.type, event.clientX, event.buttons].join(' ')`);
    await rig.tab.perform([move(10, 10), DOWN, move(20, 10), move(30, 10)]);
    await rig.tab.perform([move(40, 10), UP]);
    assert.deepEqual([...new Set(await heard())].slice(-4), [
      'pointermove 20 1',
      'pointermove 30 1',
      'pointermove 40 1',
      'pointerup 40 0',
    ]);
  });

  const DRAGGABLE = `<div draggable="true" ${box(0)} ondragstart="event.dataTransfer.setData('text/plain', 'card')">Card</div>
    <div id="bin" ${box(200)}>Bin</div>`;

  it('drags and drops as HTML does', async () => {
    await listen(
      DRAGGABLE,
      ['dragover', 'drop'],
      `[event.type, event.target.id, event.dataTransfer.getData('text')].join(' ')`,
    );
    await rig.tab.perform([move(50, 50), DOWN, move(70, 50), move(90, 50)]);
    await rig.tab.perform([move(240, 50), move(250, 50)]);
    await rig.tab.perform([UP]);
    // Firefox never drops by itself, so the step does that in the page.
    const last = rig.plan.settings.name === 'firefox' ? /^dragover bin/ : /^drop bin card$/;
    await until(async () => last.test((await heard()).at(-1) ?? ''));
  });

  it('leaves no button or key down for the next scenario', async () => {
    await listen(DRAGGABLE, [], '');
    await rig.tab.perform([{ type: 'keyDown', key: 'Shift' }, move(50, 50), DOWN, move(70, 50), move(90, 50)]);
    await rig.reset();
    await listen('', ['mousemove', 'keydown', 'dragover'], `[event.type, event.buttons, event.shiftKey].join(' ')`);
    await rig.tab.perform([move(30, 30), ...typeText('a')]);
    assert.deepEqual([...new Set(await heard())], ['mousemove 0 false', 'keydown  false']);
  });
}
