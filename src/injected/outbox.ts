// Messages from a document or a worker to the steps. They outlive their sender, and wake a step that is waiting.
import { stringify } from './natives';

export type PageMessage =
  /** Something happened since the last look. */
  | { type: 'changed' }
  /** A click reached the control that it was meant for. */
  | { type: 'clicked' }
  /** A step is about to read a document that has this many elements, which takes a while. */
  | { type: 'big'; elements: number }
  /** A script dispatched an event of this name for the first time. */
  | { type: 'event'; name: string }
  /** A text that a step watches for is on the screen. */
  | { type: 'shown'; text: string; spelling: string; url: string }
  /** The top frame is on its way to another document. */
  | { type: 'leaving'; url: string }
  | { type: 'arrived' }
  /** A form has been sent, by the browser or by a script that takes it over. */
  | { type: 'submitted' }
  /** A script has written a cookie, given as a `Set-Cookie` header would, when the clock had jumped that far. */
  | { type: 'cookie'; line: string; url: string; skipped: number }
  /** A worker blocks until another thread wakes it, or has been woken. */
  | { type: 'asleep' | 'awake' };

let post: (data: string) => void = () => {};

/** Takes the function with which the browser's protocol carries text out of the page. */
export function openOutbox(channel: (data: string) => void): void {
  post = channel;
}

export function send(message: PageMessage): void {
  post(stringify(message));
}
