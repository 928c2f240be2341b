// Keeps track of what may have made the page change just now: time, an answer or a message.
import { pageNow } from './page-time';
import { observed } from './task-tracker';

export interface Question {
  /** In page time. */
  askedAt: number;
  /** Whether a timer asks it again and again. */
  isPoll: boolean;
}

const MOST_KEPT = 100;
const askedByTimers = new Set<string>();
let listener: ((question: Question) => void) | undefined;
let lastMessage: Event | undefined;
let lastTimer = { at: -Infinity, repeats: false, promptedAt: NaN };

/** Takes the one listener. */
export function onAnswer(answered: (question: Question) => void): void {
  listener = answered;
}

/** Notes that the page asks a server, the browser or another thread for something. Returns what to call with the answer. */
export function noteAsking(request?: string): () => void {
  // What an action or an answer leads to is no poll, whichever timer fired last.
  const isByTimer = request !== undefined && lastTimer.promptedAt === observed.promptedAt;
  const question = { askedAt: pageNow(), isPoll: isByTimer && (lastTimer.repeats || askedByTimers.has(request)) };
  if (askedByTimers.size > MOST_KEPT) askedByTimers.clear();
  if (isByTimer) askedByTimers.add(request);
  return () => {
    lastTimer.promptedAt = NaN;
    listener?.(question);
  };
}

/** Notes a message from a socket, a stream or another thread. */
export function noteMessage(event: Event): void {
  lastMessage = event;
}

/** Whether the page is handling such a message just now. */
export function isHandlingMessage(): boolean {
  return !!lastMessage && lastMessage.eventPhase !== lastMessage.NONE;
}

/** Notes that a timer or an animation frame is being called. */
export function noteTimer(repeats = false): void {
  lastTimer = { at: pageNow(), repeats, promptedAt: observed.promptedAt };
}

/** The ms of page time since one last was. */
export function sinceLastTimer(): number {
  return pageNow() - lastTimer.at;
}
