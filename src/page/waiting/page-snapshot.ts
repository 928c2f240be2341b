// Looks into every frame of the current window at once.
import { type Frame, type Tab } from '../../browser/tab';
import type { LookDepth } from '../../injected/tracking/document-state';
import type { PageState } from '../../injected/tracking/task';
import { preloadSource } from '../preload';
import { LATE, within } from '../../util/time-outs';
import { PageCall, pageCall, run, unlessGone } from '../page-call';
import type { PageCheck } from './check';
import { FRAME_ANSWER } from './thresholds';

/** One frame's state, and what a check read there at that instant. */
export interface View<T = unknown> {
  frame: Frame;
  state: PageState;
  value: T;
}

export interface PageSnapshot<T = unknown> {
  /** The top frame first. Empty while it is between two documents. */
  views: View<T>[];
  /** Whether a document went away during the look. */
  wasInterrupted: boolean;
  /** How many frames do not answer. */
  silentFrames: number;
}

/** Stands in where there is no page to look at. */
export const NO_SNAPSHOT: PageSnapshot<never> = { views: [], wasInterrupted: false, silentFrames: 0 };

export function topFrame(tab: Tab): Frame {
  return tab.frames()[0] as Frame;
}

export class FrameReader {
  /** A frame whose document is held, or whose script hangs, is left alone until it answers. */
  readonly #silent = new Set<string>();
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
    const results = await Promise.all(
      this.#tab.frames().map(async (frame) => {
        if (!frame.parent) return this.#lookInto(frame, depth, read);
        if (this.#silent.has(frame.id)) return LATE;
        const looking = this.#lookInto(frame, depth, topFrameOnly ? undefined : read);
        let view = await within(FRAME_ANSWER, looking);
        if (view === LATE && this.#readingMs() > 0) view = await within(this.#readingMs(), looking);
        if (view === LATE) {
          this.#silent.add(frame.id);
          const answered = () => this.#silent.delete(frame.id);
          looking.then(answered, answered);
        }
        return view;
      }),
    );
    return {
      views: results[0] ? results.filter((view) => typeof view === 'object') : [],
      wasInterrupted: results.includes(undefined),
      silentFrames: results.filter((view) => view === LATE).length,
    };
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
