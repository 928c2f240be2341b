import { type Frame, type Tab } from '../../browser/tab';
import type { PageState } from '../../injected/tracking/task';
import { preloadSource } from '../preload';
import { LATE, within } from '../../util/time-outs';
import { PageCall, pageCall, run, runOnElement, unlessGone } from '../page-call';

/** One frame's state, and what a check read there at that instant. */
export interface View<T = unknown> {
  frame: Frame;
  state: PageState;
  value: T;
}

export interface Sight<T = unknown> {
  /** The top frame first. Empty while it is between two documents. */
  views: View<T>[];
  /** Whether a document went away during the look. */
  interrupted: boolean;
  /** How many frames do not answer. */
  silentFrames: number;
}

export interface Reading<T> {
  read?: PageCall<T>;
  topFrameOnly?: boolean;
}

const FRAME_PATIENCE_MS = 1000;

/** Whether a frame can be seen, and whether it lies in an element that matches the selector. */
export async function placeOf(frame: Frame, selector?: string): Promise<{ shown: boolean; inScope: boolean }> {
  if (!frame.parent) return { shown: true, inScope: false };
  const [own, outer] = await Promise.all([
    runOnElement(frame, 'inspectFrame', selector),
    placeOf(frame.parent, selector),
  ]);
  return { shown: own.shown && outer.shown, inScope: own.inScope || outer.inScope };
}

export function topFrame(tab: Tab): Frame {
  return tab.frames()[0] as Frame;
}

/** Looks into all the frames of a tab at once. */
export class Frames {
  /** A frame whose document is held, or whose script hangs, is left alone until it answers. */
  readonly #silent = new Set<string>();
  readonly #tab: Tab;

  constructor(tab: Tab) {
    this.#tab = tab;
  }

  async look<T>({ read, topFrameOnly }: Reading<T>, drain: boolean): Promise<Sight<T>> {
    const results = await Promise.all(
      this.#tab.frames().map(async (frame) => {
        if (!frame.parent) return this.#lookInto(frame, drain, read);
        if (this.#silent.has(frame.id)) return LATE;
        const looking = this.#lookInto(frame, drain, topFrameOnly ? undefined : read);
        const view = await within(FRAME_PATIENCE_MS, looking);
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
      interrupted: results.includes(undefined),
      silentFrames: results.filter((view) => view === LATE).length,
    };
  }

  async #lookInto<T>(frame: Frame, drain: boolean, read?: PageCall<T>): Promise<View<T> | undefined> {
    const look = pageCall('lookAndRead', drain, read && new PageCall<() => T>(`() => ${read.source}`));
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
