// The one way in which actions and checks find a thing: it gathers the matches of all frames, and ranks them.
import type { Frame } from '../../browser/tab';
import type { Hints } from '../../injected/dom/hints';
import type { Candidate, Survey, SurveyOptions } from '../../injected/dom/survey';
import { bestByFit, type Fit, isBare, isStrong, type Locator, nthOf, type Thing } from '../../locator/locator';
import { normalize } from '../../text/spelling';
import { type PageCall, pageCall, run } from '../page-call';
import type { NameLog } from './name-log';
import { comparePaths, type FrameResult, type FramesSearched, searchFrames } from './search-frames';

export interface Located extends Candidate {
  frame: Frame;
  /** The thing as its frame was asked for it. */
  asked: Thing;
  /** Its position in the page, frames included. */
  path: number[];
}

export interface Findings extends Pick<FramesSearched<Survey>, 'otherPlaces' | 'placeCount'> {
  /** The visible matches that fit best, or the one that the ordinal picks. More than one is an ambiguity. */
  best: Located[];
  /** Every match, hidden ones and worse ones included. */
  all: Located[];
  /** What an ordinal has counted. */
  counted: Located[];
  /** A hidden match, if none is visible or the visible ones must not stand in for it. */
  hidden?: Located;
  hints: Hints[];
  /** The longer text of which the place's name was taken as a part. */
  placeTakenFor?: string;
  /** What the place was found to be. */
  places: string[];
}

/** Finds one thing, as often as a step looks at the page. */
export class Finder {
  readonly thing: Thing;
  /** What a check reads in each frame, for `find`. */
  readonly read: PageCall<Survey>;
  readonly #names: NameLog;
  readonly #options: SurveyOptions | undefined;

  constructor(thing: Thing, names: NameLog, options?: SurveyOptions) {
    this.thing = thing;
    this.#names = names;
    this.#options = options;
    this.read = this.#readIn(thing.place);
  }

  /** Ranks what the frames have read. */
  async find(views: FrameResult<Survey>[]): Promise<Findings> {
    const { thing } = this;
    const { frames, holders, otherPlaces, placeCount } = await searchFrames(views, {
      place: thing.place,
      read: (place) => this.#readIn(place),
      isEmpty: ({ candidates = [] }) => candidates.length === 0,
      wantsOrder: !!thing.nth || this.#options?.isBrief,
    });
    const found = frames.flatMap(({ frame, value: { candidates = [] }, place, path, isShown, isBehindModal }) => {
      const asked = { ...thing, place };
      return candidates.map((candidate): Located => ({
        ...candidate,
        ...{ frame, asked, path: [...path, candidate.order ?? 0] },
        isVisible: candidate.isVisible && isShown,
        isBehindModal: candidate.isBehindModal || isBehindModal,
      }));
    });

    const text = thing.name?.type === 'bare' ? normalize(thing.name.text) : undefined;
    // Once a thing has been found by its very name, its going is no reason to take another for it.
    const isProvenGone = this.#options?.isExpected === false && text !== undefined && this.#names.proven.has(text);
    const all = isProvenGone ? found.filter(({ fit }) => fit !== 'partial') : found;
    if (text !== undefined && all.some(({ name }) => name === text)) this.#names.proven.add(text);

    const visible = all.filter(({ isVisible }) => isVisible);
    const counted = inPageOrder(this.#options?.isCounting ? countedAmong(visible) : bestByFit(visible), thing);
    const best = thing.nth ? await this.#detailed(nthOf(counted, thing.nth)) : bestOf(visible);
    return {
      ...{ otherPlaces, placeCount, all, best, counted },
      hidden: thing.nth && counted.length > 0 ? undefined : hiddenRival(all, best[0]?.fit),
      hints: isProvenGone ? [] : holders.flatMap(({ hints }) => hints ?? []),
      places: holders.flatMap(({ place }) => place?.described ?? []),
      placeTakenFor: holders.find(({ place }) => place?.takenFor)?.place?.takenFor,
    };
  }

  /** Notes the match that the step goes on with, and tells whether it may do so before the page has settled. */
  take(match: Located, { placeTakenFor }: Findings, wonOverLink = false): { holds: true | 'once settled' } {
    this.#names.noteTaken(this, this.thing, { match, wonOverLink, placeTakenFor });
    const isCounted = this.thing.nth || this.thing.place?.nth;
    const isCheck = this.#options?.isExpected !== undefined;
    const isSure = isCheck ? match.fit !== 'partial' : isStrong(match.fit);
    return { holds: isSure && !isCounted ? true : 'once settled' };
  }

  #readIn(place: Locator | undefined): PageCall<Survey> {
    return pageCall('survey', { ...this.thing, place }, this.#options);
  }

  async #detailed(match: Located | undefined): Promise<Located[]> {
    if (!match || match.tag || this.#options?.isBrief) return match ? [match] : [];
    const details = await run(match.frame, pageCall('inspectCandidate', match.asked, match.index, this.#options));
    return details ? [{ ...match, ...details }] : [];
  }
}

/** The matches of the best fit, and of those the ones that are spelled as in the step. */
export function bestFitting(candidates: Located[]): Located[] {
  const alike = bestByFit(candidates);
  return alike.some(({ isExact }) => isExact) ? alike.filter(({ isExact }) => isExact) : alike;
}

/** All that have the very name, be they controls or text. Failing those, the ones that come closest. */
function countedAmong(visible: Located[]): Located[] {
  const exact = visible.filter(({ isExact, holdsAnother }) => isExact && !holdsAnother);
  return exact.length > 0 ? exact : bestFitting(visible);
}

function inPageOrder(matches: Located[], thing: Thing): Located[] {
  return isBare(thing) ? matches : matches.toSorted((a, b) => comparePaths(a.path, b.path));
}

/** What lies behind a modal is no rival to its twin within. */
function bestOf(visible: Located[]): Located[] {
  const best = bestFitting(visible);
  const reachable = bestFitting(visible.filter(({ isBehindModal }) => !isBehindModal));
  const [first] = reachable;
  return first && (isStrong(first.fit) || first.fit === best[0]?.fit) ? reachable : best;
}

/** While "Delete" is hidden, "Delete all" must not be clicked in its place. */
function hiddenRival(all: Located[], visibleFit: Fit | undefined): Located | undefined {
  if (visibleFit && visibleFit !== 'partial' && visibleFit !== 'heading') return undefined;
  const hidden = all.filter(({ isVisible, fit }) => !isVisible && (!visibleFit || isStrong(fit)));
  const alike = bestFitting(hidden);
  return alike.find(({ isCutOff }) => isCutOff) ?? alike[0];
}
