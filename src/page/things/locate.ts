// The one way in which actions and checks find a thing: it gathers the matches of all frames, and ranks them.
import type { Frame } from '../../browser/tab';
import { StubbedError } from '../../errors';
import type { Fit } from '../../injected/dom/search';
import { normalize } from '../../injected/dom/spelling';
import type { Candidate, Hints, Survey, SurveyOptions, Thing } from '../../injected/dom/survey';
import { badSelector } from '../failure';
import { type PageCall, pageCall } from '../page-call';
import type { View } from '../waiting/page-snapshot';
import { bestRank, situationOf } from './frame-situation';

export type Located = Candidate & { frame: Frame };

export interface Findings {
  /** The visible matches that fit best. More than one is an ambiguity. */
  best: Located[];
  /** Every match, hidden ones and worse ones included. */
  all: Located[];
  /** A hidden match, if none is visible or the visible ones must not stand in for it. */
  hidden?: Located;
  /** False if the step names a place that the page lacks. */
  hasPlace: boolean;
  hints: Hints[];
  url: string;
}

const FITS: Fit[] = ['label', 'attribute', 'loose', 'named', 'text', 'transparent', 'partial', 'heading'];
const STRONG_FITS: Fit[] = ['label', 'attribute', 'loose'];

/** What a check reads in each frame, for `locate`. */
export function surveyOf(thing: Thing, options?: SurveyOptions): PageCall<Survey> {
  if (!normalize(thing.name)) {
    throw new StubbedError('The name of the control is empty.', 'Give its label or text, or "css=" and a selector.');
  }
  refuseEmptyPlace(thing.place);
  return pageCall('survey', thing, options);
}

export function refuseEmptyPlace(place: string | undefined): void {
  if (place === undefined || normalize(place)) return;
  throw new StubbedError('The place after "in" is empty.', 'Give a selector, or the name or text of a row or dialog.');
}

/** Whether an action can take the match at once. For a weaker one, a better one may be about to appear. */
export function isStrong({ fit }: { fit: Fit }): boolean {
  return STRONG_FITS.includes(fit);
}

export async function locate({ place }: Thing, views: View<Survey>[]): Promise<Findings> {
  const selector = views[0]?.value.badSelector;
  if (selector !== undefined) throw badSelector(selector);
  const rank = bestRank(views.map(({ value }) => value));
  const isPlace = ({ placeRank }: { placeRank?: number }) =>
    place === undefined || (rank !== undefined && placeRank === rank);

  const byFrame = views.map(async ({ frame, value }): Promise<Located[]> => {
    if (value.candidates.length === 0) return [];
    const situation = await situationOf(frame, place);
    if (!isPlace(value) && !isPlace(situation)) return [];
    return value.candidates.map((candidate) => ({
      ...candidate,
      frame,
      isVisible: candidate.isVisible && situation.isShown,
      isBehindModal: candidate.isBehindModal || situation.isBehindModal,
    }));
  });
  const all = (await Promise.all(byFrame)).flat();
  const best = bestOf(all.filter(({ isVisible }) => isVisible));
  return {
    all,
    best,
    hidden: hiddenRival(all, best[0]?.fit),
    hasPlace: place === undefined || rank !== undefined,
    hints: views.flatMap(({ value }) => (isPlace(value) && value.hints) || []),
    url: views[0]?.state.url ?? '',
  };
}

/** The matches of the best fit, and of those the ones that are spelled as in the step. */
export function bestFitting(candidates: Located[]): Located[] {
  const fit = FITS.find((wanted) => candidates.some((candidate) => candidate.fit === wanted));
  const alike = candidates.filter((candidate) => candidate.fit === fit);
  return alike.some(({ isExact }) => isExact) ? alike.filter(({ isExact }) => isExact) : alike;
}

/** What lies behind a modal is no rival to its twin within. */
function bestOf(visible: Located[]): Located[] {
  const best = bestFitting(visible);
  const reachable = bestFitting(visible.filter(({ isBehindModal }) => !isBehindModal));
  const [first] = reachable;
  return first && (isStrong(first) || first.fit === best[0]?.fit) ? reachable : best;
}

/** While "Delete" is hidden, "Delete all" must not be clicked in its place. */
function hiddenRival(all: Located[], visibleFit: Fit | undefined): Located | undefined {
  if (visibleFit && visibleFit !== 'partial' && visibleFit !== 'heading') return undefined;
  return bestFitting(all.filter((candidate) => !candidate.isVisible && (!visibleFit || isStrong(candidate))))[0];
}
