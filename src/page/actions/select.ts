// Picks an option: of a native list, or of one that a library builds from other elements.
import { typeText } from '../../browser/input-actions';
import type { Frame, Point } from '../../browser/tab';
import type { ListState, Readiness } from '../../injected/dom/choose';
import { loosen, normalize } from '../../text/spelling';
import { type Thing, withNoun, written } from '../../locator/locator';
import { stepString, truncate } from '../../text/quote';
import { pageCall, run } from '../page-call';
import type { PageTools } from '../page-tools';
import { MS_PER_KEY } from './fill';
import { aimFromTop, notYet, retry, useControl, valueIn } from './find-control';
import { clickOn } from './pointer';
import { scrollUntil } from './scroll';

/** One `I select`, once its list is found. */
interface Choice {
  frame: Frame;
  option: string;
  list: Thing;
}

export async function select(tools: PageTools, option: string, list: Thing): Promise<void> {
  const isNative = ({ type }: Readiness) => type === 'select';
  // A click on an option that is chosen already would take it out of a multiple choice.
  const isDone = (control: Readiness) => !isNative(control) && !!control.list?.chosen.includes(normalize(option));
  const needsNoPointer = (control: Readiness) => isDone(control) || (!isNative(control) && !!control.list?.isOpen);
  const objection = (control: Readiness) => {
    if (!isNative(control) || control.aim.obstacle !== undefined) return undefined;
    const options = control.list?.options ?? [];
    const found = options[indexOfOption(options, option)];
    if (found) return found.disabled ? `has its option ${stepString(option)} disabled` : undefined;
    return lacksOption(
      option,
      options.map(({ label }) => label),
    );
  };

  const wanted = { thing: list, use: 'click', objection, needsNoPointer } as const;
  const control = await useControl(tools, wanted, async (found) => {
    await run(found.frame, pageCall('startSelecting'));
    if (!isNative(found)) return needsNoPointer(found) || clickOn(tools, found);
    return run(found.frame, pageCall('assignOption', indexOfOption(found.list?.options ?? [], option)));
  });
  if (isDone(control)) return;

  const pick = { frame: control.frame, option, list };
  if (!isNative(control)) await clickOption(tools, pick, await revealOption(tools, pick));
  const options = control.list?.options ?? [];
  await confirm(tools, pick, options[indexOfOption(options, option)]?.label);
}

/** Searches or scrolls a list that does not draw all its options. Gives the labels of all those that it has drawn. */
async function revealOption(tools: PageTools, { frame, option, list }: Choice): Promise<Set<string>> {
  const seen = new Set<string>();
  let canSearch = false;
  const isThere = async (patiently: boolean) => {
    let hasWanted = false;
    await tools.loop.until({
      when: 'ready',
      read: pageCall('surveyOptions', option),
      judge(views) {
        const options = valueIn(views, frame);
        for (const label of options?.labels ?? []) seen.add(label);
        [hasWanted, canSearch] = [!!options?.hasWanted, !!options?.canSearch];
        return hasWanted || !patiently ? { holds: true } : { holds: 'once settled' };
      },
    });
    return hasWanted;
  };

  if (await isThere(true)) return seen;
  if (canSearch) {
    const searched = run(frame, pageCall('selectSearchText')).then(() => tools.context.tab.perform(typeText(option)));
    await tools.loop.bounded(
      `Searching ${written(list)}`,
      searched,
      tools.context.timeout + option.length * MS_PER_KEY,
    );
  } else await scrollUntil(tools, frame, pageCall('startScrollingOptions'), isThere);
  return seen;
}

async function clickOption(tools: PageTools, { frame, option, list }: Choice, seen: Set<string>): Promise<void> {
  const find = async (deadline: number) => {
    let point: Point | undefined;
    const judge = async () => {
      const inFrame = await run(frame, pageCall('chooseOption', option));
      if (!inFrame) {
        for (const label of (await run(frame, pageCall('surveyOptions', option))).labels) seen.add(label);
        return notYet(`The ${withNoun(list, 'list')} ${lacksOption(option, [...seen])}.`);
      }
      const aim = await aimFromTop(tools, frame, inFrame);
      if (aim.obstacle !== undefined)
        return notYet(`The option ${stepString(option)} of ${written(list)} ${aim.obstacle}.`);
      point = aim.point;
      return { holds: true } as const;
    };
    await tools.loop.until({ when: 'ready', judge }, deadline);
    return { frame, point: point as Point };
  };
  await retry(tools, `the option ${stepString(option)}`, find, (found) => clickOn(tools, found));
}

/** Fails if the list shows that it has not taken the option. `label` is that of a native list's option. */
function confirm(tools: PageTools, { frame, option, list }: Choice, label?: string): Promise<void> | undefined {
  // The choice has sent the page on to a document that is held.
  if (tools.loop.parkedDocument()) return undefined;
  return tools.loop.until({
    when: 'presence',
    read: pageCall('selection', label),
    judge(views) {
      const { outcome = 'unknown', shown = [] } = valueIn(views, frame) ?? {};
      if (outcome !== 'not chosen') return { holds: outcome === 'acted' ? 'once settled' : true };
      const shows = shown.filter(Boolean).map(stepString).join(', ') || 'no choice';
      return notYet(`${stepString(option)} was picked, but the ${withNoun(list, 'list')} shows ${shows}.`);
    },
  });
}

function lacksOption(option: string, labels: string[]): string {
  return `has no option ${stepString(option)}. It has ${truncate(labels.map(stepString).join(', '), 1000) || 'none'}`;
}

/** By label, then by value, then in any letter case. */
function indexOfOption(options: ListState['options'], wanted: string): number {
  const text = normalize(wanted);
  const indexes = [
    options.findIndex(({ label }) => normalize(label) === text),
    options.findIndex(({ value }) => value === wanted),
    options.findIndex(({ label }) => loosen(normalize(label)) === loosen(text)),
  ];
  return indexes.find((index) => index >= 0) ?? -1;
}
