// Tells of the ends of what the page has asked for: of a server, of the browser or of another thread.
import { pageNow } from './page-time';

let listener: ((askedAt: number) => void) | undefined;
let lastMessage: Event | undefined;

/** Takes the one listener, which gets the page time at which the page had asked. */
export function onAnswer(answered: (askedAt: number) => void): void {
  listener = answered;
}

/** Notes that the page asks for something. Returns what to call with the answer. */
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
