// All that is known at one look about what the page is doing. It is plain data, from which settle-state.ts judges.
import type { PendingRequest } from '../../browser/tab';
import type { OpenRequest } from '../../http/activity';
import type { PageState, PendingTask } from '../../injected/tracking/task';

/** What the waiting is for. */
export type Purpose = 'check' | 'action' | 'after last step' | 'passing time';

export interface ObservedTask extends PendingTask {
  /** Whether it is one round of a loop that never ends, such as polling. */
  isLoop: boolean;
}

export interface ObservedRequest extends OpenRequest {
  /** For how many ms it has been parked. */
  parkedFor: number;
  /** Whether a real server has left it open for so long that it is taken for a long poll. */
  seemsLongPoll: boolean;
}

/** The page, the browser and the proxy each have blind spots that the others cover, so all three are asked. */
export interface Observation {
  purpose: Purpose;
  /** The ms of page time since the wait began, and until its time-out. */
  elapsed: number;
  remaining: number;
  /** The last ms before the time-out, which are never skipped. */
  grace: number;
  clock: 'skip' | 'real' | 'stopped';

  /** One for each frame and each worker. */
  documents: Pick<PageState, 'url' | 'loaded' | 'answered' | 'reloadSockets' | 'nextDueIn'>[];
  tasks: ObservedTask[];
  /** `waitedFor` is the ms for which the proxy has not been at work on it. */
  inBrowser: (PendingRequest & { waitedFor: number })[];
  atProxy: ObservedRequest[];

  /** A document went away during the look. */
  wasInterrupted: boolean;
  silentFrames: number;
  /** How many workers do not answer because they are at work, and how many because they wait for another thread. */
  busyWorkers: number;
  sleepingWorkers: number;
  /** These could change the page unseen. */
  hasUnwatchedWorker: boolean;
  hasOtherWindow: boolean;
  /** The check reads something that the library cannot watch, or there is no page to watch. */
  unwatched?: string;

  /** A frame, document or request came or went during the look, and may have left work that the look was too early for. */
  changedDuringLook: boolean;
  /** A script arrived during the look, and may not have run yet. */
  scriptCameDuringLook: boolean;
  /** A message that a step has just sent may still be on its way to the page. */
  awaitsDelivery: boolean;
  /** One frame's message to another is in neither of them, so with frames or workers a second look must agree with the first. */
  isConfirmed: boolean;

  /** A script has called a real server in this scenario, and its next timer may ask that server for the result. */
  hasCalledRealServer: boolean;
  /** In this wait, a timer has led to a request to a real server. */
  pollsRealServer: boolean;
  /** The ms for which this wait has followed retries. */
  retriedFor: number;
  /** The addresses whose retries go to a real server, and those whose retries have proved endless. */
  liveRetries: string[];
  endlessRetries: string[];
}

/** The page, the browser and the proxy spell a socket's scheme and a URL's fragment differently. */
export function comparable(url: string): string {
  return url.replace(/^ws/, 'http').replace(/#.*/, '');
}

/** A URL without what may change from one round of a loop to the next. */
export function withoutQuery(url: string): string {
  return url.replace(/[?#].*/s, '');
}
