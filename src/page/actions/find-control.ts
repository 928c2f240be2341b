import { distance } from 'fastest-levenshtein';
import type { Frame, Point } from '../../browser/tab';
import { indent, StubbedError } from '../../errors';
import { stepString, truncate } from '../../text/quote';
import { badSelector } from '../failure';
import { placeOf, type View } from '../waiting/page-snapshot';
import { type ControlKind, type Fit } from '../../injected/dom/controls';
import { normalize } from '../../injected/dom/dom';
import { type Aim, type Candidate, type Readiness, type Survey } from '../../injected/dom/aim';
import { pageCall, run, runOnElement } from '../page-call';
import type { PageVerdict } from '../waiting/check';
import type { WaitLoop } from '../waiting/wait-loop';

export interface Wanted {
  kind: ControlKind;
  name: string;
  use: 'click' | 'write' | 'pick';
  /** What else keeps the control from being used, to follow its name in a sentence. */
  objection?(control: Readiness): string | undefined;
  /** Whether the control is already as wanted, so that it does not matter if it can be used. */
  isDone?(control: Readiness): boolean;
}

export interface Control extends Readiness {
  frame: Frame;
  /** In the top frame's viewport. */
  point: Point;
}

const FITS: Fit[] = ['label', 'attribute', 'loose', 'text', 'transparent', 'partial', 'heading'];
/** A better match may be about to appear, so these count on the settled page only. */
const WEAK_FITS: Fit[] = ['text', 'transparent', 'partial', 'heading'];

const NOUNS: Record<ControlKind, [string, string]> = {
  clickable: ['button or link', 'buttons and links'],
  field: ['field', 'fields'],
  list: ['list', 'lists'],
  checkbox: ['checkbox or radio button', 'checkboxes and radio buttons'],
  option: ['option', 'options'],
};

/** Waits until exactly one control is the best match for a name, and a person could use it. */
export async function findControl(loop: WaitLoop, wanted: Wanted, deadline: number): Promise<Control> {
  const { kind, name, use } = wanted;
  if (!normalize(name))
    throw new StubbedError('The name of the control is empty.', 'Give its label or text, or "css=" and a selector.');
  const selector = name.startsWith('css=') ? name.slice(4) : undefined;
  const refuse = (...lines: [string, ...(string | undefined)[]]): PageVerdict => ({
    holds: false,
    failure: () => new StubbedError(...lines),
  });
  let control: Control | undefined;

  const judge = async (views: View<Survey | null>[]): Promise<PageVerdict> => {
    if (views[0]?.value === null) throw badSelector(selector ?? '');
    const candidates = await candidatesIn(views);
    const { best, hidden } = rank(candidates);
    const [first] = best;
    if (hidden)
      return refuse(`The ${nounOf(wanted)} is not visible: ${hidden.tag}`, listOf('These match only in part:', best));
    if (!first) return refuse(`There is no ${nounOf(wanted)}.`, nearestOf(wanted, views));
    if (best.length > 1) {
      return refuse(
        `${stepString(name)} matches ${best.length} controls equally well:`,
        listOf('', best),
        'Name one by its id, or with "css=" and a selector.',
      );
    }

    const readiness = await run(first.frame, pageCall('choose', kind, name, first.fit, use));
    if (!readiness) return refuse(`The ${nounOf(wanted)} keeps changing.`);
    const aim = wanted.isDone?.(readiness) ? { point: { x: 0, y: 0 } } : await aimFromTop(first.frame, readiness.aim);
    const obstacle = aim.obstacle ?? wanted.objection?.(readiness);
    if (obstacle !== undefined || !('point' in aim)) return refuse(`The control ${describe(first)} ${obstacle}.`);
    control = { ...readiness, frame: first.frame, point: aim.point };
    return WEAK_FITS.includes(first.fit) ? { holds: 'once settled' } : { holds: true };
  };

  await loop.until({ when: 'ready', read: pageCall('survey', kind, name, selector), judge }, deadline);
  return control as Control;
}

type Located = Candidate & { frame: Frame };

async function candidatesIn(views: View<Survey | null>[]): Promise<Located[]> {
  const byFrame = views.map(async ({ frame, value }) => {
    if (!value?.candidates.length) return [];
    const { shown } = await placeOf(frame);
    return value.candidates.map((candidate) => ({ ...candidate, frame, visible: candidate.visible && shown }));
  });
  return (await Promise.all(byFrame)).flat();
}

/** While "Delete" is hidden, "Delete all" must not be clicked in its place. */
function rank(candidates: Located[]): { best: Located[]; hidden?: Located } {
  const visible = candidates.filter((candidate) => candidate.visible);
  const fit = FITS.find((fit) => visible.some((candidate) => candidate.fit === fit));
  const best = visible.filter((candidate) => candidate.fit === fit);
  if (fit && fit !== 'partial' && fit !== 'heading') return { best };
  const hidden = candidates.find((candidate) => !candidate.visible && (!fit || !WEAK_FITS.includes(candidate.fit)));
  return { best, hidden };
}

async function aimFromTop(frame: Frame, aim: Aim): Promise<Aim> {
  if (!frame.parent || aim.obstacle !== undefined) return aim;
  return aimFromTop(frame.parent, await runOnElement(frame, 'aimThroughFrame', aim.point));
}

function nounOf({ kind, name }: Wanted): string {
  return `${name.startsWith('css=') && kind === 'clickable' ? 'element' : NOUNS[kind][0]} ${stepString(name)}`;
}

function describe({ name, tag, frame }: Located): string {
  return `${name ? `${stepString(truncate(name, 80))} ` : ''}${tag}${frame.parent ? ' in a frame' : ''}`;
}

function listOf(title: string, candidates: Located[]): string | undefined {
  if (candidates.length === 0) return undefined;
  return `${title && `${title}\n`}${indent(candidates.slice(0, 10).map(describe).join('\n'))}`;
}

function nearestOf({ kind, name }: Wanted, views: View<Survey | null>[]): string {
  const names = [...new Set(views.flatMap(({ value }) => value?.names ?? []))].map((known) => truncate(known, 80));
  if (names.length === 0) return `The page at ${truncate(views[0]?.state.url ?? '')} shows no ${NOUNS[kind][1]}.`;
  const apart = (known: string) =>
    distance(known.toLowerCase(), name.toLowerCase()) / Math.max(known.length, name.length);
  const nearest = names.sort((a, b) => apart(a) - apart(b)).slice(0, 5);
  return `The nearest ${NOUNS[kind][1]}:\n${indent(nearest.map(stepString).join('\n'))}`;
}
