// Attaches a file to a file input, or to the button that opens one.
import path from 'node:path';
import { readFixture, wholeContent } from '../../fixtures/file';
import { locateFixture } from '../../fixtures/find-fixture';
import type { Readiness } from '../../injected/dom/choose';
import type { FileContent } from '../../injected/dom/file-inputs';
import { type Thing, written } from '../../locator/locator';
import { stepString } from '../../text/quote';
import { pageCall, run } from '../page-call';
import type { PageTools } from '../page-tools';
import { aimFromTop, notYet, useControl, valueIn } from './find-control';
import { clickOn } from './pointer';

interface Fixture {
  /** The folder of the fixtures. */
  root: string;
  fixture: string;
}

export async function attachFixture(tools: PageTools, fixture: Fixture, thing: Thing): Promise<void> {
  const file = contentOf(fixture);
  const isInput = ({ type }: Readiness) => type === 'input:file';
  const objection = ({ isDisabled }: Readiness) => (isDisabled ? 'is disabled' : undefined);
  const wanted = { thing, use: 'click', objection, needsNoPointer: isInput } as const;
  const control = await useControl(tools, wanted, async (found) => {
    if (isInput(found)) {
      // A person would have gone there with the pointer, and so left whatever it was hovering over.
      const aim = await aimFromTop(tools, found.frame, found.aim);
      if (aim.obstacle === undefined) await tools.context.tab.perform([{ type: 'move', to: aim.point }]);
      return run(found.frame, pageCall('giveFile', file, 'chosen'));
    }
    await run(found.frame, pageCall('expectChooser'));
    return clickOn(tools, found);
  });
  if (isInput(control)) return;

  await tools.loop.until({
    when: 'ready',
    read: pageCall('hasOpenedChooser'),
    judge: (views) =>
      valueIn(views, control.frame)
        ? { holds: true }
        : notYet(
            `${written(thing)} was clicked, but it opened no file chooser.`,
            'Name the file input itself, even if it is hidden, such as "css=input[type=file]".',
          ),
  });
  await tools.loop.bounded(
    `Attaching ${stepString(file.name)}`,
    run(control.frame, pageCall('giveFile', file, 'opened')),
  );
}

/** The file's bytes as they are, with the type that a browser would give it. */
function contentOf({ root, fixture }: Fixture): FileContent {
  const found = locateFixture(root, fixture);
  const file = readFixture(found, fixture, true);
  const [type = ''] = file.contentType.split(';');
  return { name: path.basename(found), type, base64: wholeContent(file.content, fixture).toString('base64') };
}
