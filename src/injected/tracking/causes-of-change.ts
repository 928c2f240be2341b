// Keeps track of what may have made the page change just now: time, an answer or a message.
import { pageNow } from './page-time';

let listener: ((askedAt: number) => void) | undefined;
let lastMessage: Event | undefined;
let timerAt = -Infinity;

/** Takes the one listener, which gets the page time at which the page had asked. */
export function onAnswer(answered: (askedAt: number) => void): void {
  listener = answered;
}

/** Notes that the page asks a server, the browser or another thread for something. Returns what to call with the answer. */
export function noteAsking(): () => void {
  const askedAt = pageNow();
  return () => listener?.(askedAt);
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
export function noteTimer(): void {
  timerAt = pageNow();
}

/** The ms of page time since one last was. */
export function sinceLastTimer(): number {
  return pageNow() - timerAt;
}
