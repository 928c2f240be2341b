// Puts together what each frame has found by itself: which of them hold the step's place, and how each lies in the page.
import type { Frame } from '../../browser/tab';
import { StubbedError } from '../../errors';
import type { Searched } from '../../injected/dom/document-search';
import type { FrameSituation } from '../../injected/dom/frame-element';
import { limits } from '../../limits';
import { isBare, type Locator, nthOf } from '../../locator/locator';
import { badSelector } from '../failure';
import { PageCall, pageCall, run, runOnElement } from '../page-call';

export interface FrameResult<Value> {
  frame: Frame;
  value: Value;
}

export interface FrameInPlace<Value> extends FrameResult<Value>, FrameSituation {
  /** The place as this frame was asked for it, whose ordinal counts only within the frame. */
  place?: Locator;
}

export interface FrameSearch<Value> {
  place: Locator | undefined;
  /** The call that has given each frame's value, for a place. */
  read(place: Locator | undefined): PageCall<Value>;
  /** Whether a frame has found nothing, so that its parents need not be asked about it. */
  isEmpty(value: Value): boolean;
  wantsOrder?: boolean;
}

export interface FramesSearched<Value> {
  /** Those that have found something within the place. */
  frames: FrameInPlace<Value>[];
  /** The values of the frames that hold the place, or of all if there is none. */
  holders: Value[];
  /** What the page has in place of the one place that an exact name asks for. Empty if it has none. */
  otherPlaces?: string[];
  placeCount: number;
}

export async function searchFrames<Value extends Searched>(
  views: FrameResult<Value>[],
  search: FrameSearch<Value>,
): Promise<FramesSearched<Value>> {
  const { place, wantsOrder = false } = search;
  let results = await Promise.all(views.map((view) => withClosedRoots(view, search.read(place))));
  let placeIn: (frame: Frame) => Locator | undefined = () => place;
  const holding = place ? await holdersOfPlace(results, place) : [];
  const rank = holding[0]?.value.place?.rank;
  const matches = holding
    .flatMap(
      ({ frame, path, value }) => value.place?.orders.map((order, at) => ({ frame, at, path: [...path, order] })) ?? [],
    )
    .sort((a, b) => comparePaths(a.path, b.path));
  const placeCount = matches.length;

  if (place && (isBare(place) ? rank === undefined : place.nth ? !nthOf(matches, place.nth) : placeCount !== 1)) {
    return {
      frames: [],
      holders: [],
      placeCount,
      otherPlaces: holding.flatMap(({ value }) => value.place?.described ?? []),
    };
  }
  // Each frame has counted its own matches. Where several have some, each is told which of its own is meant.
  const meant = place?.nth && results.filter(({ value }) => value.place).length > 1 && nthOf(matches, place.nth);
  if (meant) {
    placeIn = (frame) => ({ ...place, nth: frame === meant.frame ? meant.at + 1 : 0 });
    results = await Promise.all(
      results.map(async ({ frame }) => ({ frame, value: await run(frame, search.read(placeIn(frame))) })),
    );
  }

  const holdsPlace = ({ value, frame }: FrameResult<Value>) =>
    !place || (value.place?.rank === rank && holding.some((holder) => holder.frame === frame));
  const situated = results
    .filter(({ value }) => !search.isEmpty(value))
    .map(async (result) => {
      const situation = await situationOf(result.frame, placeIn, wantsOrder);
      const isInPlace = holdsPlace(result) || situation.placeRank === rank;
      return isInPlace ? [{ ...result, ...situation, place: placeIn(result.frame) }] : [];
    });
  const holders = results.filter(holdsPlace).map(({ value }) => value);
  return { frames: (await Promise.all(situated)).flat(), holders, placeCount };
}

/** Orders positions as the page has them, frames included. */
export function comparePaths(one: number[], other: number[]): number {
  const at = one.findIndex((order, depth) => order !== other[depth]);
  return at < 0 ? one.length - other.length : (one[at] ?? 0) - (other[at] ?? -1);
}

/** Refuses what cannot be searched, and reads the frame again if the browser knows of shadow roots that it did not. */
async function withClosedRoots<Value extends Searched>(
  { frame, value }: FrameResult<Value>,
  read: PageCall<Value>,
): Promise<FrameResult<Value>> {
  if (value.badSelector !== undefined) throw badSelector(value.badSelector);
  if (value.elements !== undefined) throw tooBig(value.elements);
  const reveal = `(...roots) => ${pageCall('revealShadowRoots', new PageCall<ShadowRoot[]>('roots')).source}`;
  const hasRevealed =
    value.mayHaveHiddenRoots && (await frame.callWithClosedRoots(pageCall('takeUnaskedHosts').source, reveal));
  return hasRevealed ? withClosedRoots({ frame, value: await run(frame, read) }, read) : { frame, value };
}

/** Each frame looks for the place by itself. Only those whose match is the best one count. */
async function holdersOfPlace<Value extends Searched>(results: FrameResult<Value>[], place: Locator) {
  const asked = results
    .filter(({ value }) => value.place)
    .map(async (result) => ({ ...result, ...(await situationOf(result.frame, () => undefined, !!place.nth)) }));
  const shown = (await Promise.all(asked)).filter(({ isShown }) => isShown);
  const best = Math.min(...shown.map(({ value }) => value.place?.rank ?? Infinity));
  const holders = shown.filter(({ value }) => value.place?.rank === best);
  const reachable = isBare(place) || place.nth ? [] : holders.filter(({ isBehindModal }) => !isBehindModal);
  return reachable.length > 0 ? reachable : holders;
}

/** Asks each of the frame's ancestors. */
async function situationOf(
  frame: Frame,
  placeIn: (frame: Frame) => Locator | undefined,
  wantsOrder: boolean,
): Promise<FrameSituation> {
  if (!frame.parent) return { isShown: true, isBehindModal: false, path: [] };
  const [own, outer] = await Promise.all([
    runOnElement(frame, 'inspectFrame', placeIn(frame.parent), wantsOrder),
    situationOf(frame.parent, placeIn, wantsOrder),
  ]);
  const ranks = [own, outer].flatMap(({ placeRank }) => placeRank ?? []);
  return {
    isShown: own.isShown && outer.isShown,
    isBehindModal: own.isBehindModal || outer.isBehindModal,
    placeRank: ranks.length > 0 ? Math.min(...ranks) : undefined,
    path: [...outer.path, ...own.path],
  };
}

function tooBig(elements: number): Error {
  return new StubbedError(
    `The page has ${elements.toLocaleString('en')} elements, and a step searches at most ${limits.pageElements.toLocaleString('en')}.`,
    'Stub a shorter list, or check a value with "window.… should equal".',
  );
}
