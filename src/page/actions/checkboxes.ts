// Checks and unchecks checkboxes, radio buttons and switches.
import { StubbedError } from '../../errors';
import type { Readiness } from '../../injected/dom/choose';
import { type Thing, written } from '../../locator/locator';
import { pageCall } from '../page-call';
import type { PageTools } from '../page-tools';
import { notYet, useControl, valueIn } from './find-control';
import { clickOn } from './pointer';

export async function setChecked(tools: PageTools, thing: Thing, checked: boolean): Promise<void> {
  const isDone = (control: Readiness) => control.checked === checked;
  const attempt = () =>
    useControl(tools, { thing, use: 'click', needsNoPointer: isDone }, async (control) => {
      if (isDone(control)) return true;
      if (checked || control.type !== 'input:radio') return clickOn(tools, control);
      throw new StubbedError(
        `${written(thing)} is a radio button, which cannot be unchecked.`,
        'Check another of its group.',
      );
    });

  // A click takes a box that is partly checked to either state, so that one may need a second.
  for (let clicks = 1; clicks <= 2; clicks++) {
    const box = await attempt();
    if (isDone(box)) return;
    const left = box.checked === 'mixed' ? 'partly checked' : checked ? 'unchecked' : 'checked';
    await tools.loop.until({
      when: 'presence',
      read: pageCall('checkedState'),
      judge(views) {
        const now = valueIn(views, box.frame) ?? checked;
        const isOnItsWay = clicks === 1 && box.checked === 'mixed' && now !== 'mixed';
        if (now === checked || isOnItsWay) return { holds: true };
        return notYet(`${written(thing)} was clicked, but the page left it ${left}.`);
      },
    });
    if (box.checked !== 'mixed') return;
  }
}
