// Looks into every frame of the current window, and into every worker, at once.
import type { Frame, Realm, Tab } from '../../browser/tab';
import type { LookDepth } from '../../injected/tracking/document-state';
import type { PageState } from '../../injected/tracking/task';
import { inWorker, preloadSource } from '../preload';
import { LATE, within } from '../../util/time-outs';
import { PageCall, pageCall, run, unlessGone } from '../page-call';
import type { PageCheck } from './check';
import { BETWEEN_LOOKS, FRAME_ANSWER } from '../../thresholds';

/** The state of one frame or worker. */
export interface RealmView {
  frame: Realm;
  state: PageState;
}

/** One frame's state, and what a check read there at that instant. */
export interface View<T = unknown> extends RealmView {
  frame: Frame;
  value: T;
}

export interface PageSnapshot<T = unknown> {
  /** The top frame first. Empty while it is between two documents. */
  views: View<T>[];
  /** Whether a document went away during the look. */
  wasInterrupted: boolean;
  /** How many frames do not answer. */
  silentFrames: number;
  workers: RealmView[];
  /** The ids of the workers that do not answer. */
  silentWorkers: string[];
}

/** Stands in where there is no page to look at. */
export const NO_SNAPSHOT: PageSnapshot<never> = {
  views: [],
  wasInterrupted: false,
  silentFrames: 0,
  workers: [],
  silentWorkers: [],
};

export function topFrame(tab: Tab): Frame {
  return tab.frames()[0] as Frame;
}

/** The workers, each able to run a `pageCall`. */
export function workersOf(tab: Tab): Realm[] {
  return tab.workers().map((worker) => ({ id: worker.id, evaluate: (call) => worker.evaluate(inWorker(call)) }));
}

/** The frames and the workers that answered. */
export function realmsIn({ views, workers }: PageSnapshot): RealmView[] {
  return [...views, ...workers];
}

export class FrameReader {
  /** A frame whose document is held, or a frame or worker whose script runs on, is left alone until it answers. */
  readonly #silent = new Set<string>();
  /** How long each worker is waited for, where that is longer than at first. */
  readonly #patience = new Map<string, number>();
  readonly #tab: Tab;
  readonly #readingMs: () => number;

  /** `readingMs` gives the time that a big document may take besides. */
  constructor(tab: Tab, readingMs: () => number) {
    this.#tab = tab;
    this.#readingMs = readingMs;
  }

  /** Gives the state of each frame, and what `read` gave there at the same instant. */
  async look<T>(
    { read, topFrameOnly }: Pick<PageCheck<T>, 'read' | 'topFrameOnly'>,
    depth: LookDepth,
  ): Promise<PageSnapshot<T>> {
    const inWorkers = workersOf(this.#tab).map((worker) => this.#lookIntoWorker(worker));
    const inFrames = Promise.all(
      this.#tab.frames().map(async (frame) => {
        if (!frame.parent) return this.#lookInto(frame, depth, read);
        if (this.#silent.has(frame.id)) return LATE;
        const looking = this.#lookInto(frame, depth, topFrameOnly ? undefined : read);
        let view = await within(FRAME_ANSWER, looking);
        if (view === LATE && this.#readingMs() > 0) view = await within(this.#readingMs(), looking);
        if (view === LATE) this.#leaveAlone(frame, looking);
        return view;
      }),
    );
    const [results, workers] = await Promise.all([inFrames, Promise.all(inWorkers)]);
    return {
      views: results[0] ? results.filter((view) => typeof view === 'object') : [],
      wasInterrupted: results.includes(undefined),
      silentFrames: results.filter((view) => view === LATE).length,
      workers: workers.filter((view) => typeof view === 'object'),
      silentWorkers: workers.filter((view) => typeof view === 'string'),
    };
  }

  /** Gives the id of a worker that is at work. No step is held up for it, but one that is always slow gets longer. */
  async #lookIntoWorker(frame: Realm): Promise<RealmView | string | undefined> {
    if (this.#silent.has(frame.id)) return frame.id;
    const patience = this.#patience.get(frame.id) ?? BETWEEN_LOOKS;
    const looking = run(frame, pageCall('lookAndRead', 'drained')).catch(unlessGone);
    const seen = await within(patience, looking);
    if (seen !== LATE) {
      this.#patience.delete(frame.id);
      return seen && { frame, state: seen.state };
    }
    this.#patience.set(frame.id, Math.min(2 * patience, FRAME_ANSWER));
    this.#leaveAlone(frame, looking);
    return frame.id;
  }

  #leaveAlone({ id }: Realm, looking: Promise<unknown>): void {
    this.#silent.add(id);
    const answered = () => this.#silent.delete(id);
    looking.then(answered, answered);
  }

  async #lookInto<T>(frame: Frame, depth: LookDepth, read?: PageCall<T>): Promise<View<T> | undefined> {
    const look = pageCall('lookAndRead', depth, read && new PageCall<() => T>(`() => ${read.source}`));
    try {
      let seen = await run(frame, look);
      if (!seen) {
        // The browser makes some documents, such as its error pages, without running the preload.
        await frame.evaluate(`(${preloadSource()})(() => {})`);
        seen = await run(frame, look);
      }
      return seen ? { frame, state: seen.state, value: seen.value as T } : undefined;
    } catch (error) {
      return unlessGone(error);
    }
  }
}
